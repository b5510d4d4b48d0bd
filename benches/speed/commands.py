"""The command lines of the structured matrices, the systems and the public files."""

import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from common import SHARED
from structured import JOBS, shuffled


def command_lines(folder: Path, spared: Sequence[str]) -> Iterator[tuple[str, list[object]]]:
    """Each job's name and arguments, without those that are `spared`. Matrices are written to `folder`."""
    sys.set_int_max_str_digits(0)
    for kind, sizes in JOBS.items():
        for size, unknown in sizes.items():
            (text, wanted), path = shuffled(kind, size, unknown), folder / f"{kind}{size}.mtx"
            path.write_text(text)
            if f"{kind} {size}" not in spared:
                yield f"{kind} {size}", ["solve", path, "--want", wanted] if wanted else ["det", path]
    for path in sorted(SHARED.glob("jobs/*/*.eqs.gz")):
        name = path.name.removesuffix(".eqs.gz")
        listed = path.with_name(f"{name}.want")
        if name not in spared:
            choice = ["--want", f"@{listed}"] if listed.exists() else ["--for", "x", "--want", "x[0]"]
            yield name, ["solve", path, *choice]
    for path in sorted(SHARED.glob("data/*")):
        if path.suffix != ".md" and path.name not in spared:
            yield path.name, ["simplify", path]
