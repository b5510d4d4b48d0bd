"""Polynomials to factor, made by python-flint."""

import itertools
import math
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

from common import expressions_of, names_in
from flint import fmpz_mpoly_ctx, fmpz_poly
from flint_ways import ways_for


def planted(count: int, variables: int, terms: int, degree: int, bits: int, powers: int = 1) -> Any:
    """A product of `count` random polynomials, to powers that cycle from 1 to `powers`."""
    draw, context = random.Random(1), fmpz_mpoly_ctx.get(("x", variables))

    def monomial() -> tuple[int, ...]:
        bars = sorted(draw.sample(range(degree + variables), variables))
        return tuple(high - low - 1 for low, high in itertools.pairwise([-1, *bars]))

    def factor() -> Any:
        rows: set[tuple[int, ...]] = set()
        while len(rows) < min(terms, math.comb(degree + variables, degree)):
            rows.add(monomial())
        return context.from_dict(
            {row: draw.randint(1, 2**bits) * draw.choice([-1, 1]) for row in sorted(rows)}
        )

    return math.prod(factor() ** (1 + index % powers) for index in range(count))


def vandermonde(size: int) -> Any:
    return math.prod(b - a for a, b in itertools.combinations(fmpz_mpoly_ctx.get(("x", size)).gens(), 2))


ALL = 10**9

PRODUCTS: dict[str, Callable[[], Any]] = {
    "x^360 - 1": lambda: fmpz_poly([0, 1]) ** 360 - 1,
    "Vandermonde 7 x 7": lambda: vandermonde(7),
    "Swinnerton-Dyer 32": lambda: fmpz_poly.swinnerton_dyer(5),
    "1 variable: 60 linear": lambda: planted(60, 1, ALL, 1, 6),
    "1 variable: 8 of degree 10": lambda: planted(8, 1, ALL, 10, 20),
    "1 variable: 2 of degree 100": lambda: planted(2, 1, ALL, 100, 20),
    "1 variable: 2 of degree 400": lambda: planted(2, 1, ALL, 400, 20),
    "1 variable: 3 of degree 10, 500 bits": lambda: planted(3, 1, ALL, 10, 500),
    "2 variables: 2 dense of degree 30": lambda: planted(2, 2, ALL, 30, 20),
    "2 variables: 12 linear, repeated": lambda: planted(12, 2, ALL, 1, 4, 3),
    "3 variables: 2 dense of degree 15": lambda: planted(2, 3, ALL, 15, 20),
    "3 variables: 6 of 5 terms, repeated": lambda: planted(6, 3, 5, 3, 4, 2),
    "4 variables: 3 of 15 terms, 100 bits": lambda: planted(3, 4, 15, 6, 100),
    "5 variables: 2 of 100 terms": lambda: planted(2, 5, 100, 20, 20),
    "5 variables: 1 of 5000 terms": lambda: planted(1, 5, 5000, 20, 20),
    "10 variables: 4 of 10 terms": lambda: planted(4, 10, 10, 6, 8),
    "20 variables: 2 of 50 terms": lambda: planted(2, 20, 50, 30, 20),
}


def sides_in(path: Path) -> list[Any]:
    """The numerators and denominators of a public file's expressions in lowest terms, bar constants."""
    expressions = expressions_of(path)
    job = {"job": "simplify", "expressions": expressions, "names": names_in(" ".join(expressions))}
    return [side for pair in ways_for(job)[0]() for side in pair if not side.is_constant()]
