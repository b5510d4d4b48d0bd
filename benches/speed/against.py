"""Whole runs of this checkout beside another build of ratlift, such as an earlier release.

Fails if any answer differs. Prints this build's CPU time and memory over the other's, and publishes nothing.
"""

import argparse
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from commands import command_lines
from whole import built, figure, run, table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", help="the other build's binary")
    parser.add_argument("--program", help="this checkout's binary, if it is built already")
    parser.add_argument("--spare", nargs="+", default=[], help="jobs to leave out")
    parser.add_argument("--rounds", type=int, default=5, help="turns of each build; the best counts")
    options = parser.parse_args()
    program, rows, ratios = options.program or built("--bin", "ratlift"), [], []
    with tempfile.TemporaryDirectory() as folder:
        for name, arguments in command_lines(Path(folder), options.spare):
            # The two take turns, since the speed of a shared machine drifts.
            builds = [program, options.other] * options.rounds
            runs = [run([build, *arguments, "--threads", 1], 600) for build in builds]
            ours, theirs = (min(runs[start::2], key=lambda done: done.seconds) for start in (0, 1))
            if (ours.status, ours.printed) != (theirs.status, theirs.printed):
                sys.exit(f"the two builds disagree on {name}")
            ratios.append(ours.seconds / theirs.seconds)
            memory = ours.megabytes / theirs.megabytes
            rows.append([name, ours.cell(), theirs.cell(), f"{ratios[-1]:.2f}", figure(memory)])
    print(table(["Job", "Seconds", "The other", "Ratio", "Ratio of memory"], rows))
    print(f"\nGeometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}.")


if __name__ == "__main__":
    main()
