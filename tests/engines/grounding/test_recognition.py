"""Each mechanism against Z3, on problems that are built to set it off, and on near misses."""

from collections import Counter
from functools import cache
from itertools import product

import mechanisms
import pytest
from agreement import is_model
from evidence import checked, solution_of
from oracles import z3_has_model
from proving import MODELLED
from theories import seeds

from dbd.analysis.definitions.theory import Inductive
from dbd.engines.grounding.chase import engine as chase
from dbd.engines.grounding.clauses import bounds
from dbd.engines.grounding.clauses.terms import InventingBounds
from dbd.engines.grounding.narrowing import closures, demand, inlining, splitting
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.solving import portfolio, solvers
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.pipeline.turns import prepare

AS_IF_LARGE = [
    (closures, "FEW_ELEMENTS", 0),
    (inlining, "WORTH_INLINING", 0),
    (splitting, "FEW_INSTANCES", 0),
    (demand, "WORTH_CONSTANTS", 0),
    (chase, "MOST_NULLS", 300),
    (chase, "MOST_ROUNDS", 20),
]
SETTINGS = {
    "at once": [],
    "by turns": [
        (portfolio, "FIRST_TRY", 0),
        (portfolio, "PASSES", 0),
        (portfolio, "FIRST_TURN", 10),
        (solvers, "MOST_PAIRS", 0),
        (solvers.Solver, "FIRST_CONFLICTS", 1),
        (demand, "FEW_ROWS", 1),
    ],
    "plain": [(portfolio, "FIRST_TRY", 0), (portfolio, "PASSES", 0), (portfolio, "MANNERS", portfolio.MANNERS[::-1])],
    "lazily": [(bounds, "MOST_INSTANCES", 3), (bounds, "FEWEST_INSTANCES", 1), (bounds, "INSTANCES_A_ROW", 0)],
}


@cache
def judged(kind, seed):
    case = getattr(mechanisms, kind)(seed)
    return case, z3_has_model(case.sentences, 150)


@pytest.fixture(autouse=True)
def as_if_large(monkeypatch):
    for change in AS_IF_LARGE:
        monkeypatch.setattr(*change)


def verdicts(kind, engine, count):
    """Each is right, and so is its model."""
    for seed in seeds(count):
        case, has_model = judged(kind, seed)
        turns = prepare(parse_problem(case.text), Deadline(30), engine)
        if verdict := turns.run():
            where = f"seed {seed}: {verdict.status}\n{case.text}"
            assert has_model in (None, verdict.status in MODELLED), where
            if verdict.status in MODELLED and len((model := verdict.outcome.evidence()).elements) < 12:
                assert is_model(model, turns.task.problem.signature, case), where
        yield verdict


def marks_of(search):
    for rule in search.stages[-1].rules:
        yield from [type(rule.constraint).__name__, rule.unites and "union", rule.is_lazy and "lazy"]
    yield (search.encoding.halved and "halved") or None


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize(
    ("kind", "marks"),
    [
        ("exclusion", ["AtMostOne"]),
        ("colouring", ["AtMostOne"]),
        ("subsets", ["AtMostOne"]),
        ("orders", ["Acyclic", "union", "lazy"]),
        ("open_definitions", ["halved"]),
    ],
)
def test_grounding(kind, marks, setting, monkeypatch):
    for change in SETTINGS[setting]:
        monkeypatch.setattr(*change)
    seen, searches, solve = Counter(), [], Search.is_satisfiable
    monkeypatch.setattr(Search, "is_satisfiable", lambda search: searches.append(search) or solve(search))
    count = 400 if kind == "orders" else 150
    for verdict in verdicts(kind, "sat", count):
        seen.update({verdict and verdict.status, *(mark for search in searches for mark in marks_of(search))})
        searches.clear()
    for mark in (*marks, "Satisfiable", "Unsatisfiable"):
        assert 0 < seen[mark] < len(seeds(count)), seen


def test_grounding_over_terms(monkeypatch):
    seen, terms, solve = Counter(), [], InventingBounds.find_certain
    monkeypatch.setattr(InventingBounds, "find_certain", lambda own: terms.append(own) or solve(own))
    for verdict in verdicts("disjunctive", "sat", 500):
        seen[verdict and verdict.status, bool(terms)] += 1
        terms.clear()
    assert min(seen[None, False], seen["Theorem", True], seen["CounterSatisfiable", True]) > 2, seen


def test_recursive_biconditionals():
    seen = Counter()
    for verdict in verdicts("recursion", "datalog", 400):
        definitions = verdict.task.splits.stated.theory.definitions.values() if verdict else ()
        seen.update((known.predicate.arity, verdict.status) for known in definitions if isinstance(known, Inductive))
        seen[None] += verdict is None
    assert min(seen[case] for case in [None, *product([1, 2], ["Theorem", "CounterSatisfiable"])]) > 5, seen


def test_the_chase():
    seen = Counter(
        verdict and (verdict.status, verdict.outcome.statistics["invented elements"] > 0)
        for verdict in verdicts("existential", "chase", 600)
    )
    assert len(seen) == 5, seen
    assert min(seen.values()) > 2, seen


@pytest.mark.parametrize(
    ("kind", "engine"),
    [
        ("exclusion", "sat"),
        ("orders", "sat"),
        ("open_definitions", "sat"),
        ("recursion", None),
        ("existential", "chase"),
    ],
)
def test_the_checker_accepts_the_evidence(kind, engine):
    results = []
    for seed in seeds(30):
        case, has_model = judged(kind, seed)
        if has_model is not None and (solution := solution_of(case.text, engine)):
            results.append(checked(case.text, solution))
            assert results[-1].startswith("verified"), f"seed {seed}\n{case.text}\n{solution}"
    assert len(results) > 10
