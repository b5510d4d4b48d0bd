import doctest
import random
import sys

import pytest
import sympy

import ratlift

a, b, u, v, w, t = sympy.symbols("a b u v w t")
UNKNOWNS = [u, v, w, t]


def assert_same(found, expected):
    assert all(sympy.cancel(f.to_sympy() - e) == 0 for f, e in zip(found, expected, strict=True))


def of_low_rank(seed, rows, columns):
    rng = random.Random(seed)
    inner = rng.randint(1, 3)

    def random_matrix(*shape):
        return sympy.Matrix(*shape, lambda *_: rng.choice([0, 1, -2, a, b + 1, 1 / a]))

    return (random_matrix(rows, inner) * random_matrix(inner, columns)).expand()


def reduced(matrix):
    """The non-zero rows of SymPy's reduced form, by the column of their pivot."""
    form, pivots = matrix.to_DM().to_field().rref()
    return dict(zip(pivots, form.to_Matrix().tolist(), strict=False))


SPELLINGS = {
    "sympy": lambda equations: [sympy.Eq(e + a * u, a * u, evaluate=False) for e in equations],
    "results": ratlift.simplify,
    "strings": lambda equations: [f"{e} = 0 # a comment" for e in equations],
    "mixed": lambda equations: [str(equations[0]), *equations[1:]],
    "text": lambda equations: ";\n".join(map(str, equations)),
}


@pytest.mark.filterwarnings("ignore:.*do not occur")
@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("seed", range(6))
def test_linsolve_agrees_with_elimination(seed, spelling):
    matrix = of_low_rank(seed, 5, 4)
    matrix = matrix.row_join(matrix * sympy.Matrix([1, a, 0, b]))
    terms = sympy.Matrix([*UNKNOWNS, -1])
    expected = {UNKNOWNS[pivot]: UNKNOWNS[pivot] - terms.dot(row) for pivot, row in reduced(matrix).items()}
    route = ["auto", "exact", "residues"][seed % 3]
    found = ratlift.linsolve(SPELLINGS[spelling](list(matrix * terms)), UNKNOWNS, route=route)
    assert list(found) == list(expected)
    assert_same(found.values(), expected.values())


@pytest.mark.parametrize("spell", [list, lambda equations: list(map(str, equations))])
@pytest.mark.filterwarnings("ignore:.*set too")
def test_unknowns_can_be_wanted_and_left_free(spell):
    equations = spell([u + v - a * w, u - a * v])
    assert repr(ratlift.linsolve(equations, "u v w", want="w, v")) == "{'w': w, 'v': a*w/(a + 1)}"
    assert repr(ratlift.linsolve(equations, [u, v, w], free=[u], want=[v])) == "{v: u/a}"
    assert repr(ratlift.linsolve(equations, "u v", subs={"a": 1, "w": "a + 1"})) == "{'u': 1, 'v': 1}"
    assert repr(ratlift.linsolve(spell([u, a * u]), [u])) == "{u: 0}"


def test_a_name_stands_for_its_indexed_forms():
    first, second = sympy.Symbol("G[1,0]"), sympy.Symbol("G[2,0]")
    for equations in ["G[1,0]*(a)\nG[2,0]*(-2)\n", [a * first - 2 * second]]:
        assert repr(ratlift.linsolve(equations, "G", want="G[2,0]")) == "{'G[2,0]': G[1,0]*a/2}"
    assert list(ratlift.linsolve("G[1,0]*(a)\nG[2,0]*(-2)\n")) == ["G[2,0]"]


@pytest.mark.parametrize(
    ("equations", "keywords", "error", "message"),
    [
        ([u - 1, u * v], {}, ValueError, "equation 2 is not linear"),
        ([ratlift.simplify(1 / u + v)], {}, ValueError, "equation 1 is not linear"),
        (["u = 1", "u*v = 2"], {}, ValueError, "line 2.*not linear"),
        ([u - 1, v, u - a], {}, ValueError, "equations 1 and 3 conflict"),
        (["u = 1", "v", "u = a"], {}, ValueError, "equations 1 and 3 conflict"),
        ([u + v, sympy.Eq(1, 2)], {}, ValueError, "equation 2 cannot hold"),
        ([u + v], {"want": "w"}, ValueError, "`want` names `w`"),
        ("u + v", {"free": "w"}, ValueError, "`free` names `w`"),
        ([u + v, w], {"subs": {"w": "u"}}, ValueError, "`subs` holds one"),
        ([a], {}, ValueError, "no unknown occurs"),
        ([u == v], {}, TypeError, "sympy.Eq"),
        (["u + (v", "a)"], {}, ValueError, "equation 1"),
        (["u; v"], {}, ValueError, "found 2"),
        ([u + v], {"route": "fast"}, ValueError, "`route` must be one of"),
    ],
)
def test_bad_systems_are_explained(equations, keywords, error, message):
    with pytest.raises(error, match=message):
        ratlift.linsolve(equations, "u v", **keywords)


@pytest.mark.filterwarnings("ignore:.*rows are zero")
@pytest.mark.parametrize("spell", [sympy.Matrix, str])
@pytest.mark.parametrize("seed", range(4))
def test_rank_nullspace_and_charpoly(seed, spell):
    matrix = of_low_rank(seed, 4, 4)
    rows = reduced(matrix)
    assert repr(ratlift.rank(spell(matrix))) == repr(len(rows))
    free = [column for column in range(4) if column not in rows]
    for vector, column in zip(ratlift.nullspace(spell(matrix)), free, strict=True):
        assert_same(vector, [-rows[i][column] if i in rows else int(i == column) for i in range(4)])
    found = ratlift.charpoly(spell(matrix), t, variables="b a")
    assert found.variables == ("t", "b", "a")
    assert_same([found], [matrix.charpoly(t).as_expr()])


@pytest.mark.parametrize("spell", [sympy.Matrix, lambda rows: str(sympy.Matrix(rows))])
def test_solve_takes_any_shape(spell):
    square, tall, wide = (
        spell([[a, 1], [1, a]]),
        spell([[a, 0], [0, 1], [a, 1]]),
        spell([[1, a, 0], [2, 2 * a, 1]]),
    )
    assert repr(ratlift.solve(square, [1, 0], want=[2, 1])) == "[-1/(a^2 - 1), a/(a^2 - 1)]"
    assert repr(ratlift.solve(square, [[a, 0], [1, 0]], want=1)) == "[[1, 0]]"
    assert repr(ratlift.solve(tall, [1, b, b + 1])) == "[1/a, b]"
    assert repr(ratlift.solve(wide, [1, 2], general=True)) == "{'x[1]': -a*x[2] + 1, 'x[3]': 0}"
    assert ratlift.nullspace(square) == []
    for action, message in [
        (lambda: ratlift.solve(wide, [1, 2]), "`general=True`"),
        (lambda: ratlift.solve(tall, [1, 1, 1]), "no solution"),
        (lambda: ratlift.solve(square, [1, 0], want=[0]), "from 1 to 2"),
        (lambda: ratlift.charpoly(square, a), "`variable` names it"),
    ]:
        with pytest.raises(ValueError, match=message):
            action()


def test_a_sparse_matrix_is_not_filled_in():
    # Filled in, it would have 9 * 10^8 entries.
    size = 30_000
    steps = {(i, i): 1 for i in range(size)} | {(i, i + 1): -1 for i in range(size - 1)}
    matrix = sympy.SparseMatrix(size, size, steps)
    assert ratlift.rank(matrix) == size
    assert repr(ratlift.solve(matrix, [a] * size, want=[1])) == f"[{size}*a]"


@pytest.mark.parametrize("module", ["ratlift", "ratlift._equations", "ratlift._recover", "ratlift._solve"])
def test_the_examples_in_docstrings_are_true(module):
    result = doctest.testmod(sys.modules[module])
    assert result.attempted and not result.failed
