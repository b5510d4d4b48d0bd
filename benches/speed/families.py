"""Whole tables of Feynman integrals, from a job's folder to the written file.

Rewrites their tables in docs/speed.md.
The jobs, their known solutions and the generator of the baseline's equations are read from `../shared`.
"""

import argparse
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from common import SHARED
from rules import checked_rules
from systems import ratracer
from whole import LIMIT_SECONDS, Run, built, figure, finished, gain_of_threads, report, run, table

FAMILIES = SHARED / "jobs/families"

# The best wall time of magv/ibp-benchmark (f518de1f4f89) for each, on eight threads of an EPYC 7282.
PUBLISHED = {
    "box1l": "Kira 13.6",
    "diamond2l": "Kira 8.7",
    "diamond3l": "Kira 21.3",
    "tth2l_b16": "Kira 21.8",
    "box2l": "Ratracer 435",
    "xbox2l2m": "Ratracer 412",
    "tth2l_b25": "Ratracer 2,579",
}

# The baseline does not finish these within ten minutes.
BEYOND_BASELINE = ["xbox2l2m", "tth2l_b25"]

# Written out, the denominators of this table are longer than all the rest.
OPTIONS = {"tth2l_b16": ["--factor"]}

SMALL = ["box1l", "diamond2l", "diamond3l"]
SMALL_NUMBERS = ["13/3", "17", "29", "41", "53", "67", "83"]
NUMBERS_LIMIT_SECONDS = 60


def baseline(program: str, name: str, options: list[str], folder: Path, limit: float) -> Run:
    """An earlier release, on equations that are made for it beforehand."""
    prefix = folder / name
    if not prefix.with_suffix(".want").exists():
        seeds = ["--shrink", "--dots", "1"] if name == "dbox_rank8" else []
        sketch = [sys.executable, str(SHARED / "sketch/family.py"), str(FAMILIES / name), str(prefix), *seeds]
        subprocess.run(sketch, check=True, stdout=subprocess.DEVNULL)
    limits = ["--max-bits", 2**35, "--threads", 1, "-o", folder / "baseline"]
    done = run([program, "solve", f"{prefix}.eqs.gz", "--want", f"@{prefix}.want", *options, *limits], limit)
    if done.status:
        sys.exit(f"the baseline failed on {name}:\n{done.errors[-500:]}")
    return done


def tables(program: str, names: list[str], other: str | None, folder: Path) -> str:
    rows, written = [], folder / "table"
    for name in (name for name in PUBLISHED if name in names):
        options = OPTIONS.get(name, [])
        ours = finished([program, "reduce", FAMILIES / name, *options, "--threads", 1, "-o", written])
        checked = checked_rules(written, FAMILIES / name / "values")
        sizes = [figure(ours.megabytes), figure(written.stat().st_size / 1e6), f"{checked:,}"]
        row = [name, figure(ours.seconds), *sizes, "not run", "", "", PUBLISHED[name]]
        if other and name not in BEYOND_BASELINE:
            theirs = baseline(other, name, options, folder, LIMIT_SECONDS)
            row[5:8] = theirs.cell(), figure(theirs.megabytes), figure(theirs.seconds / ours.seconds)
        print(row, file=sys.stderr)
        rows.append(row)
    header = [
        "Family",
        "Seconds",
        "MB",
        "Printed MB",
        "Rules checked",
        "Baseline",
        "Its MB",
        "Ratio",
        "Published",
    ]
    return table(header, rows)


def numbers(program: str, names: list[str], other: str | None, folder: Path) -> str:
    rows = []
    for name in names:
        known = map(str.split, (FAMILIES / name / "values").read_text().splitlines()[1:])
        variables = [variable for variable, value in known if "[" not in variable and value != "1"]
        options = [f"--set={pair[0]}={pair[1]}" for pair in zip(variables, SMALL_NUMBERS, strict=False)]
        ours = finished(
            [program, "reduce", FAMILIES / name, *options, "--threads", 1, "-o", folder / "table"]
        )
        row = [name, figure(ours.seconds), "not run", ""]
        if other:
            theirs = baseline(other, name, options, folder, NUMBERS_LIMIT_SECONDS)
            row[2:] = theirs.cell(), "> " * (theirs.status is None) + figure(theirs.seconds / ours.seconds)
        print(row, file=sys.stderr)
        rows.append(row)
    return table(["Family, at a point", "Seconds", "Baseline", "Ratio"], rows)


def beside_ratracer(program: str, peer: str | None, names: list[str], folder: Path) -> str:
    """Ratracer is handed the equations that `--equations` writes, while ratlift starts from the folder."""
    if peer is None:
        sys.exit("this part needs --ratracer")
    rows, written, equations = [], folder / "table", folder / "equations.kira"
    for name in (name for name in SMALL if name in names):
        finished([program, "reduce", FAMILIES / name, "--equations", equations])
        ours = finished([program, "reduce", FAMILIES / name, "--threads", 1, "-o", written])
        rules = re.findall(r"(?m)^[{ ](\S+) -> (.*?)[,}]$", written.read_text())
        reduced = [target for target, value in rules if value not in ("0", target)]
        theirs = ratracer(peer, equations, reduced, len(reduced), LIMIT_SECONDS)
        ratio = "> " * (theirs.status is None) + figure(theirs.seconds / ours.seconds)
        rows.append([name, figure(ours.seconds), theirs.cell(), figure(theirs.megabytes), ratio])
        print(rows[-1], file=sys.stderr)
    return table(["Family", "Seconds", "Ratracer", "Its MB", "Ratio"], rows)


def threads(program: str, name: str, folder: Path) -> str:
    return gain_of_threads(name, [program, "reduce", FAMILIES / name, "-o", folder / "table"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="the binary of release f855751")
    parser.add_argument("--ratracer", help="the path of its binary, for the part `tables beside Ratracer`")
    parser.add_argument("--program", help="this checkout's binary, if it is built already")
    parser.add_argument("--only", nargs="+", help="names of families; the docs are left alone")
    parser.add_argument("--parts", nargs="+", default=["tables", "numbers", "table threads"])
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    program, names = options.program or built("--bin", "ratlift"), options.only or [*PUBLISHED, "dbox_rank8"]
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "tables": lambda: tables(program, names, options.baseline, Path(folder)),
            "numbers": lambda: numbers(program, names, options.baseline, Path(folder)),
            "tables beside Ratracer": lambda: beside_ratracer(program, options.ratracer, names, Path(folder)),
            "table threads": lambda: threads(program, "xbox2l2m", Path(folder)),
        }
        report(parts, options.parts, publishes=not options.only)


if __name__ == "__main__":
    main()
