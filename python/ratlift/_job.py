"""What every job on expressions does before and after its own work."""

import sys
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ratlift import _native
from ratlift._formula import RationalFunction, as_formula, formulas
from ratlift._graph import Graph, quoted, read_cell
from ratlift._settings import Settings
from ratlift._values import items_of
from ratlift._variables import Variable, Variables, of_text, preferred, read_variables, remember


class Job:
    """One call of `simplify`, `det` or the like, with its keywords."""

    def __init__(
        self,
        *,
        variables: Variables | None = None,
        subs: Mapping[Any, Any] | None = None,
        seed: int | None = None,
        threads: int | None = None,
        max_bits: int | None = None,
        checks: int | None = None,
    ) -> None:
        self.settings = Settings(seed, threads, max_bits, checks).checked()
        self._listed = None if variables is None else read_variables(variables)
        self._symbols: dict[str, Variable] = {}
        self._definitions: list[tuple[str, str]] = []
        for name, value in (subs or {}).items():
            spelled = name if isinstance(name, str) else quoted(str(*read_variables([name])))
            self._definitions.append((spelled, self._as_text(value)))
        self.graph = Graph(self._definitions, self._symbols)

    def compile(self) -> tuple[tuple[Variable, ...], _native.Graph]:
        """The variables and the graph of all that has been added."""
        _warn(self.graph.notes())
        return self.graph.finish(self._listed)

    def on_text(self, operation: str, first: Any, second: Any = None) -> Any:
        """Does a job of which at least one input is a whole text. The reader finds the shapes."""
        texts = self._as_text(first), None if second is None else self._as_text(second)
        names = None if self._listed is None else list(map(str, self._listed))
        found, paths, notes, results = _native.operate(
            operation, texts, names, self._definitions, self.settings
        )
        _warn(notes)
        return _nest(paths, formulas(self._variables_of_text(found), results))

    def _variables_of_text(self, found: Iterable[tuple[str, bool]]) -> list[Variable]:
        names = [remember(self._symbols, variable) for variable in of_text(found)]
        return [preferred(self._symbols, x) for x in (names if self._listed is None else self._listed)]

    def _as_text(self, value: Any, place: str = "") -> str:
        """A value that must join a text: one of `subs`, or the other half of a system."""
        if isinstance(value, str) and place:
            read_cell(value, self._definitions, place)
            return f"({value}\n)"
        if isinstance(value, str):
            return value
        if (items := items_of(value)) is not None:
            return f"[{', '.join(self._as_text(x, f'{place}[{i}]') for i, x in enumerate(items))}]"
        function = as_formula(value)
        for variable in function._variables:
            remember(self._symbols, variable)
        return f"({function.format()})"


def _warn(notes: Iterable[str]) -> None:
    """Issues each note from the line that called into this package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, stacklevel=level)


def _nest(paths: Sequence[Sequence[int]], leaves: Sequence[RationalFunction]) -> Any:
    """Puts each leaf at its path. An empty list holds no leaf, so one that comes last is dropped."""
    root: list[Any] = [[]]
    for path, leaf in zip(paths, leaves, strict=True):
        level, index = root, 0
        for step in path:
            level, index = level[index], step
            level.extend([] for _ in range(index + 1 - len(level)))
        level[index] = leaf
    return root[0]
