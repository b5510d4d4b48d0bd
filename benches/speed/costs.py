"""Sets each route's counted work beside its measured time, to refit `src/costs.rs`.

Each route is forced on each job, and timed by the lines of `--explain`, from the recording to its end.
A factor of 2 means that the route takes twice what it counts, so that its constants should be doubled. Only
the ratios between the routes' factors matter to the scheduler.
"""

import argparse
import re
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

from commands import command_lines
from whole import built, figure, table

ROUTES = ["expansion", "circuit", "staircase", "digits"]

# Shorter runs are mostly set-up, which no route counts.
LEAST_SECONDS = 0.02


def factor(command: list[object], route: str, limit: int) -> float | None:
    """The route's time over its count, or `None` if it is too short or does not finish in `limit` seconds."""
    limited = [
        "prlimit",
        f"--cpu={limit}",
        "--core=0",
        *command,
        "--threads",
        1,
        "--route",
        route,
        "--explain",
    ]
    start, found = time.perf_counter(), None
    with subprocess.Popen(
        list(map(str, limited)), stdout=subprocess.DEVNULL, stderr=subprocess.PIPE
    ) as child:
        for line in map(bytes.decode, child.stderr or []):
            if line.startswith(("tape:", "scalings:")):
                start = time.perf_counter()
            elif done := re.match(r"route \S+: done after ([\d.]+) (m?)s", line):
                seconds, counted = time.perf_counter() - start, float(done[1]) / (1e3 if done[2] else 1)
                found = seconds / counted if seconds >= LEAST_SECONDS and counted > 0 else None
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="this checkout's binary, if it is built already")
    parser.add_argument("--spare", nargs="+", default=[], help="jobs to leave out")
    parser.add_argument("--timeout", type=int, default=2, help="CPU seconds for one route on one job")
    options = parser.parse_args()
    program, rows = options.program or built("--bin", "ratlift"), []
    with tempfile.TemporaryDirectory() as folder:
        jobs = [arguments for _, arguments in command_lines(Path(folder), options.spare)]
        for route in ROUTES:
            factors = [found for job in jobs if (found := factor([program, *job], route, options.timeout))]
            summary = [geometric_mean(factors), min(factors), max(factors)] if factors else []
            rows.append([route, str(len(factors)), *map(figure, summary)])
    print(table(["Route", "Jobs", "Time over count", "Least", "Most"], rows))


if __name__ == "__main__":
    main()
