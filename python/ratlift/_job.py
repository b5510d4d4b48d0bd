"""What every job on expressions does before and after its own work."""

import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypedDict

from ratlift import _native
from ratlift._formula import RationalFunction, as_formula, formulas
from ratlift._graph import Graph, quoted, read_cell
from ratlift._related import read_names
from ratlift._settings import Choices, Reading, Route, Settings
from ratlift._values import items_of
from ratlift._variables import Related, Variable, Variables, of_text, preferred, read_variables, remember

NO_CHOICES = Choices()


class Options(TypedDict, total=False):
    """The keyword arguments that `simplify` describes."""

    variables: Variables | None
    subs: Mapping[Any, Any] | None
    complex: bool
    where: Any
    route: Route
    seed: int | None
    threads: int | None
    max_bits: int | None
    checks: int | None
    executor: Any


class Part(NamedTuple):
    """One function of the answer to a text."""

    formula: RationalFunction
    #: Its position in each of the lists around it.
    path: list[int]
    #: In a rule, the unknown that is solved for, and the free one that this part multiplies.
    label: str | None
    multiplies: Variable | None


class Job:
    """One call of `simplify`, `det` or the like, with its keywords."""

    def __init__(
        self,
        *,
        variables: Variables | None = None,
        subs: Mapping[Any, Any] | None = None,
        complex: bool = False,
        where: Any = (),
        route: Route = "auto",
        seed: int | None = None,
        threads: int | None = None,
        max_bits: int | None = None,
        checks: int | None = None,
        executor: Any = None,
    ) -> None:
        self.settings = Settings(seed, threads, max_bits, checks, route).checked(executor)
        self._listed = None if variables is None else read_variables(variables)
        self._symbols: dict[str, Variable] = {}
        self.definitions: list[tuple[str, str]] = []
        self.reading = Reading(self.definitions, bool(complex))
        for name, value in (subs or {}).items():
            spelled = name if isinstance(name, str) else quoted(str(*read_variables([name])))
            self.definitions.append((spelled, self.as_text(value)))
        stated = items_of(where)
        relations = list(map(self._relation, [where] if stated is None else stated))
        self.reading = self.reading._replace(relations=relations)
        self.graph = Graph(self.reading, self._symbols)

    def _relation(self, relation: Any) -> str:
        """One of `where`: a text, a SymPy equation, or an expression that is 0."""
        is_equation = getattr(relation, "is_Equality", False)
        return " = ".join(map(self.as_text, relation.args if is_equation else [relation]))

    def known(self, variable: Variable) -> Variable:
        """Takes note of a variable, and returns the caller's symbol of that name if there is one."""
        return self._symbols[remember(self._symbols, variable)]

    def compile(self) -> tuple[tuple[Variable, ...], _native.Graph]:
        """The variables and the graph of all that has been added."""
        compiled = self.graph.finish(self._listed)
        warn(self.graph.notes())
        return compiled

    def on_text(
        self, operation: str, first: Any, second: Any = None, choices: Choices = NO_CHOICES
    ) -> list[Part]:
        """Does a job of which at least one input is a whole text. The reader finds the shapes."""
        texts = self.as_text(first), None if second is None else self.as_text(second)
        names = None if self._listed is None else list(map(str, self._listed))
        found, addresses, notes, results = _native.operate(
            operation, texts, names, self.reading, choices, self.settings
        )
        warn(notes)
        variables = [x if isinstance(x, Related) else self.known(x) for x in read_names(found, self._symbols)]
        # The polynomial's variable comes before those that are listed, and roots come after them.
        for position, listed in enumerate(self._listed or (), operation == "charpoly"):
            if not isinstance(variables[position], Related):
                variables[position] = preferred(self._symbols, listed)
        return [
            Part(formula, path, label, unknown and self.known(*of_text([unknown])))
            for formula, (path, label, unknown) in zip(formulas(variables, results), addresses, strict=True)
        ]

    def as_text(self, value: Any, place: str = "") -> str:
        """A value that must join a text: one of `subs`, or the other half of a system."""
        if isinstance(value, str) and place:
            read_cell(value, self.reading, place)
            return f"({value}\n)"
        if isinstance(value, str):
            return value
        if (items := items_of(value)) is not None:
            return f"[{', '.join(self.as_text(x, f'{place}[{i}]') for i, x in enumerate(items))}]"
        function = as_formula(value)
        for variable in function._variables:
            if not isinstance(variable, Related):
                self.known(variable)
        return f"({function._text()})"


def warn(notes: Iterable[str]) -> None:
    """Issues each note from the line that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, stacklevel=level)


def at_paths(leaves: Iterable[tuple[Sequence[int], Any]]) -> Any:
    """Puts each leaf at its path. An empty list holds no leaf, so one that comes last is dropped."""
    root: list[Any] = [[]]
    for path, leaf in leaves:
        level, index = root, 0
        for step in path:
            level, index = level[index], step
            level.extend([] for _ in range(index + 1 - len(level)))
        level[index] = leaf
    return root[0]


def nested(parts: Iterable[Part]) -> Any:
    """The answer to a text, with the nesting of the text."""
    return at_paths((part.path, part.formula) for part in parts)
