"""Python and SymPy objects as one graph of steps, which the compiled module takes as it is.

No name passes through text on the way, so none can be misread, and a shared subexpression stays shared.
"""

import numbers
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from ratlift import _native
from ratlift._formula import RationalFunction, checked_exponent, variable_formula
from ratlift._values import Shape, exact_pair, is_sympy, items_of
from ratlift._variables import Variable, of_text, preferred, remember


class Graph:
    """The inputs of one job. Each method that adds something returns the index of its step."""

    def __init__(self, definitions: Sequence[tuple[str, str]], symbols: dict[str, Variable]) -> None:
        """`definitions` are the texts of `subs`, and `symbols` the SymPy symbols that are known so far."""
        self._definitions = definitions
        self._defined = {name for name, _ in definitions}
        self._symbols = symbols
        self.steps: list[tuple[str, Any, Sequence[int]]] = []
        #: The step of each variable, by name.
        self.variables: dict[str, int] = {}
        self._leaves: dict[int | str, int] = {}
        # By id, since comparing SymPy trees walks them. Holding each object keeps its id from reuse.
        self._objects: dict[int, tuple[Any, int]] = {}
        self._texts = 0
        self._notes: dict[str, str] = {}
        self._notes_on_definitions: Counter[str] = Counter()

    def add_nested(self, value: Any, roots: list[int], place: str = "") -> Shape:
        """Appends the step of each entry to `roots`, and returns their nesting."""
        if (items := items_of(value)) is not None:
            return [self.add_nested(item, roots, f"{place}[{index}]") for index, item in enumerate(items)]
        roots.append(self.add(value, place))
        return None

    def add(self, value: Any, place: str = "") -> int:
        if isinstance(value, str):
            return self._text(value, place)
        if isinstance(value, RationalFunction):
            return self._result(value)
        if is_sympy(value) and not getattr(value, "is_Matrix", False):
            return self._expression(value.as_expr() if value.is_Poly else value)
        if isinstance(value, numbers.Rational):
            return self._rational(*exact_pair(value))
        raise TypeError(
            f"expected text, a SymPy expression or an exact number{place and ' at ' + place}; "
            f"got a {type(value).__name__}"
        )

    def step(self, operation: str, operands: Iterable[int] = (), argument: Any = None) -> int:
        self.steps.append((operation, argument, tuple(operands)))
        return len(self.steps) - 1

    def withdraw(self, name: str) -> int:
        """Makes the step of a variable stand for 0 from now on."""
        step = self.variables.pop(name)
        self.steps[step] = "integer", 0, ()
        return step

    def notes(self) -> list[str]:
        """The reader's notes. A definition is unused only if it is so in every text."""
        if not self._texts:
            return [f"`{name}` is set but does not occur" for name, _ in self._definitions]
        everywhere = (note for note, count in self._notes_on_definitions.items() if count == self._texts)
        return [*self._notes.values(), *everywhere]

    def finish(self, listed: tuple[Variable, ...] | None) -> tuple[tuple[Variable, ...], _native.Graph]:
        """The variables, as `listed` or else sorted by name, and the compiled graph."""
        names = sorted(self.variables) if listed is None else [self._known_as(str(x)) for x in listed]
        if missing := self.variables.keys() - set(names):
            raise ValueError(f"`variables` lacks {', '.join(sorted(missing))}")
        for position, name in enumerate(names):
            if name in self.variables:
                self.steps[self.variables[name]] = "variable", position, ()
        variables = tuple(preferred(self._symbols, x) for x in (names if listed is None else listed))
        return variables, _native.Graph(len(names), self.steps)

    def _known_as(self, name: str) -> str:
        """The reader drops the spaces in a name such as ``f(x, y)``."""
        return name if name in self.variables or not self._texts else name.replace(" ", "")

    def _variable(self, name: str) -> int:
        if name not in self.variables:
            self.variables[name] = self.step("variable")
        return self.variables[name]

    def _symbol(self, symbol: Variable) -> int:
        """A variable, or its value if it has a definition."""
        name = remember(self._symbols, symbol)
        for spelling in (name, quoted(name)) if self._defined else ():
            if spelling in self._defined:
                return self._text(spelling, "")
        return self._variable(name)

    def _rational(self, numerator: int, denominator: int) -> int:
        if denominator != 1:
            return self.step("quotient", (self._rational(numerator, 1), self._rational(denominator, 1)))
        if numerator not in self._leaves:
            self._leaves[numerator] = self.step("integer", argument=numerator)
        return self._leaves[numerator]

    def _text(self, text: str, place: str) -> int:
        if text not in self._leaves:
            cell = read_cell(text, self._definitions, place)
            self._texts += 1
            for note, is_on_definition in dict.fromkeys(cell.notes):
                if is_on_definition:
                    self._notes_on_definitions[note] += 1
                else:
                    # One note of each wording is enough, whatever it quotes or lists.
                    self._notes.setdefault(
                        re.sub("`[^`]*`|:.*", "", note), f"{place and 'at ' + place + ': '}{note}"
                    )
            names = [remember(self._symbols, variable) for variable in of_text(cell.variables)]
            self._leaves[text] = self.step("text", map(self._variable, names), cell)
        return self._leaves[text]

    def _result(self, result: RationalFunction) -> int:
        if id(result) not in self._objects:
            variables, function = result._narrowed()
            self._objects[id(result)] = result, self.step("function", map(self._symbol, variables), function)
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
            raise _refusal(node)
        if node.is_Pow:
            return self.step("power", operands, checked_exponent(int(node.exp)))
        return self.step("sum" if node.is_Add else "product", operands)


def quoted(name: str) -> str:
    """A text that is read as the variable of this name, whatever it holds."""
    return variable_formula(name).format()


def read_cell(text: str, definitions: Sequence[tuple[str, str]], place: str) -> _native.Cell:
    """Reads one expression, which no neighbour can open, close or comment out."""
    try:
        if text.lstrip().startswith(("[", "{")):
            raise ValueError("expected one expression, found a list")
        return _native.Cell(text, definitions)
    except (ValueError, ZeroDivisionError) as error:
        raise type(error)(f"{place and 'at ' + place + ': '}{error}") from None


def operands_of(node: Any) -> tuple[Any, ...]:
    if node.is_Add or node.is_Mul:
        return tuple(node.args)
    return (node.base,) if node.is_Pow and node.exp.is_Integer else ()


def _refusal(node: Any) -> Exception:
    if node.is_Float:
        return TypeError(f"{node} is a floating-point number; write it with sympy.Rational")
    return ValueError(f"{str(node)[:60]} is not a rational function; substitute a symbol for it first")
