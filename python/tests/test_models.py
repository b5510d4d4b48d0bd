import json
from pathlib import Path

import pytest

import ratlift

ROOT = Path(__file__).parents[2]
RETRY = ROOT / "examples/data/retry.drn"
CHAINS = ROOT.parent / "shared/jobs/chains"


def test_a_netlist_gives_its_transfer_function():
    s, r = ratlift.simplify(["s", "R1"])
    netlist = ROOT / "examples/data/low_pass.cir"
    expected = 1 / (1 + (r + 10**4) * s / 10**9 + 22 * r * s**2 / 10**15)
    assert not ratlift.circuit(netlist, "v(out)", symbolic="R1") - expected
    assert not ratlift.circuit(netlist, "v(out)", symbolic="R1", collect="s").expand() - expected
    with pytest.raises(ValueError, match="give `output`"):
        ratlift.circuit(netlist)


def test_each_question_has_its_closed_form():
    loss, retry = ratlift.simplify(["loss", "retry"])
    delivered = (1 - loss) / (1 - loss * retry)
    assert ratlift.chain(RETRY, reach="delivered") == delivered
    assert ratlift.chain(RETRY, stationary="delivered", factor=True).expand() == delivered
    assert ratlift.chain(RETRY, reach="done", reward="sent") == 1 / (1 - loss * retry)
    assert ratlift.chain(RETRY, reach="delivered", subs={"loss": 1}) == 0
    assert not ratlift.chain(RETRY, reach="delivered", series=("loss", 2))["loss"] - (retry - 1)


def test_a_question_that_has_no_answer_is_refused():
    with pytest.raises(ValueError, match="infinite"):
        ratlift.chain(RETRY, reach="delivered", reward="sent")
    for question in [{}, {"reward": "sent"}, {"reach": "done", "stationary": "done"}]:
        with pytest.raises(TypeError, match="give `reach`"):
            ratlift.chain(RETRY, **question)


@pytest.mark.skipif(not CHAINS.exists(), reason="needs Storm's models")
def test_storms_models_have_storms_values():
    for check in json.loads((CHAINS / "checks.json").read_text()):
        question = {key[2:]: name for key, name in zip(check["args"][::2], check["args"][1::2], strict=True)}
        found = ratlift.chain(CHAINS / f"{check['chain']}.drn.gz", **question)
        value = found(*(check["point"][str(name)] for name in found.variables))
        assert (value.numerator - check["value"] * value.denominator) % check["prime"] == 0, check
