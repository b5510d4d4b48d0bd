"""The result: a rational function as plain Python data."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, Literal, final

from ratlift import _native
from ratlift._variables import Variable

Terms = tuple[tuple[tuple[int, ...], int], ...]


@final
class RationalFunction:
    """A quotient of polynomials with integer coefficients, in lowest terms.

    It is immutable, hashable and picklable. Two are equal if they have the same variables, in the
    same order, and are the same function. Only this package's functions make one.
    """

    __module__ = "ratlift"
    __slots__ = ("_denominator", "_numerator", "_probes", "_variables")

    _variables: tuple[Variable, ...]
    _numerator: Terms
    _denominator: Terms
    _probes: int

    def __init__(self) -> None:
        raise TypeError("use ratlift.recover or ratlift.simplify to make a RationalFunction")

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of the arguments and exponents."""
        return tuple(map(str, self._variables))

    @property
    def numerator(self) -> dict[tuple[int, ...], int]:
        """The coefficient of each tuple of exponents, in descending order."""
        return dict(self._numerator)

    @property
    def denominator(self) -> dict[tuple[int, ...], int]:
        """As `numerator`. Its first coefficient is positive."""
        return dict(self._denominator)

    @property
    def probes(self) -> int:
        """The number of points that the whole job took, the check included."""
        return self._probes

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """The value at a point, given by position or by name. A pole raises ZeroDivisionError.

        Integers and Fractions give a Fraction. Floats give the exact value, rounded once. Any
        other type, such as a NumPy array, is left to its own arithmetic.
        """
        names = self.variables
        if len(values) > len(names) or named.keys() != set(names[len(values) :]):
            raise TypeError(f"give one value for each of the variables ({', '.join(names)})")
        point = [_without_overflow(x) for x in (*values, *(named[name] for name in names[len(values) :]))]
        if not all(isinstance(x, int | Fraction) or isinstance(x, float) and math.isfinite(x) for x in point):
            return _evaluate(self._numerator, point) / _evaluate(self._denominator, point)
        exact = [x if isinstance(x, int) else Fraction(x) for x in point]
        denominator = _evaluate(self._denominator, exact)
        if denominator == 0:
            raise ZeroDivisionError("the denominator is zero at this point")
        value = Fraction(_evaluate(self._numerator, exact), denominator)
        return float(value) if any(isinstance(x, float) for x in point) else value

    def to_sympy(self) -> Any:
        """The same function as a SymPy expression, in the caller's own symbols if any were given."""
        import sympy

        symbols = [sympy.Symbol(x) if isinstance(x, str) else x for x in self._variables]

        def term(exponents: tuple[int, ...], coefficient: int) -> Any:
            return sympy.Mul(coefficient, *(x**e for x, e in zip(symbols, exponents, strict=True) if e))

        f, g = (sympy.Add(*(term(*each) for each in side)) for side in (self._numerator, self._denominator))
        return f / g

    _sympy_ = to_sympy

    def format(self, style: Literal["plain", "mathematica", "maple", "python", "latex"] = "plain") -> str:
        """The formula as text, as the command line's ``--format`` writes it."""
        return _native.format(self.variables, self._numerator, self._denominator, style)

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.format('latex')}$"

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, RationalFunction) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> tuple[tuple[Variable, ...], Terms, Terms, int]:
        return self._variables, self._numerator, self._denominator, self._probes

    def __setstate__(self, state: tuple[tuple[Variable, ...], Terms, Terms, int]) -> None:
        self._variables, self._numerator, self._denominator, self._probes = state

    def _key(self) -> tuple[tuple[str, ...], Terms, Terms]:
        return self.variables, self._numerator, self._denominator


def formulas(
    variables: Sequence[Variable], results: tuple[list[tuple[Terms, Terms]], int]
) -> list[RationalFunction]:
    """Wraps the results of the compiled module."""
    sides, probes = results
    made = [object.__new__(RationalFunction) for _ in sides]
    for formula, (numerator, denominator) in zip(made, sides, strict=True):
        formula.__setstate__((tuple(variables), numerator, denominator, probes))
    return made


def _without_overflow(x: Any) -> Any:
    """NumPy's integers wrap around silently, so a scalar becomes an int and an array floats."""
    if getattr(getattr(x, "dtype", None), "kind", None) not in ("i", "u"):
        return x
    return x.astype(float) if x.ndim else int(x)


def _evaluate(terms: Terms, point: Sequence[Any]) -> Any:
    return sum(
        math.prod((x**e for x, e in zip(point, exponents, strict=True) if e), start=coefficient)
        for exponents, coefficient in terms
    )
