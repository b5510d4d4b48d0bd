"""The keywords that every job takes."""

import operator
from typing import NamedTuple

#: The compiled module holds each setting in 64 bits.
LARGEST_SETTING = 2**64 - 1


class Settings(NamedTuple):
    seed: int | None = None
    threads: int | None = None
    max_bits: int | None = None
    checks: int | None = None

    def checked(self) -> "Settings":
        for name, value in self._asdict().items():
            if value is None:
                continue
            if not hasattr(value, "__index__"):
                raise TypeError(f"`{name}` must be an integer, not a {type(value).__name__}")
            if not 0 <= operator.index(value) <= LARGEST_SETTING:
                raise SettingError(f"`{name}` must be from 0 to 2**64 - 1")
        return self


class SettingError(ValueError, OverflowError):
    """A setting is out of range. Version 0.1.0 raised OverflowError for that, so this is one too."""
