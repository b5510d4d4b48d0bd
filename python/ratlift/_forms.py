"""A result as a product of factors, or as a sum of parts."""

import functools
import math
import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, final

from ratlift import _native
from ratlift._formula import RationalFunction, Style, as_formula, formula, name_of, variable_formula
from ratlift._preview import LONGEST_PREVIEW, preview

Pairs = tuple[tuple[RationalFunction, RationalFunction], ...]
Request = tuple[bool, tuple[str, ...], str | None, tuple[str, int] | None]


@dataclass(frozen=True, repr=False)
class _Form:
    _whole: RationalFunction
    _request: Request = field(compare=False)

    def format(self, style: Style = "plain") -> str:
        """The formula as text, as the command line writes this form."""
        whole = self._whole
        return _native.format_in_form(
            whole._function, whole._names(style), whole._literal(), style, self._request
        )

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        text = self.format("latex")
        if len(text) > LONGEST_PREVIEW:
            text = self._shortened()
        return f"$\\displaystyle {text}$"

    def _shortened(self) -> str:
        return preview(self._whole, "latex")


@final
@dataclass(frozen=True, repr=False)
class Factored(_Form):
    """What `RationalFunction.factor` gives: a number times powers of polynomials."""

    __module__ = "ratlift"

    constant: Fraction
    factors: tuple[tuple[RationalFunction, int], ...]
    """Each polynomial with its exponent, which is negative in the denominator."""
    is_complete: bool
    """Whether each is proved irreducible. If not, the search would have taken too long."""

    def expand(self) -> RationalFunction:
        """The product, multiplied out."""
        return self._whole

    def to_sympy(self) -> Any:
        """The product as a SymPy expression."""
        import sympy

        number = sympy.Rational(self.constant.numerator, self.constant.denominator)
        product = sympy.Mul(*(base.to_sympy() ** exponent for base, exponent in self.factors))
        # SymPy would multiply a number into a single sum.
        if product.is_Add and number != 1:
            return sympy.Mul(number, product, evaluate=False)
        return number * product

    _sympy_ = to_sympy


@final
@dataclass(frozen=True, repr=False)
class Sum(_Form):
    """What `collect`, `apart` and `series` give: coefficients, each times what it multiplies.

    ``parts["s^2"]`` is the coefficient of ``s^2``, which is 0 if there is no such part.
    """

    __module__ = "ratlift"

    parts: Pairs
    """Each coefficient, and what it multiplies: a product of powers, or 1 over a power of a factor."""
    denominator: Pairs = ()
    """The parts that the sum is divided by, if the names that were collected are in a sum there."""

    def __getitem__(self, multiplier: Any) -> RationalFunction:
        wanted = as_formula(multiplier)
        return next((part for part, other in self.parts if not other - wanted), as_formula(0))

    def __iter__(self) -> Any:
        return iter(self.parts)

    def expand(self) -> RationalFunction:
        """The sum as one fraction."""
        if self._request[3] is None:
            return self._whole
        return sum((part * multiplier for part, multiplier in self.parts), self._whole * 0)

    def to_sympy(self) -> Any:
        """The sum as a SymPy expression."""
        import sympy

        above, below = (
            sympy.Add(*(part.to_sympy() * multiplier.to_sympy(factored=True) for part, multiplier in side))
            for side in (self.parts, self.denominator)
        )
        return above / below if self.denominator else above

    _sympy_ = to_sympy

    def _shortened(self) -> str:
        def side(parts: Pairs) -> str:
            shown = [rf"\left({preview(a, 'latex', 0)}\right) {preview(b, 'latex')}" for a, b in parts[:4]]
            return " + ".join(shown + [rf"\cdots \text{{({len(parts)} parts)}}"] * (len(parts) > len(shown)))

        above = side(self.parts)
        return rf"\frac{{{above}}}{{{side(self.denominator)}}}" if self.denominator else above


def factor(whole: RationalFunction) -> Factored:
    number, factors = _native.factor(whole._function)
    constant = Fraction(*number.narrowed().exact_value([]))
    powers = tuple((formula(whole._variables, base), exponent) for base, exponent, _ in factors)
    return Factored(whole, (True, (), None, None), constant, powers, all(each[2] for each in factors))


def collect(whole: RationalFunction, names: Sequence[Any]) -> Sum:
    if not names:
        raise TypeError("name the variables to collect")
    places = list(dict.fromkeys(place for name in names for place in _places(whole, name, ("[", "("))))
    above, below = _native.collect(whole._function, places)
    request = False, tuple(whole.variables[place] for place in places), None, None
    return Sum(whole, request, _pairs(whole, places, above), _pairs(whole, places, below or []))


def series(whole: RationalFunction, name: Any, order: int) -> Sum:
    [place], order = _places(whole, name), operator.index(order)
    whole._require_free(whole.variables[place])
    for other in whole._narrowed()[0]:
        if whole.variables[place] in re.split(r"\W+", str(other))[1:]:
            raise ValueError(f"`{other}` would be taken for a constant in this series; collect it first")
    parts = _pairs(whole, [place], _native.series(whole._function, place, order))
    return Sum(whole, (False, (), None, (whole.variables[place], order)), parts)


def apart(whole: RationalFunction, name: Any) -> Sum:
    [place], wrap = _places(whole, name), functools.partial(formula, whole._variables)
    whole._require_free(whole.variables[place])
    parts = tuple(
        (wrap(above), wrap(base) ** -power) for above, base, power in _native.apart(whole._function, place)
    )
    return Sum(whole, (False, (), whole.variables[place], None), parts)


def _places(whole: RationalFunction, variable: Any, brackets: tuple[str, ...] = ()) -> list[int]:
    """The places of `variable`, and of its forms with indices in these `brackets`."""
    name = name_of(variable)
    heads = tuple(name + bracket for bracket in brackets)
    places = [place for place, own in enumerate(whole.variables) if own == name or own.startswith(heads)]
    if not places:
        raise ValueError(f"`{name}` is not among the variables ({', '.join(whole.variables)})")
    return places


def _pairs(
    whole: RationalFunction, places: list[int], parts: list[tuple[list[int], _native.Function]]
) -> Pairs:
    """Each coefficient as a function of the other variables alone, with what it multiplies."""
    chosen = [variable_formula(whole._variables[place]) for place in places]
    others = [place for place in range(len(whole._variables)) if place not in places]
    variables = tuple(whole._variables[place] for place in others)

    def pair(powers: list[int], function: _native.Function) -> tuple[RationalFunction, RationalFunction]:
        coefficient = function.narrowed().moved(len(others), [others.index(x) for x in function.occurring()])
        factors = (x**power for x, power in zip(chosen, powers, strict=True) if power)
        return formula(variables, coefficient), math.prod(factors, start=as_formula(1))

    return tuple(pair(*part) for part in parts)
