"""Times the algebra beside python-flint, checks that the answers agree, and rewrites docs/speed.md's tables.

`arithmetic` or `factor` makes one of the two tables. Names of rows or columns run those alone, and leave
the docs as they are.
"""

import argparse
import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from typing import Any

from common import PRIME, ROOT, SHARED, value_of_name
from flint import fmpz_mpoly_ctx, fmpz_poly
from flint_ways import Quotient, cancel, terms_of
from peers import Terms, best_of
from products import PRODUCTS, sides_in

WORKLOADS = ["U2", "U3", *(f"M{i}" for i in range(1, 8))]
JOBS = ["product", "sum", "gcd", "cancel", "coprime"]

Powers = Sequence[tuple[Any, int]]


def build() -> str:
    command = ["cargo", "bench", "--bench", "arithmetic", "--no-run", "--message-format=json"]
    command += ["--no-default-features", "--features", "malachite"]
    lines = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout
    built = (json.loads(line) for line in lines.splitlines())
    return str(next(item["executable"] for item in built if item.get("target", {}).get("kind") == ["bench"]))


def in_flint(terms: Terms) -> Any:
    """In one variable, FLINT's dense type is the faster."""
    variables = len(next(iter(terms)))
    if variables == 1:
        return fmpz_poly([terms.get((power,), 0) for power in range(max(terms)[0] + 1)])
    return fmpz_mpoly_ctx.get(("x", variables)).from_dict(terms)


def summary(polynomial: Any, exponent: int) -> list[int]:
    """As in `benches/arithmetic/main.rs`."""
    if isinstance(polynomial, fmpz_poly):
        return [len(terms_of(polynomial)), int(polynomial(value_of_name("x0")) % PRIME), exponent]
    point = [value_of_name(f"x{x}") for x in range(polynomial.context().nvars())]
    return [len(polynomial), int(polynomial(*point) % PRIME), exponent]


def flint_job(job: str, given: Sequence[Any]) -> Callable[[], Powers]:
    def sides(f: Any, g: Any) -> Powers:
        return [(f, 1), (g, -1)]

    if job == "factor":
        return lambda: [power for f in given for power in f.factor()[1]]
    f, g, p, q = given
    if job == "product":
        return lambda: [(f * g, 1)]
    if job == "sum":
        left, right = Quotient(*cancel(f, g)), Quotient(*cancel(p, q))
        return lambda: sides((total := left + right).f, total.g)
    a, b = (f, g) if job == "coprime" else (f * p, g * p)
    return (lambda: [(a.gcd(b), 1)]) if job == "gcd" else (lambda: sides(*cancel(a, b)))


def compare(program: str, name: str, job: str, given: Sequence[Terms]) -> tuple[float, float]:
    """Our seconds and FLINT's."""
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        json.dump([[[list(map(int, row)), str(c)] for row, c in terms.items()] for terms in given], file)
        file.flush()
        ours = json.loads(
            subprocess.run([program, job, file.name], stdout=subprocess.PIPE, check=True).stdout
        )
    seconds, powers = best_of([flint_job(job, [in_flint(terms) for terms in given])])

    def unsigned(summaries: list[list[int]]) -> list[list[int]]:
        return sorted([terms, min(value, PRIME - value), exponent] for terms, value, exponent in summaries)

    if unsigned(ours["results"]) != unsigned([summary(*power) for power in powers]):
        sys.exit(f"ratlift and FLINT disagree on {job} of {name}")
    print(f"{name} {job}: {cell(ours['seconds'], seconds)}", file=sys.stderr)
    return ours["seconds"], seconds


def milliseconds(seconds: float) -> str:
    return f"{1000 * seconds:,.{max(0, 1 - math.floor(math.log10(1000 * seconds)))}f}"


def cell(ours: float, theirs: float) -> str:
    return f"{milliseconds(ours)} ({ours / theirs:.2f}x)"


def write_table(name: str, lines: list[list[str]]) -> None:
    table = "".join(f"| {' | '.join(line)} |\n" for line in [lines[0], ["---"] * len(lines[0]), *lines[1:]])
    path, start = ROOT / "docs/speed.md", f"<!-- {name} -->\n"
    path.write_text(re.sub(f"(?s){start}.*?(?=<!-- end -->)", lambda _: start + table, path.read_text()))


def arithmetic(program: str, workloads: list[str], jobs: list[str]) -> list[list[str]]:
    rows = []
    for name in workloads:
        printed = subprocess.run([program, "operands", name], stdout=subprocess.PIPE, check=True).stdout
        given = [{tuple(row): int(c) for row, c in terms} for terms in json.loads(printed)]
        rows.append([compare(program, name, job, given) for job in jobs])
    columns = zip(*rows, strict=True)
    means = [f"{statistics.geometric_mean(a / b for a, b in column):.2f}x" for column in columns]
    print("geometric means:", *means, file=sys.stderr)
    lines = [[name, *(cell(*times) for times in row)] for name, row in zip(workloads, rows, strict=True)]
    return [["Workload", *jobs], *lines, ["Geometric mean", *means]]


def factoring(program: str, names: list[str]) -> list[list[str]]:
    lines = [["Input", "Terms", "Milliseconds"]]
    for name in names:
        found = [PRODUCTS[name]()] if name in PRODUCTS else sides_in(SHARED / "data" / name)
        given = [terms_of(polynomial) for polynomial in found]
        lines.append([name, f"{sum(map(len, given)):,}", cell(*compare(program, name, "factor", given))])
    return lines


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", help="a table, or some rows and columns")
    parser.add_argument("--program", help="the benchmark's executable, if it is built already")
    options = parser.parse_args()
    program = options.program or build()

    def chosen(names: list[str]) -> list[str]:
        return [name for name in names if name in options.only] or names

    files = [path.name for path in sorted((SHARED / "data").glob("*")) if path.suffix != ".md"]
    inputs = [*PRODUCTS, *files]
    if not options.only or set(options.only) & {*WORKLOADS, *JOBS, "arithmetic"}:
        table = arithmetic(program, chosen(WORKLOADS), chosen(JOBS))
        if options.only in ([], ["arithmetic"]):
            write_table("arithmetic", table)
    if not options.only or set(options.only) & {*inputs, "factor"}:
        table = factoring(program, chosen(inputs))
        if options.only in ([], ["factor"]):
            write_table("factor", table)


if __name__ == "__main__":
    main()
