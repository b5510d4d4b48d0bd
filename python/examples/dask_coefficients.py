"""Thousands of independent coefficients, one Dask task each.

The coefficients are those of t^n in the series of (1 - t)^-a (1 - t/b)^-m, as functions of a and b.
On a real cluster, give `Client` the address of its scheduler instead; each worker needs ratlift.
"""

from fractions import Fraction
from functools import partial
from itertools import product
from math import comb

from dask.distributed import Client, LocalCluster

import ratlift


def coefficient(n: int, m: int, a: Fraction, b: Fraction) -> Fraction:
    total, rising = Fraction(0), Fraction(1)
    for k in range(n + 1):
        total += rising * comb(m + n - k - 1, n - k) / b ** (n - k)
        rising *= (a + k) / (k + 1)
    return total


def formula(index: tuple[int, int]) -> ratlift.RationalFunction:
    # Dask fills the cores, so each job keeps to one.
    result: ratlift.RationalFunction = ratlift.recover(partial(coefficient, *index), "a b", threads=1)
    return result


def formulas(client: Client, orders: int, powers: int) -> dict[tuple[int, int], ratlift.RationalFunction]:
    indices = list(product(range(orders), range(1, powers + 1)))
    return dict(zip(indices, client.gather(client.map(formula, indices)), strict=True))


def local_cluster() -> LocalCluster:
    """Two worker processes that listen on this machine only."""
    return LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0")


if __name__ == "__main__":
    with local_cluster() as cluster, Client(cluster) as client:
        table = formulas(client, orders=10, powers=200)
    print(f"{len(table)} coefficients; that of t^2 for m = 3 is {table[2, 3]}")
