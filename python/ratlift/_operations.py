"""Expressions and matrices, given as text, as SymPy objects, or as nested sequences of either."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formula import RationalFunction, formula, formulas
from ratlift._grids import Grid, in_rows, read_grids
from ratlift._job import Job, Options, at_paths, nested
from ratlift._settings import Choices
from ratlift._values import nest
from ratlift._variables import Variable, read_variables

if TYPE_CHECKING:
    from typing_extensions import Unpack

#: Gives the answer for one matrix, from the variables and the graph of its entries.
Work = Callable[[tuple[Variable, ...], _native.Graph, Grid], Any]


def simplify(expressions: Any, **options: "Unpack[Options]") -> Any:
    """Each expression as one fraction in lowest terms: a `RationalFunction`, or nested lists of them.

    Text is read as the command line reads a file, and each string in a list as one expression. A doubt
    about its meaning is issued as a warning.

    Args:
        variables: their order; by default they are sorted by name.
        subs: values to put for names first, as in ``{"d": "4 - 2*eps"}``.
        complex: reads a bare ``I`` in text as the imaginary unit, which ``sympy.I`` always is.
        where: relations that new variables satisfy, as in ``"w^3 = 5"``, or a list of them.
        route: "exact" or "residues" forces one way to the same answer.
        executor: a concurrent.futures executor or a Dask client, whose workers then run the probes.
        seed, threads, max_bits, memory, checks: as for `recover`.

    Raises:
        ValueError: the input cannot be read, or is not rational.
        ZeroDivisionError: a denominator is identically zero.
        RecoveryError: the answer needs numbers beyond `max_bits`.
    """
    return Job(RationalFunction, **options).simplify(expressions)


def det(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The determinant of a square matrix. Options and errors are those of `simplify`."""
    return _operate(
        "det", Job(RationalFunction, **options), matrix, lambda found, _: found[0], must_be_square=True
    )


def inverse(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The inverse, as a list of rows. As `simplify`, with ValueError for a singular matrix too."""
    return _operate("inverse", Job(RationalFunction, **options), matrix, in_rows, must_be_square=True)


def rref(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The reduced row echelon form of any matrix, as a list of rows; otherwise as `simplify`."""
    return _operate("rref", Job(RationalFunction, **options), matrix, in_rows)


def nullspace(matrix: Any, **options: "Unpack[Options]") -> Any:
    """A basis of the vectors v with ``matrix @ v == 0``, as a list of lists; otherwise as `simplify`.

    There is one for each column without a pivot. It has 1 there, and 0 in the other such columns.
    """
    return _operate("nullspace", Job(RationalFunction, **options), matrix, in_rows)


def rank(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The rank for generic values of the variables, as an int; otherwise as `simplify`."""
    job = Job(RationalFunction, **options)
    if isinstance(matrix, str):
        parts = job.on_text("rank", matrix)
        return at_paths((part.path, sum(part.formula.numerator.values())) for part in parts)
    return on_each_matrix(job, matrix, lambda _, graph, grid: graph.rank(grid, job.settings))


def charpoly(matrix: Any, variable: Variable = "z", **options: "Unpack[Options]") -> Any:
    """``det(z - matrix)``, where z is a new first variable: a name or a SymPy symbol. Otherwise as `det`."""
    job = Job(RationalFunction, **options)
    (new,) = read_variables([variable])
    if isinstance(matrix, str):
        return nested(job.on_text("charpoly", matrix, choices=Choices(variable=str(job.known(new)))))

    def work(variables: tuple[Variable, ...], graph: _native.Graph, grid: Grid) -> RationalFunction:
        if str(new) in map(str, variables):
            raise ValueError(
                f"the polynomial needs a new variable, and `{new}` is not one; `variable` names it"
            )
        (found,), probes = graph.operate("charpoly", grid.square(), job.settings)
        return formula(
            (new, *variables), found.moved(len(variables) + 1, [*range(1, len(variables) + 1), 0]), probes
        )

    return on_each_matrix(job, matrix, work)


def on_each_matrix(job: Job, matrices: Any, work: Work) -> Any:
    """Does `work` on one matrix, or on each in a list of them. All get the same variables."""
    grids: list[Grid] = []
    shape = read_grids(job.graph, matrices, grids)
    variables, graph = job.compile()
    return nest(shape, (work(variables, graph, grid) for grid in grids))


def _operate(
    operation: str,
    job: Job,
    matrices: Any,
    lay_out: Callable[[list[RationalFunction], int], Any],
    must_be_square: bool = False,
) -> Any:
    """`lay_out` gets the results for one matrix, and its number of columns."""
    if isinstance(matrices, str):
        return nested(job.on_text(operation, matrices))

    def work(variables: tuple[Variable, ...], graph: _native.Graph, grid: Grid) -> Any:
        results = graph.operate(operation, grid.square() if must_be_square else grid, job.settings)
        return lay_out(formulas(variables, results), grid.columns)

    return on_each_matrix(job, matrices, work)
