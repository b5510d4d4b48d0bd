"""Netlists and Markov chains beside their own tools, and generated code beside SymPy's.

Rewrites their tables in docs/speed.md. The files are read from `../shared/jobs`.
"""

import argparse
import ctypes
import gzip
import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Container, Iterator
from fractions import Fraction
from math import prod
from pathlib import Path
from typing import Any

from common import SHARED
from systems import storm
from whole import built, figure, finished, geometric_mean, report, residues, run_once, table

JOBS = SHARED / "jobs"
PEER = Path(__file__).with_name("circuit_peer.py")

#: A peer gets so many times ratlift's time, and at least so many seconds.
PATIENCE, LEAST_SECONDS = 100, 15

#: Each netlist, its output, and the elements that are symbols.
CIRCUITS = [
    ("biquad.cir", "7", "all"),
    ("two_biquads.cir", "13", "all"),
    ("miller.cir", "out", "rs,rf1,rg,rz,cc1,cl"),
    ("miller.cir", "out", "all"),
    ("UA741.sp", "24", ""),
    ("UA741.sp", "24", "RF,RS1,R1,COMP"),
    ("UA741.sp", "24", "RF,RS1,RS2,R1,R2,R3,R4,COMP"),
]
SUFFIXES = {"meg": 6, "k": 3, "m": -3, "u": -6, "n": -9, "p": -12}

#: Each small-signal value, and the terminals that it joins, or those and the ones that control it.
MOSFET = {"gm": "0212", "gmb": "0232", "gds": "02", "cgs": "12", "cgd": "10"}
BIPOLAR = {
    "gx": "13",
    "gm": "0232",
    "gpi": "32",
    "gmu": "30",
    "go": "02",
    "cpi": "32",
    "cmu": "30",
    "csub": "04",
}


def linear_cards(netlist: Path, log: str, symbols: Container[str]) -> Iterator[list[str]]:
    """The netlist with each transistor as its small-signal model, for tools that have none."""
    printed: dict[tuple[str, str], str] = {}
    devices: list[str] = []
    for key, *row in filter(None, map(str.split, log.splitlines())):
        devices = row if key == "device" else devices
        printed |= {(device, key): value for device, value in zip(devices, row, strict=False)}
    for name, *words in filter(None, map(str.split, netlist.read_text().splitlines()[1:])):
        letter, is_symbol = name[0].upper(), name in symbols or "all" in symbols
        if letter in "RCE":
            digits, suffix = re.findall(r"([\d.]+(?:e-?\d+)?)(meg|[kmunp]|)", words[-1].lower())[0]
            value = f"{{{name}}}" if is_symbol else f"{float(digits) * 10.0 ** SUFFIXES.get(suffix, 0):.6g}"
            yield [name.upper(), *words[:-1], value]
        elif letter == "V":
            yield [name.upper(), *words[:2], str(int("ac" in map(str.lower, words)))]
        elif letter in "MQ":
            nodes = words[:4] if letter == "M" else [*words[:3], f"b{name}", "0"]
            for key, places in (MOSFET if letter == "M" else BIPOLAR).items():
                own, number = [nodes[int(place)] for place in places], float(printed[name.lower(), key])
                kind = "C" if key[0] == "c" else "G" if len(own) == 4 else "R"
                value = (
                    f"{{{key}{name}}}"
                    if is_symbol
                    else f"{1 / number if number and kind == 'R' else number:.6g}"
                )
                if number and own[0] != own[1]:
                    yield [f"{kind}{key}{name}", *own, value]


def nodal_equations(cards: list[list[str]]) -> str:
    """For a netlist with no `E`. The node at one end of each source is grounded."""
    known = {card[1]: card[3] for card in cards if card[0][0] == "V"} | {"0": "0"}
    leaving = defaultdict(list)
    for name, *nodes, value in (card for card in cards if card[0][0] != "V"):
        first, second = (known.get(node, f"v[n{node}]") for node in nodes[-2:])
        admittance = {"R": "1/", "C": "s*", "G": ""}[name[0]] + value.strip("{}")
        for node, sign in zip(nodes, "+-", strict=False):
            leaving[node].append(f"{sign}({first} - {second})*{admittance}")
    return ";\n".join("".join(terms) + " = 0" for node, terms in leaving.items() if node not in known)


def circuits(program: str, baseline: str | None, folder: Path) -> str:
    rows: list[list[str]] = []
    linear, log = folder / "linear", folder / "log"
    for name, node, symbols in CIRCUITS:
        netlist = JOBS / "circuits" / name
        log.write_text(subprocess.run(["ngspice", "-b", netlist], capture_output=True, text=True).stdout)
        command: list[object] = [program, "circuit", netlist, "--output", f"v({node})", "--threads", 1]
        command += ["--operating-point", log] * (".model" in netlist.read_text().lower())
        ours = finished([*command, "-o", folder / "answer", *["--symbolic", symbols] * bool(symbols)])
        cards = list(linear_cards(netlist, log.read_text(), symbols.split(",")))
        linear.write_text("\n".join(map(" ".join, cards)))
        limit, seconds = max(LEAST_SECONDS, PATIENCE * ours.seconds), {}
        # If they cannot finish with fewer symbols, they cannot with more.
        is_hopeless = bool(rows) and rows[-1][0].startswith(name) and rows[-1][4].startswith(">")
        for mode in () if is_hopeless else ("lcapy", "gauss", "ddd"):
            done = run_once([sys.executable, PEER, linear, node, mode], limit + 3)
            if done.status == 0:
                seconds[mode] = json.loads(done.printed.splitlines()[-1])["seconds"]
            elif done.status is not None:
                sys.exit(f"{mode} failed on {name}:\n{done.errors[-500:]}")
        times = [seconds.get("lcapy", limit), min(seconds.get(mode, limit) for mode in ("gauss", "ddd"))]
        cells = ["> " * (time == limit) + figure(time) for time in times]
        cells.append("> " * (min(times) == limit) + figure(min(times) / ours.seconds))
        count = "all" if symbols == "all" else len(symbols.split(",")) * bool(symbols)
        row = [
            f"{name}, {count}",
            figure(ours.seconds),
            *(["not run", "not run", ""] if is_hopeless else cells),
            "",
        ]
        row[4] = "> " * is_hopeless + row[4]
        if baseline and name == "UA741.sp":
            linear.write_text(nodal_equations(cards))
            unknown = ["--for", "v", "--want", f"v[n{node}]", "--threads", 1, "-o", folder / "answer"]
            row[5] = figure(finished([baseline, "solve", linear, *unknown]).seconds / ours.seconds)
        print(row, file=sys.stderr)
        rows.append(row)
    header = ["Netlist, symbols", "Seconds", "Lcapy", "SymCirc", "Ratio", "f855751 / ratlift"]
    return table(header, [[cell if cell != "> " else "" for cell in row] for row in rows])


def chains(program: str, folder: Path) -> str:
    rows, ratios, plain = [], [], folder / "chain.drn"
    for check in json.loads((JOBS / "chains/checks.json").read_text()):
        plain.write_bytes(gzip.decompress((JOBS / f"chains/{check['chain']}.drn.gz").read_bytes()))
        ours = finished([program, "chain", plain, *check["args"], "--threads", 1, "--format", "json"])
        if residues(json.loads(ours.printed), check["point"], check["prime"]) != [check["value"]]:
            sys.exit(f"wrong answer for {check['chain']}")
        label, *reward = check["args"][1::2]
        question = "".join(f'R{{"{name}"}}' for name in reward) or "P"
        seconds, has_finished = storm([plain, f'{question}=? [F "{label}"]'], check, check["value"], 30)
        ratios.append(seconds / ours.seconds)
        marked = ["> " * (not has_finished) + figure(value) for value in (seconds, ratios[-1])]
        rows.append([f"{check['chain']}, {'reward' if reward else 'reach'}", figure(ours.seconds), *marked])
        print(rows[-1], file=sys.stderr)
    text = table(["Chain", "Seconds", "Storm", "Ratio"], rows)
    return text + f"\n\nGeometric mean of the ratios: {figure(geometric_mean(ratios))}."


def exact_value(result: dict[str, Any], point: list[Fraction]) -> Fraction:
    def side(terms: list[dict[str, Any]]) -> Fraction:
        products = (int(term["coefficient"]) * prod(map(pow, point, term["exponents"])) for term in terms)
        return Fraction(sum(products))

    return prod(
        (side(factor["terms"]) ** factor["exponent"] for factor in result["factors"]), start=Fraction(1)
    )


def code(program: str, folder: Path) -> str:
    """The longest rule of a table, and the longest that SymPy is given."""
    import sympy

    longest_for_sympy = 150_000
    reduce: list[object] = [program, "reduce", JOBS / "families/tth2l_b16", "--factor"]
    rules = sorted(
        re.findall(r"(?m)^[{ ](\S+) -> (.*?)[,}]$", finished(reduce).printed), key=lambda rule: -len(rule[1])
    )
    rows: list[list[str]] = []
    for target, text in rules[0], next(rule for rule in rules if len(rule[1]) < longest_for_sympy):
        answer = json.loads(finished([*reduce, "--want", target, "--format", "json"]).printed)
        source = finished([*reduce, "--want", target, "--format", "c"]).printed
        body = source[source.index("(void)variables") :]
        library = folder / f"{len(rows)}.so"
        subprocess.run(
            ["cc", "-O1", "-shared", "-fPIC", "-xc", "-", "-o", library], input=source, text=True, check=True
        )
        point = [Fraction(2**0.5 * (3 + 2 * index) % 3 + 0.5) for index in range(len(answer["variables"]))]
        values = (ctypes.c_double * len(answer["results"]))()
        ctypes.CDLL(str(library)).evaluate((ctypes.c_double * len(point))(*map(float, point)), values)
        error = max(
            abs(value / exact_value(result, point) - 1)
            for value, result in zip(values, answer["results"], strict=True)
        )
        terms = sum(len(factor["terms"]) for result in answer["results"] for factor in result["factors"])
        row = [
            f"`{target}`",
            f"{terms:,}",
            f"{len(re.findall(r'[*/]| [-+] ', body)):,}",
            f"{error:.0e}",
            "not run",
        ]
        if len(text) < longest_for_sympy:
            symbols = sympy.symbols(answer["variables"])

            def side(terms: list[dict[str, Any]], symbols: Any = symbols) -> Any:
                return sympy.Add(
                    *(
                        int(term["coefficient"]) * sympy.Mul(*map(pow, symbols, term["exponents"]))
                        for term in terms
                    )
                )

            products = [
                sympy.Mul(*(side(each["terms"]) ** each["exponent"] for each in result["factors"]))
                for result in answer["results"]
            ]
            shared, outputs = sympy.cse(products)
            row[4] = f"{sympy.count_ops([value for _, value in shared] + outputs):,}"
        print(row, file=sys.stderr)
        rows.append(row)
    return table(["Rule", "Terms", "Operations", "Worst error", "Operations of `cse`"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", help="the binary of release f855751")
    parser.add_argument("--program", help="this checkout's binary, if it is built already")
    parser.add_argument("--parts", nargs="+", default=["circuits", "models of Storm", "code"])
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(100_000)
    program = options.program or built("--bin", "ratlift")
    with tempfile.TemporaryDirectory() as folder:
        parts = {
            "circuits": lambda: circuits(program, options.baseline, Path(folder)),
            "models of Storm": lambda: chains(program, Path(folder)),
            "code": lambda: code(program, Path(folder)),
        }
        report(parts, options.parts, publishes=True)


if __name__ == "__main__":
    main()
