"""SymPy's objects reach the compiled module as they are, with no text between."""

import pytest
import sympy
from sympy import I, cos, sin, sqrt

import ratlift

pytestmark = pytest.mark.filterwarnings("error")
a, q, u, v = sympy.symbols("a q u v")


def solved(*arguments, **keywords):
    return {key: value.to_sympy() for key, value in ratlift.linsolve(*arguments, **keywords).items()}


def test_an_indexed_family_keeps_its_symbols_and_its_order():
    x = sympy.IndexedBase("x")
    found = solved([x[2, 0] - a * x[1, 0], x[1, 0] - sqrt(2) * x[0, 0]], "x")
    assert found == {"x[2, 0]": sqrt(2) * a * x[0, 0], "x[1, 0]": sqrt(2) * x[0, 0]}


@pytest.mark.parametrize("name", ["a+b", "f(x, y)", "sqrt(2)", "I", "%i", "x y", "`", "1e-3", "pi"])
def test_any_name_is_an_unknown_or_a_variable(name):
    odd = sympy.Symbol(name)
    assert solved([2 * u - odd], [u, odd]) == solved([2 * u - odd], [u]) == {u: odd / 2}
    assert solved([2 * odd - u], [odd]) == {odd: u / 2}


def test_a_shared_sum_of_unknowns_is_split_once():
    # Written out, this has 2^60 terms.
    left = u + a
    for _ in range(60):
        left = sympy.Add(left, sympy.Mul(2, left, evaluate=False), evaluate=False)
    assert solved([left], [u]) == {u: -a}


def test_strings_and_objects_mix_in_a_system():
    assert solved(["u = sqrt(8)*v", v - sqrt(2) * I], [u, v]) == {u: 4 * I, v: sqrt(2) * I}
    with pytest.raises(ValueError, match="equation 2: .*not linear"):
        ratlift.linsolve([u, "u*v"], [u, v])


def test_each_trigonometric_function_is_its_quotient():
    pairs = [(sympy.tan, sin(q) / cos(q)), (sympy.cot, cos(q) / sin(q)), (sympy.sec, 1 / cos(q))]
    assert ratlift.simplify([f(q) - value for f, value in (*pairs, (sympy.csc, 1 / sin(q)))]) == [0] * 4


def test_a_refused_root_in_a_system_is_opaque():
    with pytest.warns(UserWarning, match="opaque"):
        assert solved([u - sin(sin(q))], [u]) == {u: sin(sin(q))}


def test_an_exponent_is_ambiguous_only_within_its_own_string():
    with pytest.warns(UserWarning, match=r"at \[0\]: decimals"):
        assert repr(ratlift.simplify(["2e-1", "e"])) == "[1/5, e]"
    with pytest.raises(ValueError, match=r"at \[1\].*power of ten"):
        ratlift.simplify(["e", "2e-1 + e"])


def test_only_a_string_makes_i_ambiguous():
    current = sympy.Symbol("I")
    assert ratlift.rank([[current, 1], [-1, current]]) == 2
    with pytest.warns(UserWarning, match="free variable"), pytest.raises(ValueError, match="imaginary unit"):
        ratlift.rank([[current, 1], [-1, "I"]])


def test_the_family_that_is_displayed_later_is_eliminated_first():
    f = sympy.Function("f")
    # The left sides are displayed as `f(u) - 2*f(v)` and as `-a*f(v) + f(u)`.
    assert solved([f(u) - 2 * f(v)], "f") == {"f(v)": f(u) / 2}
    assert solved([f(u) - a * f(v)], "f") == {"f(u)": a * f(v)}


def test_a_root_that_is_set_to_a_variable_gets_a_warning():
    with pytest.warns(UserWarning, match="relation is lost"):
        assert ratlift.simplify(sin(q) * u, subs={sin(q): a}).to_sympy() == a * u
