"""Whole runs of the command line and of peers, and the tables that they fill."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import exp, log
from pathlib import Path
from typing import Any

from common import ROOT

# A short run is repeated until this many seconds are spent, and its best time counts.
REPEAT_SECONDS = 0.5

# No run that must finish takes this long.
LIMIT_SECONDS = 900

# On a shared machine one run's noise is larger than what the threads lose, so the best of these counts.
THREAD_TURNS = 3


@dataclass
class Run:
    seconds: float
    wall: float
    megabytes: float
    status: int | None  # None after a time-out
    printed: str
    errors: str

    def cell(self) -> str:
        return f"> {figure(self.seconds)}" if self.status is None else figure(self.seconds)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}".rstrip(".")


def geometric_mean(values: Sequence[float]) -> float:
    return exp(sum(map(log, values)) / len(values))


def run_once(command: Sequence[object], limit: float) -> Run:
    """`limit` is in CPU seconds. GNU time gives the peak, since a child of Python starts with Python's.

    Under that limit a process's clock moves only in ticks, so a peer that times itself uses its thread's.
    """
    with tempfile.TemporaryDirectory() as folder:
        printed, errors, peak = (Path(folder, name) for name in ("printed", "errors", "peak"))
        limited = ["prlimit", f"--cpu={int(limit) + 1}", "--core=0", *map(str, command)]
        start = time.perf_counter()
        with printed.open("w") as out, errors.open("w") as err:
            child = subprocess.Popen(["time", "-f", "%M", "-o", peak, *limited], stdout=out, stderr=err)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        wall, is_late = (
            time.perf_counter() - start,
            child.returncode - 128 in (signal.SIGKILL, signal.SIGXCPU, signal.SIGPROF),
        )
        megabytes = int(peak.read_text().split()[-1]) / 1e3
        code = None if is_late else child.returncode
        return Run(
            usage.ru_utime + usage.ru_stime, wall, megabytes, code, printed.read_text(), errors.read_text()
        )


def run(command: Sequence[object], limit: float) -> Run:
    runs = [run_once(command, limit)]
    while sum(done.wall for done in runs) < REPEAT_SECONDS:
        runs.append(run_once(command, limit))
    return min(runs, key=lambda done: done.seconds)


def finished(command: Sequence[object], limit: float = LIMIT_SECONDS) -> Run:
    done = run(command, limit)
    if done.status != 0:
        sys.exit(f"{command} failed:\n{done.errors[-500:]}")
    return done


def gain_of_threads(name: str, command: Sequence[object], limit: float = LIMIT_SECONDS) -> str:
    """A sentence on the wall time of `command` with one thread and with two."""
    turns = [
        [finished([*command, "--threads", count], limit).wall for count in (1, 2)]
        for _ in range(THREAD_TURNS)
    ]
    one, two = map(min, zip(*turns, strict=True))
    times = f"{figure(one)} s of wall time on one thread and {figure(two)} s on two"
    return f"{name} takes {times}, a gain of {one / two:.2f}. Each is the best of {THREAD_TURNS} runs."


def built(*target: str) -> str:
    """The path of a release build."""
    command = ["cargo", "build", "--release", *target, "--message-format=json"]
    lines = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout
    items = [json.loads(line) for line in lines.splitlines()]
    return str(
        next(
            item["executable"]
            for item in items
            if item.get("executable") and item["target"]["name"] == target[1]
        )
    )


def residues(answer: dict[str, Any], point: dict[str, int], prime: int) -> list[int]:
    """The value of each result of an answer in JSON."""
    coordinates = [point[name] for name in answer["variables"]]
    powers: dict[tuple[int, int], int] = {}

    def side(terms: list[dict[str, Any]]) -> int:
        total = 0
        for term in terms:
            value = int(term["coefficient"]) % prime
            for key in enumerate(term["exponents"]):
                if key[1]:
                    if key not in powers:
                        powers[key] = pow(coordinates[key[0]], key[1], prime)
                    value = value * powers[key] % prime
            total += value
        return total

    return [
        side(part["numerator"]) * pow(side(part["denominator"]), -1, prime) % prime
        for part in answer["results"]
    ]


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def publish(name: str, body: str) -> None:
    """Rewrites the part of docs/speed.md that is marked `name`."""
    page = ROOT / "docs/speed.md"
    marked = re.compile(f"(?s)(<!-- {name} -->\n).*?(<!-- end -->)")
    page.write_text(marked.sub(lambda found: f"{found[1]}{body}\n{found[2]}", page.read_text()))


def report(parts: Mapping[str, Callable[[], str]], names: list[str], publishes: bool) -> None:
    """Measures and prints each of the `parts` that `names` lists."""
    for name in names:
        body = parts[name]()
        print(body, end="\n\n", flush=True)
        if publishes:
            publish(name, body)
