"""The answers of jobs that are asked for a form, and so never make the whole function."""

import functools
import itertools
import math
import operator
from collections.abc import Iterator
from typing import Any

from ratlift import _native
from ratlift._formula import (
    Factored,
    RationalFunction,
    Request,
    Sum,
    as_formula,
    factored,
    formula,
    name_of,
    variable_formula,
)
from ratlift._job import Job, warn
from ratlift._variables import Variables, read_unknowns


def form_of(factor: bool, collect: Variables, series: tuple[Any, int] | None) -> Request:
    """The keywords `factor`, `collect` and `series`, as the compiled module takes them."""
    if series is not None and (isinstance(series, str) or len(series) != 2):
        raise TypeError('`series` is a variable and its highest power, as in ("eps", 2)')
    truncated = None if series is None else (name_of(series[0]), operator.index(series[1]))
    return bool(factor), tuple(map(str, read_unknowns(collect))), None, truncated


def sums(job: Job, form: Request, answer: "_native._Formed") -> Iterator[tuple[list[int], str | None, Sum]]:
    """Each value of `answer`, after its place in the nesting and its label."""
    names, parts, notes, probes = answer
    warn(notes)
    variables = job.variables(names)

    def coefficient(found: "_native.Function | _native._Factors") -> RationalFunction | Factored:
        return factored(variables, found) if isinstance(found, tuple) else formula(variables, found, probes)

    @functools.cache
    def multiplier(powers: tuple[tuple[str, int], ...]) -> RationalFunction:
        return math.prod((variable_formula(job.known(name)) ** k for name, k in powers), start=as_formula(1))

    for (path, label), alike in itertools.groupby(parts, lambda part: part[1:3]):
        pairs = ((coefficient(part[0]), multiplier(tuple(part[3]))) for part in alike)
        kept = (pair for pair in pairs if (pair[0].constant if isinstance(pair[0], Factored) else pair[0]))
        yield path, label, Sum(None, form, tuple(kept))
