"""The result: a rational function with named variables."""

import functools
import numbers
import operator
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, final

from ratlift._evaluation import value_at
from ratlift._native import Function
from ratlift._preview import preview
from ratlift._values import exact_pair, is_sympy
from ratlift._variables import Related, Variable, is_named_only, is_variable, joined, names_inside

if TYPE_CHECKING:
    from ratlift._forms import Factored, Sum

Terms = tuple[tuple[tuple[int, ...], int], ...]
Style = Literal["plain", "mathematica", "maple", "maxima", "form", "python", "latex"]
Operator = Callable[["RationalFunction", Any], "RationalFunction"]


def _operators(symbol: str) -> tuple[Operator, Operator]:
    """The methods for `symbol`, with the function on its left and on its right."""

    def combine(left: Any, right: Any) -> Any:
        # SymPy's objects are left to SymPy, which converts the function and gives one of its own.
        if is_sympy(left) or is_sympy(right) or not (_is_operand(left) and _is_operand(right)):
            return NotImplemented
        left, right = as_formula(left), as_formula(right)
        variables = joined(left._variables, right._variables)
        result = formula(variables, left._among(variables).combine(symbol, right._among(variables)))
        return (
            result._reduced()
            if right._has_relations() and (symbol == "/" or left._has_relations())
            else result
        )

    return combine, lambda self, other: combine(other, self)


@final
class RationalFunction:
    """A quotient of polynomials with integer coefficients, in lowest terms.

    It is immutable, hashable and picklable. ``+ - * / **`` take other results, ints and Fractions, and
    match variables by name. Two are equal if they are the same function, and list the variables that
    occur in the same order. A constant equals its number. Only this package's functions make one.
    """

    __module__ = "ratlift"
    __slots__ = ("_function", "_probes", "_variables")

    _variables: tuple[Variable, ...]
    _function: Function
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
        return dict(self._function.numerator())

    @property
    def denominator(self) -> dict[tuple[int, ...], int]:
        """As `numerator`. Its first coefficient is positive."""
        return dict(self._function.denominator())

    @property
    def probes(self) -> int:
        """The number of points that the whole job took, the check included. Arithmetic takes none."""
        return self._probes

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """The value at a point, given by position or by name.

        Integers and Fractions give a Fraction. Floats, complex numbers and NumPy arrays of them give
        doubles that are accurate to rounding. Any other type is left to its own arithmetic. A pole
        raises ZeroDivisionError, except in an array, where it gives inf or nan.
        """
        names = self.variables
        if len(values) > len(names) or named.keys() != set(names[len(values) :]):
            raise TypeError(f"give one value for each of the variables ({', '.join(names)})")
        return value_at(self._function, [*values, *(named[name] for name in names[len(values) :])])

    __add__, __radd__ = _operators("+")
    __sub__, __rsub__ = _operators("-")
    __mul__, __rmul__ = _operators("*")
    __truediv__, __rtruediv__ = _operators("/")

    def __pos__(self) -> "RationalFunction":
        return self

    def __neg__(self) -> "RationalFunction":
        return self * -1

    def __pow__(self, exponent: int) -> "RationalFunction":
        if is_sympy(exponent) or not isinstance(exponent, numbers.Rational):
            return NotImplemented
        if exponent.denominator != 1:
            raise ValueError("the exponent must be a whole number, or the power is not a rational function")
        return formula(self._variables, self._function.power(checked_exponent(int(exponent))))._reduced()

    def diff(self, *variables: Any) -> "RationalFunction":
        """The derivative by each of these names or symbols in turn. A count may follow each one.

        >>> import ratlift
        >>> ratlift.simplify("y/x").diff("x", 2, "y")
        2/x^3
        """
        function, names = self._function, self.variables
        for name, count in _orders(variables or self._only_variable()):
            self._require_free(name)
            for _ in range(count):
                if function.is_zero():
                    break
                function = function.derivative(names.index(name) if name in names else len(names))
        return formula(self._variables, function)._reduced()

    def subs(self, /, *values: Any, **named: Any) -> "RationalFunction":
        """The function with values in place of some variables, all at the same time.

        Give a mapping, a name and its value, or keywords. A value is a number, or anything that
        `simplify` makes one function of. Names that are not among the variables are passed over.

        >>> import ratlift
        >>> ratlift.simplify("d/(x - y)").subs(d="4 - 2*eps", y=1)
        (-2*eps + 4)/(x - 1)
        """
        given: Mapping[Any, Any] = dict([values]) if len(values) == 2 else dict(*values)
        by_name = {name_of(key): value for key, value in (*given.items(), *named.items())}
        for name in by_name:
            self._require_free(name, by_name.keys())
        put = {name: as_formula(by_name[name]) for name in self.variables if name in by_name}
        kept = tuple(variable for variable in self._variables if str(variable) not in put)
        variables = functools.reduce(joined, (value._variables for value in put.values()), kept)
        parts = [put[str(x)] if str(x) in put else variable_formula(x) for x in self._variables]
        composed = self._function.compose([part._among(variables) for part in parts])
        return formula(variables, composed)._reduced()

    def factor(self) -> "Factored":
        """The function as a product of irreducible polynomials.

        >>> import ratlift
        >>> ratlift.simplify("1/x^2 - 1").factor()
        -(x - 1)*(x + 1)/x^2
        """
        from ratlift import _forms

        return _forms.factor(self)

    def collect(self, *variables: Any) -> "Sum":
        """One coefficient for each product of powers of these names or symbols, and of their indexed forms.

        >>> import ratlift
        >>> ratlift.simplify("(s + a)*(s + 1/a)").collect("s")["s"]
        (a^2 + 1)/a
        """
        from ratlift import _forms

        return _forms.collect(self, variables)

    def apart(self, variable: Any) -> "Sum":
        """The partial fractions in one variable, over the functions of the others.

        >>> import ratlift
        >>> ratlift.simplify("x/(x + 1)^2").apart("x")
        1/(x + 1) - 1/(x + 1)^2
        """
        from ratlift import _forms

        return _forms.apart(self, variable)

    def series(self, variable: Any, order: int) -> "Sum":
        """The Laurent series where `variable` is 0, up to and including the power `order`.

        >>> import ratlift
        >>> ratlift.simplify("1/(eps - eps^2)").series("eps", 1)
        eps^-1 + 1 + eps
        """
        from ratlift import _forms

        return _forms.series(self, variable, order)

    def to_sympy(self, *, factored: bool = False) -> Any:
        """The same function as a SymPy expression, in the caller's own symbols if any were given."""
        import sympy

        if factored:
            return self.factor().to_sympy()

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

    _sympy_ = to_sympy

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

    def _has_relations(self) -> bool:
        return any(isinstance(x, Related) for x in self._variables) and any(
            isinstance(self._variables[i], Related) for i in self._function.occurring()
        )

    def _reduced(self) -> "RationalFunction":
        """The canonical form, which arithmetic on roots and sines as variables does not keep."""
        if not self._has_relations():
            return self
        # Imported late, because that module is built on this one.
        from ratlift._operations import simplify

        return simplify(self)  # type: ignore[no-any-return]

    def _require_free(self, name: str, replaced: Container[str] = ()) -> None:
        """Refuses to vary `name` if a variable that is not `replaced` is a function of it."""
        for variable in (self._variables[i] for i in self._function.occurring()):
            if name in names_inside(variable) and str(variable) not in replaced:
                raise ValueError(f"`{name}` is inside {variable}; use `to_sympy()` for this")

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {preview(self, 'latex')}$"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(preview(self, "plain"))

    def __bool__(self) -> bool:
        return not self._function.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RationalFunction):
            return self._key() == other._key()
        if not isinstance(other, numbers.Number):
            return NotImplemented
        return not self._function.occurring() and bool(self._key() == other)

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> tuple[tuple[Variable, ...], Terms, Terms, int]:
        return self._variables, self._function.numerator(), self._function.denominator(), self._probes

    def __setstate__(self, state: tuple[tuple[Variable, ...], Terms, Terms, int]) -> None:
        self._variables, numerator, denominator, self._probes = state
        self._function = Function(len(self._variables), numerator, denominator)

    def _key(self) -> object:
        """What is compared and hashed: a constant's number, or else what is left without idle variables."""
        variables, function = self._narrowed()
        return (tuple(map(str, variables)), function) if variables else Fraction(*function.exact_value([]))

    def _narrowed(self) -> tuple[tuple[Variable, ...], Function]:
        """The variables that occur, and the function of those alone."""
        return tuple(self._variables[i] for i in self._function.occurring()), self._function.narrowed()

    def _among(self, variables: tuple[Variable, ...]) -> Function:
        """The function in a list of variables that has all of its own."""
        if variables == self._variables:
            return self._function
        return self._function.moved(len(variables), _places(self._variables, variables))

    def _only_variable(self) -> tuple[Variable, ...]:
        variables, _ = self._narrowed()
        if len(variables) > 1:
            raise TypeError(f"name the variable to differentiate by ({', '.join(self.variables)})")
        return variables or ("",)


def formula(variables: tuple[Variable, ...], function: Function, probes: int = 0) -> RationalFunction:
    made = object.__new__(RationalFunction)
    made._variables, made._function, made._probes = variables, function, probes
    return made


def formulas(variables: Iterable[Variable], results: tuple[list[Function], int]) -> list[RationalFunction]:
    """Wraps the results of a job of the compiled module."""
    listed, (functions, probes) = tuple(variables), results
    return [formula(listed, function, probes) for function in functions]


def variable_formula(variable: Variable) -> RationalFunction:
    return formula((variable,), Function(1, [((1,), 1)], [((0,), 1)]))


def as_formula(value: Any) -> RationalFunction:
    """A number, or anything else that stands for one function, as that function."""
    if isinstance(value, RationalFunction):
        return value
    if isinstance(value, numbers.Rational):
        numerator, denominator = exact_pair(value)
        return formula((), Function(0, [((), numerator)], [((), denominator)]))
    # Imported late, because that module is built on this one.
    from ratlift._operations import simplify

    simplified = simplify(value)
    if not isinstance(simplified, RationalFunction):
        raise TypeError("expected one expression, not a list")
    return simplified


def checked_exponent(exponent: int) -> int:
    if exponent.bit_length() > 63:
        raise ValueError(f"an exponent of {exponent.bit_length()} bits is too large")
    return exponent


def _is_operand(value: Any) -> bool:
    return isinstance(value, RationalFunction | numbers.Rational)


@functools.lru_cache(maxsize=256)
def _places(own: tuple[Variable, ...], among: tuple[Variable, ...]) -> list[int]:
    positions = {str(variable): place for place, variable in enumerate(among)}
    return [positions[str(variable)] for variable in own]


def name_of(variable: Any) -> str:
    """The name of a variable that is given as a name, a symbol, or a result that is just that variable."""
    if is_variable(variable):
        return str(variable)
    for name in variable.variables if isinstance(variable, RationalFunction) else ():
        if variable == variable_formula(name):
            return name
    raise TypeError(f"expected the name of a variable, or its symbol; got {str(variable)[:60]}")


def _orders(arguments: Sequence[Any]) -> list[tuple[str, int]]:
    """Reads the arguments of `diff` as names, each with a count."""
    orders: list[tuple[str, int]] = []
    for previous, argument in zip((0, *arguments), arguments, strict=False):
        if not isinstance(argument, numbers.Integral) or isinstance(previous, numbers.Integral):
            orders.append((name_of(argument), 1))
        elif argument < 0:
            raise ValueError("the order of a derivative cannot be negative")
        else:
            orders[-1] = orders[-1][0], operator.index(argument)
    return orders
