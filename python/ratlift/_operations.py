"""Expressions and matrices, given as text, as SymPy objects, or as nested sequences of either."""

import warnings
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypedDict

from ratlift import _native
from ratlift._formula import RationalFunction, formulas
from ratlift._spelling import Speller
from ratlift._variables import Variable, Variables, read_variables

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Options(TypedDict, total=False):
    """The keyword arguments that `simplify` describes."""

    variables: Variables | None
    subs: Mapping[str, str] | None
    seed: int | None
    threads: int | None
    max_bits: int | None


def simplify(expressions: Any, **options: "Unpack[Options]") -> Any:
    """Each expression as one fraction in lowest terms: a `RationalFunction`, or nested lists of them.

    Text is read as the command line reads a file. A doubt about its meaning is issued as a warning.

    Args:
        variables: their order; by default they are sorted by name.
        subs: for text, values to put for names first, as in ``{"d": "4 - 2*eps"}``.
        seed, threads, max_bits: as for `recover`.

    Raises:
        ValueError: the input cannot be read, or is not rational.
        ZeroDivisionError: a denominator is identically zero.
        RecoveryError: the answer needs numbers beyond `max_bits`.
    """
    return _operate("simplify", [expressions], **options)


def det(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The determinant of a square matrix. Options and errors are those of `simplify`."""
    return _operate("det", [matrix], **options)


def inverse(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The inverse, as a list of rows. As `simplify`, with ValueError for a singular matrix too."""
    return _operate("inverse", [matrix], **options)


def solve(matrix: Any, right_side: Any = None, **options: "Unpack[Options]") -> Any:
    """The X with ``matrix @ X == right_side``, nested as `right_side` is; otherwise as `inverse`.

    Without `right_side`, the matrix is augmented: its last columns are the right-hand sides.
    """
    return _operate("solve", [matrix] if right_side is None else [matrix, right_side], **options)


def rref(matrix: Any, **options: "Unpack[Options]") -> Any:
    """The reduced row echelon form of any matrix, as a list of rows; otherwise as `simplify`."""
    return _operate("rref", [matrix], **options)


def _operate(
    operation: str,
    inputs: list[Any],
    *,
    variables: Variables | None = None,
    subs: Mapping[str, str] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    max_bits: int | None = None,
) -> Any:
    speller = Speller()
    text, *right_side = map(speller.spell, inputs)
    definitions = [(name, speller.spell(value)) for name, value in (subs or {}).items()]
    listed = None if variables is None else read_variables(variables)
    names = None if listed is None else list(map(str, listed))
    if speller.symbols:
        if speller.saw_text or subs:
            raise TypeError("SymPy symbols do not mix with text or `subs`; use sympy.sympify or SymPy's subs")
        listed = _order(list(speller.symbols), listed)
        names = [speller.symbols.get(symbol, f"u{index}") for index, symbol in enumerate(listed)]
    texts = text, right_side[0] if right_side else None
    found, paths, notes, results = _native.operate(
        operation, texts, names, definitions + speller.definitions, (seed, threads, max_bits)
    )
    for note in notes if speller.saw_text else ():
        warnings.warn(note, stacklevel=3)
    return _nest(paths, formulas(found if listed is None else listed, results))


def _order(symbols: list[Variable], listed: tuple[Variable, ...] | None) -> tuple[Variable, ...]:
    """The variables of a job in which `symbols` occur, which are matched to `listed` by name."""
    by_name = {str(symbol): symbol for symbol in read_variables(sorted(symbols, key=str))}
    if listed is None:
        return tuple(by_name.values())
    ordered = tuple(by_name.pop(str(variable), variable) for variable in listed)
    if by_name:
        raise ValueError(f"`variables` lacks {', '.join(by_name)}")
    return ordered


def _nest(paths: Sequence[Sequence[int]], leaves: Sequence[RationalFunction]) -> Any:
    """Puts each leaf at its path. An empty list holds no leaf, so one that comes last is dropped."""
    root: list[Any] = [[]]
    for path, leaf in zip(paths, leaves, strict=True):
        level, index = root, 0
        for step in path:
            level, index = level[index], step
            level.extend([] for _ in range(index + 1 - len(level)))
        level[index] = leaf
    return root[0]
