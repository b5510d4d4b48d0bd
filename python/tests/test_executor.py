import os
import random
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import pytest
from dask.distributed import Client, LocalCluster

import ratlift
from ratlift import _executor, _native

SIZE = 40
# That of the unknowns, and that of the unknowns times the determinant.
TAPES = 2
UNKNOWNS = [f"u{k}" for k in range(SIZE)]


def rows(x, y):
    digit = random.Random(1).randint
    return [[digit(-9, 9) + digit(1, 9) * x + digit(-9, 9) * y for _ in range(SIZE + 1)] for _ in range(SIZE)]


def solved(executor):
    """Solves a dense system, and checks the answer in the equations at one point."""
    equations = [
        " + ".join(f"({a})*{u}" for a, u in zip(row, UNKNOWNS, strict=False)) + f" = {row[-1]}"
        for row in rows(*ratlift.simplify(["x", "y"]))
    ]
    found = ratlift.linsolve(equations, UNKNOWNS, executor=executor)
    values = [found[u](Fraction(3, 7), -11) for u in UNKNOWNS]
    for row in rows(Fraction(3, 7), -11):
        assert sum(a * u for a, u in zip(row, values, strict=False)) == row[-1]


def watch(executor, kill=None):
    """Lists whether each batch goes with the tape, and calls `kill` once the fourth is on its way."""
    submit, with_tape = executor.submit, []

    def watched(function, *arguments, **keywords):
        future = submit(function, *arguments, **keywords)
        if function is _executor.replay_batch:
            with_tape.append(arguments[1] is not None)
            if kill and len(with_tape) == 4:
                kill()
        return future

    executor.submit = watched
    return with_tape


@pytest.fixture(autouse=True)
def no_tapes_from_other_tests():
    _executor._tapes.clear()


@pytest.mark.parametrize("pool", [ProcessPoolExecutor, ThreadPoolExecutor])
def test_a_pool_is_sent_each_tape_once(pool):
    with pool(1) as executor:
        with_tape = watch(executor)
        solved(executor)
    assert len(with_tape) > 4 + TAPES and sum(with_tape) == TAPES


def test_the_first_batches_that_are_shared_out_bring_each_worker_the_tape():
    # Threads share their tapes, so only the very first batch of each comes back.
    with ThreadPoolExecutor(2) as executor:
        with_tape = watch(executor)
        solved(executor)
    assert with_tape[-6:] == [False] * 6 and with_tape[2 * TAPES : 2 * TAPES + 2] == [True, True]


def test_every_job_takes_an_executor():
    with ProcessPoolExecutor(2) as executor:
        with_tape = watch(executor)
        options = {"executor": executor, "route": "residues"}
        assert str(ratlift.det([["x", 1], [1, "x"]], **options)) == "x^2 - 1"
        assert str(ratlift.solve("{{x, 1, 1}, {1, x, 1}}", **options)) == "[1/(x + 1), 1/(x + 1)]"
        assert sum(with_tape) >= 2
        with_tape.clear()

        def telescope(x, y):
            return sum(y / ((x + k * y) * (x + (k + 1) * y)) for k in range(3000))

        found = ratlift.recover(telescope, "x y", trace=True, executor=executor)
        assert found == ratlift.simplify("1/x - 1/(x + 3000*y)") and with_tape


def test_a_pool_that_loses_a_worker_leaves_the_rest_to_this_process():
    with ProcessPoolExecutor(2) as executor:
        victim = executor.submit(os.getpid).result()
        watch(executor, lambda: os.kill(victim, signal.SIGKILL))
        with pytest.warns(UserWarning, match="the executor broke"):
            solved(executor)


def test_a_dask_cluster_survives_the_death_of_a_worker():
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster, Client(cluster) as client:
        processes = set(client.run(os.getpid).values())
        victim = min(processes)
        with_tape = watch(client, lambda: os.kill(victim, signal.SIGKILL))
        solved(client)
        assert len(with_tape) > 4 and not any(with_tape)
        # The worker that takes its place has no tape yet.
        client.wait_for_workers(2, timeout=120)
        assert victim not in client.run(os.getpid).values()
        solved(client)
        assert list(client.run(lambda: len(_executor._tapes)).values()) == [TAPES, TAPES]


def test_mistakes_are_named():
    with pytest.raises(TypeError, match="must be a concurrent.futures executor"):
        ratlift.det([["x"]], executor=4)
    with pytest.raises(ValueError, match="the tape is damaged"):
        _native.Tape(b"rl-tape1" + bytes(44))
    with ThreadPoolExecutor(1) as executor, pytest.raises(ValueError, match="needs `trace=True`"):
        ratlift.recover(lambda x: x, "x", executor=executor)
    with pytest.raises(RuntimeError, match="shutdown"):
        ratlift.det([["x"]], executor=executor)
