import random
from itertools import product

import pytest
from oracles import z3_has_model
from proving import task_of
from theories import KINDS, Maker, complete_theory, mixed_theory, seeds
from trees import Case, constants_of, subformulas

from dbd.analysis.question import question_of
from dbd.logic.deadline import Deadline
from dbd.pipeline.answers.bisection import Bisection
from dbd.pipeline.answers.certain import Answers
from dbd.pipeline.result import Ending


def random_question(seed, axioms):
    maker = Maker(seed)
    atoms = [part for axiom in axioms for part in subformulas(axiom) if part[0] == "atom"]
    maker.predicates = sorted({(atom[1], len(atom[2])) for atom in atoms})
    maker.terms = constants_of(axioms) or ["a"]
    variables = ["X", "Y"][: random.Random(seed).choice([1, 1, 2])]
    return variables, maker.formula(variables, seed % 3, equality=seed % 4 == 0, rank=1)


def check(seed, axioms, search):
    variables, body = random_question(seed, axioms)
    case = Case(axioms, ("?", variables, body))
    task = task_of(case.text)
    with task.budget.until(Deadline(0.5)):
        rows, ending = search(task, question_of(task.problem.conjectures, True))
    found = [tuple(map(task.problem.signature.names.spelling, row)) for row in rows]
    tuples = list(product(constants_of(case.sentences), repeat=len(variables)))
    assert len(set(found)) == len(found), case.text
    assert set(found) <= set(tuples), case.text
    for row in tuples:
        instance = "?", variables, ("&", [*(("=", *pair) for pair in zip(variables, row, strict=True)), body])
        has_countermodel = z3_has_model([*case.premises, ("~", instance)], 200)
        if row in found or ending is Ending.CONTRADICTORY:
            assert has_countermodel is not True, (row, case.text)
        elif ending is Ending.COMPLETE:
            assert has_countermodel is not False, (row, case.text)
    return bool(found) and ending is Ending.COMPLETE


def by_any_means(task, question):
    answers = Answers(task, question)
    return list(answers), answers.ending


def by_bisection(task, question):
    bisection = Bisection(task, question)
    rows = list(bisection.answers(None))
    return rows, Ending.CONTRADICTORY if bisection.is_contradictory else Ending.COMPLETE


@pytest.mark.parametrize("kind", KINDS)
def test_complete_theories(kind):
    assert sum(check(seed, complete_theory(seed, kind)[0].axioms, by_any_means) for seed in seeds(20)) >= 3


def test_mixed_theories():
    assert sum(check(seed, mixed_theory(seed).axioms, by_any_means) for seed in seeds(80)) >= 10


def test_bisection_alone():
    assert sum(check(seed, complete_theory(seed, "unknowns")[0].axioms, by_bisection) for seed in seeds(20)) >= 3


@pytest.mark.parametrize(
    "settings",
    [
        {"narrowing.demand.WORTH_CONSTANTS": 0},
        {"clauses.bounds.MOST_INSTANCES": 2, "clauses.bounds.FEWEST_INSTANCES": 2, "clauses.bounds.INSTANCES_A_ROW": 0},
    ],
)
def test_the_ways_of_grounding_large_problems(settings, monkeypatch):
    for name, value in settings.items():
        monkeypatch.setattr(f"dbd.engines.grounding.{name}", value)
    assert sum(check(seed, mixed_theory(seed + 1000).axioms, by_any_means) for seed in seeds(50)) >= 5
