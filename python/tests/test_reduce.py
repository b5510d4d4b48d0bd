"""Reductions of Feynman integrals, against closed forms in Gamma functions."""

import doctest
import pickle
from pathlib import Path

import pytest
import sympy

import ratlift
from ratlift import Family, Kinematics

SUNRISE = Path(__file__).parents[2] / "examples" / "sunrise"
LEG = Kinematics("p", "s", {("p", "p"): "s"})
BUBBLE = Family("B", "k", [("k", 0), ("k + p", 0)])
d, s, eps = sympy.symbols("d s eps")


def bubble(a, b):
    """The massless bubble with lines `k^2`, up to a factor that does not depend on the indices."""
    g, h = sympy.gamma, d / 2
    return s ** (-a - b) * g(h - a) * g(h - b) * g(a + b - h) / (g(a) * g(b) * g(d - a - b))


def test_the_bubble_has_its_closed_form():
    rules = ratlift.reduce(BUBBLE, ["B[3,2]", "B[1,0]"], kinematics=LEG)
    assert sympy.gammasimp(bubble(3, 2) / bubble(1, 1) / rules["B[3,2]"]["B[1,1]"].to_sympy()) == 1
    assert (rules["B[1,0]"].parts, str(rules["B[1,0]"])) == ((), "0")


def test_sympy_states_a_family_too():
    k, p, mass = sympy.symbols("k p M", positive=True)
    family = Family("T", [k], [(k, k, mass**2), (2 * k * p, 0)], top_sectors=[1])
    rule = ratlift.reduce(family, "T[2,0]", kinematics=Kinematics([p], [mass], {(p, p): 1}))["T[2,0]"]
    assert sympy.cancel(rule["T[1,0]"].to_sympy() - (d - 2) / (2 * mass**2)) == 0


@pytest.mark.parametrize("style", ["plain", "mathematica", "maple", "maxima", "python"])
def test_forms_have_the_value_of_the_plain_rule(style):
    plain, factored = (ratlift.reduce(SUNRISE, factor=factor)["S[1,2,2,0,0]"] for factor in (False, True))
    assert all(isinstance(part, ratlift.Factored) for part, _ in factored)
    assert not factored.expand() - plain.expand()
    for (part, _), (whole, _) in zip(factored, plain, strict=True):
        assert not ratlift.simplify(part.format(style)) - whole
    assert pickle.loads(pickle.dumps(factored)) == factored
    assert r"\frac" in factored._repr_latex_()


def test_a_series_is_that_of_the_closed_form():
    options = {"kinematics": LEG, "subs": {"d": "4 - 2*eps"}, "series": ("eps", 1)}
    found = ratlift.reduce(BUBBLE, insert="B[2,2]/eps", **options).to_sympy().subs("B[1,1]", 1)
    found = found.subs({x: 1 for x in found.free_symbols - {s, eps}})
    expected = sympy.gammasimp(bubble(2, 2) / bubble(1, 1)).subs(d, 4 - 2 * eps) / eps
    assert sympy.expand(found - sympy.series(expected, eps, 0, 2).removeO()) == 0


def test_masters_equations_and_a_journal(tmp_path):
    assert ratlift.reduce(SUNRISE, masters=True) == ["S[1,1,0,0,0]", "S[1,1,1,0,0]", "S[1,1,2,0,0]"]
    assert len(ratlift.reduce(SUNRISE, masters=True, symmetries=False)) == 7
    ratlift.reduce(BUBBLE, "B[2,1]", kinematics=LEG, equations=tmp_path / "bubble.kira")
    solved = ratlift.linsolve((tmp_path / "bubble.kira").read_text(), want="B[2,1]")
    rules = ratlift.reduce(BUBBLE, "B[2,1]", kinematics=LEG, journal=tmp_path / "journal")
    assert not solved["B[2,1]"] - rules["B[2,1]"].expand()
    assert (tmp_path / "journal").stat().st_size > 0


def test_faults_are_named():
    with pytest.raises(ValueError, match="needs 2 propagators"):
        ratlift.reduce(Family("B", "k", [("k", 0)]), "B[1]", kinematics=LEG)
    with pytest.raises(ValueError, match="3 indices"):
        ratlift.reduce(BUBBLE, "B[1,1,1]", kinematics=LEG)
    with pytest.raises(TypeError, match="squared mass"):
        ratlift.reduce(Family("B", "k", ["k", "k + p"]), "B[1,1]", kinematics=LEG)


def test_the_docstring_is_true():
    result = doctest.testmod(ratlift._reduce)
    assert result.attempted and not result.failed
