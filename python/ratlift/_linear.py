"""Splits the steps of a graph that are linear in some unknowns into their coefficients."""

from collections.abc import Mapping, Sequence
from typing import Any

from ratlift._graph import Graph

#: The column that stands for the part with no unknown.
CONSTANT = -1

#: A sum of `(column, step)` terms, each a coefficient times an unknown.
Form = list[tuple[int, int]]


class NotLinear(Exception):
    """A step multiplies unknowns, or divides by one."""


class Splitter:
    def __init__(self, graph: Graph, columns: Mapping[int, int]) -> None:
        """`columns` gives the column of each step that is an unknown."""
        self._graph = graph
        self._zero, one = graph.add(0), graph.add(1)
        self._forms: dict[int, Form] = {step: [(column, one)] for step, column in columns.items()}
        self._steps = graph.steps[:]
        self._done = 0

    def form(self, root: int) -> Form:
        """The terms of the step `root`. Operands come before their users, so one pass finds them."""
        for index in range(self._done, root + 1):
            operation, argument, operands = self._steps[index]
            if any(operand in self._forms for operand in operands):
                self._forms[index] = self._split(operation, argument, operands)
        self._done = max(self._done, root + 1)
        return self._terms(root)

    def _terms(self, step: int) -> Form:
        return self._forms.get(step, [(CONSTANT, step)])

    def _split(self, operation: str, argument: Any, operands: Sequence[int]) -> Form:
        linear = [place for place, operand in enumerate(operands) if operand in self._forms]
        if operation == "sum":
            return self._gathered([term for operand in operands for term in self._terms(operand)])
        if operation == "product" and len(linear) == 1:
            return self._scaled(operands[linear[0]], [x for x in operands if x not in self._forms])
        if operation == "power" and argument == 1:
            return self._forms[operands[0]]
        if operation != "function":
            raise NotLinear
        # An earlier result is its value at zero, plus each unknown times the derivative by it.
        at_zero = [self._zero if operand in self._forms else operand for operand in operands]
        terms = []
        for place in linear:
            slope = argument.derivative(place)
            if set(slope.occurring()) & set(linear):
                raise NotLinear
            terms += self._scaled(operands[place], [self._graph.step("function", at_zero, slope)])
        return self._gathered([*terms, (CONSTANT, self._graph.step("function", at_zero, argument))])

    def _scaled(self, step: int, factors: list[int]) -> Form:
        factor = self._graph.step("product", factors)
        return [(column, self._graph.step("product", (factor, part))) for column, part in self._forms[step]]

    def _gathered(self, terms: Form) -> Form:
        """One term for each column, so that sums of shared sums do not double in length."""
        parts: dict[int, list[int]] = {}
        for column, step in terms:
            parts.setdefault(column, []).append(step)
        return [(column, self._graph.step("sum", steps)) for column, steps in parts.items()]
