import copy
import functools
import itertools
import math
import random
from fractions import Fraction

import gmpy2
import numpy
import pytest
import sympy

import ratlift


def traced(function, variables="x y", **options):
    return ratlift.recover(function, variables, trace=True, **options)


def solve(rows):
    """Gauss-Jordan on an object array, with a search for pivots."""
    rows = numpy.array(copy.deepcopy(rows), dtype=object)
    for k in range(len(rows)):
        pivot = k + numpy.flatnonzero(rows[k:, k] != 0)[0]
        rows[[k, pivot]] = rows[[pivot, k]]
        rows[k] = rows[k] / rows[k, k]
        for other in range(len(rows)):
            if other != k and rows[other, k]:
                rows[other] -= rows[other, k] * rows[k]
    return rows[:, -1]


def test_pivoting_takes_one_recorded_call_and_one_real_call():
    def system(x, y):
        # The first pivot is zero as written, and the second only after a cancellation.
        return [[0 * x, x - x, 1 + y, 3], [x, y, Fraction(1, 2), 1], [x * y, y**2, 2, x], [0, 1, 1, 1]]

    def augmented(x, y):
        return [[*(Fraction(1) * a for a in row), k * x] for k, row in enumerate(system(x, y))]

    kinds = []
    found = traced(lambda x, y: kinds.append(type(x)) or solve(augmented(x, y)))
    assert len(kinds) == 2 and kinds[0] is not Fraction and kinds[1] is Fraction
    matrix = sympy.Matrix(augmented(*sympy.symbols("x y")))
    expected = matrix[:, :4].LUsolve(matrix[:, 4])
    assert [sympy.cancel(a.to_sympy() - b) for a, b in zip(found, expected, strict=True)] == [0] * 4


@pytest.mark.parametrize("seed", range(20))
def test_random_programs_agree_with_their_untraced_selves(seed):
    def program(x, y):
        choose = random.Random(seed).choice
        values, constants = [x, y], [0, -1, 7, True, Fraction(-3, 5), 10**30, Fraction(1, 3**50)]
        for _ in range(10):
            a, b = choose(values), choose(values + constants)
            a, b = choose([(a, b), (b, a)])
            last = values[-1]
            values.append(choose([a + b, a - b, a * b, a / b if b else -a, last ** choose([0, 2])]) + 0 * x)
        return [values[-1], [values[-2], Fraction(2, 3)]]

    assert traced(program, seed=seed) == ratlift.recover(program, "x y")


def test_other_numbers_and_habits():
    @functools.cache
    def square(x):
        return x * x

    def function(x, y):
        vector = numpy.array([x, y]) * numpy.arange(1, 3)
        assert x != y and x + y == y + x and x - x == 0.0 and x / x == Fraction(1) and x != "x"
        try:
            guarded = 1 / (x - x)
        except ZeroDivisionError:
            guarded = gmpy2.mpq(1, 2) * x**-1
        return [vector @ vector, numpy.int64(3) * square(x) - x * numpy.int64(2), guarded, sum(x * vector)]

    expected = ratlift.simplify(["x^2 + 4*y^2", "3*x^2 - 2*x", "1/(2*x)", "x^2 + 2*x*y"])
    assert traced(function) == traced(function, number=gmpy2.mpq, checks=4) == expected
    assert traced(lambda x, y: x ** Fraction(-4, 2)) == ratlift.simplify("1/x^2")
    assert traced(lambda: [], []) == [] and traced(lambda: Fraction(1, 2), []) == Fraction(1, 2)


@pytest.mark.parametrize(
    ("function", "part"),
    [
        (lambda x, y: max(x, y), "has no order"),
        (lambda x, y: x if Fraction(1) < x else y, "has no order"),
        (lambda x, y: numpy.abs(numpy.array([x, y])), "abs"),
        (lambda x, y: x // 2, "rounding"),
        (lambda x, y: 5 % x, "rounding"),
        (lambda x, y: math.sqrt(x), "no single value"),
        (lambda x, y: int(x), "no single value"),
        (lambda x, y: 0.5 * x, "met a float"),
        (lambda x, y: x ** Fraction(1, 2), "whole powers"),
        (lambda x, y: 2**x, "whole powers"),
        (lambda x, y: [x, 0.5], r"returned a float at \[1\]"),
    ],
)
def test_what_is_not_rational_says_why(function, part):
    with pytest.raises(TypeError, match=part):
        traced(function)


def test_the_real_call_has_the_last_word():
    counter = itertools.count()
    for function in [lambda x, y: x + isinstance(x, Fraction), lambda x, y: x + next(counter)]:
        with pytest.raises(ratlift.RecoveryError, match="cannot be traced"):
            traced(function)
    with pytest.raises(ZeroDivisionError):
        traced(lambda x, y: 1 / (x - x))
    with pytest.raises(KeyError):
        traced(lambda x, y: {}[x])


def test_a_journal_does_not_hide_an_edit(tmp_path):
    for shift in [1, 1, 2]:
        found = traced(lambda x, y, shift=shift: 1 / (x + shift) + y, journal=tmp_path / "journal")
        assert found == ratlift.simplify(f"1/(x + {shift}) + y")
