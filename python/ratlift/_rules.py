"""Solutions as rules: each unknown in terms of those that stay free."""

import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ratlift._formula import RationalFunction, as_formula, formula, variable_formula
from ratlift._job import Part, at_paths
from ratlift._native import Function
from ratlift._variables import Variable


def rules_of_text(parts: Iterable[Part], key: Callable[[str], Any] = str) -> Any:
    """The rules for each system of a text, as a dict."""
    systems: dict[tuple[int, ...], dict[Any, RationalFunction]] = {}
    for path, alike in itertools.groupby(parts, lambda part: part.path):
        rule = list(alike)
        value = _sum([(part.formula, part.multiplies) for part in rule])
        systems.setdefault(tuple(path[:-1]), {})[key(str(rule[0].label))] = value
    return at_paths(systems.items()) or {}


def value_of_rule(
    variables: tuple[Variable, ...],
    unknowns: Sequence[Variable],
    parts: list[tuple[int, Function]],
    probes: int,
) -> RationalFunction:
    """The sum of `parts`, each of which multiplies the unknown in its column, or 1 past the last."""
    terms = [(part, unknowns[column] if column < len(unknowns) else None) for column, part in parts]
    terms = terms or [(zero(variables), None)]
    return _sum([(formula(variables, part, probes), unknown) for part, unknown in terms])


def zero(variables: tuple[Variable, ...]) -> Function:
    return as_formula(0)._among(variables)


def _sum(parts: list[tuple[RationalFunction, Variable | None]]) -> RationalFunction:
    terms = [part if unknown is None else part * variable_formula(unknown) for part, unknown in parts]
    # In pairs, so that no long sum is added to over and over.
    while len(terms) > 1:
        terms = [sum(terms[start + 1 : start + 2], terms[start]) for start in range(0, len(terms), 2)]
    return formula(terms[0]._variables, terms[0]._function, parts[0][0].probes)
