"""The recording number, which a function is given under `trace=True`."""

import math
import numbers
import operator
from collections.abc import Callable
from typing import Any, NoReturn

from ratlift._native import Recording
from ratlift._values import FLOAT_ADVICE, returned_pair

ORDER = (
    "a rational function has no order, size or sign. Test `== 0` or `!= 0` instead; to choose a pivot, "
    "take the first entry that is not zero"
)
ROUNDING = "rounding gives no rational function. Divide with `/`"
CONVERSION = "it stands for all values of the variables at once, and so has no single value"


def _refusal(what: str, why: str) -> Callable[..., NoReturn]:
    def refuse(*_: Any) -> NoReturn:
        raise TypeError(f"with `trace=True`, a recording number cannot {what}: {why}")

    return refuse


def _constant(numerator: int, denominator: int) -> Recording:
    above = Recording(operator.index(numerator))
    return above if denominator == 1 else above.over(Recording(operator.index(denominator)))


def _operand(value: Any) -> Recording | None:
    """`value` as a recording, or None for what is no number, such as an array."""
    if isinstance(value, Traced):
        return value.recording
    if isinstance(value, int | numbers.Rational):
        return _constant(value.numerator, value.denominator)  # type: ignore[arg-type]
    if isinstance(value, numbers.Number):
        raise TypeError(f"a recording number met a {type(value).__name__}, which is rounded: {FLOAT_ADVICE}")
    return None


def _operators(method: Callable[[Recording, Recording], Recording]) -> tuple[Any, Any]:
    """An operator, and its reflection."""

    def forward(self: "Traced", other: Any) -> Any:
        operand = _operand(other)
        return NotImplemented if operand is None else Traced(method(self.recording, operand))

    def reflected(self: "Traced", other: Any) -> Any:
        operand = _operand(other)
        return NotImplemented if operand is None else Traced(method(operand, self.recording))

    return forward, reflected


class Traced:
    """A number that records what is done with it. Tests for equality look at a random point."""

    __slots__ = ("recording",)

    def __init__(self, recording: Recording) -> None:
        self.recording = recording

    __add__, __radd__ = _operators(Recording.plus)
    __sub__, __rsub__ = _operators(Recording.minus)
    __mul__, __rmul__ = _operators(Recording.times)
    __truediv__, __rtruediv__ = _operators(Recording.over)

    def __neg__(self) -> "Traced":
        return Traced(self.recording.negated())

    def __pos__(self) -> "Traced":
        return self

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, numbers.Rational) and exponent.denominator == 1:
            return Traced(self.recording.power(int(exponent.numerator)))
        if isinstance(exponent, Traced | numbers.Number):
            _refusal("have this exponent", "a rational function has only fixed whole powers")()
        return NotImplemented

    def __eq__(self, other: object) -> bool:
        # A Fraction compares with a float exactly.
        if isinstance(other, float):
            return math.isfinite(other) and self.recording == _constant(*other.as_integer_ratio())
        operand = _operand(other)
        return NotImplemented if operand is None else self.recording == operand

    def __hash__(self) -> int:
        return hash(self.recording)

    def __bool__(self) -> bool:
        return not self.recording.is_zero()

    def __repr__(self) -> str:
        return "<recording number>"

    def __deepcopy__(self, _: Any) -> "Traced":
        return self

    # NumPy asks these of the items of an object array.
    conjugate = __copy__ = __pos__
    real = property(__pos__)
    imag = 0

    __lt__ = __le__ = __gt__ = __ge__ = _refusal("be compared with <, >, min, max or sorted", ORDER)
    __abs__ = _refusal("go into abs()", ORDER)
    __floordiv__ = __rfloordiv__ = _refusal("go into //", ROUNDING)
    __mod__ = __rmod__ = __divmod__ = __rdivmod__ = _refusal("go into % or divmod()", ROUNDING)
    __round__ = __floor__ = __ceil__ = __trunc__ = _refusal("be rounded", ROUNDING)
    __float__ = __complex__ = _refusal("become a float", f"{CONVERSION}. {FLOAT_ADVICE}")
    __int__ = _refusal("become an int", CONVERSION)
    __rpow__ = _refusal("be an exponent", "a rational function has only fixed whole powers")

    @property
    def numerator(self) -> NoReturn:
        raise AttributeError(f"with `trace=True`, a number has no numerator or denominator: {CONVERSION}")

    denominator = numerator


def returned_recording(value: Any, place: str) -> Recording:
    """One of the values that a traced function returned. Some may be plain numbers."""
    return value.recording if isinstance(value, Traced) else _constant(*returned_pair(value, place))
