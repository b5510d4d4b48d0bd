"""Python and SymPy objects as one graph of steps, which the compiled module takes as it is.

No name passes through text on the way, so none can be misread, and a shared subexpression stays shared.
"""

import numbers
from collections.abc import Callable, Container, Iterable, Sequence
from typing import Any, TypeVar

from ratlift import _native
from ratlift._quotient import Quotient, checked_exponent
from ratlift._related import UNIT, Relations
from ratlift._settings import Equation, Reading, Settings
from ratlift._sympy import (
    call_of,
    decimal_of,
    expression_of,
    is_pi,
    is_unit,
    operands_of,
    require_number,
    rewritten,
)
from ratlift._values import Shape, decimal_of_float, exact_pair, is_floating, is_sympy, items_of
from ratlift._variables import (
    Quoted,
    Related,
    Renamed,
    Variable,
    head_of,
    is_defined,
    is_named_only,
    names_inside,
    preferred,
    remember,
)

T = TypeVar("T")

#: A note names this many things at most.
MOST_NAMED = 5


class Graph:
    """The inputs of one job. Each method that adds something returns the index of its step."""

    def __init__(self, reading: Reading, settings: Settings, symbols: dict[str, Variable]) -> None:
        """`symbols` are the SymPy symbols that are known so far."""
        self.relations = Relations(reading, settings, symbols)
        self._reading, self._settings, self._symbols = self.relations.reading, settings, symbols
        self._defined = {name for name, _ in reading.definitions}
        self._steps: list[tuple[str, Any, Sequence[int]]] = []
        # The steps of variables by their names, and of integers and strings by themselves.
        self._variables: dict[str, int] = {}
        self._leaves: dict[int | str, int] = {}
        # By id, since comparing SymPy trees walks them. Holding each object keeps its id from reuse.
        self._objects: dict[int, tuple[Any, int]] = {}
        # SymPy's roots and sines by their steps, and its parts that are taken as variables by their names.
        self._calls: dict[int, Any] = {}
        self._opaque: dict[str, Any] = {}
        self._first_float: Any = None

    def add_nested(self, value: Any, roots: list[int], place: str = "") -> Shape:
        """Appends the step of each entry to `roots`, and returns their nesting."""
        if (items := items_of(value)) is not None:
            return [self.add_nested(item, roots, f"{place}[{index}]") for index, item in enumerate(items)]
        roots.append(self.add(value, place))
        return None

    def add(self, value: Any, place: str = "") -> int:
        if isinstance(value, str):
            return self._text(value, place)
        if isinstance(value, Quotient):
            return self._result(value)
        if is_sympy(value) and not getattr(value, "is_Matrix", False):
            return self._expression(expression_of(value))
        if isinstance(value, numbers.Rational):
            return self._rational(*exact_pair(value))
        if is_floating(value):
            self._first_float = value if self._first_float is None else self._first_float
            real, imaginary = (self.add(decimal_of_float(part, place)) for part in (value.real, value.imag))
            return (
                self._step("sum", (real, self._step("product", (imaginary, self._step("unit")))))
                if value.imag
                else real
            )
        raise TypeError(
            f"expected text, a SymPy expression or a number{place and ' at ' + place}; "
            f"got a {type(value).__name__}"
        )

    def difference(self, left: Any, right: Any) -> int:
        return self._step("sum", (self.add(left), self._step("product", (self.add(-1), self.add(right)))))

    def names(self) -> Iterable[str]:
        """The names of the variables that have been added as objects."""
        return self._variables.keys()

    def notes(self, unknowns: Container[str] = ()) -> list[str]:
        """How SymPy's objects were taken, where that may be a surprise."""
        notes, opaque = [], self._opaque_variables(unknowns)
        if self._first_float is not None:
            notes.append(f"floating-point numbers are taken as their decimals, as in {self._first_float}")
        if opaque:
            named = ", ".join(opaque[:MOST_NAMED] + ["..."] * (len(opaque) > MOST_NAMED))
            notes.append(
                f"taken as opaque, independent variables; relations among them are not known: {named}"
            )
        return notes

    def compile(self, listed: Sequence[Variable] | None) -> _native.Graph:
        """The steps as functions of the variables that are `listed`, or else of all, sorted by name."""
        return self._built(lambda steps: steps.graph(self._order(listed)))

    def system(
        self, listed: Sequence[Variable] | None, equations: Sequence[Equation], unknowns: Sequence[str]
    ) -> _native.System:
        """The system of `equations`, in the `listed` variables or else in all."""
        known = set(unknowns)
        for name in self._opaque_variables(known):
            if inside := names_inside(self._opaque[name]) & known:
                raise ValueError(
                    f"the equations are not linear: the unknown `{min(inside)}` is inside {name}"
                )
        if shared := known & self._variables.keys() & set(map(str, listed or ())):
            raise ValueError(f"`variables` lists the unknown `{min(shared)}`")
        return self._built(lambda steps: steps.system(self._order(listed, known), equations, unknowns))

    def variables(self, names: Sequence[tuple[str, bool]]) -> list[Variable]:
        """The variables that the compiled module calls by these `names`."""
        read = zip(names, self.relations.variables(names), strict=True)
        return [
            preferred(self._symbols, name) if name in self._variables and not is_defined(x) else x
            for (name, _), x in read
        ]

    def _opaque_variables(self, unknowns: Container[str]) -> list[str]:
        return sorted(name for name in self._opaque if name not in unknowns and head_of(name) not in unknowns)

    def _order(self, listed: Sequence[Variable] | None, unknowns: Container[str] = ()) -> list[str] | None:
        """The names that are `listed`. Like a root, an opaque part need not be, and then follows them."""
        if listed is None:
            return None
        names = [UNIT if is_unit(x) or isinstance(x, Related) and x.is_unit else str(x) for x in listed]
        # To list π would make a variable of it.
        opaque = {name for name in self._opaque_variables(unknowns) if not is_pi(self._opaque[name])}
        return names + sorted(opaque - set(names))

    def _built(self, build: Callable[[_native.Steps], T]) -> T:
        """What `build` makes of the steps. Roots and sines of SymPy's that it refuses become opaque."""
        steps = _native.Steps(self._steps, self._reading, self._settings)
        try:
            return build(steps)
        except ValueError:
            if not (refused := self._refused_calls(steps)):
                raise
        for index in refused:
            # A step can only use earlier ones, so it cannot be the one that states a sign.
            step = self._opaque_part(self._calls[index])
            self._steps[index] = self._steps[next(iter(self._steps[step][2]), step)]
        return build(_native.Steps(self._steps, self._reading, self._settings))

    def _refused_calls(self, steps: _native.Steps) -> list[int]:
        """The calls that cannot be related to the shorter ones, which are given the better claim."""
        taken = [x for x in self._leaves.values() if self._steps[x][0] == "text"]
        taken += [step for part, step in self._objects.values() if isinstance(part, Quotient)]

        def fits(*more: int) -> bool:
            try:
                steps.check([*taken, *more])
            except ValueError:
                return False
            return True

        if not self._calls or fits(*self._calls) or not fits():
            return []
        refused: list[int] = []
        for index in sorted(self._calls, key=lambda index: len(str(self._calls[index]))):
            (taken if fits(index) else refused).append(index)
        return refused

    def _step(self, operation: str, operands: Iterable[int] = (), argument: Any = None) -> int:
        self._steps.append((operation, argument, tuple(operands)))
        return len(self._steps) - 1

    def _symbol(self, symbol: Variable) -> int:
        """A variable. The compiled module puts its value in its place if it has a definition."""
        if isinstance(symbol, Related):
            return self._generator(symbol)
        if self._reading.complex and str(symbol) == "I":
            return self._step("unit")
        if self._defined and names_inside(symbol) & self._defined and not self._is_defined(str(symbol)):
            raise ValueError(
                f"`subs` cannot reach inside {str(symbol)[:60]}; use its own `subs` method first"
            )
        other = self._symbols.get(str(symbol), symbol)
        is_other_dummy = getattr(symbol, "is_Dummy", False) and not is_named_only(other) and other != symbol
        name = remember(self._symbols, Renamed.of(symbol) if is_other_dummy else symbol)
        if name not in self._variables:
            is_symbol = isinstance(symbol, Quoted) or getattr(symbol, "is_Symbol", False)
            self._variables[name] = self._step("variable" if is_symbol else "name", argument=name)
        if getattr(symbol, "is_nonnegative", None) or getattr(symbol, "is_nonpositive", None):
            return self._step("sign", [self._variables[name]], bool(symbol.is_nonpositive))
        return self._variables[name]

    def _generator(self, generator: Related) -> int:
        if generator.is_unit:
            return self._step("unit")
        if is_defined(generator):
            for inner in generator.argument._narrowed()[0]:
                if not isinstance(inner, Related):
                    remember(self._symbols, inner)
            self.relations.adopt(generator)
            return self._symbol(generator.own)
        if any(name.replace(" ", "") == generator.name for name in self._defined):
            return self._step("variable", argument=generator.name)
        return self._step("call", [self._result(generator.argument)], generator.head)

    def _is_defined(self, name: str) -> bool:
        return bool(self._defined) and (name in self._defined or quoted(name) in self._defined)

    def _rational(self, numerator: int, denominator: int) -> int:
        if denominator != 1:
            reciprocal = self._step("power", [self._rational(denominator, 1)], -1)
            return self._step("product", (self._rational(numerator, 1), reciprocal))
        if numerator not in self._leaves:
            self._leaves[numerator] = self._step("integer", argument=numerator)
        return self._leaves[numerator]

    def _text(self, text: str, place: str) -> int:
        """One expression, which no neighbour can open, close or comment out."""
        if text not in self._leaves:
            prefix = place and f"at {place}: "
            if text.lstrip().startswith(("[", "{")):
                raise ValueError(f"{prefix}expected one expression, found a list")
            self._leaves[text] = self._step("text", argument=(text, prefix))
        return self._leaves[text]

    def _result(self, result: Quotient) -> int:
        if id(result) not in self._objects:
            variables, function = result._narrowed()
            self._objects[id(result)] = result, self._step("function", map(self._symbol, variables), function)
        return self._objects[id(result)][1]

    def _expression(self, root: Any) -> int:
        # A stack of our own, because a continued fraction can be deeper than Python's.
        pending, known = [root], self._objects
        while pending:
            node = pending.pop()
            if id(node) in known:
                continue
            operands = operands_of(node)
            if missing := [operand for operand in operands if id(operand) not in known]:
                pending += [node, *missing]
            else:
                known[id(node)] = node, self._join(node, [known[id(operand)][1] for operand in operands])
        return known[id(root)][1]

    def _join(self, node: Any, operands: list[int]) -> int:
        if node.is_Symbol and node.is_commutative:
            return self._symbol(node)
        if node.is_Rational:
            return self._rational(int(node.p), int(node.q))
        if not operands:
            return self._other(node)
        if node.is_Pow:
            return self._step("power", operands, checked_exponent(int(node.exp)))
        return self._step("sum" if node.is_Add else "product", operands)

    def _other(self, node: Any) -> int:
        """The step of anything that is no symbol, rational number or arithmetic."""
        if is_unit(node):
            return self._step("unit")
        if self._first_float is None and (node.is_Float or node.is_Pow and node.exp.is_Float):
            self._first_float = node
        if (equal := decimal_of(node) if node.is_Float else rewritten(node)) is not None:
            return self._expression(equal)
        if (call := call_of(node)) is None or self._defined and self._is_defined(str(node)):
            return self._opaque_part(node)
        step = self._step("call", [self._expression(call[1])], call[0])
        self._calls[step] = node
        return step

    def _opaque_part(self, node: Any) -> int:
        require_number(node)
        if not self._is_defined(str(node)):
            self._opaque[str(node)] = node
        return self._symbol(node)


def quoted(name: str) -> str:
    """A text that is read as the variable of this name, whatever it holds."""
    return f"`{name}`" if name in ("I", "i_", UNIT) else Quotient._of_variable(Quoted(name)).format()
