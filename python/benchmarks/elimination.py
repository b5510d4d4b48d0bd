"""Solves one linear system with two parameters: by ratlift from a plain function, and by SymPy.

Each contender runs in a process of its own, and gives every unknown as a fraction in lowest terms.
"""

import argparse
import multiprocessing
import random
import time
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from multiprocessing.connection import Connection
from typing import Any

import gmpy2
import sympy
from sympy.external.gmpy import GROUND_TYPES
from sympy.polys.matrices import DomainMatrix

import ratlift

X, Y = sympy.symbols("x y")


def system(size: int, x: Any, y: Any) -> list[list[Any]]:
    """A dense augmented matrix with entries a + bx + cy, for one-digit a, b and c."""
    digit = partial(random.Random(size).randint, -9, 9)
    return [[digit() + digit() * x + digit() * y for _ in range(size + 1)] for _ in range(size)]


def eliminate(rows: list[list[Any]]) -> list[Any]:
    """Gaussian elimination as anyone would write it."""
    for k, pivot in enumerate(rows):
        for row in rows[k + 1 :]:
            factor = row[k] / pivot[k]
            row[k:] = [a - factor * b for a, b in zip(row[k:], pivot[k:], strict=True)]
    unknowns: list[Any] = []
    for k, row in reversed(list(enumerate(rows))):
        unknowns.insert(
            0, (row[-1] - sum(a * u for a, u in zip(row[k + 1 : -1], unknowns, strict=True))) / row[k]
        )
    return unknowns


def by_ratlift(number: Any, size: int, trace: bool = False) -> Any:
    def function(x: Any, y: Any) -> list[Any]:
        return eliminate(system(size, x, y))

    return ratlift.recover(function, "x y", number=number, trace=trace, threads=1)


def by_expressions(size: int) -> Any:
    return [sympy.cancel(unknown) for unknown in eliminate(system(size, X, Y))]


def by_field(size: int) -> Any:
    _, x, y = sympy.field([X, Y], sympy.ZZ)
    return eliminate(system(size, x, y))


def by_domain_matrix(size: int) -> Any:
    ring = sympy.ZZ[X, Y]
    matrix = DomainMatrix(system(size, *ring.gens), (size, size + 1), ring)
    numerators, denominator = matrix[:, :size].solve_den(matrix[:, size:])
    field = ring.get_field().field
    return [field.new(numerator, denominator) for numerator in numerators.to_list_flat()]


CONTENDERS: dict[str, Callable[[int], Any]] = {
    "ratlift, traced": partial(by_ratlift, Fraction, trace=True),
    "ratlift, Fraction": partial(by_ratlift, Fraction),
    "ratlift, mpq": partial(by_ratlift, gmpy2.mpq),
    "SymPy, the same function on symbols, then cancel": by_expressions,
    "SymPy, the same function in the field ZZ(x, y)": by_field,
    "SymPy, DomainMatrix.solve_den, then cancel": by_domain_matrix,
}


def measure(name: str, size: int, results: Connection) -> None:
    start = time.process_time()
    unknowns = CONTENDERS[name](size)
    seconds = time.process_time() - start
    results.send((seconds, getattr(unknowns[0], "probes", None)))
    expressions = [u.to_sympy() if hasattr(u, "to_sympy") else u.as_expr() for u in unknowns]
    expected = eliminate(system(size, Fraction(1009), Fraction(-317)))
    results.send([e.subs({X: 1009, Y: -317}) for e in expressions] == expected)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=12)
    parser.add_argument("--timeout", type=float, default=120, help="seconds for each contender")
    parser.add_argument("--only", default="", help="the start of the names of the contenders to run")
    arguments = parser.parse_args()
    print(f"{arguments.size} x {arguments.size}; SymPy {sympy.__version__} on {GROUND_TYPES} integers")
    baseline = None
    for name in (name for name in CONTENDERS if name.startswith(arguments.only)):
        results, sender = multiprocessing.Pipe(duplex=False)
        process = multiprocessing.Process(target=measure, args=(name, arguments.size, sender), daemon=True)
        process.start()
        sender.close()
        if results.poll(arguments.timeout):
            seconds, calls = results.recv()
            if not results.recv():
                raise SystemExit(f"{name}: wrong answer")
            baseline = baseline or seconds
            print(
                f"{name:50} {seconds:8.2f} CPU s {seconds / baseline:8.2f}x",
                f"{calls} probes" if calls else "",
            )
        else:
            print(f"{name:50} timed out after {arguments.timeout:g} s")
        process.kill()
        process.join()


if __name__ == "__main__":
    main()
