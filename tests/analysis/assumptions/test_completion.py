"""Completion against naive bottom-up evaluation, and what it refuses."""

import random
from itertools import product

import pytest
from theories import seeds

from dbd.analysis.assumptions.closed_domain import close_domain
from dbd.analysis.assumptions.completion import complete_predicates
from dbd.formats.tables.loading import add_table
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError
from dbd.pipeline.turns import prepare

NAMES = ['"a"', '"b"', '"c"']
REACH = """fof(1, axiom, ![X,Y]: (edge(X,Y) => reach(X,Y))).
fof(2, axiom, ![X,Y,Z]: (reach(X,Z) <= (edge(X,Y) & reach(Y,Z)))).
"""
CYCLE = 'fof(e, axiom, edge("a","b") & edge("b","a") & edge("c","a")).\n'


def status(text, names, closed=False):
    problem = parse_problem(text)
    if closed:
        close_domain(problem)
    complete_predicates(problem, names)
    return prepare(problem, Deadline(20)).run().status


def random_program(rng, closed):
    """Three strata of two binary predicates each, as lists of rules: a head and signed atoms."""
    strata = []
    for level in range(3):
        own, lower = [f"p{2 * level}", f"p{2 * level + 1}"], [f"p{number}" for number in range(2 * level)]
        rules = [((name, *rng.choices(NAMES, k=2)), []) for name in own for _ in range(rng.randint(1, 3 - level))]
        for _ in range(rng.randrange(4)):
            terms = ["X", "Y", "Z", "X", "Y", rng.choice(NAMES)]
            body = [(True, (rng.choice(own + lower), *rng.choices(terms, k=2))) for _ in range(rng.randint(1, 2))]
            terms = terms if closed else [term for _, atom in body for term in atom[1:]]
            body += [(False, (rng.choice([*lower, "="]), *rng.choices(terms, k=2))) for _ in range(rng.randrange(2))]
            rules.append(((rng.choice(own), *rng.choices(terms, k=2)), body))
        if rng.random() < 0.3:  # transitivity, or a near miss
            ends = [pair[:: rng.choice([1, 1, 1, -1])] for pair in ("XZ", "XY", "YZ")]
            rules.append(((own[0], *ends[0]), [(True, (own[0], *pair)) for pair in ends[1:]]))
        strata.append(rules)
    return strata


def perfect_model(strata):
    true = {("=", name, name) for name in NAMES}
    for rules in strata:
        size = None
        while size != len(true):
            size = len(true)
            for (head, body), row in product(rules, product(NAMES, repeat=3)):
                value = dict(zip("XYZ", row, strict=True))
                if all((tuple(value.get(term, term) for term in atom) in true) == sign for sign, atom in body):
                    true.add(tuple(value.get(term, term) for term in head))
    return true


def literal(sign, atom):
    text = f"{atom[1]} = {atom[2]}" if atom[0] == "=" else f"{atom[0]}({atom[1]},{atom[2]})"
    return text if sign else f"~ {text}"


def rule_text(rng, head, body):
    conclusion, condition = literal(True, head), " & ".join(literal(*part) for part in body)
    if not body:
        return f"fof(fact, axiom, {conclusion})."
    spellings = [
        f"fof(rule, axiom, ![X,Y,Z]: (({condition}) => {conclusion})).",
        f"fof(rule, axiom, ![X,Y,Z]: ({conclusion} <= ({condition}))).",
    ]
    if all(sign or atom[0] == "=" for sign, atom in body):
        spellings.append(f"cnf(rule, axiom, {' | '.join([conclusion, *(literal(not s, a) for s, a in body)])}).")
    return rng.choice(spellings)


@pytest.mark.parametrize("closed", [False, True])
def test_the_completed_theory_has_just_the_perfect_model(closed):
    predicates = [f"p{number}" for number in range(6)]
    for seed in seeds(120):
        rng = random.Random(seed)
        strata = random_program(rng, closed)
        true = perfect_model(strata)
        claims = " & ".join(literal(atom in true, atom) for atom in product(predicates, NAMES, NAMES))
        text = "\n".join(rule_text(rng, *rule) for rules in strata for rule in rules)
        assert status(f"{text}\nfof(goal, conjecture, {claims}).", predicates, closed) == "Theorem", (seed, text)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        (f'{REACH}{CYCLE} fof(g, conjecture, ~reach("a","c") & reach("c","b")).', ["reach", "edge"], "Theorem"),
        (f'{REACH}{CYCLE} fof(c, axiom, ~reach("c","b")).', ["reach", "edge"], "Unsatisfiable"),
        (
            CYCLE + "fof(1, axiom, ![X,Y]: (r(X,Y) <=> (edge(X,Y) | ?[X1]: (edge(X,X1) & ?[X]: (X = X1 & r(X,Y))))))."
            'fof(g, conjecture, ~r("a","c") & r("c","b")).',
            ["r", "edge"],
            "Theorem",
        ),
        ("fof(1, axiom, p(a)). fof(g, conjecture, ~p(b)).", ["p"], "CounterSatisfiable"),
        ("fof(1, axiom, ~q => p). fof(g, conjecture, p & ~q).", ["p", "q"], "Theorem"),
        ("fof(1, axiom, p => q). fof(2, axiom, q => p). fof(g, conjecture, ~p & ~q).", ["p", "q"], "Theorem"),
        (
            "fof(1, axiom, p => q). fof(2, axiom, q => p). fof(3, axiom, p). fof(g, conjecture, q).",
            ["p", "q"],
            "Theorem",
        ),
        ("fof(1, axiom, r => (p & q)). fof(g, conjecture, (p <=> r) & (r => q)).", ["p"], "Theorem"),
        ("fof(1, axiom, ![X]: (q(X) => ![X]: p(X))). fof(2, axiom, q(a)). fof(g, conjecture, p(b)).", ["p"], "Theorem"),
        ("fof(1, axiom, ![X]: p(f(X))). fof(g, conjecture, p(a) => ?[X]: a = f(X)).", ["p"], "Theorem"),
        ("cnf(1, negated_conjecture, p(a)).", ["p"], "Unsatisfiable"),
        ("fof(1, axiom, p(a) & p(a,a)). fof(g, conjecture, ![X]: (p(X,X) => X = a)).", ["p/1"], "CounterSatisfiable"),
    ],
)
def test_verdicts(text, names, expected):
    assert status(text, names) == expected


@pytest.mark.parametrize(
    ("text", "names", "cause"),
    [
        (REACH + CYCLE, ["reach"], "<text>:1: .* rests on edge"),
        (REACH + "fof(e, axiom, edge(a,b)).", ["reach", "edge"], "--closed-domain"),
        (REACH + CYCLE + 'fof(k, axiom, reach(k,"a")).', ["reach", "edge"], "<text>:4: .* k may be equal"),
        (REACH + CYCLE + "fof(3, axiom, ![X]: reach(X,X)).", ["reach", "edge"], "X ranges over unnamed"),
        (CYCLE + "fof(1, axiom, ![X,Y]: ((edge(X,Y) & ~win(Y)) => win(X))).", ["win", "edge"], "not stratified"),
        ("fof(1, axiom, p <= ~q). fof(2, axiom, q <= ~p).", ["p", "q"], "not stratified"),
        ("fof(1, axiom, n(z)). fof(2, axiom, ![X]: (n(X) => n(s(X)))).", ["n"], "the function s"),
        ("fof(1, axiom, p <= q). fof(2, axiom, q <=> (p | r)).", ["p"], "recursive through q"),
        (REACH, ["raech"], "did you mean reach"),
    ],
)
def test_refusals_name_the_cause_and_leave_the_problem_alone(text, names, cause):
    problem = parse_problem(text)
    before = list(problem.axioms), list(problem.facts)
    with pytest.raises(ProblemError, match=cause):
        complete_predicates(problem, names)
    assert (problem.axioms, problem.facts) == before


def test_the_notes_say_what_is_assumed_and_what_is_no_rule():
    problem = parse_problem(REACH + 'fof(either, axiom, p | q). fof(3, axiom, p <= reach("a","b")).')
    add_table(problem, "edge", [("a", "b")])
    warning, fixpoint, completion = complete_predicates(problem, ["reach", "p"])
    assert "either (<text>:3) is no rule for p" in warning
    assert "reach is the least fixpoint" in fixpoint
    assert "p holds only where" in completion


def test_typed_rules_are_completed_within_their_sorts():
    text = """tff(1, type, n: $tType). tff(1, type, k: $tType). tff(1, type, a: n). tff(1, type, b: n).
    tff(1, type, c: k). tff(1, type, e: (n * n) > $o). tff(1, type, r: (n * n) > $o). tff(2, axiom, e(a,b)).
    tff(3, axiom, ![X: n]: r(X,X)). tff(4, axiom, ![X: n, Y: n, Z: n]: ((e(X,Y) & r(Y,Z)) => r(X,Z))).
    tff(g, conjecture, (![X: n]: r(a,X)) & ~r(b,a) & ![X: k]: X = c)."""
    assert status(text, ["e", "r"], closed=True) == "Theorem"


def test_guards_do_not_move_the_head_of_an_equivalence():
    text = """tff(1, type, n: $tType). tff(1, type, a: n). tff(1, type, p: (n * n) > $o). tff(1, type, q: n > $o).
    tff(2, axiom, q(a) & other(b)). tff(3, axiom, ![X: n]: (p(X,X) <=> q(X)))."""
    assert status(text, ["p"]) == "Satisfiable"
