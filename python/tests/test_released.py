"""Pickles that releases have stored, which must load as they are."""

import pickle
from pathlib import Path

import sympy

import ratlift

RELEASED = Path(__file__).parents[2] / "tests/released"


def load(name):
    return pickle.loads((RELEASED / name).read_bytes())


def test_a_function_loads():
    stored = load("function.pickle")
    assert stored == ratlift.simplify("x^2/(y + 10^30)") and stored.probes == 4
    assert stored(10**15, 0) == 1


def test_the_forms_load_and_still_compute():
    forms = load("forms.pickle")
    assert (
        "".join(f"{name}: {form}\n" for name, form in forms.items()) == (RELEASED / "forms.out").read_text()
    )
    q, x, y = sympy.symbols("q x y")
    assert forms["factored"].to_sympy() == (x - 1) * (x + 1) / y
    assert forms["series"]["x"] == 1 and forms["collected"]["s"] == ratlift.simplify("a/c")
    rest = sympy.sqrt(2) - sympy.I * x
    assert ratlift.simplify([forms["roots"], sympy.cos(q) + rest / (x**2 + 2)]) == [forms["roots"]] * 2
