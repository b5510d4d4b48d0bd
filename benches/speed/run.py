"""Runs every workload on ratlift and its peers, checks each answer, and rewrites docs/speed.md's tables.

Needs the packages in requirements.txt, and `gp` on the PATH for the PARI/GP column.
"""

import argparse
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import report
from common import SHARED, expressions_of, names_in
from whole import built, publish

Result = dict[str, Any]

PLANTED = [f"U{i}" for i in range(1, 6)] + [f"M{i}" for i in range(1, 8)] + ["F1"]
WORKING = ["D1", "D2", "D3", "S1", "S2"]
PEERS = ["flint", "pari", "sympy"]


class Runner:
    def __init__(self, timeout: float, tools: list[str] | None) -> None:
        self.program = built("--bench", "speed")
        self.timeout, self.tools = timeout, tools

    def call(self, command: list[str], timeout: float, route: str = "auto") -> Result:
        environment = os.environ | {"ROUTE": route}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, env=environment, start_new_session=True
        ) as child:
            try:
                printed = child.communicate(timeout=timeout)[0]
            except subprocess.TimeoutExpired:
                os.killpg(child.pid, signal.SIGKILL)
                return {"status": f"> {timeout:g} s"}
        return json.loads(printed) if child.returncode == 0 else {"status": "fails"}

    def ours(self, *arguments: object) -> Result:
        return self.call([self.program, *map(str, arguments)], 600)

    def forced(self, *arguments: object) -> Result:
        command = [self.program, *map(str, arguments)]
        return {route: self.call(command, self.timeout, route) for route in ("exact", "residues")}

    def wants(self, tool: str) -> bool:
        return (tool != "pari" or bool(shutil.which("gp"))) and (self.tools is None or tool in self.tools)

    def peer(self, tool: str, job: Result) -> Result:
        with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
            json.dump(job, file)
            file.flush()
            return self.call(
                [sys.executable, str(Path(__file__).with_name("peers.py")), tool, file.name], self.timeout
            )

    def workload(self, name: str, scale: int, smaller: Result) -> Result:
        job = self.ours("describe", name, scale)
        job["expressions"] = job["text"].split(" + ") if job["job"] == "sum" else []
        row = {"ratlift": self.ours("ratlift", name, scale)}
        is_planted = name in PLANTED
        row |= {} if is_planted else self.forced("ratlift", name, scale)
        for tool in filter(self.wants, ["zippel", *(["reduced", "text", "flint"] if is_planted else PEERS)]):
            if "status" in smaller.get(tool, {}):
                row[tool] = {"status": "not run"}
            elif tool in ("reduced", "text", "zippel"):
                row[tool] = self.call([self.program, tool, name, str(scale)], self.timeout)
            else:
                row[tool] = self.peer(tool, job)
        verify(name, row, job["values"])
        return row

    def file(self, path: Path) -> Result:
        expressions = expressions_of(path)
        job = {"job": "simplify", "expressions": expressions, "names": names_in(" ".join(expressions))}
        row: Result = {"ratlift": self.ours("simplify", path, 1)} | self.forced("simplify", path, 1)
        row |= {tool: self.peer(tool, job) for tool in PEERS[:2] if tool == "flint" or self.wants(tool)}
        verify(path.name, row, row["flint"]["values"])
        return row

    def checked(self, tool: str, name: str, scale: int) -> Result:
        result = self.ours(tool, name, scale)
        verify(name, {"ratlift": result}, self.ours("describe", name, scale)["values"])
        return result


def verify(name: str, row: Result, values: list[int]) -> None:
    """Every answer must have the reference's values, and ours no more terms than any peer's."""

    def telling(result: Result, key: str) -> list[int]:
        # Layouts differ in their order, and in whether small integer labels count as entries.
        return sorted(item for item, value in zip(result[key], result["values"], strict=True) if value > 1000)

    if "values" not in row["ratlift"]:
        sys.exit(f"ratlift gave no answer for {name}")
    for tool, result in row.items():
        if "values" in result and telling(result, "values") != telling({"values": values}, "values"):
            sys.exit(f"{tool} gave a wrong answer for {name}")
        if "terms" in result and telling(result, "terms") != telling(row["ratlift"], "terms"):
            sys.exit(f"{tool} and ratlift disagree on the lowest terms of {name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=5, help="seconds for one peer on one workload")
    parser.add_argument("--only", nargs="+", help="workloads, `files` or `terms`; the docs are left alone")
    parser.add_argument("--tools", nargs="*", help="the peers to run; the docs are left alone")
    parser.add_argument("--scales", nargs="+", type=int, default=[1, 10], help="for the matrices and sums")
    options = parser.parse_args()
    runner = Runner(options.timeout, options.tools)
    chosen = options.only or [*PLANTED, *WORKING, "files", "terms"]
    results: dict[str, Result] = {"planted": {}, "working": {}, "files": {}, "terms": {}}
    for name in chosen:
        print(name, end=" ", file=sys.stderr, flush=True)
        if name == "files":
            paths = sorted(path for path in (SHARED / "data").glob("*") if path.suffix != ".md")
            results["files"] = {path.name: runner.file(path) for path in paths}
        elif name == "terms":
            results["terms"] = {
                f"{2000 * scale:,}": runner.checked("ratlift", "M6", scale) for scale in (5, 50, 500)
            }
        else:
            row: Result = {}
            for scale in [1] if name in PLANTED else options.scales:
                row = runner.workload(name, scale, row)
                results["planted" if name in PLANTED else "working"][
                    name + (f" x{scale}" if scale > 1 else "")
                ] = row
    tables = report.tables(results)
    print("", *tables.values(), sep="\n\n")
    if options.only is None and options.tools is None:
        for name, body in tables.items():
            publish(name, body)


if __name__ == "__main__":
    main()
