"""The tables that run.py puts into docs/speed.md."""

from math import ceil
from typing import Any

from whole import figure, table

Result = dict[str, Any]

ZIPPEL_PRIME_BITS = 61


def cell(result: Result | None, times: int = 1) -> str:
    """Milliseconds."""
    if result is None or "status" in result:
        return "" if result is None else str(result["status"])
    return figure(1000 * times * result["seconds"])


def ratio(row: Result, tools: list[str], ours: str = "ratlift") -> str:
    """The time of the fastest of `tools` over ours."""
    times = [row[tool]["seconds"] for tool in tools if "seconds" in row.get(tool, {})]
    return figure(min(times) / row[ours]["seconds"]) if times else ""


def over_forced(row: Result) -> str:
    times = [row[route]["seconds"] for route in ("exact", "residues") if "seconds" in row.get(route, {})]
    return figure(row["ratlift"]["seconds"] / min(times)) if times else ""


def planted(name: str, row: Result) -> list[str]:
    probes = [
        f"{row[tool]['probes']:,}" if "probes" in row.get(tool, {}) else "" for tool in ("ratlift", "zippel")
    ]
    return [
        name,
        probes[0],
        cell(row["ratlift"]),
        cell(row.get("reduced")),
        cell(row.get("zippel")),
        probes[1],
    ]


def expanded(name: str, row: Result) -> list[str]:
    return [
        name,
        cell(row.get("text")),
        cell(row.get("flint")),
        ratio(row, ["flint"], "text") if "text" in row else "",
    ]


def working(name: str, row: Result) -> list[str]:
    primes = ceil((row["ratlift"]["height"] + 1) / ZIPPEL_PRIME_BITS)
    peers = [cell(row.get(tool)) for tool in ("flint", "pari", "sympy")]
    return [name, cell(row["ratlift"]), over_forced(row), *peers, cell(row.get("zippel"), primes)]


def files(name: str, row: Result) -> list[str]:
    return [
        name,
        cell(row["ratlift"]),
        over_forced(row),
        cell(row["flint"]),
        cell(row.get("pari")),
        ratio(row, ["flint", "pari"]),
    ]


def terms(name: str, ours: Result) -> list[str]:
    return [name, str(ours["probes"]), cell(ours), figure(ours["peak"] / 1e6)]


def tables(results: dict[str, Result]) -> dict[str, str]:
    layouts = [
        (planted, "planted", ["", "Probes", "ratlift", "If the box reduces", "zippel-interp", "Its probes"]),
        (expanded, "planted", ["", "ratlift, from text", "python-flint, from terms", "Ratio"]),
        (
            working,
            "working",
            ["", "ratlift", "/ best forced route", "python-flint", "PARI/GP", "SymPy", "zippel-interp"],
        ),
        (files, "files", ["", "ratlift", "/ best forced route", "python-flint", "PARI/GP", "Ratio"]),
        (terms, "terms", ["Terms", "Probes", "ratlift", "MB"]),
    ]
    return {
        line.__name__: table(header, (line(name, row) for name, row in results[key].items()))
        for line, key, header in layouts
        if results[key]
    }
