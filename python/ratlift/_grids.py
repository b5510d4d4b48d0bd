"""Matrices in any of Python's forms, as their non-zero entries."""

from typing import Any, NamedTuple, TypeVar

from ratlift._graph import Graph
from ratlift._values import Shape, is_domain_matrix, items_of

T = TypeVar("T")


class Grid(NamedTuple):
    rows: int
    columns: int
    #: The row, the column and the step of each entry. Those that are left out are zero.
    entries: list[tuple[int, int, int]]

    def beside(self, right: "Grid") -> "Grid":
        moved = [(row, self.columns + column, step) for row, column, step in right.entries]
        return Grid(self.rows, self.columns + right.columns, self.entries + moved)

    def square(self) -> "Grid":
        if self.rows != self.columns:
            raise self.refusal("the matrix must be square")
        return self

    def refusal(self, rule: str) -> ValueError:
        return ValueError(f"{rule}, but this one is {self.rows} x {self.columns}")


def read_grids(graph: Graph, value: Any, grids: list[Grid], place: str = "") -> Shape:
    """Appends one matrix, or each in a list of them, to `grids`, and returns their nesting."""
    if _holds_matrices(value):
        items = enumerate(items_of(value) or ())
        return [read_grids(graph, item, grids, f"{place}[{index}]") for index, item in items]
    grids.append(read_grid(graph, value, place))
    return None


def in_rows(entries: list[T], width: int) -> list[list[T]]:
    return [entries[start : start + width] for start in range(0, len(entries), width)]


def _holds_matrices(value: Any) -> bool:
    """Whether `value` is a list of matrices, or of such lists, rather than one matrix."""
    for _ in range(2):
        items = None if _is_sparse(value) else items_of(value)
        if not items:
            return False
        value = items[0]
        if _is_sparse(value):
            return True
    return items_of(value) is not None


def read_grid(graph: Graph, matrix: Any, place: str = "") -> Grid:
    """One matrix. An expression alone is a 1 x 1 matrix."""
    if _is_sparse(matrix):
        entries = [
            (int(i), int(j), graph.add(x, f"{place}[{i}][{j}]")) for (i, j), x in _non_zeros(matrix).items()
        ]
        return _filled(Grid(matrix.shape[0], matrix.shape[1], entries))
    rows = items_of(matrix)
    if rows is None:
        return Grid(1, 1, [(0, 0, graph.add(matrix, place))])
    entries, width = [], 0
    for i, row in enumerate(map(items_of, rows)):
        if row is None:
            raise ValueError(f"this is not a matrix: element {i + 1} of the list is not a row")
        if i and len(row) != width:
            raise ValueError(
                f"this is not a matrix: row {i + 1} has length {len(row)}, but row 1 has length {width}"
            )
        width = len(row)
        for j, x in enumerate(row):
            if type(x) is int and x == 0:
                continue
            if isinstance(x, list | tuple):
                raise ValueError(f"this is not a matrix: row {i + 1} holds a list")
            entries.append((i, j, graph.add(x, f"{place}[{i}][{j}]")))
    return _filled(Grid(len(rows), width, entries))


def read_right_side(graph: Graph, side: Any, rows: int) -> tuple[Grid, bool]:
    """The right-hand sides for a matrix with this many rows, and whether they were one flat vector."""
    items = None if _is_sparse(side) else items_of(side)
    is_flat = items is not None and all(items_of(item) is None for item in items)
    if items is not None and is_flat:
        grid = Grid(len(items), 1, [(i, 0, graph.add(x, f"right_side[{i}]")) for i, x in enumerate(items)])
    else:
        grid = read_grid(graph, side, "right_side")
        is_flat = items is None and not _is_sparse(side)
    if grid.rows == 1 < rows == grid.columns:
        return Grid(rows, 1, [(j, 0, step) for _, j, step in grid.entries]), True
    if grid.rows != rows:
        raise grid.refusal(f"the right-hand side must have {rows} rows, like the matrix")
    return grid, is_flat


def _is_sparse(value: Any) -> bool:
    """SymPy's matrices and SciPy's sparse ones can list their non-zero entries."""
    return (hasattr(value, "todok") or is_domain_matrix(value)) and len(value.shape) == 2


def _non_zeros(matrix: Any) -> Any:
    if not is_domain_matrix(matrix):
        return matrix.todok()
    rows = matrix.to_sparse().rep
    return {(i, j): matrix.domain.to_sympy(x) for i, row in rows.items() for j, x in row.items()}


def _filled(grid: Grid) -> Grid:
    if not (grid.rows and grid.columns):
        raise ValueError("the matrix is empty")
    return grid
