"""Running one engine alone, with its own evidence put through the checker."""

import doctest
from contextlib import suppress
from importlib import import_module
from itertools import count
from pathlib import Path

from evidence import checked
from oracles import z3_has_model
from proving import MODELLED
from steps import check_steps, tree_of

from dbd.certify.grounds import UnderivableError
from dbd.certify.refutation import with_lemmas
from dbd.certify.solution import solution_text
from dbd.deadline import Deadline, OutOfTimeError
from dbd.logic.derivation import Step
from dbd.prover.engines import ENGINES
from dbd.prover.turns import prepare
from dbd.tptp.reader import parse_problem

ROOT = Path(__file__).parents[2]


def example(name):
    return (ROOT / "problems" / f"{name}.p").read_text()


def fof(*axioms, conjecture=None):
    lines = [f"fof(a{number}, axiom, {axiom})." for number, axiom in enumerate(axioms)]
    return "\n".join([*lines, f"fof(goal, conjecture, {conjecture})." if conjecture else ""])


def checked_verdict(text, engine, depth=None):
    """The engine's verdict, or None. Fails unless the checker verifies the evidence that comes with it."""
    turns = prepare(parse_problem(text, "toy.p"), Deadline(60), engine, wants_evidence=True)
    turns.task.depth = depth
    verdict = turns.run()
    if verdict and verdict.outcome.evidence and not _is_judged_by_z3(verdict):
        solution = f"% SZS status {verdict.status} for problem\n{solution_text(verdict, 'problem')}"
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
    failed, attempted = doctest.testfile(f"docs/{page}.md", module_relative=False)
    assert failed == 0 < attempted


def interrupted_outcome(text, engine, monkeypatch):
    """The outcome when each call may look at the clock only once more than the last, and the number of calls."""
    task, solve, clock = prepare(parse_problem(text), Deadline()).task, import_module(ENGINES[engine]).solve, count()
    monkeypatch.setattr("dbd.deadline.monotonic", lambda: next(clock))
    for calls in range(1, 1000):
        task.deadline.at = next(clock) + calls
        with suppress(OutOfTimeError):
            return solve(task, task.deadline), calls
    raise AssertionError("the engine makes no progress")


def agrees_with_z3(case, status):
    sentences = case.premises if status == "ContradictoryAxioms" else case.sentences
    return z3_has_model(sentences, 200) in (None, status in MODELLED)
