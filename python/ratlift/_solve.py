"""Linear systems that are given as a matrix."""

import itertools
import numbers
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formula import RationalFunction, formula, formulas
from ratlift._grids import Grid, in_rows, read_grid, read_right_side
from ratlift._job import Job, Options, nested
from ratlift._operations import on_each_matrix
from ratlift._rules import rules_of_text, value_of_rule, zero
from ratlift._settings import Choices
from ratlift._variables import Variable, head_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    matrix: Any,
    right_side: Any = None,
    *,
    want: int | Iterable[int] | None = None,
    general: bool = False,
    **options: "Unpack[Options]",
) -> Any:
    """The X with ``matrix @ X == right_side``, nested as `right_side` is; otherwise as `inverse`.

    Without `right_side`, the matrix is augmented: its last columns are the right-hand sides. It may have
    more equations than unknowns, if there is one solution.

    Args:
        want: only the unknowns at these positions, counted from 1, in this order.
        general: allows free unknowns. The answer is then a dict of rules for ``x[1]``, ``x[2]`` and so on.

    >>> solve([["a", 1], [1, "a"]], [1, 0], want=[2])
    [-1/(a^2 - 1)]
    >>> solve([[2, "a"]], [1], general=True)
    {'x[1]': (-a*x[2] + 1)/2}
    """
    job, positions = Job(RationalFunction, **options), None if want is None else _positions(want)
    if isinstance(matrix, str) or isinstance(right_side, str):
        choices = Choices(
            want=None if positions is None else list(map(str, positions)), general=bool(general)
        )
        return (rules_of_text if general else nested)(job.on_text("solve", matrix, right_side, choices))

    def work(
        variables: tuple[Variable, ...], graph: _native.Graph, grid: Grid, unknowns: int, is_flat: bool
    ) -> Any:
        sides = grid.columns - unknowns
        if positions is not None and not all(1 <= position <= unknowns for position in positions):
            raise ValueError(f"`want` takes positions of unknowns, from 1 to {unknowns}")
        wanted = None if positions is None else [position - 1 for position in positions]
        if general:
            return _general(job, variables, graph, grid, unknowns, wanted)
        if wanted is None and unknowns == grid.rows:
            found = formulas(variables, graph.operate("solve", grid, job.settings))
        else:
            rules, probes = graph.rules(
                grid, unknowns, range(unknowns) if wanted is None else wanted, [], job.settings
            )
            if any(column < unknowns for _, parts in rules for column, _ in parts):
                raise ValueError("the system has many solutions; `general=True` gives them all")
            nothing, rows = zero(variables), (dict(parts) for _, parts in rules)
            found = [
                formula(variables, row.get(unknowns + i, nothing), probes)
                for row in rows
                for i in range(sides)
            ]
        return found if is_flat else in_rows(found, sides)

    def work_on_augmented(variables: tuple[Variable, ...], graph: _native.Graph, grid: Grid) -> Any:
        if grid.columns == 1:
            raise grid.refusal("an augmented matrix has at least two columns")
        unknowns = min(grid.rows, grid.columns - 1)
        return work(variables, graph, grid, unknowns, grid.columns == unknowns + 1)

    if right_side is None:
        return on_each_matrix(job, matrix, work_on_augmented)
    grid = read_grid(job.graph, matrix)
    side, is_flat = read_right_side(job.graph, right_side, grid.rows)
    return work(*job.compile(), grid.beside(side), grid.columns, is_flat)


def _positions(want: Any) -> list[int]:
    listed = [want] if isinstance(want, numbers.Integral) else list(want)
    if not all(isinstance(position, numbers.Integral) for position in listed):
        raise TypeError("`want` takes positions of unknowns, from 1")
    return list(dict.fromkeys(map(operator.index, listed)))


def _general(
    job: Job,
    variables: tuple[Variable, ...],
    graph: _native.Graph,
    grid: Grid,
    unknowns: int,
    wanted: list[int] | None,
) -> dict[str, Any]:
    if grid.columns != unknowns + 1:
        raise ValueError(f"`general=True` takes one right-hand side, and there are {grid.columns - unknowns}")
    taken = {head_of(str(variable)) for variable in variables}
    head = next("x" * length for length in itertools.count(1) if "x" * length not in taken)
    names = [f"{head}[{column + 1}]" for column in range(unknowns)]
    rules, probes = graph.rules(grid, unknowns, wanted, [], job.settings)
    return {names[column]: value_of_rule(variables, names, parts, probes) for column, parts in rules}
