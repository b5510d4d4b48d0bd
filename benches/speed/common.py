"""What the driver and the peers share: the comparison point, and the public files as plain text."""

import re
from pathlib import Path

PRIME = 2**61 - 1
ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"


def value_of_name(name: str) -> int:
    """The value at which answers are compared. `modular.rs` agrees."""
    value = 1 << 40
    for letter in re.sub(r"[^A-Za-z0-9]", "", name.replace("-", "m")).encode():
        value = (value * value + letter) % PRIME
    return value


def split_outside_brackets(text: str) -> list[str]:
    parts, depth, start = [], 0, 0
    for mark in re.finditer(r"[(),]", text):
        depth += {"(": 1, ")": -1, ",": 0}[mark[0]]
        if mark[0] == "," and depth == 0:
            parts.append(text[start : mark.start()])
            start = mark.end()
    return [*parts, text[start:]]


def from_prefix(text: str) -> str:
    stack: list[list[str]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            operator, *operands = stack.pop()
            stack[-1].append(f"({operator if len(operands) == 1 else ''}{operator.join(operands)})")
        else:
            stack[-1].append(token)
    return stack[0][0]


def expressions_of(path: Path) -> list[str]:
    """The file's expressions in the syntax that Python and GP share, bar `^` for powers."""
    text = path.read_text()
    lines = text.splitlines()
    if path.suffix == ".mtx":
        found = lines[2:]
    elif path.suffix == ".sum":
        found = [line for line in lines[2::2] if line.strip() != ";"]
    elif path.suffix == ".rat":
        found = [from_prefix(line.removeprefix("$Result:")) for line in lines if "$Result" in line]
    elif text.startswith("====="):
        found = [line for line in lines if line[0] not in "=\t"]
    else:
        text = re.sub(r"GLI\([^)]*\)", lambda call: re.sub(r"\W", "", call[0].replace("-", "m")), text)
        text = re.sub(r"\d+\.\d+(e\+\d+)?", lambda decimal: str(int(float(decimal[0]))), text)
        text = re.sub(r"'[^']*':|(^|(?<=;))[^=;]*=|\[[\d, ]+\],", "", text)
        found = split_outside_brackets(re.sub(r"[{}\[\]]", "", text).replace(";", ","))
    tidy = (re.sub(r"\s", "", item).replace("**", "^") for item in found)
    return [re.sub(r"\bI\b", "I_", item) for item in tidy if item]


def names_in(text: str) -> list[str]:
    return sorted(set(re.findall(r"[A-Za-z]\w*", text)) - {"rat", "den"})
