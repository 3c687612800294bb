"""Every strategy against Z3 and enumeration, on seeded random problems."""

import random

import pytest
from clause_sets import definitions, equations, propositions, random_clauses, tables_and_clauses
from evidence import checked
from oracles import has_model_up_to, z3_has_model
from proving import task_of
from steps import check_steps
from strategies import random_strategy
from theories import KINDS, VARIABLES, Maker, complete_theory, mixed_theory, seeds
from trees import Case, objects_differ
from typed_theories import TypedCase

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Verdict
from dbd.engines.saturation import relevance, streams, taxonomies
from dbd.engines.saturation.engine import Runs
from dbd.engines.saturation.options import INCOMPLETE, LOSSY, Reading, Strategy, read_strategy
from dbd.engines.saturation.strategy import PORTFOLIO
from dbd.evidence.certify.solution import solution_text
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.budget import MILLISECOND
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE
from dbd.pipeline.evidence import solution_for

WORK = 15 * MILLISECOND
SAFE = {name: Strategy._field_defaults[name] for name in (*INCOMPLETE, *LOSSY) if name != "reading"}


def saturate(case, rng, **options):
    task = task_of(case.text)
    return task, Runs(task).start(random_strategy(rng)._replace(**options)).advance(WORK)


def has_model(sentences):
    answer = z3_has_model(sentences, 300)
    return True if answer is None and has_model_up_to(sentences, 2) else answer


def agrees(case, seed):
    """Whether some run reached a verdict that the oracle could confirm. A wrong verdict or step fails."""
    rng = random.Random(seed)
    expected, confirmed, is_checked = has_model(case.sentences), False, False
    for options in {}, {}, {**SAFE, "reading": Reading.THEORY}:  # the last can always reach a verdict
        task, outcome = saturate(case, rng, **options)
        if outcome is None or outcome.finding is Finding.UNKNOWN:
            continue
        assert expected in (None, outcome.finding is Finding.SATISFIED), f"seed {seed}\n{case.text}"
        confirmed = expected is not None
        if outcome.finding is Finding.SATISFIED or is_checked:
            continue
        last, is_checked = outcome.evidence(), True
        assert last.formula == FALSE
        uses_conjecture = any(step.status == "cth" for step in last.ancestry())
        assert not (uses_conjecture and outcome.finding is Finding.AXIOMS_REFUTED)
        if task.split is task.splits.stated:
            check_steps(last, task.problem.signature.names, [*case.axioms, objects_differ(case.sentences)])
    return confirmed


def complete(seed):
    return complete_theory(seed, KINDS[seed % len(KINDS)])[0]


@pytest.mark.parametrize(
    ("make", "count"),
    [(mixed_theory, 150), (tables_and_clauses, 60), (equations, 50), (propositions, 6), (complete, 48)],
)
def test_verdicts_and_steps_agree_with_the_oracles(make, count, monkeypatch):
    monkeypatch.setattr(streams, "FIRST_BATCH", 1)  # so that even these small tables are streamed or deferred
    monkeypatch.setattr(relevance, "FEW_ITEMS", 0)
    results = [agrees(make(seed), seed) for seed in seeds(count)]
    print(f"{sum(results)} of {len(results)} confirmed")
    assert sum(results) >= 0.8 * len(results)


def judgement(case, task, outcome, evidence=None):
    verdict = Verdict(task, "ctr", outcome)
    text = solution_text(verdict, evidence, "toy") if evidence else solution_for(verdict, "toy")
    return checked(case.text, f"% SZS status {verdict.status} for toy\n{text}")


@pytest.mark.parametrize("make", [definitions, equations])
def test_the_checker_accepts_the_saturated_sets_and_proofs_of_any_strategy(make):
    judgements, removed = [], 0
    for seed in seeds(120):
        case = make(seed)
        task, outcome = saturate(case, random.Random(seed), reading=Reading.PLAIN)
        if outcome and outcome.finding is not Finding.UNKNOWN:
            assert has_model(case.sentences) in (None, outcome.finding is Finding.SATISFIED), f"seed {seed}"
            evidence = outcome.evidence()
            removed += len(getattr(evidence, "removed", ()))
            judgements.append(judgement(case, task, outcome, evidence))
            assert judgements[-1].startswith("verified"), f"seed {seed}\n{case.text}"
    assert removed > 20 and {"saturated" in each for each in judgements} == {True, False}


def test_runs_with_sorts_refute_only_what_has_no_model():
    proofs = 0
    for seed in seeds(120):
        case = TypedCase(seed)
        task, outcome = saturate(case, random.Random(seed), reading=Reading.SORTS)
        if outcome and outcome.finding in (Finding.REFUTED, Finding.AXIOMS_REFUTED):
            proofs += hasattr(outcome.evidence(), "declarations")
            assert judgement(case, task, outcome).startswith("verified"), f"seed {seed}\n{case.text}"
    assert proofs >= 5


def test_only_the_stated_options_can_end_a_run_without_a_verdict(monkeypatch):
    """With those off, a run that ends has the right verdict; with an incomplete one on, it never claims a model."""
    monkeypatch.setattr(relevance, "FEW_ITEMS", 0)
    findings = set()
    for seed in seeds(60):
        case = definitions(seed)
        _, outcome = saturate(case, random.Random(seed), reading=Reading.THEORY, **SAFE)
        findings.add(outcome and outcome.finding)
        _, outcome = saturate(case, random.Random(seed), **{INCOMPLETE[seed % len(INCOMPLETE)]: True})
        assert not outcome or outcome.finding is not Finding.SATISFIED, seed
    assert findings - {None} == {Finding.REFUTED, Finding.SATISFIED}


def test_a_strategy_is_read_back_from_its_text():
    strategies = [random_strategy(random.Random(seed)) for seed in range(50)]
    assert [read_strategy(str(strategy)) for strategy in strategies] == strategies


def test_a_changed_translation_is_not_read_with_its_old_sorts():
    problem = parse_problem(
        "tff(s,type,s:$tType). tff(t,type,t:$tType). tff(p,type,p:(s*t)>$o)."
        "tff(a,axiom,![X:s,Y:t]: p(X,Y)). tff(g,conjecture,?[X:s,Y:t]: p(X,Y))."
    )
    assert Runs(Task(problem, Deadline())).inputs(Reading.SORTS).items.declarations
    problem.axioms.pop()
    assert Runs(Task(problem, Deadline())).inputs(Reading.SORTS).items.declarations is None


def test_instances_refute_function_free_clauses_that_have_no_model():
    refuted = 0
    for seed in seeds(80):
        maker = Maker(seed)
        maker.predicates = [("p", 1), ("q", 2), ("r", 2)]
        case = Case(random_clauses(maker, maker.rng.randint(8, 20), [2, 2, 3], equality=False))
        task = task_of(case.text)
        strategy = PORTFOLIO[3]._replace(instantiates=True, reading=Reading.PLAIN)
        outcome = Runs(task).start(strategy).advance(100 * WORK)
        assert (outcome.finding is Finding.REFUTED) == (has_model(case.sentences) is False), f"seed {seed}"
        if outcome.finding is Finding.REFUTED:
            refuted += 1
            assert judgement(case, task, outcome).startswith("verified"), f"seed {seed}"
    assert refuted > 10


def test_facts_read_as_tables_refute_just_what_has_no_model(monkeypatch):
    monkeypatch.setattr(taxonomies, "FEWEST_ROWS", 1)
    fired = 0
    for seed in seeds(100):
        maker = Maker(seed)
        rng = maker.rng
        maker.predicates, maker.functions = [("q", 1), ("r", 2)], [("f", 1)] * (seed % 2)
        facts = [("atom", "e", rng.choices("abcd", k=2)) for _ in range(rng.randint(2, 6))]
        rules = random_clauses(maker, rng.randint(5, 12), [1, 2, 2], equality=seed % 7 == 0)
        for _, _, (_, literals) in rules:
            literals.append(("~", ("atom", "e", rng.choices([*VARIABLES[:3], "a", *[("f", "X")] * (seed % 2)], k=2))))
        case = Case(facts + rules)
        task, outcome = saturate(case, rng, reading=Reading.FACTS, **SAFE)
        if outcome and outcome.finding is Finding.REFUTED:
            fired += any(step.rule == "theory_resolution" for step in outcome.evidence().ancestry())
            assert judgement(case, task, outcome).startswith("verified"), f"seed {seed}\n{case.text}"
        elif outcome:
            assert has_model(case.sentences) is not False, f"seed {seed}\n{case.text}"
    assert fired > 10
