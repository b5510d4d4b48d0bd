"""The variables of a job: names, or the caller's own SymPy symbols."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, TypeAlias

#: A name or a SymPy symbol. SymPy has no type annotations.
Variable: TypeAlias = Any
Variables: TypeAlias = str | Iterable[Variable]


def read_variables(variables: Variables) -> tuple[Variable, ...]:
    """Reads ``"x y"``, ``"x, y"``, a symbol, or a sequence of names and symbols."""
    listed: tuple[Variable, ...]
    if isinstance(variables, str):
        listed = tuple(variables.replace(",", " ").split())
    elif isinstance(variables, Iterable) and not isinstance(variables, set | frozenset):
        listed = tuple(variables)
    else:
        listed = (variables,)
    for variable in listed:
        if not (isinstance(variable, str) or getattr(variable, "is_Symbol", False)):
            raise TypeError(f"variables are names or SymPy symbols, in order, as in 'x y'; got {variable!r}")
    for name, count in Counter(map(str, listed)).items():
        if count > 1:
            raise ValueError(f"two variables are named {name!r}")
    return listed
