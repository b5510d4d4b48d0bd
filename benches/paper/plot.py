"""Runs the paper's experiments and the engine benchmark, and rewrites their figures and tables.

The tables are in docs/speed.md, and the README repeats a few rows of the engines'.
Needs matplotlib, and what rug needs to build. Run it as `python3 benches/paper/plot.py`.
"""

import csv
import re
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

ROOT = Path(__file__).resolve().parents[2]
DOCS = ROOT / "docs"
SPEED = DOCS / "speed.md"
README_JOBS = (
    "product, 1000000 bits",
    "gcd, 1000000 bits",
    "urfunsi1, n=1 T=200 D=4000",
    "mrfunsi1, n=3 T=30 D=12",
    "auto, n=3 T=30 D=12",
    "sparse system, 64 equations",
)
FIGURE_ENGINE = "malachite"
RUNS = 3
BOUNDS = {"T": "terms", "D": "degree", "C": "height"}

# The paper's eight figures in its order, then two for the height, which it does not vary.
FIGURES = [
    ("T", ["URFunSI1", "URFunSI2"]),
    ("D", ["URFunSI1", "URFunSI2"]),
    ("T", ["URFunSIP"]),
    ("D", ["URFunSIP"]),
    ("T", ["MRFunSI1"]),
    ("D", ["MRFunSI1"]),
    ("T", ["MRFunSI2"]),
    ("D", ["MRFunSI2"]),
    ("C", ["URFunSI1", "URFunSI2", "URFunSIP"]),
    ("C", ["MRFunSI1", "MRFunSI2"]),
]
COLOURS = {
    "URFunSI1": "#d55e00",
    "URFunSI2": "#0072b2",
    "URFunSIP": "#009e73",
    "MRFunSI1": "#d55e00",
    "MRFunSI2": "#0072b2",
}


@dataclass(frozen=True)
class Row:
    """One line of the experiments' output; `main.rs` defines the four times."""

    engine: str
    algorithm: str
    varying: str
    shape: dict[str, int]
    base: float
    evaluate: float
    reduce: float
    method: float

    @property
    def bound(self) -> int:
        return self.shape[self.varying]

    @property
    def total(self) -> float:
        return self.evaluate + self.reduce + self.method


def bench(name: str, *arguments: str) -> list[str]:
    command = ["cargo", "bench", "--all-features", "--bench", name, "--", *arguments]
    run = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    return run.stdout.splitlines()


def run_experiments() -> list[Row]:
    return [
        Row(
            line["engine"],
            line["algorithm"].upper().replace("FUN", "Fun"),
            line["varying"],
            {key: int(line[key]) for key in "nTDC"},
            *(float(line[key]) for key in ("base", "evaluate", "reduce", "method")),
        )
        for line in csv.DictReader(bench("paper"))
    ]


def least_disturbed(runs: Sequence[Row]) -> Row:
    """Other load only ever adds time, even CPU time, so the fastest run is the truest."""
    return replace(min(runs, key=lambda row: row.total), base=min(row.base for row in runs))


def sweep(rows: list[Row], algorithm: str, varying: str, engine: str = FIGURE_ENGINE) -> list[Row]:
    return [row for row in rows if (row.engine, row.algorithm, row.varying) == (engine, algorithm, varying)]


def draw(number: int, sweeps: list[list[Row]]) -> Figure:
    figure = Figure(figsize=(4.6, 3.8), layout="constrained")
    axes = figure.subplots()
    first = sweeps[0][0]
    bounds = [row.bound for row in sweeps[0]]
    for rows in sweeps:
        name = rows[0].algorithm
        axes.loglog(bounds, [row.method for row in rows], "o-", color=COLOURS[name], label=name)
        axes.loglog(bounds, [row.total for row in rows], ":", color=COLOURS[name], label="with its probes")
    axes.loglog(bounds, [row.base for row in sweeps[0]], "s-", color="#555555", label="base case")
    fixed = ", ".join(f"{key} = {value:,}" for key, value in first.shape.items() if key != first.varying)
    axes.set_title(f"Figure {number}: {fixed}", fontsize="medium")
    axes.set(xlabel=f"{BOUNDS[first.varying]} {first.varying}", ylabel="CPU time (ms)")
    axes.set_xticks(
        bounds, [f"{bound:,}" if bound < 10**5 else f"1e{len(str(bound)) - 1}" for bound in bounds]
    )
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter("{x:g}")
    axes.yaxis.set_minor_locator(NullLocator())
    axes.set_ylim(min(row.base for row in sweeps[0]) / 3, None)
    axes.grid(color="#dddddd")
    figure.legend(
        loc="outside lower center", ncols=max(3, len(sweeps) + 1), frameon=False, fontsize="x-small"
    )
    return figure


def rounded(value: float) -> str:
    """Two significant digits, or the whole number."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def write_table(path: Path, name: str, header: Sequence[str], lines: Iterable[Sequence[str]]) -> None:
    """Replaces what stands between `<!-- name -->` and `<!-- end -->`."""
    table = "".join(f"| {' | '.join(line)} |\n" for line in [header, ["---"] * len(header), *lines])
    start, end = f"<!-- {name} -->\n", "<!-- end -->"
    pattern = re.compile(f"{start}.*?{end}", re.DOTALL)
    text, count = pattern.subn(lambda _: start + table + end, path.read_text(encoding="utf-8"))
    if count != 1:
        raise SystemExit(f"{path} must hold {start.strip()} and {end} exactly once")
    path.write_text(text, encoding="utf-8")


def write_growth_table(rows: list[Row]) -> None:
    lines = []
    for algorithm in COLOURS:
        sweeps = [sweep(rows, algorithm, varying) for varying in BOUNDS]
        growths = [f"{rounded(swept[-1].method / swept[0].method)}x" for swept in sweeps]
        last = sweeps[1][-1]
        costs = [rounded(last.method), rounded(last.total), f"{rounded(last.method / last.base)}x"]
        lines.append([algorithm, *growths, *costs])
    header = ["Method", "Growth over T", "over D", "over C", "ms at the largest D", "with probes"]
    write_table(SPEED, "paper growth", [*header, "Own time / base case"], lines)


def write_two_point_table(rows: list[Row]) -> None:
    lines = []
    for engine in ("rug", "malachite"):
        for algorithm in ("URFunSI2", "URFunSIP"):
            *_, half, row = sweep(rows, algorithm, "D", engine)
            times = [rounded(time) for time in (row.base, row.evaluate, row.reduce, row.method)]
            floor = row.base + row.evaluate
            ratios = [row.total / (floor + row.reduce), row.total / floor, row.total / half.total]
            lines.append([engine, algorithm, *times, *(f"{ratio:.2f}x" for ratio in ratios)])
    header = ["Engine", "Method", "Base case", "Box: evaluate", "Box: gcd", "Own time"]
    write_table(SPEED, "two points", [*header, "Overhead", "Unreduced", "Doubling D"], lines)


def write_engine_table() -> None:
    output = "\n".join(bench("engines", "--output-format", "bencher"))
    results = re.findall(r"test (.+)/(\S+) \.\.\. bench: +([\d,]+) ns/iter", output)
    times = {(job, engine): int(nanoseconds.replace(",", "")) / 1e6 for job, engine, nanoseconds in results}
    engines = [engine for engine, _ in groupby(engine for _, engine in times)]
    jobs = dict.fromkeys(job for job, _ in times)
    lines = [[job, *(rounded(times[job, engine]) for engine in engines)] for job in jobs]
    header = ["CPU milliseconds", *engines]
    write_table(SPEED, "engines", header, lines)
    write_table(ROOT / "README.md", "engines", header, [line for line in lines if line[0] in README_JOBS])


def main() -> None:
    # Text stays text and the ids are fixed, so that the same times give the same small files.
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "ratlift", "lines.markersize": 4})
    runs = [run_experiments() for _ in range(RUNS)]
    rows = [least_disturbed(alike) for alike in zip(*runs, strict=True)]
    for number, (varying, algorithms) in enumerate(FIGURES, start=1):
        figure = draw(number, [sweep(rows, algorithm, varying) for algorithm in algorithms])
        figure.savefig(DOCS / "figures" / f"paper-{number}.svg", metadata={"Date": None, "Creator": None})
    write_growth_table(rows)
    write_two_point_table(rows)
    write_engine_table()


if __name__ == "__main__":
    main()
