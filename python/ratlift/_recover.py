"""A Python function as the black box."""

import functools
import os
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ratlift import _native
from ratlift._formula import formulas
from ratlift._settings import Settings
from ratlift._values import FLOAT_ADVICE, Shape, flatten, nest
from ratlift._variables import Variables, read_variables


def recover(
    function: Callable[..., Any],
    variables: Variables,
    *,
    number: Callable[[int], Any] = Fraction,
    journal: str | os.PathLike[str] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    max_bits: int | None = None,
    checks: int | None = None,
) -> Any:
    """The formula that `function` computes, checked and in lowest terms.

    `function` is called a handful of times, with one large whole number for each variable. It returns
    an int, a Fraction, an mpq, a SymPy rational, or nested sequences of those. The result is a
    `RationalFunction`, or lists of them with the same nesting. If the function raises
    ZeroDivisionError, another point is tried; any other exception is passed on.

    Args:
        variables: the names of the arguments, as ``"x y"`` or as a sequence of names or SymPy symbols.
        number: the type of the arguments. ``gmpy2.mpq`` is far faster than Fraction on large jobs.
        journal: a file that keeps every answer, and from which an interrupted job resumes.
        seed: seeds the choice of points; by default the journal's, or 0.
        threads: the most threads that decode; by default one for each core.
        max_bits: the largest argument or value, in bits; by default 2**30.
        checks: the points that a formula is checked at, one call each; by default 9. All but one are
            there to expose a floor, an absolute value or a branch.

    Raises:
        TypeError: the function returned a float, or something else that is not an exact number.
        ZeroDivisionError: it divides by zero everywhere.
        RecoveryError: its values fit no rational function within `max_bits`.
        OSError: the journal cannot be used.

    >>> recover(lambda x: [(x**3 - 1) / (x - 1), x / 2], "x")
    [x^2 + x + 1, x/2]
    """
    listed = read_variables(variables)
    settings = Settings(seed, threads, max_bits, checks).checked()
    shapes: list[Shape] = []

    def black_box(point: list[int]) -> list[tuple[int, int]] | None:
        try:
            value = function(*map(number, point))
        except ZeroDivisionError:
            return None
        except OverflowError as error:
            if "float" in str(error) and hasattr(error, "add_note"):
                error.add_note(FLOAT_ADVICE)
            raise
        pairs: list[tuple[int, int]] = []
        shape = flatten(value, pairs)
        if any(denominator == 0 for _, denominator in pairs):
            return None
        if not shapes:
            shapes.append(shape)
        elif shape != shapes[0]:
            raise ValueError("the function changed the number or the nesting of the values that it returns")
        return pairs

    job = (
        None if journal is None else (os.fspath(journal), f"{_name(function)}({', '.join(map(str, listed))})")
    )
    results = formulas(listed, _native.recover(black_box, len(listed), settings, job))
    # Only a function with no values can be replayed from a journal without a call.
    return nest(shapes[0], iter(results)) if shapes else results


def _name(function: Callable[..., Any]) -> str:
    """A name that is the same in every run, which a repr with its address is not."""
    if isinstance(function, functools.partial):
        return _name(function.func)
    return str(getattr(function, "__qualname__", type(function).__qualname__))
