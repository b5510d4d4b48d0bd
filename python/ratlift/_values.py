"""Exact numbers, in any nesting, as a user's function may return them."""

import numbers
import operator
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeAlias, TypeVar

#: The nesting of a value: None for a number, or a list of shapes.
Shape: TypeAlias = "list[Shape] | None"

Leaf = TypeVar("Leaf")

FLOAT_ADVICE = (
    "ratlift needs exact values. Look for a literal such as 0.5 or 1/2 (write Fraction(1, 2)), "
    "a call to float(), math or numpy.linalg, or a NumPy array without dtype=object"
)


def items_of(value: Any) -> Sequence[Any] | None:
    """The items of a sequence, array or matrix, or None for anything else."""
    if hasattr(value, "tolist"):
        value = value.tolist()
    is_text = isinstance(value, str | bytes | bytearray)
    return value if isinstance(value, Sequence) and not is_text else None


def flatten(value: Any, read: Callable[[Any, str], Leaf], leaves: list[Leaf], place: str = "") -> Shape:
    """Appends what `read` makes of each number and its place."""
    items = items_of(value)
    if items is not None:
        return [flatten(item, read, leaves, f"{place}[{index}]") for index, item in enumerate(items)]
    leaves.append(read(value, f" at {place}" if place else ""))
    return None


def nest(shape: Shape, leaves: Iterator[Any]) -> Any:
    """The inverse of `flatten`, with lists for all sequences."""
    return next(leaves) if shape is None else [nest(inner, leaves) for inner in shape]


def returned_pair(value: Any, place: str) -> tuple[int, int]:
    """The numerator and the denominator, with 0/0 for SymPy's undefined values."""
    try:
        return operator.index(value.numerator), operator.index(value.denominator)
    except (AttributeError, TypeError):
        pass
    kind = type(value).__name__
    if type(value).__module__.startswith("sympy.") and kind in ("ComplexInfinity", "NaN"):
        return 0, 0
    if isinstance(value, numbers.Number):
        raise TypeError(f"the function returned a {kind}{place}, which is rounded: {FLOAT_ADVICE}")
    what = "None" if value is None else f"a {kind}"
    raise TypeError(
        f"the function returned {what}{place}; it must return an int, a Fraction, an mpq, "
        "a SymPy rational, or nested sequences of those"
    )


def is_sympy(value: Any) -> bool:
    return hasattr(type(value), "free_symbols")


def exact_pair(value: Any) -> tuple[int, int]:
    """The numerator and denominator of a `numbers.Rational`."""
    return int(value.numerator), int(value.denominator)
