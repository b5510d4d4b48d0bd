from collections.abc import Callable, Sequence
from typing import TypeAlias

__all__ = ["RecoveryError", "__version__", "decimal", "format", "operate", "recover"]

_Terms: TypeAlias = tuple[tuple[tuple[int, ...], int], ...]
_Results: TypeAlias = tuple[list[tuple[_Terms, _Terms]], int]
_Settings: TypeAlias = tuple[int | None, int | None, int | None]

__version__: str

class RecoveryError(ArithmeticError): ...

def decimal(value: int) -> str: ...
def format(names: Sequence[str], numerator: _Terms, denominator: _Terms, style: str) -> str: ...
def operate(
    operation: str,
    texts: tuple[str, str | None],
    variables: Sequence[str] | None,
    definitions: Sequence[tuple[str, str]],
    settings: _Settings,
) -> tuple[list[str], list[list[int]], list[str], _Results]: ...
def recover(
    function: Callable[[list[int]], list[tuple[int, int]] | None],
    variables: int,
    settings: _Settings,
    journal: tuple[str, str] | None,
) -> _Results: ...
