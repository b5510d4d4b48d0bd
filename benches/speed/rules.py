"""Checks a table of reduction rules against one solution of the family's identities modulo a prime."""

import re
from pathlib import Path

TOKEN = re.compile(r"(\w+(?:\[[^\]]*\])?)(?:\^(\d+))?|\)(?:\^(\d+))?|[-+*/(]")


def value_of(text: str, values: dict[str, int], prime: int) -> int:
    """The residue of an expression as ratlift writes it. A name that has no value is a `KeyError`."""
    stack: list[tuple[int, int, bool]] = []
    total, term, divides, is_empty = 0, 1, False, True
    for token in TOKEN.finditer(text):
        first = token[0][0]
        if first in "+-":
            total, term, is_empty = total if is_empty else total + term, 1 if first == "+" else -1, True
        elif first in "*/":
            divides = first == "/"
        elif first == "(":
            stack.append((total, term, divides))
            total, term, divides, is_empty = 0, 1, False, True
        else:
            if first == ")":
                base, exponent = total + term, token[3]
                total, term, divides = stack.pop()
            else:
                base, exponent = int(token[1]) if first.isdigit() else values[token[1]], token[2]
            term = term * pow(base, int(exponent or 1) * (-1 if divides else 1), prime) % prime
            divides = is_empty = False
    return (total + term) % prime


def checked_rules(table: Path, solution: Path) -> int:
    """The number of rules in `table` whose left side has a value. Each of them must hold."""
    values = {name: int(value) for name, value in map(str.split, solution.read_text().splitlines())}
    prime, count = values.pop("prime"), 0
    with table.open() as lines:
        for line in lines:
            name, _, rule = line.partition(" -> ")
            name = name.strip("{ ")
            if name in values:
                if value_of(rule, values, prime) != values[name]:
                    raise SystemExit(f"the rule for {name} in {table} is wrong")
                count += 1
    return count
