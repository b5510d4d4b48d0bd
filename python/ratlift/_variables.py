"""The variables of a job: names, or the caller's own SymPy symbols."""

import functools
import itertools
import re
from collections import Counter, deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

#: A name, a `Quoted` name, a `Related` one, or a SymPy object. SymPy has no type annotations.
Variable: TypeAlias = Any
Variables: TypeAlias = str | Iterable[Variable]

WORD = re.compile(r"(?<!\w)[^\W\d]\w*")
INNERMOST_CALL = re.compile(r"(?<!\w)\w+[\[(][^\[\]()]*[\])]")


@dataclass(frozen=True)
class Quoted:
    """A name that stood in quotes in a text. Like a SymPy symbol's, it is never written as a call."""

    name: str

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Renamed:
    """A SymPy `Dummy` that prints as another one does."""

    name: str
    symbol: Any

    @classmethod
    def of(cls, dummy: Any) -> "Renamed":
        return cls(f"{dummy}_{dummy.dummy_index}", dummy)

    def __str__(self) -> str:
        return self.name


@dataclass(frozen=True)
class Related:
    """The imaginary unit; an earlier result's root, sine or exponential; or a variable of `where`."""

    name: str
    #: The function's name and argument. A variable of `where` has none, and is a root of its argument.
    head: str = ""
    argument: Any = field(default=None, compare=False)
    #: For a variable of `where`, the text of its argument.
    relation: str = ""

    @classmethod
    def call(cls, head: str, argument: Any) -> "Related":
        return cls(f"{head}({argument.format().replace(' ', '')})", head, argument)

    @classmethod
    def root_of(cls, name: str, polynomial: Any) -> "Related":
        return cls(name, "", polynomial, polynomial._text())

    @property
    def is_unit(self) -> bool:
        return self.argument is None

    @property
    def own(self) -> Variable:
        """A variable of `where` as a name or the caller's symbol."""
        return next(x for x in self.argument._variables if str(x) == self.name)

    def __str__(self) -> str:
        return self.name

    def text(self) -> str:
        """A text that is read as this, with no options."""
        return f"{self.head}({self.argument._text()})" if self.head else "%i" if self.is_unit else self.name


def to_sympy(variable: Variable) -> Any:
    import sympy

    if isinstance(variable, Related) and variable.head:
        return getattr(sympy, variable.head)(variable.argument.to_sympy())
    if isinstance(variable, Related):
        return sympy.I if variable.is_unit else to_sympy(variable.own)
    if isinstance(variable, Renamed):
        return variable.symbol
    return sympy.Symbol(str(variable)) if is_named_only(variable) else variable


def is_defined(variable: Variable) -> bool:
    """Whether it is a variable of `where`."""
    return isinstance(variable, Related) and bool(variable.relation)


def names_inside(variable: Variable) -> set[str]:
    """The names of the other variables that this one is a function of."""
    if isinstance(variable, Related):
        inner = () if variable.is_unit else variable.argument._narrowed()[0]
        return {name for each in inner for name in (str(each), *names_inside(each))} - {variable.name}
    if isinstance(variable, str):
        inside = variable[len(head_of(variable)) :]
        return {*WORD.findall(inside), *INNERMOST_CALL.findall(inside)}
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
    other = known.get(name, variable)
    if _says_more(variable, other):
        known[name] = variable
    elif not _says_more(other, variable):
        known[name] = preferred(known, variable)
        if not is_named_only(variable) and known[name] != variable:
            raise ValueError(
                f"two variables are named {name!r}" + ", with other relations" * is_defined(variable)
            )
    return name


def _says_more(related: Variable, plain: Variable) -> bool:
    """Whether both are one number, and only the first knows its relation."""
    if not isinstance(related, Related) or isinstance(plain, Related):
        return False
    return is_defined(related) or not (is_named_only(plain) or getattr(plain, "is_Symbol", True))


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
        if is_named_only(variable) and isinstance(own := known[str(variable)], Related) and not own.relation:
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
