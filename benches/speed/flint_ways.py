"""The jobs in python-flint, which has polynomials but neither fractions nor matrices of them."""

from typing import Any

from flint import fmpq_mat, fmpz_mat, fmpz_mpoly_ctx, fmpz_poly
from peers import Job, Terms, Way, evaluate, expanded_terms, tree_sum


class Quotient:
    """A reduced fraction of polynomials, with Henrici's small gcds."""

    __slots__ = ("f", "g")

    def __init__(self, f: Any, g: Any) -> None:
        self.f, self.g = f, g

    def __add__(self, other: Any) -> "Quotient":
        if isinstance(other, int):
            return Quotient(self.f + self.g * other, self.g)
        if self.g.is_one() and other.g.is_one():
            return Quotient(self.f + other.f, self.g)
        common = self.g.gcd(other.g)
        if common.is_one():
            return Quotient(self.f * other.g + other.f * self.g, self.g * other.g)
        mine, theirs = self.g / common, other.g / common
        f = self.f * theirs + other.f * mine
        left = f.gcd(common)
        return Quotient(f / left, mine * (other.g / left))

    def __mul__(self, other: Any) -> "Quotient":
        if isinstance(other, int):
            if self.g.is_one():
                return Quotient(self.f * other, self.g)
            other = Quotient(self.g**0 * other, self.g**0)
        if self.g.is_one() and other.g.is_one():
            return Quotient(self.f * other.f, self.g)
        a, b = self.f.gcd(other.g), other.f.gcd(self.g)
        return Quotient((self.f / a) * (other.f / b), (self.g / b) * (other.g / a))

    def __pow__(self, exponent: Any) -> "Quotient":
        return (
            Quotient(self.f**exponent, self.g**exponent)
            if exponent >= 0
            else Quotient(self.g, self.f) ** -exponent
        )

    def __truediv__(self, other: Any) -> "Quotient":
        one = self.g**0
        return self * (Quotient(one, one * other) if isinstance(other, int) else Quotient(other.g, other.f))

    def __rtruediv__(self, other: int) -> "Quotient":
        return Quotient(self.g, self.f) * other

    def __neg__(self) -> "Quotient":
        return Quotient(-self.f, self.g)

    def __pos__(self) -> "Quotient":
        return self

    def __sub__(self, other: Any) -> "Quotient":
        return self.__add__(-other)

    def __rsub__(self, other: int) -> "Quotient":
        return -self + other

    __radd__ = __add__
    __rmul__ = __mul__


def terms_of(polynomial: Any) -> Terms:
    if isinstance(polynomial, fmpz_poly):
        return {(power,): int(c) for power, c in enumerate(polynomial.coeffs()) if c}
    return dict(polynomial.to_dict())


def cancel(f: Any, g: Any) -> tuple[Any, Any]:
    common = f.gcd(g)
    return (f, g) if common.is_one() else (f / common, g / common)


def bareiss(rows: list[list[Any]], one: Any) -> list[list[Any]]:
    """Fraction-free elimination that leaves a row alone while its multiplier is zero."""
    pivots, stamps = [one], [0] * len(rows)
    for k in range(len(rows)):
        if stamps[k] != k:
            rows[k] = [entry * pivots[k] / pivots[stamps[k]] for entry in rows[k]]
        top = rows[k]
        for i, row in enumerate(rows[k + 1 :], k + 1):
            if row[k]:
                divisor = pivots[stamps[i]]
                row[k + 1 :] = [
                    (top[k] * a - row[k] * b) / divisor if a or b else a
                    for a, b in zip(row[k + 1 :], top[k + 1 :], strict=True)
                ]
                stamps[i] = k + 1
        pivots.append(top[k])
    return rows


def ways_for(job: Job) -> list[Way]:
    names = job["names"]
    context = fmpz_mpoly_ctx.get(names)
    generators: Any = [fmpz_poly([0, 1])] if len(names) == 1 else context.gens()
    one = generators[0] ** 0

    def exact(value: Any) -> Quotient:
        return Quotient(one * value, one) if isinstance(value, int) else value

    def matrix() -> list[list[Any]]:
        return [
            [one * entry for entry in row]
            for row in evaluate(job["text"], dict(zip(names, generators, strict=True)))
        ]

    def pencil() -> list[tuple[Any, Any]]:
        """det(A + xB) is det B times the characteristic polynomial of -A/B."""
        rows = matrix()
        a, b = (fmpz_mat([[entry[power] for entry in row] for row in rows]) for power in (0, 1))
        return [((fmpq_mat(b.solve(-a)).charpoly() * b.det()).numer(), one)]

    def solve() -> list[tuple[Any, Any]]:
        """Back-substitutes in the original rows wherever they allow it."""
        original, reduced = matrix(), bareiss(matrix(), one)
        size = len(original)
        determinant, solution = reduced[-1][-2], {size - 1: reduced[-1][-1]}
        for k in reversed(range(size - 1)):
            row = original[k + 1] if original[k + 1][k] and not any(original[k + 1][:k]) else reduced[k]
            known = sum(row[j] * solution[j] for j in solution if row[j])
            solution[k] = (row[-1] * determinant - known) / row[k]
        return [cancel(solution[k], determinant) for k in range(size)]

    def simplify() -> list[Quotient]:
        scope: dict[str, Any] = {name: Quotient(x, one) for name, x in zip(names, generators, strict=True)}
        scope |= {"exact": exact, "rat": lambda a, b: exact(a) / b, "den": lambda a: 1 / exact(a)}
        return [exact(h) for h in evaluate(f"[{','.join(job['expressions'])}]", scope)]

    def pairs(quotients: list[Quotient]) -> list[tuple[Any, Any]]:
        return [(h.f, h.g) for h in quotients]

    if job["job"] == "quotient":
        sides = expanded_terms(job)
        if len(names) > 1:
            return [lambda: [cancel(*map(context.from_dict, sides))]]
        lists = [[side.get((power,), 0) for power in range(max(side)[0] + 1)] for side in sides]
        return [lambda: [cancel(*map(fmpz_poly, lists))]]
    ways: dict[str, list[Way]] = {
        "det": [*([pencil] if len(names) == 1 else []), lambda: [(bareiss(matrix(), one)[-1][-1], one)]],
        "solve": [solve],
        "sum": [lambda: pairs([tree_sum(simplify())]), lambda: pairs([sum(simplify(), exact(0))])],
    }
    return ways.get(job["job"], [lambda: pairs(simplify())])
