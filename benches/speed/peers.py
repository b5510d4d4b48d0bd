"""One peer on one job, as a line of JSON: `peers.py TOOL JOB_FILE`.

Each peer gets the best of the ways that its own users know. The time covers reading the text and
computing the answer in lowest terms, and neither start-up nor printing.
"""

import json
import math
import re
import resource
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from common import PRIME, value_of_name

Job = dict[str, Any]
Terms = dict[tuple[int, ...], int]
Way = Callable[[], Sequence[Any]]

LEAST_SECONDS = 0.4


def best_of(ways: Sequence[Way]) -> tuple[float, Sequence[Any]]:
    """The first way is the likeliest best; the others are tried only if it is quick."""
    best = math.inf
    for way in ways:
        start = time.process_time()
        while True:
            clock = time.process_time()
            answer = way()
            best = min(best, time.process_time() - clock)
            if time.process_time() - start > LEAST_SECONDS:
                break
        if best > 1:
            break
    return best, answer


def summary(seconds: float, pairs: Sequence[Sequence[Terms]], names: Sequence[str]) -> Job:
    peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    point = [value_of_name(name) for name in names]

    def value(terms: Terms) -> int:
        return sum(
            int(c) * math.prod(pow(x, int(e), PRIME) for x, e in zip(point, row, strict=True) if e)
            for row, c in terms.items()
        )

    values = [value(f) * pow(value(g), -1, PRIME) % PRIME for f, g in pairs]
    return {"seconds": seconds, "peak": peak, "values": values, "terms": [len(f) + len(g) for f, g in pairs]}


def expanded_terms(job: Job) -> list[Terms]:
    """The two sides of a planted quotient, which is how a user would hold them."""
    places = {name: place for place, name in enumerate(job["names"])}
    sides = []
    for side in job["text"].replace(" ", "").strip("();\n").split(")/("):
        terms = {}
        for sign, digits, monomial in re.findall(r"([+-]?)(?=\w)(\d*)([^+-]*)", side):
            row = [0] * len(places)
            for name, exponent in re.findall(r"(x\d+)\^?(\d*)", monomial):
                row[places[name]] = int(exponent or 1)
            terms[tuple(row)] = int(sign + (digits or "1"))
        sides.append(terms)
    return sides


def evaluate(text: str, scope: dict[str, Any]) -> Any:
    """Our own generated text or a known public file, with integers wrapped so that `/` is exact."""
    exact = re.sub(r"(?<![\w^])(\d+)(?=/[\d(-])", r"exact(\1)", text) if "exact" in scope else text
    return eval(exact.replace("^", "**"), scope)


def tree_sum(terms: list[Any]) -> Any:
    while len(terms) > 1:
        terms = [a + b for a, b in zip(terms[::2], terms[1::2], strict=False)] + terms[len(terms) & ~1 :]
    return terms[0]


def flint(job: Job) -> Job:
    from flint_ways import terms_of, ways_for

    seconds, answer = best_of(ways_for(job))
    return summary(seconds, [[terms_of(f), terms_of(g)] for f, g in answer], job["names"])


def sympy(job: Job) -> Job:
    from sympy import ZZ, symbols
    from sympy.polys.matrices import DomainMatrix

    field = ZZ.frac_field(*symbols(job["names"]))
    ring, fractions = field.get_ring(), field.field

    def matrix() -> Any:
        rows = evaluate(job["text"], dict(zip(job["names"], ring.gens, strict=True)))
        return DomainMatrix([[ring(entry) for entry in row] for row in rows], (len(rows), len(rows[0])), ring)

    def solve() -> list[Any]:
        both = matrix().to_sparse()
        numerators, denominator = both[:, :-1].solve_den(both[:, -1:])
        return [fractions.new(entry, denominator) for entry in numerators.to_list_flat()]

    def determinant_by_charpoly() -> list[Any]:
        square = matrix()
        return [fractions(square.charpoly()[-1] * (-1) ** square.shape[0])]

    def simplify() -> list[Any]:
        scope = dict(zip(job["names"], fractions.gens, strict=True))
        scope |= {"exact": fractions, "rat": lambda a, b: fractions(a) / b, "den": lambda a: 1 / fractions(a)}
        return [fractions(evaluate(item, scope)) for item in job["expressions"]]

    sides = expanded_terms(job) if job["job"] == "quotient" else []
    ways: dict[str, list[Way]] = {
        "det": [determinant_by_charpoly, lambda: [fractions(matrix().det())]],
        "solve": [solve],
        "quotient": [lambda: [fractions.new(*map(ring.ring.from_dict, sides))]],
        "sum": [lambda: [tree_sum(simplify())]],
    }
    seconds, answer = best_of(ways.get(job["job"], [simplify]))
    return summary(seconds, [[dict(h.numer), dict(h.denom)] for h in answer], job["names"])


def pari(job: Job) -> Job:
    """GP times itself. It holds no canonical form, so only its values are compared."""
    data = f"[{','.join(job['expressions'])}]"
    if job["job"] in ("det", "solve"):
        data = job["text"][1:-1].replace("],[", ";")
    elif job["job"] == "quotient":
        monomials = [
            [
                f"{c}" + "".join(f"*{x}^{e}" for x, e in zip(job["names"], row, strict=True) if e)
                for row, c in side.items()
            ]
            for side in expanded_terms(job)
        ]
        data = "[" + ",".join(f"[{','.join(side)}]" for side in monomials) + "]"
    by_points = "my(n=#M+1); [polinterpolate([1..n], [matdet(subst(M,x1,i)) | i<-[1..n]], x1)]"
    ways = {
        "det": [by_points, "[matdet(M)]"] if len(job["names"]) == 1 else ["[matdet(M)]", by_points],
        "solve": ["Vec(matsolve(M[,1..#M-1], M[,#M]))"],
        "sum": ["[fold_tree(M)]", "[vecsum(M)]"],
        "quotient": ["[fold_tree(M[1])/fold_tree(M[2])]"],
    }.get(job["job"], ["M"])
    point = ",".join(f"Mod({value_of_name(name)},{PRIME})" for name in job["names"])
    script = f"""default(parisizemax, 8*10^9); default(nbthreads, 1); default(debugmem, 0);
        rat(a,b) = a/b;
        den(a) = 1/a;
        fold_tree(v) = if(#v == 1, v[1], fold_tree(v[1..#v\\2]) + fold_tree(v[#v\\2+1..#v]));
        text = "{data}"; best = oo;
        timed(way) = {{ my(t = getabstime(), runs = 0);
            until(getabstime() - t > 400, R = way(eval(text)); runs++);
            best = min(best, (getabstime() - t) / runs); }}
        {"".join(f"if(best == oo || best < 1000, timed(M -> {way}));" for way in ways)}
        print(best * 1.);
        print([lift(Mod(1, {PRIME}) * substvec(h, [{",".join(job["names"])}], [{point}])) | h <- R]);
    """
    printed = subprocess.run(
        ["gp", "-q", "-f", "-s", "200M"], input=script, capture_output=True, text=True, check=True
    )
    milliseconds, values = printed.stdout.splitlines()
    peak = 1024 * resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    return {
        "seconds": float(milliseconds.replace(" ", "")) / 1000,
        "peak": peak,
        "values": json.loads(values),
    }


if __name__ == "__main__":
    sys.setrecursionlimit(100_000)
    tool = {"flint": flint, "pari": pari, "sympy": sympy}[sys.argv[1]]
    print(json.dumps(tool(json.loads(Path(sys.argv[2]).read_text()))))
