"""Complex numbers and sines: ratlift beside each of SymPy's ways, and beside the real job of the same shape.

Each of SymPy's ways runs in a process of its own, and is stopped after `--timeout` seconds. One that has
not finished counts as taking that long, so its ratio is a lower bound.
"""

import argparse
import itertools
import multiprocessing
import random
import signal
import time

import sympy
from sympy.polys.matrices import DomainMatrix

import ratlift


def rc_grid(size, frequency):
    """The nodal equations of a square of resistors, with a capacitor from each node to the ground."""
    r, c, load = sympy.symbols("r c load")
    nodes = {node: index for index, node in enumerate(itertools.product(range(size), repeat=2))}
    matrix = sympy.eye(len(nodes)) * frequency * c
    for (row, column), a in nodes.items():
        for b in (nodes[other] for other in ((row + 1, column), (row, column + 1)) if other in nodes):
            for i, j, sign in ((a, a, 1), (b, b, 1), (a, b, -1), (b, a, -1)):
                matrix[i, j] += sign / r
    matrix[-1, -1] += 1 / load
    return matrix, sympy.eye(len(nodes))[:, 0]


def mass_matrix(links):
    """That of a planar arm in its joint angles, with unit links of mass `m` and a `load` at its tip."""
    m, load = sympy.symbols("m load")
    angles = list(itertools.accumulate(sympy.symbols(f"q1:{links + 1}")))

    def coupling(a, b):
        return (m * (links - max(a, b)) + load) * sympy.cos(angles[a] - angles[b])

    def entry(i, j):
        return sum(coupling(a, b) for a in range(i, links) for b in range(j, links))

    return sympy.Matrix(links, links, entry), sympy.eye(links)


def dense(size, unit):
    draw, x = random.Random(1), sympy.Symbol("x")

    def entry(*_):
        return sum(draw.randint(-9, 9) * part for part in (1, unit, x, x * unit))

    return sympy.Matrix(size, size, entry)


def in_domain(matrix, sides):
    left, right = DomainMatrix.from_Matrix(matrix).unify(DomainMatrix.from_Matrix(sides))
    return left, right


def without_denominators(matrix, sides):
    """Fraction-free, with each sine and cosine as a free variable. It does not reduce its answer."""
    joined = matrix.row_join(sides).applyfunc(sympy.expand_trig)
    joined = joined.xreplace({call: sympy.Dummy() for call in joined.atoms(sympy.sin, sympy.cos)})
    _, cleared = DomainMatrix.from_Matrix(joined).clear_denoms_rowwise(convert=True)
    return cleared[:, : matrix.cols].solve_den(cleared[:, matrix.cols :], method="rref")


def in_field(matrix, sides):
    left, right = in_domain(matrix, sides)
    return left.to_field().lu_solve(right.to_field())


def by_lu(matrix, sides):
    return matrix.LUsolve(sides).applyfunc(sympy.cancel)


def seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def least_seconds(work, *arguments):
    return min(seconds(work, *arguments) for _ in range(3))


def within(timeout, work, *arguments):
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(_limited, (timeout, work, *arguments)).get()
        except TimeoutError:
            return None


def _limited(timeout, work, *arguments):
    def stop(*_):
        raise TimeoutError

    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, timeout)
    return seconds(work, *arguments)


def ours(matrix, sides):
    return ratlift.solve(matrix, sides, threads=1)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--timeout", type=float, default=60, help="processor seconds for each of SymPy's ways"
    )
    parser.add_argument("--grid", type=int, default=5)
    parser.add_argument("--links", type=int, default=5)
    options, omega = parser.parse_args(), sympy.Symbol("omega")

    grid = f"RC grid, {options.grid} x {options.grid}"
    jobs = {
        grid: rc_grid(options.grid, sympy.I * omega),
        f"arm, {options.links} links": mass_matrix(options.links),
    }
    for name, job in jobs.items():
        own = least_seconds(ours, *job)
        print(f"{name}: ratlift {own:.3f} s", flush=True)
        for way in (without_denominators, in_field, by_lu) if options.timeout else ():
            theirs = within(options.timeout, way, *job)
            shown = f"over {options.timeout / own:.0f}" if theirs is None else f"{theirs / own:.1f}"
            print(f"    SymPy {way.__name__}: {shown} times that", flush=True)

    pairs = {
        grid: (ours, jobs[grid], rc_grid(options.grid, omega)),
        "determinant, 30 x 30": (ratlift.det, [dense(30, sympy.I)], [dense(30, 2)]),
        "inverse, 12 x 12": (ratlift.inverse, [dense(12, sympy.I)], [dense(12, 2)]),
    }
    for name, (work, with_unit, real) in pairs.items():
        ratio = least_seconds(work, *with_unit) / least_seconds(work, *real)
        print(f"{name}: complex takes {ratio:.1f} times the real job", flush=True)


if __name__ == "__main__":
    main()
