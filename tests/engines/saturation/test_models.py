"""The models engine against enumeration and Z3."""

import pytest
from agreement import is_model
from clause_sets import definitions, equations, random_clauses
from oracles import has_model_up_to, z3_has_model
from proving import status_of, task_of
from theories import Maker, mixed_theory, seeds
from trees import Case

from dbd.engines.outcome import Finding
from dbd.engines.saturation import sizes
from dbd.engines.saturation.models import Models
from dbd.logic.budget import MILLISECOND


@pytest.mark.parametrize("make", [definitions, equations, mixed_theory])
def test_each_model_is_one_and_no_small_one_is_missed(make):
    found = 0
    for seed in seeds(60):
        case = make(seed)
        task = task_of(case.text)
        outcome = Models(task).run(30 * MILLISECOND)
        if outcome and outcome.finding is Finding.SATISFIED:
            found += 1
            assert is_model(outcome.evidence(), task.problem.signature, case), f"seed {seed}\n{case.text}"
        else:
            assert not has_model_up_to(case.sentences, 2), f"seed {seed}\n{case.text}"
    assert found > 10


def test_function_free_clauses_get_a_model_just_if_they_have_one():
    answers = set()
    for seed in seeds(60):
        maker = Maker(seed)
        maker.predicates = [("p", 1), ("q", 2), ("r", 2)]
        case = Case(random_clauses(maker, maker.rng.randint(6, 16), [1, 2, 2, 3], equality=seed % 3 == 0))
        task = task_of(case.text)
        outcome = Models(task).run()
        answers.add(has_model := outcome.finding is Finding.SATISFIED)
        assert z3_has_model(case.sentences) in (None, has_model), f"seed {seed}"
        assert not has_model or is_model(outcome.evidence(), task.problem.signature, case), f"seed {seed}"
    assert answers == {True, False}


def chain(length):
    """An injective function whose first terms differ, and whose cycle closes only after them."""
    terms = ["f(" * count + "a" + ")" * count for count in range(1, length)]
    return "cnf(i,axiom,g(f(X)) = X)." + "".join(f"cnf(d,axiom,{term} != a)." for term in terms)


@pytest.mark.parametrize("length", [2, 3, 5, 8])
def test_breaking_symmetry_keeps_a_smallest_model(length, monkeypatch):
    monkeypatch.setattr(sizes, "FIRST_PATIENCE", 10_000 * MILLISECOND)
    assert Models(task_of(chain(length))).run().statistics == {"elements": length}


def test_a_sort_that_cannot_be_padded_is_as_large_as_the_domain():
    two = "cnf(t,axiom,X = a | X = b)."
    three = "cnf(p,axiom,p(c)). cnf(q,axiom,q(d)). cnf(r,axiom,r(e))."
    apart = "cnf(a,axiom,~p(X) | ~q(X)). cnf(b,axiom,~p(X) | ~r(X))."
    assert status_of(two + three + apart, "models") == "Satisfiable"
    assert status_of(two + three + apart + "cnf(c,axiom,~q(X) | ~r(X)).", "models") == "GaveUp"
