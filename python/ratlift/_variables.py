"""The variables of a job: names, or the caller's own SymPy symbols."""

import functools
import itertools
from collections import Counter, deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

#: A name, a `Quoted` name, a `Related` one, or a SymPy object. SymPy has no type annotations.
Variable: TypeAlias = Any
Variables: TypeAlias = str | Iterable[Variable]


@dataclass(frozen=True)
class Quoted:
    """A name that stood in quotes in a text. Like a SymPy symbol's, it is never written as a call."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Related:
    """The imaginary unit, or the square root, sine or cosine of an earlier result."""

    name: str
    #: The name of the function and its argument, unless this is the unit.
    head: str = ""
    argument: Any = field(default=None, compare=False)

    def __str__(self) -> str:
        return self.name

    def text(self) -> str:
        """A text that is read as this, with no options."""
        return f"{self.head}({self.argument._text()})" if self.head else "%i"

    def to_sympy(self) -> Any:
        import sympy

        return getattr(sympy, self.head)(self.argument.to_sympy()) if self.head else sympy.I


def names_inside(variable: Variable) -> set[str]:
    """The names of the other variables that this one is a function of."""
    if isinstance(variable, Related):
        inner = variable.argument._narrowed()[0] if variable.head else ()
        return {name for each in inner for name in (str(each), *names_inside(each))}
    return set(map(str, getattr(variable, "free_symbols", ()))) - {str(variable)}


def is_variable(value: Any) -> bool:
    """Whether `value` is a name, a SymPy symbol, or something else of SymPy's that a job keeps whole."""
    if isinstance(value, str) or getattr(value, "is_Symbol", False):
        return True
    is_arithmetic = any(getattr(value, kind, True) for kind in ("is_Add", "is_Mul", "is_Number", "is_Matrix"))
    return not is_arithmetic and not (value.is_Pow and value.exp.is_Integer)


def of_text(names: Iterable[tuple[str, bool]]) -> list[Variable]:
    """The variables of a text, from each name and whether it was quoted."""
    return [Quoted(name) if is_quoted else name for name, is_quoted in names]


def is_named_only(variable: Variable) -> bool:
    return isinstance(variable, str | Quoted)


def preferred(known: Mapping[str, Variable], variable: Variable) -> Variable:
    """What is known by this name, if that is a symbol or says more than `variable`; or else `variable`."""
    other = known.get(str(variable), variable)
    return (
        other
        if isinstance(variable, str) and not isinstance(other, str) or not is_named_only(other)
        else variable
    )


def read_variables(variables: Variables) -> tuple[Variable, ...]:
    """Reads ``"x y"``, ``"x, y"``, a symbol, or a sequence of names and symbols."""
    listed: tuple[Variable, ...]
    if isinstance(variables, str):
        listed = tuple(variables.replace(",", " ").split())
    elif (
        isinstance(variables, Iterable)
        and not is_variable(variables)
        and not isinstance(variables, set | frozenset)
    ):
        listed = tuple(variables)
    else:
        listed = (variables,)
    for variable in listed:
        if not is_variable(variable):
            raise TypeError(f"variables are names or SymPy symbols, in order, as in 'x y'; got {variable!r}")
    for name, count in Counter(map(str, listed)).items():
        if count > 1:
            raise ValueError(f"two variables are named {name!r}")
    return listed


def remember(known: dict[str, Variable], variable: Variable) -> str:
    """Files `variable` under its name, which is returned. A SymPy symbol takes the place of a bare name."""
    name = str(variable)
    known[name] = preferred(known, variable)
    if not is_named_only(variable) and known[name] != variable:
        raise ValueError(f"two variables are named {name!r}")
    return name


@functools.lru_cache(maxsize=256)
def joined(left: tuple[Variable, ...], right: tuple[Variable, ...]) -> tuple[Variable, ...]:
    """The variables of both lists, matched by name.

    The order of each is kept, unless the two conflict. Whatever they leave open is sorted by name, so
    it does not matter which list is given first.
    """
    known: dict[str, Variable] = {}
    first, second = (deque(remember(known, variable) for variable in side) for side in (left, right))
    shared = set(first) & set(second)
    for variable in (*left, *right):
        if is_named_only(variable) and isinstance(known[str(variable)], Related):
            raise ValueError(f"`{variable}` is a free variable in one function, and not in the other")
    if [name for name in first if name in shared] != [name for name in second if name in shared]:
        return tuple(known[name] for name in sorted(known))
    merged = []
    while first and second:
        # A shared name waits until it leads both lists.
        name = min(first[0], second[0], key=lambda name: (name in shared, name))
        merged.append(name)
        for side in (first, second):
            if side[0] == name:
                side.popleft()
    return tuple(known[name] for name in (*merged, *first, *second))


def head_of(name: str) -> str:
    """The `x` of ``x[1]``, ``x(1)`` or ``x``."""
    return name.partition("[")[0].partition("(")[0]


def read_unknowns(unknowns: Any) -> tuple[Variable, ...]:
    """As `read_variables`, but a name may have indices, as in ``"G[1,0] G[0,1]"``, or be an integer."""
    if isinstance(unknowns, str):
        depths = itertools.accumulate((letter in "[(") - (letter in "])") for letter in unknowns)
        marked = (
            "\n" if not depth and (x == "," or x.isspace()) else x
            for x, depth in zip(unknowns, depths, strict=True)
        )
        unknowns = filter(None, "".join(marked).split("\n"))
    if isinstance(unknowns, Iterable) and not isinstance(unknowns, set | frozenset):
        unknowns = [str(x) if isinstance(x, int) else x for x in unknowns]
    return read_variables(unknowns)
