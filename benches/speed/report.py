"""The tables and the plot of docs/speed.md."""

import re
from collections.abc import Iterable
from typing import Any

from common import ROOT

Result = dict[str, Any]

LABELS = {
    "ratlift": "ratlift",
    "reduced": "ratlift, box reduces",
    "text": "ratlift, from text",
    "sketch": "Python prototype",
    "zippel": "zippel-interp",
    "flint": "python-flint",
    "pari": "PARI/GP",
    "sympy": "SymPy",
}
FIXED_BYTES = 20e6


def number(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.0f}" if value >= 9.95 else f"{value:.2g}"


def cell(result: Result | None) -> str:
    """Milliseconds, and megabytes in brackets."""
    if result is None or "status" in result:
        return "" if result is None else str(result["status"])
    return f"{number(1000 * result['seconds'])} ({number(result['peak'] / 1e6)})"


def memory_share(ours: Result) -> str:
    """The peak above the fixed allowance, over the bytes of both sides of all probes, input and answer."""
    held = ours["bits"] / 4 + ours.get("input_bytes", 0) + ours["answer_bytes"]
    return number(max(0, ours["peak"] - FIXED_BYTES) / held)


def own_columns(ours: Result) -> list[str]:
    floor = [number(ours["seconds"] / (ours["box"] + ours["gcd"]))] if ours["gcd"] else []
    return [
        str(ours["probes"]),
        f"{ours['bits']:.1e}".replace("e+0", "e"),
        *floor,
        memory_share(ours),
        cell(ours),
    ]


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def ratio(row: Result, tools: list[str]) -> str:
    times = [row[tool]["seconds"] for tool in tools if "seconds" in row.get(tool, {})]
    return number(min(times) / row["ratlift"]["seconds"]) if times else ""


def zippel_probes(row: Result) -> str:
    return f"{row['zippel']['probes']:,}" if "probes" in row.get("zippel", {}) else ""


def tables(results: dict[str, Result]) -> dict[str, str]:
    own = ["", "Probes", "Bits", "/ floor", "Memory ratio", "ratlift"]
    boxes, algebra = ["reduced", "sketch", "zippel"], ["flint", "pari", "sympy"]

    def comparison(rows: Result, tools: list[str], against: list[str], title: str) -> str:
        has_zippel = "zippel" in tools
        header = [column for column in own if has_zippel or column != "/ floor"] + [
            LABELS[tool] for tool in tools
        ]
        return table(
            header + ["Its probes"] * has_zippel + [title],
            (
                [name, *own_columns(row["ratlift"]), *(cell(row.get(tool)) for tool in tools)]
                + [zippel_probes(row)] * has_zippel
                + [ratio(row, against)]
                for name, row in rows.items()
            ),
        )

    made = {
        "planted": comparison(results["planted"], boxes, ["zippel"], "zippel / ratlift"),
        "expanded": table(
            ["", *(LABELS[tool] for tool in ["text", *algebra])],
            (
                [name, *(cell(row.get(tool)) for tool in ["text", *algebra])]
                for name, row in results["planted"].items()
            ),
        ),
        "working": comparison(
            results["working"], [*algebra, "zippel"], ["flint", "pari"], "Best of FLINT, PARI / ratlift"
        ),
        "files": comparison(results["files"], algebra, ["flint"], "FLINT / ratlift"),
        "terms": table(
            ["Terms", "Probes", "Bits", "Memory ratio", "ratlift"],
            ([terms, *own_columns(ours)] for terms, ours in results["terms"].items()),
        ),
        "threads": table(
            ["", "One thread, wall ms", "Two threads", "Gain"],
            (
                [
                    name,
                    number(1000 * one["wall"]),
                    number(1000 * two["wall"]),
                    f"{one['wall'] / two['wall']:.2f}",
                ]
                for name, (one, two) in results["threads"].items()
            ),
        ),
    }
    return {name: text for name, text in made.items() if text.count("\n") > 1}


def plot(results: dict[str, Result]) -> None:
    import matplotlib as mpl
    from matplotlib.figure import Figure

    mpl.rcParams.update({"svg.hashsalt": "ratlift", "svg.fonttype": "none"})
    figure = Figure(figsize=(11, 5), layout="constrained")
    panels = [
        ("planted", "A black box", ["zippel"]),
        ("working", "Matrices and sums", ["zippel", "flint", "pari", "sympy"]),
        ("files", "Public files", ["flint", "pari", "sympy"]),
    ]
    styles = {"zippel": "C0o", "flint": "C1s", "pari": "C2^", "sympy": "C3D"}
    for axes, (key, title, tools) in zip(figure.subplots(1, 3), panels, strict=True):
        rows = results[key]
        rows = {
            name: row for name, row in rows.items() if any("seconds" in row.get(tool, {}) for tool in tools)
        }
        for tool in tools:
            points = [
                (row[tool]["seconds"] / row["ratlift"]["seconds"], place)
                for place, row in enumerate(rows.values())
                if "seconds" in row.get(tool, {})
            ]
            axes.semilogx(
                [x for x, _ in points],
                [y for _, y in points],
                styles[tool],
                label=LABELS[tool] if key == "working" else None,
            )
        axes.axvline(1, color="black", linewidth=1)
        axes.set_yticks(range(len(rows)), [name.split(".")[0] for name in rows])
        axes.invert_yaxis()
        axes.grid(alpha=0.3)
        axes.set_title(title)
    figure.supxlabel(
        "The peer's CPU time over ratlift's. Right of the line, ratlift is faster. Time-outs are not shown."
    )
    figure.legend(loc="outside upper center", ncols=4)
    figure.savefig(ROOT / "docs/figures/speed.svg", metadata={"Date": None, "Creator": None})


def publish(results: dict[str, Result], made: dict[str, str]) -> None:
    page = ROOT / "docs/speed.md"
    text = page.read_text()
    for name, body in made.items():
        text = re.sub(f"(?s)(<!-- {name} -->\n).*?(<!-- end -->)", rf"\g<1>{body}\n\g<2>", text)
    page.write_text(text)
    plot(results)
