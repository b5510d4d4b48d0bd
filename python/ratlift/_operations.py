"""Expressions and matrices, given as text, as SymPy objects, or as nested sequences of either."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypedDict

from ratlift._formula import RationalFunction, formulas
from ratlift._grids import Grid, holds_matrices, read_grid, read_right_side
from ratlift._job import Job
from ratlift._values import Shape, items_of, nest
from ratlift._variables import Variables

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """The keyword arguments that `simplify` describes."""

    variables: Variables | None
    subs: Mapping[Any, Any] | None
    seed: int | None
    threads: int | None
    max_bits: int | None
    checks: int | None


def simplify(expressions: Any, **options: "Unpack[Options]") -> Any:
    """Each expression as one fraction in lowest terms: a `RationalFunction`, or nested lists of them.

    Text is read as the command line reads a file, and each string in a list as one expression. A doubt
    about its meaning is issued as a warning.

    Args:
        variables: their order; by default they are sorted by name.
        subs: values to put for names first, as in ``{"d": "4 - 2*eps"}``.
        seed, threads, max_bits, checks: as for `recover`.

    Raises:
        ValueError: the input cannot be read, or is not rational.
        ZeroDivisionError: a denominator is identically zero.
        RecoveryError: the answer needs numbers beyond `max_bits`.
    """
    job = Job(**options)
    if isinstance(expressions, str):
        return job.on_text("simplify", expressions)
    roots: list[int] = []
    shape = job.graph.add_nested(expressions, roots)
    variables, graph = job.compile()
    # Entries that are one step, as all the zeros of a matrix are, are recovered once.
    distinct = list(dict.fromkeys(roots))
    found = formulas(variables, graph.simplify(distinct, job.settings)) if distinct else []
    return nest(shape, map(dict(zip(distinct, found, strict=True)).__getitem__, roots))


def det(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The determinant of a square matrix. Options and errors are those of `simplify`."""
    return _operate("det", Job(**options), matrix)


def inverse(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The inverse, as a list of rows. As `simplify`, with ValueError for a singular matrix too."""
    return _operate("inverse", Job(**options), matrix)


def solve(matrix: Any, right_side: Any = None, **options: "Unpack[Options]") -> Any:
    """The X with ``matrix @ X == right_side``, nested as `right_side` is; otherwise as `inverse`.

    Without `right_side`, the matrix is augmented: its last columns are the right-hand sides.
    """
    return _operate("solve", Job(**options), matrix, right_side)


def rref(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The reduced row echelon form of any matrix, as a list of rows; otherwise as `simplify`."""
    return _operate("rref", Job(**options), matrix)


#: Arranges the results for one matrix, which come row by row.
Layout = Callable[[list[RationalFunction]], Any]


def _operate(operation: str, job: Job, matrices: Any, right_side: Any = None) -> Any:
    """Does `operation` on one matrix, or on each in a list of them."""
    if isinstance(matrices, str) or isinstance(right_side, str):
        return job.on_text(operation, matrices, right_side)
    plans: list[tuple[Grid, Layout]] = []

    def read(value: Any, place: str) -> Shape:
        if right_side is None and holds_matrices(value):
            return [read(item, f"{place}[{index}]") for index, item in enumerate(items_of(value) or ())]
        grid = read_grid(job.graph, value, place)
        plans.append(_system(job, grid, right_side) if operation == "solve" else _plan(operation, grid))
        return None

    shape = read(matrices, "")
    variables, graph = job.compile()
    answers = (
        layout(formulas(variables, graph.operate(operation, grid, job.settings))) for grid, layout in plans
    )
    return nest(shape, answers)


def _plan(operation: str, grid: Grid) -> tuple[Grid, Layout]:
    if operation != "rref" and grid.rows != grid.columns:
        raise grid.refusal("the matrix must be square")
    return grid, (lambda found: found[0]) if operation == "det" else _in_rows(grid.columns)


def _system(job: Job, grid: Grid, right_side: Any) -> tuple[Grid, Layout]:
    if right_side is None:
        sides = grid.columns - grid.rows
        return grid, list if sides == 1 else _in_rows(sides)
    if grid.rows != grid.columns:
        raise grid.refusal("the matrix must be square")
    side, is_flat = read_right_side(job.graph, right_side, grid.rows)
    return grid.beside(side), list if is_flat else _in_rows(side.columns)


def _in_rows(width: int) -> Layout:
    return lambda found: [found[start : start + width] for start in range(0, len(found), width)]
