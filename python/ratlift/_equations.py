"""Linear systems that are given as equations."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formula import RationalFunction
from ratlift._job import Job, Options
from ratlift._rules import rules_of_text
from ratlift._settings import Choices
from ratlift._values import is_sympy, items_of
from ratlift._variables import Variable, Variables, read_unknowns

if TYPE_CHECKING:
    from typing_extensions import Unpack


def linsolve(
    equations: Any,
    unknowns: Variables = (),
    *,
    want: Variables | None = None,
    free: Variables = (),
    **options: "Unpack[Options]",
) -> dict[Any, RationalFunction]:
    """A dict that gives each unknown in terms of those that stay free; otherwise as `simplify`.

    The equations are one text, as the command line reads it, or a sequence of strings, SymPy equations
    and expressions that equal 0. They may be redundant, and fewer or more than the unknowns.

    Args:
        unknowns: names or symbols, which become the keys. Earlier ones are eliminated first. A name also
            stands for its indexed forms, so ``x`` takes ``x[12]``. A text in Kira's layout needs none.
        want: only these unknowns. One that is free equals itself.
        free: prefer these as the free unknowns.

    Raises:
        ValueError: a term is not linear, a wanted unknown does not occur, or there is no solution.

    >>> linsolve(["u + v = a*w", "u = a*v"], "u v w")
    {'u': a^2*w/(a + 1), 'v': a*w/(a + 1)}
    """
    job, listed = Job(RationalFunction, **options), read_unknowns(unknowns)
    wanted, spared = None if want is None else read_unknowns(want), read_unknowns(free)
    keys = {str(unknown): unknown for unknown in (*(wanted or ()), *listed)}
    choices = Choices(_names(listed), None if wanted is None else _names(wanted), _names(spared))
    for unknown in (*listed, *spared):
        job.known(unknown)
    items = [] if isinstance(equations, str) else list(enumerate(_flat(equations), 1))
    given = [
        _checked(job, item, number) if isinstance(item, str) else job.graph.difference(*_sides(item, number))
        for number, item in items
    ]
    if isinstance(equations, str):
        parts = job.on_text("linsolve", equations, choices=choices)
    elif given and all(isinstance(item, str) for item in given):
        parts = job.on_text("linsolve", "\n;".join(map(str, given)), choices=choices)
    else:
        parts = job.solve(given, choices)
    return dict(rules_of_text(parts, lambda name: keys.get(name, name)))


def _names(unknowns: Sequence[Variable]) -> list[str]:
    return list(map(str, unknowns))


def _flat(equations: Any) -> list[Any]:
    items = items_of(equations)
    return [equations] if items is None else [equation for item in items for equation in _flat(item)]


def _sides(equation: Any, number: int) -> tuple[Any, Any]:
    if isinstance(equation, bool):
        raise TypeError(
            f"equation {number} is {equation}, since `==` compares at once; write a - b or sympy.Eq(a, b)"
        )
    if is_sympy(equation) and equation.is_Equality:
        return equation.lhs, equation.rhs
    # SymPy decides an equation between numbers by itself.
    if is_sympy(equation) and type(equation).__name__ in ("BooleanTrue", "BooleanFalse"):
        return int(not equation), 0
    return equation, 0


def _checked(job: Job, equation: str, number: int) -> str:
    """A string that is one whole equation, so that it cannot run into the next."""
    try:
        count = _native.count_equations(equation, job.reading._replace(relations=()))
    except ValueError as error:
        raise ValueError(f"equation {number}: {error}") from None
    if count != 1:
        raise ValueError(f"equation {number}: expected one equation, found {count}")
    return equation
