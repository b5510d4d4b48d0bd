"""Structured matrices beside plain elimination and minors in python-flint, and on each forced route.

The matrices come from `../shared/jobs/make.py`, with their rows and columns shuffled. Rewrites their table in
docs/speed.md.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from common import PRIME, SHARED, value_of_name
from whole import built, figure, geometric_mean, publish, residues, run, run_once, table

# A size and one of about ten times the work, each with its wanted unknown, or 0 for the determinant.
JOBS = {
    "ladder": {12: 12, 14: 14},
    "line": {200: 200, 450: 450},
    "grid": {8: 64, 10: 100},
    "filters": {5: 15, 6: 18},
    "ruin": {1000: 1, 3000: 1},
    "retries": {10_000: 1, 100_000: 1},
    "queues": {8: 9, 10: 11},
    "walk": {300: 1, 650: 1},
    "dominoes": {10: 1, 11: 1},
    "sylvester": {6: 0, 7: 0},
    "layers": {8: 0, 9: 0},
    "hilbert": {40: 0, 60: 0},
}


def shuffled(kind: str, size: int, wanted: int) -> tuple[str, int]:
    """The matrix, and the new position of the wanted unknown."""
    made = subprocess.run(
        [sys.executable, "-B", SHARED / "jobs/make.py", kind, str(size)],
        capture_output=True,
        text=True,
        check=True,
    )
    banner, shape, *cells = made.stdout.splitlines()
    height, choose = int(shape.split()[0]), random.Random(size)
    rows, columns = ([0, *choose.sample(range(1, height + 1), height), height + 1] for _ in range(2))
    moved = sorted((rows[int(i)], columns[int(j)], entry) for i, j, entry in map(str.split, cells))
    return "\n".join([banner, shape, *(f"{i} {j} {entry}" for i, j, entry in moved)]) + "\n", columns[wanted]


def flint(path: str, wanted: int, limit: float, value: int) -> tuple[float, str]:
    """The seconds of the better way, and its name. If neither finishes, the limit and no name."""
    best, best_way = limit, ""
    for way in ("elimination", "minors"):
        script = Path(__file__).with_name("flint_sparse.py")
        done = run_once([sys.executable, script, path, way, best, *[wanted] * (wanted > 0)], 600)
        if done.status is None:
            continue
        result = json.loads(done.printed)
        if result["value"] != value:
            sys.exit(f"FLINT's {way} and ratlift disagree on {path}")
        if result["seconds"] < best:
            best, best_way = result["seconds"], way
    return best, best_way


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", help="kinds of matrix; the docs are left alone")
    parser.add_argument("--timeout", type=float, default=5, help="CPU seconds for one of FLINT's ways")
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    program, rows, ratios = built("--bin", "ratlift"), [], []
    for kind in options.only or JOBS:
        for size, unknown in JOBS[kind].items():
            text, wanted = shuffled(kind, size, unknown)
            with tempfile.NamedTemporaryFile("w", suffix=f".{kind}") as file:
                file.write(text)
                file.flush()
                command = [
                    program,
                    *(["solve", "--want", wanted] if wanted else ["det"]),
                    file.name,
                    "--threads",
                    1,
                ]
                ours, answer = (
                    run(command, 60),
                    json.loads(run_once([*command, "--format", "json"], 60).printed),
                )
                [value] = residues(answer, {name: value_of_name(name) for name in answer["variables"]}, PRIME)
                forced = [run([*command, "--route", route], ours.seconds) for route in ("exact", "residues")]
                seconds, way = flint(file.name, wanted, options.timeout, value)
            if any(done.status == 0 and done.printed != ours.printed for done in forced):
                sys.exit(f"the routes disagree on {kind} {size}")
            best_forced = min((done.seconds for done in forced if done.status == 0), default=ours.seconds)
            ratios.append(seconds / ours.seconds)
            marked = "" if way else "> "
            versus = f"{ours.seconds / best_forced:.1f}" if ours.seconds > best_forced else "≤ 1"
            rows.append(
                [
                    f"{kind} {size:,}",
                    figure(ours.seconds),
                    versus,
                    marked + figure(seconds),
                    way,
                    marked + figure(ratios[-1]),
                ]
            )
            print(rows[-1], file=sys.stderr)
    body = table(["Job", "Seconds", "/ best forced route", "python-flint", "By", "Ratio"], rows)
    mean = figure(geometric_mean(ratios))
    body += f"\n\nGeometric mean of the ratios, with each time-out counted at its limit: {mean}."
    print(body)
    if not options.only:
        publish("structured", body)


if __name__ == "__main__":
    main()
