"""The result: a rational function with named variables, and its forms as a product and as a sum.

The function's methods give the forms, and the forms are made of functions, so the three share one module.
"""

import functools
import math
import numbers
import operator
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, final

from ratlift import _native
from ratlift._evaluation import given, is_known, value_at
from ratlift._job import NO_CHOICES, Job, one_function
from ratlift._native import Function
from ratlift._numeric import Language, Powers, Roots, code_of, roots_of
from ratlift._preview import LONGEST_PREVIEW, preview
from ratlift._quotient import Nominal, Quotient, Style, agreed, checked_exponent
from ratlift._settings import Form
from ratlift._values import is_floating, is_sympy
from ratlift._variables import WORD, Related, Renamed, Variable, is_defined, is_variable, joined, names_inside

Operator = Callable[["RationalFunction", Any], "RationalFunction"]


def _operators(symbol: str) -> tuple[Operator, Operator]:
    """The methods for `symbol`, with the function on its left and on its right."""

    def combine(left: Any, right: Any) -> Any:
        # SymPy's objects are left to SymPy, which converts the function and gives one of its own.
        if is_sympy(left) or is_sympy(right) or not (_is_operand(left) and _is_operand(right)):
            return NotImplemented
        left, right = as_formula(left), as_formula(right)
        variables = joined(left._variables, right._variables)
        function = left._among(variables).combine(symbol, right._among(variables))
        result = formula(variables, function, 0, agreed(left._nominal, right._nominal))
        may_shrink = right._has_relations() and (symbol == "/" or left._has_relations())
        return result._reduced() if may_shrink or any(map(is_defined, variables)) else result

    return combine, lambda self, other: combine(other, self)


@final
class RationalFunction(Quotient):
    """A quotient of polynomials with integer coefficients, in lowest terms.

    It is immutable, hashable and picklable. ``+ - * / **`` take other results and numbers, and
    match variables by name. Two are equal if they are the same function, and list the variables that
    occur in the same order. With roots or sines the order does not count. A constant equals its number.
    Only this package's functions make one.
    """

    __module__ = "ratlift"
    __slots__ = ()

    def __init__(self) -> None:
        raise TypeError("use ratlift.recover or ratlift.simplify to make a RationalFunction")

    def __call__(self, /, *values: Any, **named: Any) -> Any:
        """The value at a point, given by position or by name.

        Integers and Fractions give a Fraction. Floats, complex numbers and NumPy arrays of them give
        doubles that are accurate to rounding. Any other type is left to its own arithmetic. A pole
        raises ZeroDivisionError, except in an array, where it gives inf or nan. A variable that has a
        `nominal` value may be left out. So may roots, sines, exponentials, the imaginary unit and pi, which
        are then computed and rounded first.
        """
        names = list(self.variables)
        if len(values) + len(named) < len(names):
            names = [str(x) for x in self._variables if not is_known(x)]
        rest = set(self.variables) - set(names[: len(values)])
        named = {name: self._nominal[name] for name in rest if name in self._nominal} | named
        if len(values) > len(names) or not set(names[len(values) :]) <= named.keys() <= rest:
            raise TypeError(f"give one value for each of the variables ({', '.join(names)})")
        point, occurring = dict(zip(names, values, strict=False)) | named, self._function.occurring()
        own = (
            given(x, point) if i in occurring else point.get(str(x), 0) for i, x in enumerate(self._variables)
        )
        return value_at(self._function, list(own))

    def __complex__(self) -> complex:
        return complex(self._number())

    def __float__(self) -> float:
        return float(self._number())

    def _number(self) -> Any:
        variables, function = self._narrowed()
        return value_at(function, [given(x, {}) for x in variables])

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
        return self._with(self._function.power(checked_exponent(int(exponent))))._reduced()

    def diff(self, *variables: Any) -> "RationalFunction":
        """The derivative by each of these names or symbols in turn. A count may follow each one.

        >>> import ratlift
        >>> ratlift.simplify("y/x").diff("x", 2, "y")
        2/x^3
        """
        result = self
        for name, count in _orders(variables or self._only_variable(), self):
            if any(isinstance(x, Related) and x.name == name for x in self._variables):
                raise ValueError(f"`{name}` is no free variable")
            for _ in range(count):
                if not result:
                    break
                result = result._derivative(name)
        return result._with(result._function)

    def _partial(self, name: str) -> "RationalFunction":
        """The derivative by one variable, with all others fixed."""
        names = self.variables
        return self._with(self._function.derivative(names.index(name) if name in names else len(names)))

    def _derivative(self, name: str) -> "RationalFunction":
        """The derivative, by the chain rule for each variable that has `name` inside."""
        inner = (x for x in self._narrowed()[0] if name in names_inside(x))
        return sum((self._partial(str(x)) * _slope(x, name) for x in inner), self._partial(name))._reduced()

    def subs(self, /, *values: Any, **named: Any) -> "RationalFunction":
        """The function with values in place of some variables, all at the same time.

        Give a mapping, a name and its value, or keywords. A value is a number, or anything that
        `simplify` makes one function of. Names that are not among the variables are passed over.

        >>> import ratlift
        >>> ratlift.simplify("d/(x - y)").subs(d="4 - 2*eps", y=1)
        (-2*eps + 4)/(x - 1)
        """
        mapping: Mapping[Any, Any] = dict([values]) if len(values) == 2 else dict(*values)
        by_name = {name_of(key, self): value for key, value in (*mapping.items(), *named.items())}
        used = {name for x in self._variables for name in (str(x), *names_inside(x))}
        put = {name: as_formula(value) for name, value in by_name.items() if name in used}
        for x in self._narrowed()[0]:
            if is_defined(x) and x.name in put and _argument(x)._composed(put)._reduced():
                raise ValueError(f"these values do not satisfy the relation of `{x}`, {x.relation} = 0")
        return self._composed(put)._reduced()

    def _composed(self, put: Mapping[str, "RationalFunction"]) -> "RationalFunction":
        """As `subs`, but not reduced. So the branches of all new roots are chosen together, later."""
        occurring = self._function.occurring()
        changed = {
            place: put[str(x)] if str(x) in put else _inside(x, put) if place in occurring else as_formula(0)
            for place, x in enumerate(self._variables)
            if str(x) in put or names_inside(x) & put.keys()
        }
        kept = tuple(x for place, x in enumerate(self._variables) if place not in changed)
        variables = functools.reduce(joined, (value._variables for value in changed.values()), kept)
        parts = [changed[i] if i in changed else variable_formula(x) for i, x in enumerate(self._variables)]
        return formula(
            variables, self._function.compose([part._among(variables) for part in parts]), 0, self._nominal
        )

    def factor(self) -> "Factored":
        """The function as a product of irreducible polynomials, over any roots among its `variables`.

        >>> import ratlift
        >>> ratlift.simplify("1/x^2 - 1").factor()
        -(x - 1)*(x + 1)/x^2
        """
        return _factor(self)

    def collect(self, *variables: Any) -> "Sum":
        """One coefficient for each product of powers of these names or symbols, and of their indexed forms.

        >>> import ratlift
        >>> ratlift.simplify("(s + a)*(s + 1/a)").collect("s")["s"]
        (a^2 + 1)/a
        """
        return _collect(self, variables)

    def apart(self, variable: Any) -> "Sum":
        """The partial fractions in one variable, over the functions of the others.

        >>> import ratlift
        >>> ratlift.simplify("x/(x + 1)^2").apart("x")
        1/(x + 1) - 1/(x + 1)^2
        """
        return _apart(self, variable)

    def series(self, variable: Any, order: int) -> "Sum":
        """The Laurent series where `variable` is 0, up to and including the power `order`.

        >>> import ratlift
        >>> ratlift.simplify("1/(eps - eps^2)").series("eps", 1)
        eps^-1 + 1 + eps
        """
        return _series(self, variable, order)

    def roots(self, variable: Any = None) -> Roots:
        """The zeros and the poles, each rounded once. Any other variable must have a `nominal` value.

        >>> import ratlift
        >>> ratlift.simplify("(s^2 + 4)/(s + 1)^2").roots()
        Roots(zeros=[-2j, 2j], poles=[(-1+0j), (-1+0j)])
        """
        return _roots(self._powers(), variable)

    def to_code(
        self, language: Language = "c", *, name: str = "evaluate", number_type: str = "double"
    ) -> str:
        """A function in "c", "fortran" or "numpy" that evaluates this one, as ``--format`` writes it.

        It takes the `variables` in their order. `number_type` is "float", "double" or "long double", with or
        without " complex".
        """
        return code_of([self._powers()], language, name, number_type)

    def _powers(self) -> Sequence[tuple["RationalFunction", int]]:
        return [(self, 1)]

    def _with(self, function: Function) -> "RationalFunction":
        """Another function of the same variables."""
        return formula(self._variables, function, 0, self._nominal)

    def to_sympy(self, *, factored: bool = False) -> Any:
        """The same function as a SymPy expression, in the caller's own symbols if any were given."""
        return self.factor().to_sympy() if factored else super().to_sympy()

    _sympy_ = to_sympy

    def _has_relations(self) -> bool:
        return any(isinstance(x, Related) for x in self._variables) and any(
            isinstance(self._variables[i], Related) for i in self._function.occurring()
        )

    def _reduced(self) -> "RationalFunction":
        """The canonical form, which arithmetic on roots and sines as variables does not keep."""
        if not self._has_relations():
            return self
        reduced = Job(RationalFunction).simplify(self)
        return formula(reduced._variables, reduced._function, reduced._probes, self._nominal)

    def _require_free(self, name: str) -> None:
        """Refuses to vary `name` if it has a relation, or if a variable is a function of it."""
        for variable in self._narrowed()[0]:
            if name in names_inside(variable):
                raise ValueError(f"`{name}` is inside {variable}, which would be taken for a constant")
            if str(variable) == name and isinstance(variable, Related) and variable.head != "exp":
                raise ValueError(f"`{name}` is no free variable")

    def _in_field(self) -> tuple["RationalFunction", "_native.Graph | None"]:
        """The same function, and a graph that has the relations of all its variables, if there are any."""
        related = [variable_formula(x) for x in self._variables if isinstance(x, Related)]
        if not related:
            return self, None
        job = Job(RationalFunction)
        steps = [job.graph.add(each) for each in (self, *related)]
        for variable in self._variables:
            if not isinstance(variable, Related):
                job.known(variable)
        graph = job.graph.compile([x for x in self._variables if isinstance(x, Related) or not is_known(x)])
        [function], _ = graph.simplify(steps[:1], job.settings)
        return formula(job.variables(graph.names), function, 0, self._nominal), graph

    def _named(self, graph: "_native.Graph | None", style: Style = "plain") -> "_native._Named":
        return self._function, self._names(style), self._literal(), graph

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {preview(self, 'latex')}$"

    def _repr_pretty_(self, printer: Any, is_cycle: bool) -> None:
        printer.text(preview(self, "plain"))

    def __bool__(self) -> bool:
        return not self._function.is_zero()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, RationalFunction) and self._has_relations() and other._has_relations():
            try:
                return not self - other
            except ValueError:
                return False
        if isinstance(other, RationalFunction):
            return self._has_relations() == other._has_relations() and self._key() == other._key()
        if not isinstance(other, numbers.Number):
            return NotImplemented
        return not self._function.occurring() and bool(self._key() == other)

    def __hash__(self) -> int:
        # Equal values may be written with different roots.
        return hash(Related if self._has_relations() else self._key())

    def _key(self) -> object:
        """What is compared and hashed: a constant's number, or else what is left without idle variables."""
        variables, function = self._narrowed()
        return (tuple(map(str, variables)), function) if variables else Fraction(*function.exact_value([]))

    def _only_variable(self) -> tuple[Variable, ...]:
        variables = tuple({str(x): x for x in _free_variables(self)}.values())
        if len(variables) > 1:
            raise TypeError(f"name the variable to differentiate by ({', '.join(self.variables)})")
        return tuple(map(str, variables)) or ("",)


formula = RationalFunction._of
variable_formula = RationalFunction._of_variable


def formulas(variables: Iterable[Variable], results: tuple[list[Function], int]) -> list[RationalFunction]:
    """Wraps the results of a job of the compiled module."""
    listed, (functions, probes) = tuple(variables), results
    return [formula(listed, function, probes) for function in functions]


def as_formula(value: Any) -> RationalFunction:
    """A number, or anything else that stands for one function, as that function."""
    return one_function(RationalFunction, value)


def _is_operand(value: Any) -> bool:
    return isinstance(value, RationalFunction | numbers.Rational) or is_floating(value)


def _argument(related: Related) -> RationalFunction:
    return formula(related.argument._variables, related.argument._function)


def _free_variables(whole: RationalFunction) -> Iterator[Variable]:
    for x in whole._narrowed()[0]:
        if not isinstance(x, Related):
            yield x
        elif not x.is_unit:
            yield from (inner for inner in _free_variables(_argument(x)) if str(inner) != x.name)


def _slope(variable: Variable, name: str) -> RationalFunction:
    """The derivative of `variable` by a name that is inside it."""
    if isinstance(variable, str):
        raise ValueError(f"`{name}` is inside {variable}, whose derivative is not known")
    if not isinstance(variable, Related):
        return as_formula(variable.diff(next(x for x in variable.free_symbols if str(x) == name)))
    argument, itself = _argument(variable), variable_formula(variable)
    inner = argument._derivative(name)
    if is_defined(variable):
        # A product with the variable itself gives its relation to these polynomials in it.
        return -inner * itself**0 / argument._partial(variable.name)
    if variable.head in ("sin", "cos"):
        other = variable_formula(Related.call({"sin": "cos", "cos": "sin"}[variable.head], variable.argument))
        return inner * other * (1 if variable.head == "sin" else -1)
    return inner * itself if variable.head == "exp" else inner / (2 * itself)


def _inside(variable: Variable, put: Mapping[str, RationalFunction]) -> RationalFunction:
    """`variable` with values for some of the names inside it."""
    if isinstance(variable, Related):
        argument = _argument(variable)._composed(put)
        return variable_formula(
            Related.call(variable.head, argument)
            if variable.head
            else Related.root_of(variable.name, argument)
        )
    if not isinstance(variable, str):
        inner = {x: put[str(x)].to_sympy() for x in variable.free_symbols if str(x) in put}
        return as_formula(variable.subs(inner, simultaneous=True))
    inner = {name: put[name] for name in names_inside(variable) & put.keys()}
    if any(value._has_relations() for value in inner.values()) or not all(map(WORD.fullmatch, inner)):
        raise ValueError(f"`subs` cannot put this inside {variable}")
    job = Job(RationalFunction, [variable], subs={name: value._text() for name, value in inner.items()})
    # The reader's notes would only say again that the name is opaque.
    names, _, _, ([function], _) = job.reply_to_text("simplify", variable, None, NO_CHOICES)
    return formula(job.variables(names), function)


def name_of(variable: Any, among: RationalFunction | None = None) -> str:
    """The name of a variable that is given as a name, a symbol, or a result that is just that variable.

    A SymPy `Dummy` may have another name `among` the variables of a result.
    """
    if among is not None and getattr(variable, "is_Dummy", False):
        renamed = Renamed.of(variable)
        is_taken = any(str(x) == str(variable) and is_sympy(x) and x != variable for x in among._variables)
        return str(renamed if is_taken or renamed in among._variables else variable)
    if is_variable(variable):
        return str(variable)
    for own in variable._variables if isinstance(variable, RationalFunction) else ():
        if variable._key() == variable_formula(own)._key():
            return str(own)
    raise TypeError(f"expected the name of a variable, or its symbol; got {str(variable)[:60]}")


def _roots(powers: Sequence[tuple[RationalFunction, int]], variable: Any) -> Roots:
    free = [str(x) for base, _ in powers for x in base._narrowed()[0] if str(x) not in base._nominal]
    name = name_of(variable) if variable is not None else next(iter(free), "s")
    at_nominal = [
        (base.subs({x: value for x, value in base.nominal.items() if x != name}), k) for base, k in powers
    ]
    return roots_of(at_nominal, name)


def _orders(arguments: Sequence[Any], among: RationalFunction) -> list[tuple[str, int]]:
    """Reads the arguments of `diff` as names, each with a count."""
    orders: list[tuple[str, int]] = []
    for previous, argument in zip((0, *arguments), arguments, strict=False):
        if not isinstance(argument, numbers.Integral) or isinstance(previous, numbers.Integral):
            orders.append((name_of(argument, among), 1))
        elif argument < 0:
            raise ValueError("the order of a derivative cannot be negative")
        else:
            orders[-1] = orders[-1][0], operator.index(argument)
    return orders


#: A coefficient is a `Factored` only if its job was asked to factor.
Pairs = tuple[tuple["RationalFunction | Factored", RationalFunction], ...]


@dataclass(frozen=True, repr=False)
class _Form:
    #: None if a job has found the form by itself. The whole function may then be far too large to form.
    _whole: RationalFunction | None
    _request: Form = field(compare=False)

    def format(self, style: Style = "plain") -> str:
        """The formula as text, in a format of the command line."""
        if (whole := self._whole) is None:
            return self._joined(style)
        whole, graph = whole._in_field() if self._request[0] or self._request[2] else (whole, None)
        return _native.format_in_form(whole._named(graph, style), style, self._request)

    def to_code(
        self, language: Language = "c", *, name: str = "evaluate", number_type: str = "double"
    ) -> str:
        """As `RationalFunction.to_code`. A collected sum or a series gives its coefficients."""
        return code_of(self._products(), language, name, number_type)

    def _products(self) -> list[Powers]:
        """What its code gives."""
        raise NotImplementedError

    def _joined(self, style: Style) -> str:
        """The text of each piece, with brackets and operators between."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return self.format()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"

    def _latex(self) -> str:
        text = self.format("latex")
        return text if len(text) <= LONGEST_PREVIEW else self._shortened()

    def _shortened(self) -> str:
        raise NotImplementedError


def _bracketed(text: str, style: Style) -> str:
    if re.fullmatch(r"\w+", text):
        return text
    return rf"\left({text}\right)" if style == "latex" else f"({text})"


def _product_text(factors: Iterable[str], style: Style) -> str:
    return (r"\," if style == "latex" else "*").join(factors) or "1"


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
        if self._whole is not None:
            return self._whole
        return math.prod((base**exponent for base, exponent in self.factors), start=as_formula(self.constant))

    def roots(self, variable: Any = None) -> Roots:
        """As `RationalFunction.roots`."""
        return _roots(self._powers(), variable)

    def _powers(self) -> Sequence[tuple[RationalFunction, int]]:
        return [
            *self.factors,
            (as_formula(self.constant) if self._whole is None else self._whole**0 * self.constant, 1),
        ]

    def _products(self) -> list[Powers]:
        return [self._powers()]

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

    def _joined(self, style: Style) -> str:
        def side(number: int, sign: int) -> list[str]:
            raised = {"latex": "{}^{{{}}}", "python": "{}**{}"}.get(style, "{}^{}")
            powers = [(_bracketed(f.format(style), style), sign * k) for f, k in self.factors if sign * k > 0]
            start = [] if number == 1 else [as_formula(number).format(style)]
            return start + [base if k == 1 else raised.format(base, k) for base, k in powers]

        if not self.factors or style == "form":
            return self.expand().format(style)
        upper, lower = side(abs(self.constant.numerator), 1), side(self.constant.denominator, -1)
        above, below = _product_text(upper, style), _product_text(lower, style)
        if lower and style == "latex":
            above = rf"\frac{{{above}}}{{{below}}}"
        elif lower:
            above += f"/({below})" if len(lower) > 1 else f"/{below}"
        return "-" * (self.constant < 0) + above

    def _shortened(self) -> str:
        return preview(self.expand(), "latex")


@final
@dataclass(frozen=True, repr=False)
class Sum(_Form):
    """What `collect`, `apart` and `series` give: coefficients, each times what it multiplies.

    ``parts["s^2"]`` is the coefficient of ``s^2``, which is 0 if there is no such part. It is a KeyError if
    the sum does not tell: beyond the order of a series, or where ``s`` is left in a denominator.
    """

    __module__ = "ratlift"

    parts: Pairs
    """Each coefficient, and what it multiplies: a product of powers, or 1 over a power of a factor."""
    denominator: Pairs = ()
    """The parts that the sum is divided by, if the names that were collected are in a sum there."""

    def __getitem__(self, multiplier: Any) -> "RationalFunction | Factored":
        # A collected `Log[x]` is no formula that could be read by itself.
        for part, other in self.parts if isinstance(multiplier, str) else ():
            if str(other) == f"`{multiplier}`":
                return part
        wanted = as_formula(multiplier)
        if (found := next((part for part, other in self.parts if not other - wanted), None)) is not None:
            return found
        names, series = set(map(str, wanted._narrowed()[0])), self._request[3]
        bases = (base for part, _ in self.parts for base, _ in part._powers())
        if (
            self.denominator
            or not self._request[2]
            and any(names & set(map(str, base._narrowed()[0])) for base in bases)
        ):
            raise KeyError(f"{wanted} has no coefficient, since this function is a quotient of two sums")
        if series and series[1] < _power_of(series[0], wanted):
            raise KeyError(f"{wanted} is beyond the order of this series")
        return as_formula(0)

    def __iter__(self) -> Any:
        return iter(self.parts)

    def expand(self) -> RationalFunction:
        """The sum as one fraction."""
        if self._whole is not None and self._request[3] is None:
            return self._whole
        zero = as_formula(0) if self._whole is None else self._whole * 0
        return sum((_expanded(part) * multiplier for part, multiplier in self.parts), zero)

    def _products(self) -> list[Powers]:
        if self.denominator or self._request[2] is not None or not self.parts:
            return [self.expand()._powers()]
        return [part._powers() for part, _ in self.parts]

    def to_sympy(self) -> Any:
        """The sum as a SymPy expression."""
        import sympy

        above, below = (
            sympy.Add(*(part.to_sympy() * multiplier.to_sympy(factored=True) for part, multiplier in side))
            for side in (self.parts, self.denominator)
        )
        return above / below if self.denominator else above

    _sympy_ = to_sympy

    def _joined(self, style: Style) -> str:
        def term(part: RationalFunction | Factored, multiplier: RationalFunction) -> str:
            texts = _bracketed(part.format(style), style), multiplier.format(style)
            return _product_text((text for text in texts if text != "1"), style)

        return " + ".join(term(*pair) for pair in self.parts) or "0"

    def _shortened(self) -> str:
        def side(parts: Pairs) -> str:
            first = [(preview(_expanded(a), "latex", 0), preview(b, "latex")) for a, b in parts[:4]]
            shown = [rf"\left({a}\right) {b}" for a, b in first]
            return " + ".join(shown + [rf"\cdots \text{{({len(parts)} parts)}}"] * (len(parts) > len(shown)))

        above = side(self.parts)
        return rf"\frac{{{above}}}{{{side(self.denominator)}}}" if self.denominator else above


def _power_of(name: str, monomial: RationalFunction) -> int:
    rows = (next(iter(side), ()) for side in (monomial.numerator, monomial.denominator))
    above, below = (dict(zip(monomial.variables, row, strict=False)).get(name, 0) for row in rows)
    return above - below


def _expanded(part: RationalFunction | Factored) -> RationalFunction:
    return part.expand() if isinstance(part, Factored) else part


def _factor(whole: RationalFunction) -> Factored:
    own, graph = whole._in_field()
    return factored(own._variables, _native.factor(own._named(graph)), whole, whole._nominal)


def factored(
    variables: tuple[Variable, ...],
    found: "_native._Factors",
    whole: RationalFunction | None,
    nominal: Nominal,
) -> Factored:
    """Wraps the factors that the compiled module has found."""
    number, factors = found
    constant = Fraction(*number.narrowed().exact_value([]))
    powers = tuple((formula(variables, base, 0, nominal), exponent) for base, exponent, _ in factors)
    return Factored(whole, (True, (), None, None), constant, powers, all(each[2] for each in factors))


def _collect(whole: RationalFunction, names: Sequence[Any]) -> Sum:
    if not names:
        raise TypeError("name the variables to collect")
    places = list(dict.fromkeys(place for name in names for place in _places_of(whole, name, ("[", "("))))
    above, below = _native.collect(whole._function, places)
    request = False, tuple(whole.variables[place] for place in places), None, None
    return Sum(whole, request, _pairs(whole, places, above), _pairs(whole, places, below or []))


def _series(whole: RationalFunction, name: Any, order: int) -> Sum:
    [place], order = _places_of(whole, name), operator.index(order)
    whole._require_free(whole.variables[place])
    for other in whole._narrowed()[0]:
        if whole.variables[place] in re.split(r"\W+", str(other))[1:]:
            raise ValueError(f"`{other}` would be taken for a constant in this series; collect it first")
    parts = _pairs(whole, [place], _native.series(whole._function, place, order))
    if any(isinstance(x, Related) and x.head == "sin" for x in whole._narrowed()[0]):
        parts = tuple((reduced, power) for part, power in parts if (reduced := _expanded(part)._reduced()))
    return Sum(whole, (False, (), None, (whole.variables[place], order)), parts)


def _apart(whole: RationalFunction, name: Any) -> Sum:
    [place], (own, graph) = _places_of(whole, name), whole._in_field()
    whole._require_free(whole.variables[place])
    found = _native.apart(own._named(graph), whole.variables[place])
    parts = tuple((own._with(above), own._with(base.power(-power))) for above, base, power in found)
    return Sum(whole, (False, (), whole.variables[place], None), parts)


def _places_of(whole: RationalFunction, variable: Any, brackets: tuple[str, ...] = ()) -> list[int]:
    """The places of `variable`, and of its forms with indices in these `brackets`."""
    name = name_of(variable, whole)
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
        return formula(variables, coefficient, 0, whole._nominal), math.prod(factors, start=as_formula(1))

    return tuple(pair(*part) for part in parts)
