"""Running one engine alone, with its own evidence put through the checker."""

import doctest
from pathlib import Path

from dbd.certify.solution import solution_text
from dbd.checker.results import Judgement
from dbd.checker.solution import Text, check_solution
from dbd.deadline import Deadline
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
    turns = prepare(parse_problem(text, "problem.p"), Deadline(60), engine, wants_evidence=True)
    turns.task.depth = depth
    verdict = turns.run()
    if verdict and verdict.outcome.evidence:
        solution = f"% SZS status {verdict.status} for problem\n{solution_text(verdict, 'problem')}"
        result = check_solution(Text(text.encode(), "problem.p"), Text(solution.encode(), "solution"), Deadline(60))
        assert result.judgement is Judgement.VERIFIED, f"{result.reason}\n{text}\n{solution}"
    return verdict


def checked_status(text, engine, depth=None):
    verdict = checked_verdict(text, engine, depth)
    return verdict.status if verdict else "GaveUp"


def check_examples_in_docs(page, monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, attempted = doctest.testfile(f"docs/{page}.md", module_relative=False)
    assert failed == 0 < attempted
