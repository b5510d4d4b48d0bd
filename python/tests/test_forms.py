"""Factors, coefficients, partial fractions and series of a result, and how it shows in a notebook."""

import pickle
import random
from fractions import Fraction
from types import SimpleNamespace

import pytest

import ratlift

sympy = pytest.importorskip("sympy")


def any_function(seed):
    draw = random.Random(seed).randint
    factors = [
        f"({draw(1, 3)}*x^{draw(0, 2)} + {draw(-3, 3)}*y + {draw(1, 2)}*x*y)^{draw(-2, 2)}" for _ in range(3)
    ]
    return ratlift.simplify("*".join([f"({draw(-4, 4)}/3)*x^{draw(-2, 1)}*y^0", *factors]))


def pretty(function):
    texts = []
    function._repr_pretty_(SimpleNamespace(text=texts.append), False)
    return "".join(texts)


@pytest.mark.parametrize("seed", range(25))
def test_each_form_is_the_function(seed):
    function = any_function(seed)
    for form in function.factor(), function.collect("x"), function.collect("y", "x"), function.apart("x"):
        assert ratlift.simplify(str(form)) - function == 0
        assert sympy.cancel(form.to_sympy() - function.to_sympy()) == 0
        assert pickle.loads(pickle.dumps(form)) == form
    assert "..." in pretty(function) or ratlift.simplify(pretty(function)) - function == 0


@pytest.mark.parametrize("seed", range(10))
def test_a_series_leaves_a_higher_power(seed):
    function = any_function(seed)
    series = function.series("x", 1)
    rest = function - series.expand()
    place = rest.variables.index("x")
    assert not rest or min(row[place] for row in rest.numerator) >= 2
    assert ratlift.simplify(str(series)) - series.expand() == 0
    assert all("x" not in coefficient.variables for coefficient, _ in series)


@pytest.mark.filterwarnings("ignore:.*opaque")
def test_the_parts_can_be_taken_out():
    factored = ratlift.simplify("(2*x^2 - 2)/(3*y^2)").factor()
    assert (factored.constant, factored.is_complete) == (Fraction(2, 3), True)
    assert [(str(base), exponent) for base, exponent in factored.factors] == [
        ("y", -2),
        ("x - 1", 1),
        ("x + 1", 1),
    ]
    assert factored.format("maple") == "2*(x - 1)*(x + 1)/(3*y^2)"

    amplitude = ratlift.simplify("(G[1] + G[2])/d + G[1]").collect("G")
    assert (str(amplitude["G[1]"]), amplitude["G[2]"](4), amplitude[1]) == ("(d + 1)/d", Fraction(1, 4), 0)

    gain = ratlift.simplify("1/((1 + a*s)*(1 + b*s))").collect("s")
    assert str(gain) == "1/(a*b*s^2 + (a + b)*s + 1)"
    assert [str(coefficient) for coefficient, _ in gain.denominator] == ["a*b", "a + b", "1"]
    with pytest.raises(ValueError, match="`t` is not among the variables"):
        gain.expand().apart("t")
    with pytest.raises(ValueError, match="would be taken for a constant"):
        ratlift.simplify("G[1 + eps]/eps").series("eps", 0)


def test_sympy_keeps_the_factors():
    x = sympy.Symbol("x", positive=True)
    assert ratlift.simplify(x**2 - 1).to_sympy(factored=True) == (x - 1) * (x + 1)
    assert ratlift.simplify(2 * x + 2).to_sympy(factored=True).args == (2, x + 1)


def test_a_notebook_shows_factors_and_shortens():
    function = ratlift.simplify("(1 - x^2)/(2*(y + 1)^2)")
    assert str(function) == "(-x^2 + 1)/(2*y^2 + 4*y + 2)"
    assert pretty(function) == "-(x - 1)*(x + 1)/(2*(y + 1)^2)"
    assert (
        r"\frac{-\left(x - 1\right) \left(x + 1\right)}{2 \left(y + 1\right)^{2}}" in function._repr_latex_()
    )

    long = ratlift.simplify("((a + b + c + d + 1)^30 + 10^500*a^31)/(a + 3)")
    for text in pretty(long), long._repr_latex_(), long.collect("b")._repr_latex_():
        assert len(text) < 10_000 and ("terms)" in text or "31 parts)" in text)
        assert text.count("{") == text.count("}")
    assert "46377 terms" in pretty(long)
