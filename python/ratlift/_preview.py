"""How a result shows in a notebook: factored if that is quick, and shortened if it is long."""

import re
from typing import Literal

from ratlift import _native
from ratlift._quotient import Quotient

# About a screen of text.
LONGEST_PREVIEW = 4000
MOST_TERMS_SHOWN = 60
MOST_FACTORS_SHOWN = 16
FEWEST_TERMS_OF_A_SUM = 6

# Nobody should wait for a display, nor have a search go on behind it for long.
PATIENCE_MILLISECONDS = 500
MOST_TERMS_FACTORED = 20_000
HIGHEST_DEGREE_FACTORED = 1000

# A polynomial and its exponent.
Power = tuple[_native.Function, int]


def preview(whole: Quotient, style: Literal["plain", "latex"], patience: int = PATIENCE_MILLISECONDS) -> str:
    """The text of `whole`, for which factors are sought for `patience` milliseconds."""
    sides = _factors(whole._function, patience)
    is_latex = style == "latex"
    opening, closing, times, dots = (
        (r"\left(", r"\right)", " ", r"\cdots") if is_latex else ("(", ")", "*", "...")
    )

    def omitted(count: int, what: str) -> str:
        return rf"{dots} \text{{ ({count} {what})}}" if is_latex else f"{dots} ({count} {what})"

    def text(function: _native.Function) -> str:
        written = function.format(whole._names(style), whole._literal(), style).replace("%\n", "")
        return re.sub(r"(\d{12})\d{40,}(\d{12})", lambda digits: f"{digits[1]}{dots} {digits[2]}", written)

    def polynomial(head: _native.Function, count: int, shown: int) -> str:
        return text(head) + (f" + {omitted(count, 'terms')}" if count > shown else "")

    def product(powers: list[Power]) -> str:
        shown, texts = max(MOST_TERMS_SHOWN // 2 // len(powers), FEWEST_TERMS_OF_A_SUM), []
        for base, exponent in powers[:MOST_FACTORS_SHOWN]:
            head, count = _native.heads(base, shown)[0]
            is_bracketed = count > 1 and not (is_latex and len(powers) == exponent == 1)
            power = "" if exponent == 1 else f"^{{{exponent}}}" if is_latex else f"^{exponent}"
            texts.append(
                opening * is_bracketed + polynomial(head, count, shown) + closing * is_bracketed + power
            )
        texts += [omitted(len(powers), "factors")] * (len(powers) > MOST_FACTORS_SHOWN)
        joined = times.join(texts[len(texts) > 1 and texts[0] in ("1", "-1") :])
        return "-" * (len(texts) > 1 and texts[0] == "-1") + joined

    if sides is None:
        heads = _native.heads(whole._function, MOST_TERMS_SHOWN)
        if sum(count for _, count in heads) <= MOST_TERMS_SHOWN:
            return text(whole._function)
        shown = MOST_TERMS_SHOWN // 2
        above, below = (polynomial(*side, shown) for side in _native.heads(whole._function, shown))
        above = above if is_latex or below == "1" else f"({above})"
    else:
        above, below = map(product, sides)
    if below == "1":
        return above
    is_one_factor = sides is not None and len(sides[1]) == 1
    return (
        rf"\frac{{{above}}}{{{below}}}" if is_latex else f"{above}/{below if is_one_factor else f'({below})'}"
    )


def _factors(function: _native.Function, patience: int) -> tuple[list[Power], list[Power]] | None:
    """The factors above and below, unless they take too long or show no more than the expanded form."""
    terms = sum(count for _, count in _native.heads(function, 0))
    if not patience or terms > MOST_TERMS_FACTORED or function.degree() > HIGHEST_DEGREE_FACTORED:
        return None
    found = _native.factor_within(function, patience)
    if found is None:
        return None
    number, factors = found
    above, below = (
        [(base, abs(exponent)) for base, exponent, _ in factors if exponent * sign > 0] for sign in (1, -1)
    )
    if all(sum(exponent for _, exponent in side) <= 1 for side in (above, below)):
        return None
    for side, (part, _) in zip((above, below), _native.heads(number, 1), strict=True):
        if not side or part.narrowed().exact_value([]) != (1, 1):
            side.insert(0, (part, 1))
    return above, below
