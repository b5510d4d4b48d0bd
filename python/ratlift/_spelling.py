"""Python and SymPy objects as text for the one reader.

SymPy's own printer will not do: it would turn a symbol named ``a+b`` into a sum, and write out a
shared subexpression once for each use, which can be exponentially often.
"""

import numbers
from typing import Any

from ratlift import _native
from ratlift._formula import RationalFunction
from ratlift._values import items_of

#: A subexpression with a longer text than this gets a name at its second use.
LONGEST_REPEATED = 200


class Speller:
    """Spells the inputs of one job."""

    def __init__(self) -> None:
        #: The name that stands for each SymPy symbol.
        self.symbols: dict[Any, str] = {}
        #: The names that stand for shared subexpressions, with their texts.
        self.definitions: list[tuple[str, str]] = []
        self.saw_text = False
        # By id, since comparing SymPy trees walks them. Holding each node keeps its id from reuse.
        self._spelled: dict[int, tuple[Any, str]] = {}
        self._used: set[int] = set()

    def spell(self, value: Any) -> str:
        if isinstance(value, str):
            self.saw_text = True
            return value
        return self._entry(value)

    def _entry(self, value: Any) -> str:
        if isinstance(value, str):
            return f"({self.spell(value)})"
        if (items := items_of(value)) is not None:
            return f"[{', '.join(map(self._entry, items))}]"
        if isinstance(value, RationalFunction):
            value = value.to_sympy()
        if hasattr(type(value), "free_symbols"):
            return self._expression(value.as_expr() if value.is_Poly else value)
        if isinstance(value, numbers.Rational):
            return _rational(value.numerator, value.denominator)
        raise TypeError(f"expected text, a SymPy expression or an exact number; got a {type(value).__name__}")

    def _expression(self, root: Any) -> str:
        # A stack of our own, because a continued fraction can be deeper than Python's.
        pending = [root]
        while pending:
            node = pending.pop()
            operands = _operands(node)
            if missing := [operand for operand in operands if id(operand) not in self._spelled]:
                pending += [node, *missing]
            elif id(node) not in self._spelled:
                self._spelled[id(node)] = node, self._join(node, [self._use(operand) for operand in operands])
        return self._use(root)

    def _use(self, node: Any) -> str:
        """The text of a spelled node. If that is long, later uses get a name."""
        _, text = self._spelled[id(node)]
        if len(text) > LONGEST_REPEATED and id(node) in self._used:
            name = f"ratliftshared{len(self.definitions)}"
            self.definitions.append((name, text))
            self._spelled[id(node)] = node, name
            return name
        self._used.add(id(node))
        return text

    def _join(self, node: Any, operands: list[str]) -> str:
        if node.is_Symbol and node.is_commutative:
            return self.symbols.setdefault(node, f"v{len(self.symbols)}")
        if node.is_Rational:
            return _rational(node.p, node.q)
        if not operands:
            raise _refusal(node)
        if node.is_Pow:
            return f"({operands[0]}^({node.exp.p}))"
        return f"({('+' if node.is_Add else '*').join(operands)})"


def _operands(node: Any) -> tuple[Any, ...]:
    if node.is_Add or node.is_Mul:
        return tuple(node.args)
    return (node.base,) if node.is_Pow and node.exp.is_Integer else ()


def _rational(numerator: Any, denominator: Any) -> str:
    text = _native.decimal(int(numerator))
    return f"({text})" if denominator == 1 else f"({text}/{_native.decimal(int(denominator))})"


def _refusal(node: Any) -> Exception:
    if node.is_Float:
        return TypeError(f"{node} is a floating-point number; write it with sympy.Rational")
    return ValueError(f"{str(node)[:60]} is not a rational function; substitute a symbol for it first")
