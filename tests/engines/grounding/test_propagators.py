"""Groups and orders at sizes where the solver takes them whole, against Z3 on an encoding of its own."""

import random
from itertools import combinations, product

import pytest
import z3
from mechanisms import Builder
from proving import status_of
from theories import seeds

from dbd.engines.grounding.solving import portfolio, solvers


@pytest.fixture(params=[None, *range(len(portfolio.MANNERS))], autouse=True)
def manner(request, monkeypatch):
    if request.param is not None:
        monkeypatch.setattr(portfolio, "FIRST_TRY", 0)
        monkeypatch.setattr(portfolio, "PASSES", 0)
        monkeypatch.setattr(portfolio, "MANNERS", [portfolio.MANNERS[request.param]])
        monkeypatch.setattr(solvers, "MOST_PAIRS", 0)


def text_of(tables, *axioms):
    builder = Builder(0)
    for predicate, rows in tables.items():
        builder.table(predicate, len(rows[0]), [[f'"n{cell}"' for cell in row] for row in rows])
    return builder.finish(closed=0).text + "".join(f"fof(a,axiom,{axiom})." for axiom in axioms)


def expected(constraints):
    solver = z3.Solver()
    solver.add(constraints)
    return "Satisfiable" if solver.check() == z3.sat else "Unsatisfiable"


def test_groups():
    seen = set()
    for seed in seeds(15):
        rng, size = random.Random(seed), 8
        cells = [cell for cell in product(range(size), range(size + seed % 2)) if rng.random() < 0.92]
        kinds = [(*cell, 20 + rng.randrange(size + 1)) for cell in cells for _ in range(rng.choice([1, 1, 1, 2]))]
        clashes = [(rng.choice(kinds)[2], rng.randrange(size), rng.randrange(size)) for _ in range(50)]
        text = text_of(
            {"row": [(r,) for r in range(size)], "free": cells, "kind": kinds, "clash": clashes},
            "![R]: (row(R) => ?[C]: (free(R,C) & at(R,C)))",
            "![R,S,C]: ((at(R,C) & at(S,C)) => R = S)",
            "![R,S,C,D,K]: ((at(R,C) & at(S,D) & kind(R,C,K) & kind(S,D,K)) => R = S)",
            "![R,C,K,S,D]: ~(at(R,C) & kind(R,C,K) & clash(K,S,D) & at(S,D))",
        )
        at = {cell: z3.Bool(str(cell)) for cell in cells}
        pairs = [(a, b) for a, b in combinations(cells, 2) if a[1] == b[1]]
        pairs += [(a[:2], b[:2]) for a, b in combinations(kinds, 2) if a[2] == b[2] and a[0] != b[0]]
        pairs += [(a[:2], b[1:]) for a, b in product(kinds, clashes) if a[2] == b[0] and b[1:] in at]
        rows = [z3.Or([at[cell] for cell in cells if cell[0] == row]) for row in range(size)]
        seen.add(status := expected(rows + [z3.Not(z3.And(at[a], at[b])) for a, b in pairs]))
        assert status_of(text, "sat") == status, seed
    assert len(seen) == 2


TOTAL = [
    "![X,Y]: ((item(X) & item(Y)) => (less(X,Y) | less(Y,X) | X = Y))",
    "![X,Y,Z]: (between(X,Y,Z) => (less(X,Y) <=> less(Y,Z)))",
]
PARTIAL = ["![X,Y,Z]: (between(X,Y,Z) => ((less(X,Y) & less(Y,Z)) | (less(Z,Y) & less(Y,X))))"]


@pytest.mark.parametrize("axioms", [TOTAL, PARTIAL])
def test_orders(axioms):
    seen = set()
    for seed in seeds(15):
        rng, size = random.Random(seed), 24
        triples = [rng.sample(range(size), 3) for _ in range(rng.randrange(15, 50))]
        order = "![X,Y,Z]: ((less(X,Y) & less(Y,Z)) => less(X,Z))", "![X]: ~less(X,X)"
        text = text_of({"item": [(i,) for i in range(size)], "between": triples}, *order, *axioms)
        places = [[z3.Real(f"p{i}") for i in triple] for triple in triples]
        seen.add(status := expected([z3.Or(z3.And(a < b, b < c), z3.And(c < b, b < a)) for a, b, c in places]))
        assert status_of(text, "sat") == status, seed
    assert len(seen) == 2
