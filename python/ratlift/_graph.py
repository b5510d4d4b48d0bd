"""Python and SymPy objects as one graph of steps, which the compiled module takes as it is.

No name passes through text on the way, so none can be misread, and a shared subexpression stays shared.
"""

import numbers
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ratlift import _native
from ratlift._formula import RationalFunction, checked_exponent, variable_formula
from ratlift._numbers import BRANCH_NOTE, Numbers
from ratlift._related import UNIT, is_related, read_names
from ratlift._settings import Reading
from ratlift._sympy import call_of, decimal_of, is_unit, operands_of, require_number, rewritten
from ratlift._values import Shape, exact_pair, is_sympy, items_of
from ratlift._variables import Quoted, Related, Variable, names_inside, of_text, preferred, remember

#: A note names this many things at most.
MOST_NAMED = 5


class Graph:
    """The inputs of one job. Each method that adds something returns the index of its step."""

    def __init__(self, reading: Reading, symbols: dict[str, Variable]) -> None:
        """`symbols` are the SymPy symbols that are known so far."""
        self._reading = reading
        self._defined = {name for name, _ in reading.definitions}
        self._symbols = symbols
        self.steps: list[tuple[str, Any, Sequence[int]]] = []
        #: The step of each variable, by name.
        self.variables: dict[str, int] = {}
        self._leaves: dict[int | str | tuple[str], int] = {}
        # By id, since comparing SymPy trees walks them. Holding each object keeps its id from reuse.
        self._objects: dict[int, tuple[Any, int]] = {}
        self._texts = 0
        self._numbers = Numbers()
        #: The parts of SymPy's expressions that are taken as variables, by name.
        self.opaque: dict[str, Any] = {}
        # Whether a text has a bare `I` that is read as a variable.
        self._has_doubt = False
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
        notes = list(self._notes.values())
        if self.opaque:
            named = ", ".join([*sorted(self.opaque)[:MOST_NAMED], *["..."] * (len(self.opaque) > MOST_NAMED)])
            notes.append(
                f"taken as opaque, independent variables; relations among them are not known: {named}"
            )
        if not self._texts:
            return notes + [f"`{name}` is set but does not occur" for name, _ in self._reading.definitions]
        return notes + [note for note, count in self._notes_on_definitions.items() if count == self._texts]

    def finish(self, listed: tuple[Variable, ...] | None) -> tuple[tuple[Variable, ...], _native.Graph]:
        """The variables, as `listed` or else sorted by name, and the compiled graph."""
        names = sorted(self.variables) if listed is None else [self._known_as(str(x)) for x in listed]
        if missing := self.variables.keys() - set(names) - self.opaque.keys():
            raise ValueError(f"`variables` lacks {', '.join(sorted(missing))}")
        # Like a root, an opaque part need not be listed.
        extra = sorted(self.variables.keys() - set(names))
        variables = [preferred(self._symbols, x) for x in (*(names if listed is None else listed), *extra)]
        names, numbers = names + extra, None
        if self._numbers or self._reading.relations:
            order = [UNIT if is_unit(x) else name for x, name in zip(variables, names, strict=True)]
            numbers = self._read_numbers(None if listed is None else order)
            known = {**dict(zip(names, variables, strict=True)), **self._symbols}
            names, variables = [name for name, _ in numbers.variables], read_names(numbers.variables, known)
        for position, name in enumerate(names):
            if name in self.variables:
                self.steps[self.variables[name]] = "variable", position, ()
        is_doubtful = self._has_doubt and listed is None and not self._reading.relations and "I" in names
        doubtful = names.index("I") if is_doubtful else None
        return tuple(variables), _native.Graph(len(names), self.steps, numbers, doubtful)

    def _read_numbers(self, listed: list[str] | None) -> _native.Numbers:
        # Variables that are left have had their values, and must not get them again.
        defined = {name for name in self.variables if {name, quoted(name)} & self._defined}
        if defined:
            raise ValueError(f"with roots or sines, the value of `{min(defined)}` cannot hold that name")
        numbers = self._numbers.read(self._reading, list(map(quoted, self.variables)), listed)
        self._notes.update((BRANCH_NOTE, note) for note in numbers.notes if note.startswith(BRANCH_NOTE))
        return numbers

    def _known_as(self, name: str) -> str:
        """The reader drops the spaces in a name such as ``f(x, y)``."""
        return name if name in self.variables or not self._texts else name.replace(" ", "")

    def _variable(self, name: str) -> int:
        if name not in self.variables:
            self.variables[name] = self.step("variable")
        return self.variables[name]

    def _symbol(self, symbol: Variable) -> int:
        """A variable, or its value if it has a definition."""
        if isinstance(symbol, Related):
            return self._number(symbol.text(), self._inside(symbol))
        if self._reading.complex and str(symbol) == "I":
            return self._number(UNIT, ())
        if names_inside(symbol) & self._defined and not self._is_defined(str(symbol)):
            raise ValueError(f"`subs` cannot reach inside {str(symbol)[:60]}; use SymPy's own `subs` first")
        name = remember(self._symbols, symbol)
        for spelling in (name, quoted(name)) if self._defined else ():
            if spelling in self._defined:
                return self._text(spelling, "")
        return self._variable(name)

    def _is_defined(self, name: str) -> bool:
        return name in self._defined or quoted(name) in self._defined

    def _inside(self, related: Related) -> list[int]:
        return list(map(self._symbol, related.argument._narrowed()[0])) if related.head else []

    def _number(self, text: str, inside: Iterable[int], fallback: Callable[[], str] | None = None) -> int:
        """A step for a text with relations. Its operands only tell what it depends on."""
        if (key := (text,)) not in self._leaves:
            self._leaves[key] = self.step("number", inside, self._numbers.add(text, fallback))
        return self._leaves[key]

    def _rational(self, numerator: int, denominator: int) -> int:
        if denominator != 1:
            return self.step("quotient", (self._rational(numerator, 1), self._rational(denominator, 1)))
        if numerator not in self._leaves:
            self._leaves[numerator] = self.step("integer", argument=numerator)
        return self._leaves[numerator]

    def _text(self, text: str, place: str) -> int:
        if text not in self._leaves:
            cell = read_cell(text, self._reading, place)
            self._texts += 1
            for note, is_on_definition in dict.fromkeys(cell.notes):
                if is_on_definition:
                    self._notes_on_definitions[note] += 1
                elif not (cell.has_relations and note.startswith(BRANCH_NOTE)):
                    # One note of each wording is enough, whatever it quotes or lists.
                    self._notes.setdefault(
                        re.sub("`[^`]*`|:.*", "", note), f"{place and 'at ' + place + ': '}{note}"
                    )
            free = of_text(name for name in cell.variables if not is_related(*name))
            operands = [self._variable(remember(self._symbols, variable)) for variable in free]
            self._has_doubt |= any(note.startswith("`I` is taken") for note, _ in cell.notes)
            self._leaves[text] = (
                self._number(text, operands) if cell.has_relations else self.step("text", operands, cell)
            )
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
            return self._other(node)
        if node.is_Pow:
            return self.step("power", operands, checked_exponent(int(node.exp)))
        return self.step("sum" if node.is_Add else "product", operands)

    def _other(self, node: Any) -> int:
        """The step of anything that is no symbol, rational number or arithmetic."""
        if is_unit(node):
            return self._number(UNIT, ())
        if (equal := self._equal(node)) is not None:
            return self._expression(equal)
        if (call := call_of(node)) is None:
            return self._opaque(node)
        if self._is_defined(str(node)):
            return self._symbol(node)
        inside = self._expression(call[1])

        def as_opaque() -> str:
            self._opaque(node)
            return quoted(str(node))

        return self._number(self._spell(node), [inside], as_opaque)

    def _equal(self, node: Any) -> Any:
        """What `node` is taken as, or None if it stays as it is."""
        if node.is_Float or node.is_Pow and node.exp.is_Float:
            self._notes.setdefault(
                "float", f"floating-point numbers are taken as their decimals, as in {node}"
            )
        return decimal_of(node) if node.is_Float else rewritten(node)

    def _opaque(self, node: Any) -> int:
        require_number(node)
        step = self._symbol(node)
        if str(node) in self.variables:
            self.opaque[str(node)] = node
        return step

    def _spell(self, node: Any) -> str:
        """An expression that has been added, as a text for the reader."""
        if node.is_Rational:
            return f"({node.p}/{node.q})"
        if node.is_Add or node.is_Mul:
            return f"({('+' if node.is_Add else '*').join(map(self._spell, node.args))})"
        if operands_of(node):
            return f"({self._spell(node.base)}^({node.exp}))"
        if is_unit(node):
            return UNIT
        if (equal := self._equal(node)) is not None:
            return self._spell(equal)
        call = call_of(node)
        return f"{call[0]}({self._spell(call[1])})" if call else quoted(str(node))


def quoted(name: str) -> str:
    """A text that is read as the variable of this name, whatever it holds."""
    return f"`{name}`" if name in ("I", "i_", UNIT) else variable_formula(Quoted(name)).format()


def read_cell(text: str, reading: Reading, place: str) -> _native.Cell:
    """Reads one expression, which no neighbour can open, close or comment out."""
    try:
        if text.lstrip().startswith(("[", "{")):
            raise ValueError("expected one expression, found a list")
        return _native.Cell(text, reading._replace(relations=()))
    except (ValueError, ZeroDivisionError) as error:
        raise type(error)(f"{place and 'at ' + place + ': '}{error}") from None
