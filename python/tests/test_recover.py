import runpy
import signal
import subprocess
import sys
import threading
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import gmpy2
import numpy
import pytest
import sympy

import ratlift

x, y = sympy.symbols("x y")


def harmonic(x, y):
    return 1 / x + 1 / y


@pytest.mark.parametrize("number", [Fraction, gmpy2.mpq, sympy.Rational])
def test_arguments_have_the_chosen_type(number):
    def function(x, y):
        assert isinstance(x, type(number(5)))
        return harmonic(x, y)

    formula = ratlift.recover(function, "x y", number=number)
    assert (formula.numerator, formula.denominator) == ({(1, 0): 1, (0, 1): 1}, {(1, 1): 1})


def test_a_12_by_12_system_takes_at_most_10_calls():
    benchmark = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "elimination.py"))
    calls = []

    def solve(x, y):
        calls.append((x, y))
        return benchmark["eliminate"](benchmark["system"](12, x, y))

    unknowns = ratlift.recover(solve, "x y")
    assert len(calls) == unknowns[0].probes <= 18
    for point in [(Fraction(2, 3), Fraction(-5)), (17, 4)]:
        for *row, right in benchmark["system"](12, *point):
            assert sum(entry * unknown(*point) for entry, unknown in zip(row, unknowns, strict=True)) == right


def test_results_keep_the_nesting():
    def function(t):
        matrix = sympy.Matrix([[sympy.Rational(t), 2]])
        return 3, [(t / 2, gmpy2.mpq(t)), []], matrix, numpy.array([1 / t], dtype=object), numpy.int64(-4)

    assert repr(ratlift.recover(function, "t")) == "[3, [[t/2, t], []], [[t, 2]], [1/t], -4]"
    assert ratlift.recover(lambda t: [], "t") == []
    assert ratlift.recover(lambda: Fraction(2, 6), "")() == Fraction(1, 3)


def test_integers_pass_the_limit_on_decimal_digits():
    huge = -(7**20_000)
    formula = ratlift.recover(lambda t: huge * t + 2**64, "t")
    assert formula.numerator == {(1,): huge, (0,): 2**64}
    assert len(str(formula)) > 16_000


@pytest.mark.parametrize("number", [Fraction, gmpy2.mpq, sympy.Rational])
def test_a_division_by_zero_moves_the_point(number):
    calls = []

    def function(t):
        calls.append(t)
        return t / (t - calls[0]) * (t - calls[0])

    assert str(ratlift.recover(function, "t", number=number)) == "t"
    with pytest.raises(ZeroDivisionError, match="everywhere"):
        ratlift.recover(lambda t: 1 / (t - t), "t", number=number)


def test_other_exceptions_arrive_intact():
    error = KeyError("mine")

    def function(t):
        raise error

    with pytest.raises(KeyError) as caught:
        ratlift.recover(function, "t")
    assert caught.value is error
    assert caught.traceback[-1].name == "function"


@pytest.mark.parametrize("value", [0.5, 1j, Decimal(1), sympy.Float(1), gmpy2.mpfr(1), numpy.float32(1)])
def test_a_float_is_explained(value):
    with pytest.raises(TypeError, match=r"at \[1\]\[0\].*Fraction\(1, 2\)"):
        ratlift.recover(lambda t: [t, [value]], "t")


@pytest.mark.parametrize("value", [None, "1", {1, 2}, sympy.sqrt(2), x])
def test_other_values_are_refused(value):
    with pytest.raises(TypeError, match="must return an int"):
        ratlift.recover(lambda t: value, "t")


def test_bad_jobs_get_clear_errors():
    shapes = iter([[[1], 2], [1, [2]]])
    with pytest.raises(ValueError, match="nesting"):
        ratlift.recover(lambda t: next(shapes), "t")
    with pytest.raises(ValueError, match="two variables are named 'x'"):
        ratlift.recover(harmonic, ["x", x])
    with pytest.raises(TypeError, match="in order"):
        ratlift.recover(harmonic, {x, y})
    with pytest.raises(ratlift.RecoveryError, match="no rational function"):
        ratlift.recover(abs, "t")
    with pytest.raises(ratlift.RecoveryError, match="max_bits"):
        ratlift.recover(lambda t: t**1000, "t", max_bits=1000)


def test_the_function_runs_on_the_calling_thread_and_may_recover_too():
    def function(t):
        assert threading.current_thread() is threading.main_thread()
        return ratlift.recover(lambda u: u * t, "u")(3)

    assert str(ratlift.recover(function, "t")) == "3*t"


def test_a_journal_resumes_after_an_interruption(tmp_path):
    def job(stop_after=None, **options):
        calls = []

        def function(x, y):
            if len(calls) == stop_after:
                raise KeyboardInterrupt
            calls.append((x, y))
            return [harmonic(x, y)]

        return ratlift.recover(function, "x y", **options), calls

    formula, calls = job(seed=3)
    assert calls != job(seed=4)[1]
    journal = tmp_path / "journal"
    with pytest.raises(KeyboardInterrupt):
        job(2, seed=3, journal=journal)
    assert job(journal=journal) == (formula, calls[2:])
    assert job(journal=journal) == (formula, calls[-1:])
    with pytest.raises(OSError, match="another job"):
        ratlift.recover(harmonic, "x y", journal=journal)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGINT")
def test_ctrl_c_and_other_threads_work_while_rust_computes():
    # The job would take minutes, and the timer's thread needs the GIL to print.
    script = """if True:
        import ratlift, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits it ignored.
        threading.Timer(0.5, print, ["alive"], {"flush": True}).start()
        ratlift.simplify("+".join(f"({i}*x + y + z + {i})^110" for i in range(500)), threads=1)
    """
    with subprocess.Popen(
        [sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as job:
        try:
            assert job.stdout.readline() == b"alive\n"
            time.sleep(0.1)
            job.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in job.communicate(timeout=10)[1]
        finally:
            job.kill()


def test_each_check_is_one_call():
    once = ratlift.recover(harmonic, "x y", checks=1).probes
    assert ratlift.recover(harmonic, "x y").probes == once + 8
    assert ratlift.recover(harmonic, "x y", checks=30).probes == once + 29
    with pytest.raises(ratlift.RecoveryError):
        ratlift.recover(lambda x, y: x * y + (x % 101 == 0), "x y", checks=2000)
