from itertools import combinations, product
from random import Random

import pytest
from proving import run_dbd
from theories import seeds

import dbd
from dbd.analysis.numbers.counting import spells_count
from dbd.formats.tptp.reader import parse_formula
from dbd.logic.signature import Signature

NAMES = "abcde"


def spelling(random, count):
    """A formula, and which numbers of members make it true."""
    own = [f"W{n}" for n in range(count)]
    claims = [f"in({w})" for w in own]
    apart = [f"{a} != {b}" if random.random() < 0.5 else f"~({b} = {a})" for a, b in combinations(own, 2)]
    parts, slots = random.sample(claims + apart, len(claims + apart)), " | ".join(f"X = {w}" for w in own)
    nested = "".join(f"?[{w}]: (in({w}) & {''.join(f'{w} != {v} & ' for v in own[:n])}" for n, w in enumerate(own))
    binder, equal = ",".join(own), " | ".join(f"{a} = {b}" for a, b in combinations(own, 2))
    return random.choice(
        [
            (f"?[{binder}]: ({' & '.join(parts)})", lambda n: n >= count),
            (f"?[{binder}]: ($distinct({binder}) & {' & '.join(claims)})", lambda n: n >= count),
            (nested + "$true" + ")" * count, lambda n: n >= count),
            (f"![{binder}]: (({' & '.join(claims)}) => ({equal}))", lambda n: n < count),
            (f"?[{binder}]: ![X]: (in(X) => ({slots}))", lambda n: n <= count),
            (f"?[{binder}]: ({' & '.join(parts)} & ![X]: (in(X) => ({slots})))", lambda n: n == count),
        ]
    )


@pytest.mark.parametrize("engine", [None, "linear"])
def test_spelled_counts_agree_with_enumeration(engine):
    for seed in seeds(60):
        random = Random(seed)
        (first, allows), (second, claims) = (
            spelling(random, random.randint(3, 5)),
            spelling(random, random.randint(3, 5)),
        )
        barred = random.sample(NAMES, random.randint(0, 2))
        axioms = [first, "![X]: (in(X) => item(X))", *(f'~in("{name}")' for name in barred)]
        text = "".join(f"fof(a,axiom,{axiom})." for axiom in axioms) + f"fof(g,conjecture,{second})."
        counts = [sum(bits) for bits in product((0, 1), repeat=len(NAMES) - len(barred)) if allows(sum(bits))]
        result = dbd.prove(text, tables={"item": list(NAMES)}, engine=engine)
        assert (result.is_decided, bool(result)) == (True, all(map(claims, counts))), text


@pytest.mark.parametrize(
    ("formula", "is_count"),
    [
        ("?[A,B,C,S,T,U]: (p(A,S) & p(B,T) & p(C,U) & $distinct(A,B,C))", True),
        ("![D,A,B,C]: ((p(A,D) & p(B,D) & p(C,D)) => (A = B | A = C | B = C))", True),
        ("?[A,B,C]: (q(A) & q(B) & q(C) & A != B & B != C)", False),
        ("?[A,B,C]: (q(A) & q(B) & r(C) & $distinct(A,B,C))", False),
        ("?[A,B,C]: (q(A) & q(B) & q(C) & p(A,B) & $distinct(A,B,C))", False),
        ("?[A,B,C,S,T]: (p(A,S) & p(B,S) & p(C,T) & $distinct(A,B,C))", False),
        ("?[A,B]: (q(A) & ![X]: (r(X) => (X = A | X = B)))", False),
        ("?[A,B]: ![X]: (p(X,A) => (X = A | X = B))", False),
    ],
)
def test_near_misses(formula, is_count):
    assert spells_count(parse_formula(formula, Signature())) == is_count


def test_a_count_over_a_table_is_a_query():
    own = [f"W{n}" for n in range(12)]
    claim = f"?[R]: ?[{','.join(own)}]: ($distinct({','.join(own)}) & {' & '.join(f'has({w},R)' for w in own)})"
    rows = [(f"u{n}", f"r{size}") for size in (11, 12, 30) for n in range(size)]
    result = dbd.prove(f"fof(q,question,{claim}).", tables={"has": rows}, time_limit=20)
    assert (sorted(result.rows), result.has_all_answers) == ([("r12",), ("r30",)], True)


def test_the_model_of_a_count_is_checked(tmp_path):
    problem, model = tmp_path / "p.p", tmp_path / "p.s"
    problem.write_text(
        'fof(t,axiom,![X]: (item(X) <=> (X = "a" | X = "b" | X = "c" | X = "d"))). fof(n,axiom,~in("d")).'
        "fof(a,axiom,?[A,B,C]: (item(A) & item(B) & item(C) & in(A) & in(B) & in(C) & $distinct(A,B,C)))."
    )
    model.write_text(run_dbd("--engine", "linear", "--proof", problem).stdout)
    assert run_dbd("check", problem, model).stdout.startswith("% verified")
