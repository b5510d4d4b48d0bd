"""The data of a result. Jobs and displays need no more, and `RationalFunction` adds what needs them."""

import numbers
from collections.abc import Sequence
from typing import Any, Literal, TypeVar

from ratlift._native import Function
from ratlift._values import exact_pair
from ratlift._variables import Related, Variable, is_named_only

Terms = tuple[tuple[tuple[int, ...], int], ...]
Style = Literal["plain", "mathematica", "maple", "maxima", "form", "python", "latex"]
Kind = TypeVar("Kind", bound="Quotient")


class Quotient:
    """A function of the compiled module, with its variables."""

    __slots__ = ("_function", "_probes", "_variables")

    _variables: tuple[Variable, ...]
    _function: Function
    _probes: int

    @classmethod
    def _of(cls: type[Kind], variables: tuple[Variable, ...], function: Function, probes: int = 0) -> Kind:
        made = object.__new__(cls)
        made._variables, made._function, made._probes = variables, function, probes
        return made

    @classmethod
    def _of_number(cls: type[Kind], number: numbers.Rational) -> Kind:
        numerator, denominator = exact_pair(number)
        return cls._of((), Function(0, [((), numerator)], [((), denominator)]))

    @classmethod
    def _of_variable(cls: type[Kind], variable: Variable) -> Kind:
        return cls._of((variable,), Function(1, [((1,), 1)], [((0,), 1)]))

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of the arguments and exponents."""
        return tuple(map(str, self._variables))

    @property
    def numerator(self) -> dict[tuple[int, ...], int]:
        """The coefficient of each tuple of exponents, in descending order."""
        return dict(self._function.numerator())

    @property
    def denominator(self) -> dict[tuple[int, ...], int]:
        """As `numerator`. Its first coefficient is positive."""
        return dict(self._function.denominator())

    @property
    def probes(self) -> int:
        """The number of points that the whole job took, the check included. Arithmetic takes none."""
        return self._probes

    def to_sympy(self) -> Any:
        import sympy

        def own(variable: Variable) -> Any:
            if isinstance(variable, Related):
                return variable.to_sympy()
            return sympy.Symbol(str(variable)) if is_named_only(variable) else variable

        symbols = list(map(own, self._variables))

        def term(exponents: tuple[int, ...], coefficient: int) -> Any:
            return sympy.Mul(coefficient, *(x**e for x, e in zip(symbols, exponents, strict=True) if e))

        sides = self._function.numerator(), self._function.denominator()
        f, g = (sympy.Add(*(term(*each) for each in side)) for side in sides)
        return f / g

    def format(self, style: Style = "plain") -> str:
        """The formula as text, as the command line's ``--format`` writes it."""
        return self._function.format(self._names(style), self._literal(), style)

    def _names(self, style: Style) -> Sequence[str]:
        """The names of the variables, as `format` gives them to the writer."""
        return self.variables if style == "plain" else self._spelled_out()

    def _spelled_out(self) -> list[str]:
        return [x.text() if isinstance(x, Related) else str(x) for x in self._variables]

    def _text(self, style: Style = "plain") -> str:
        """As `format`, but the imaginary unit cannot be taken for a variable."""
        return self._function.format(self._spelled_out(), self._literal(), style)

    def _literal(self) -> list[str]:
        """The names that are never written as calls."""
        return [str(variable) for variable in self._variables if not isinstance(variable, str | Related)]

    def _narrowed(self) -> tuple[tuple[Variable, ...], Function]:
        """The variables that occur, and the function of those alone."""
        return tuple(self._variables[i] for i in self._function.occurring()), self._function.narrowed()

    def __getstate__(self) -> tuple[tuple[Variable, ...], Terms, Terms, int]:
        return self._variables, self._function.numerator(), self._function.denominator(), self._probes

    def __setstate__(self, state: tuple[tuple[Variable, ...], Terms, Terms, int]) -> None:
        self._variables, numerator, denominator, self._probes = state
        self._function = Function(len(self._variables), numerator, denominator)


def checked_exponent(exponent: int) -> int:
    if exponent.bit_length() > 63:
        raise ValueError(f"an exponent of {exponent.bit_length()} bits is too large")
    return exponent
