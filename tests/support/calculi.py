"""Running one engine alone, with its own evidence put through the checker."""

import doctest
from contextlib import suppress
from pathlib import Path

from evidence import checked
from oracles import z3_has_model
from proving import MODELLED
from steps import check_steps, tree_of

from dbd.analysis.task import Task
from dbd.engines.protocol import Settings
from dbd.engines.registry import engine_named
from dbd.evidence.certify.refutation import with_lemmas
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.budget import STEP
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step, UnderivableError
from dbd.pipeline.evidence import solution_for
from dbd.pipeline.turns import Turns

ROOT = Path(__file__).parents[2]


def example(name):
    return (ROOT / "problems" / f"{name}.p").read_text()


def fof(*axioms, conjecture=None):
    lines = [f"fof(a{number}, axiom, {axiom})." for number, axiom in enumerate(axioms)]
    return "\n".join([*lines, f"fof(goal, conjecture, {conjecture})." if conjecture else ""])


def checked_verdict(text, engine, depth=None):
    """The engine's verdict, or None. Fails unless the checker verifies the evidence that comes with it."""
    task = Task(parse_problem(text, "toy.p"), Deadline(60), wants_evidence=True)
    verdict = Turns(task, engine, Settings(depth)).run()
    if verdict and verdict.outcome.evidence and not _is_judged_by_z3(verdict):
        solution = f"% SZS status {verdict.status} for problem\n{solution_for(verdict, 'problem')}"
        judgement = checked(text, solution)
        assert judgement.startswith("verified"), f"{judgement}\n{text}\n{solution}"
    return verdict


def _is_judged_by_z3(verdict):
    """Z3 checks a refutation with a lemma that has no derivation, for which another engine's would be printed."""
    last, task = verdict.outcome.evidence(), verdict.task
    with suppress(UnderivableError):
        if not isinstance(last, Step) or with_lemmas(last, task):
            return False
    names = task.problem.signature.names
    assert check_steps(last, names, [tree_of(sentence.formula, names) for sentence in task.sentences])
    return True


def checked_status(text, engine, depth=None):
    verdict = checked_verdict(text, engine, depth)
    return verdict.status if verdict else "GaveUp"


def check_examples_in_docs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(f"docs/internals/{page}.md", module_relative=False)
    assert failed == 0 < attempted


def interrupted_outcome(text, engine):
    """The outcome when each turn is only one step longer than the last, and the number of turns."""
    engine = engine_named(engine)(Task(parse_problem(text), Deadline()))
    for calls in range(1, 1000):
        if outcome := engine.run(calls * STEP):
            return outcome, calls
    raise AssertionError("the engine makes no progress")


def agrees_with_z3(case, status):
    sentences = case.premises if status == "ContradictoryAxioms" else case.sentences
    return z3_has_model(sentences, 200) in (None, status in MODELLED)
