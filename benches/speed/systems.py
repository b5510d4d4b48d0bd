"""Large sparse systems beside Ratracer and Storm, as whole runs. Rewrites their tables in docs/speed.md.

The systems and their checks are read from `../shared/jobs`.
"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from common import SHARED
from whole import Run, built, figure, gain_of_threads, geometric_mean, report, residues, run, run_once, table

JOBS = SHARED / "jobs"
STORM_MODES = ["bisimulation", "default", "bisimulation+elimination", "elimination"]


def by_size(folder: str) -> list[Path]:
    return sorted((JOBS / folder).glob("*.eqs.gz"), key=lambda path: path.stat().st_size)


def beside(equations: Path, suffix: str) -> Path:
    return equations.with_name(equations.name.removesuffix(".eqs.gz") + suffix)


def solve(program: str, equations: Path, options: list[str], threads: int = 1) -> tuple[Run, int]:
    """The run, and its probes. Its answer must agree with the system's check."""
    command = [program, "solve", equations, *options, "--threads", threads, "--format", "json"]
    done = run(command, 300)
    if done.status != 0:
        return done, 0
    answer, check = json.loads(done.printed), json.loads(beside(equations, ".check").read_text())
    values = residues(answer, check["point"], check["prime"])
    found = {
        (label, free): value
        for label, free, value in zip(answer["labels"], answer["multiplies"], values, strict=True)
        if value
    }
    if found != {(label, free): value for label, free, value in check["values"]}:
        sys.exit(f"wrong answer for {equations.name}")
    done.printed = ""
    return done, answer["probes"]


def ratracer(program: str, equations: Path, wanted: list[str], expected: int, limit: float) -> Run:
    """Its run, which must give at least so many coefficients."""
    indices = [[int(index) for index in re.findall(r"-?\d+", name[name.index("[") :])] for name in wanted]
    sizes = {"r": lambda a: max(a, 0), "s": lambda a: max(-a, 0), "d": lambda a: max(a - 1, 0)}
    bounds = [f"--max{key}={max(sum(map(size, row)) for row in indices)}" for key, size in sizes.items()]
    with tempfile.TemporaryDirectory() as folder:
        kept = Path(folder, "kept")
        kept.write_text("".join(f"CO[{name},*\n" for name in wanted))
        steps = [
            "load-equations",
            equations,
            "solve-equations",
            "choose-equation-outputs",
            *bounds,
            "keep-outputs",
            kept,
        ]
        steps += [
            "optimize",
            "finalize",
            "reconstruct",
            "--inmem",
            "--factor-scan",
            "--shift-scan",
            "--bunches=4",
        ]
        done = run_once(["env", "-C", folder, "OMP_NUM_THREADS=1", program, *steps, "--threads=1"], limit)
    if done.status is not None and len(re.findall(r"(?m)^CO\[", done.printed)) < expected:
        sys.exit(
            f"Ratracer did not give the {expected} coefficients of {equations.name}:\n{done.errors[-500:]}"
        )
    return done


def reductions(program: str, meter: str, options: argparse.Namespace) -> str:
    rows, ratios = [], []
    for equations in by_size("ibp"):
        name, wanted = beside(equations, "").name, ["--want", f"@{beside(equations, '.want')}"]
        if options.only and name not in options.only:
            continue
        ours, probes = solve(program, equations, wanted)
        row = [name, figure(ours.seconds), figure(ours.megabytes)]
        if probes:
            costs = subprocess.run(
                [meter, "replay", equations, beside(equations, ".want")], capture_output=True, check=True
            )
            steps, vector, twin = json.loads(costs.stdout)
            row += [
                f"{probes:,}",
                f"{steps:,}",
                figure(vector),
                figure(twin / vector),
                figure(ours.seconds / (probes * steps * vector / 1e9)),
            ]
        else:
            row += ["refused", *[""] * 4]
        if options.ratracer and name in options.spare:
            row += ["not run", "", ""]
        elif options.ratracer:
            expected = len(json.loads(beside(equations, ".check").read_text())["values"])
            names = beside(equations, ".want").read_text().split()
            peer = ratracer(options.ratracer, equations, names, expected, options.timeout)
            ratio = peer.seconds / ours.seconds
            ratios += [ratio] * (peer.status == 0)
            row += [peer.cell(), figure(peer.megabytes), figure(ratio) if peer.status == 0 else ""]
        print(row, file=sys.stderr)
        rows.append(row)
    header = ["System", "Seconds", "MB", "Probes", "Steps", "ns a step", "Twin / vectors", "/ floor"]
    text = table(header + ["Ratracer", "Its MB", "Ratio"] * bool(options.ratracer), rows)
    return text + f"\n\nGeometric mean of the ratios: {figure(geometric_mean(ratios))}." if ratios else text


def storm(job: list[object], check: dict[str, Any], expected: int, limit: float) -> tuple[float, bool]:
    """The seconds of Storm's best mode, and whether any finished. A mode that falls behind is cut off."""
    best = None
    for mode in STORM_MODES:
        done = run_once(
            [sys.executable, Path(__file__).with_name("storm.py"), mode, *job],
            limit if best is None else best + 3,
        )
        if done.status is None:
            continue
        if done.status != 0:
            sys.exit(f"Storm failed on {job}:\n{done.printed[-500:]}{done.errors[-500:]}")
        result = json.loads(done.printed.splitlines()[-1])
        if value_of(result["answer"], check["point"], check["prime"]) != expected:
            sys.exit(f"Storm's answer for {job} is not the known one")
        best = min(result["seconds"], limit if best is None else best)
    return limit if best is None else best, best is not None


def value_of(text: str, point: dict[str, int], prime: int) -> int:
    from flint import nmod

    exact = re.sub(r"(?<![\w^])(\d+)", r"number(\1)", text).replace("^", "**")
    scope = {name: nmod(value, prime) for name, value in point.items()}
    return int(eval(exact, scope | {"number": lambda value: nmod(value, prime)}))


def chains(program: str, options: argparse.Namespace) -> str:
    rows, ratios = [], []
    for equations in by_size("markov"):
        name = beside(equations, "").name
        if options.only and name not in options.only:
            continue
        ours, _ = solve(program, equations, ["--for", "x", "--want", "x[0]"])
        check = json.loads(beside(equations, ".check").read_text())
        seconds, has_finished = storm([equations], check, check["values"][0][2], options.timeout)
        ratios.append(seconds / ours.seconds)
        marked = "" if has_finished else "> "
        rows.append(
            [
                name,
                figure(ours.seconds),
                figure(ours.megabytes),
                marked + figure(seconds),
                marked + figure(ratios[-1]),
            ]
        )
        print(rows[-1], file=sys.stderr)
    text = table(["Chain", "Seconds", "MB", "Storm", "Ratio"], rows)
    return text + f"\n\nGeometric mean of the ratios: {figure(geometric_mean(ratios))}." if ratios else text


def growth(program: str) -> str:
    """Layers of ten states that mix, and from each of which the chain may stop: `x[0]` is `q`."""
    rows = []
    for states in (10**5, 10**6):
        with tempfile.NamedTemporaryFile("w") as file:
            for k in range(states):
                ring, ahead = k - k % 10 + (k + 3) % 10, min(k + 10, states)
                file.write(f"x[{k}] == p/2*x[{ring}] + p/2*x[{ahead}] + (1-p)*q;\n")
            file.write(f"x[{states}] == q;\n")
            file.flush()
            done = run([program, "solve", file.name, "--for", "x", "--want", "x[0]", "--threads", 1], 300)
        if done.printed != "{x[0] -> q}\n":
            sys.exit(f"wrong answer for {states} states: {done.printed}{done.errors}")
        rows.append([f"{states:,}", figure(done.seconds), figure(done.megabytes)])
    return table(["States", "Seconds", "MB"], rows)


def threads(program: str, name: str) -> str:
    equations = JOBS / "ibp" / f"{name}.eqs.gz"
    command = [program, "solve", equations, "--want", f"@{beside(equations, '.want')}", "-o", "/dev/null"]
    return gain_of_threads(name, command, 600)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ratracer", help="the path of Ratracer's binary")
    parser.add_argument("--timeout", type=float, default=120, help="CPU seconds for one peer on one system")
    parser.add_argument("--spare", nargs="+", default=[], help="systems that Ratracer is not run on")
    parser.add_argument("--only", nargs="+", help="names of systems; the docs are left alone")
    parser.add_argument("--parts", nargs="+", default=["reductions", "chains", "growth", "threads"])
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(100_000)
    program, meter = built("--bin", "ratlift"), built("--bench", "speed")
    parts = {
        "reductions": lambda: reductions(program, meter, options),
        "chains": lambda: chains(program, options),
        "growth": lambda: growth(program),
        "threads": lambda: threads(program, "xbox2l2m"),
    }
    report(parts, options.parts, publishes=not options.only)


if __name__ == "__main__":
    main()
