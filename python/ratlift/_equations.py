"""Linear systems that are given as equations."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ratlift import _native
from ratlift._formula import RationalFunction
from ratlift._graph import MOST_NAMED, Graph
from ratlift._grids import Grid
from ratlift._job import Job, Options, warn
from ratlift._linear import CONSTANT, NotLinear, Splitter
from ratlift._rules import rules_of_text, value_of_rule
from ratlift._settings import Choices
from ratlift._values import is_sympy, items_of
from ratlift._variables import Variable, Variables, head_of, names_inside, read_unknowns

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
    job, listed = Job(**options), read_unknowns(unknowns)
    wanted, spared = None if want is None else read_unknowns(want), read_unknowns(free)
    keys = {str(unknown): unknown for unknown in (*(wanted or ()), *listed)}
    choices = Choices(_names(listed), None if wanted is None else _names(wanted), _names(spared))
    for unknown in (*listed, *spared):
        job.known(unknown)
    if not isinstance(equations, str):
        items = _flat(equations)
        if not any(isinstance(item, str) for item in items):
            rules = _on_graph(job, items, choices)
            if rules is not None:
                return {keys[name]: value for name, value in rules.items()}
        equations = "\n;".join(_as_text(job, item, number) for number, item in enumerate(items, 1))
    parts = job.on_text("linsolve", equations, choices=choices)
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


def _as_text(job: Job, equation: Any, number: int) -> str:
    """One equation for a joint text. A string is first read alone, so that it cannot run into the next."""
    if not isinstance(equation, str):
        return " == ".join(map(job.as_text, _sides(equation, number)))
    try:
        count = _native.count_equations(equation, job.reading._replace(relations=()))
    except ValueError as error:
        raise ValueError(f"equation {number}: {error}") from None
    if count != 1:
        raise ValueError(f"equation {number}: expected one equation, found {count}")
    return equation


def _difference(graph: Graph, left: Any, right: Any) -> int:
    return graph.step("sum", (graph.add(left), graph.step("product", (graph.add(-1), graph.add(right)))))


def _on_graph(job: Job, equations: list[Any], choices: Choices) -> dict[str, RationalFunction] | None:
    """The rules by name, or None if a name stands for its indexed forms, which the reader puts in order."""
    graph, listed = job.graph, set(choices.unknowns)
    roots = [_difference(graph, *_sides(equation, number)) for number, equation in enumerate(equations, 1)]
    if any(name not in listed and head_of(name) in listed for name in graph.variables):
        return None
    names = [name for name in choices.unknowns if name in graph.variables]
    if not names:
        raise ValueError("no unknown occurs in the equations")
    for name, part in list(graph.opaque.items()):
        if name in listed:
            del graph.opaque[name]
        elif inside := names_inside(part) & listed:
            raise ValueError(f"the equations are not linear: the unknown `{min(inside)}` is inside {name}")
    splitter = Splitter(graph, {graph.withdraw(name): column for column, name in enumerate(names)})
    entries = []
    for row, root in enumerate(roots):
        try:
            form = splitter.form(root)
        except NotLinear:
            other_cause = ", or a value of `subs` holds one" if job.definitions else ""
            raise ValueError(f"equation {row + 1} is not linear in the unknowns{other_cause}") from None
        for column, step in form:
            moved = (
                (len(names), graph.step("product", (graph.add(-1), step)))
                if column == CONSTANT
                else (column, step)
            )
            entries.append((row, *moved))
    columns = {name: column for column, name in enumerate(names)}
    wanted = None if choices.want is None else _columns(columns, choices.want, "want")
    free = _columns(columns, choices.free, "free")
    if absent := [name for name in choices.unknowns if name not in columns]:
        named = absent[:MOST_NAMED] + ["..."] * (len(absent) > MOST_NAMED)
        warn([f"these unknowns do not occur: {', '.join(named)}"])
    variables, compiled = job.compile()
    if shared := columns.keys() & set(map(str, variables)):
        raise ValueError(f"`variables` lists the unknown `{min(shared)}`")
    rules, probes = compiled.rules(
        Grid(len(roots), len(names) + 1, entries), len(names), wanted, free, job.settings
    )
    unknowns = list(map(job.known, names))
    return {names[column]: value_of_rule(variables, unknowns, parts, probes) for column, parts in rules}


def _columns(columns: Mapping[str, int], names: Sequence[str], keyword: str) -> list[int]:
    for name in names:
        if name not in columns:
            raise ValueError(f"`{keyword}` names `{name}`, which is no unknown of the equations")
    return [columns[name] for name in names]
