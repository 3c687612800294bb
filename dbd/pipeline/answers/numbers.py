"""Certain answers where there are numbers or counts: by evaluation, or else from the tuples that a model has."""

from __future__ import annotations

from array import array
from collections.abc import Generator
from itertools import chain

from dbd.analysis.numbers.theories import Theories
from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.question import Question
from dbd.analysis.task import Task
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.engines.outcome import Finding, Verdict
from dbd.logic.formulas import FALSE, And, Exists, Forall, Implies, OneOf, Rows, each_row
from dbd.pipeline.result import Ending
from dbd.pipeline.turns import Turns

MOST_CANDIDATES = 1_000_000


def evaluated(
    task: Task, theories: Theories, question: Question, limit: int | None
) -> Generator[Rows, None, Ending | None]:
    """None if the question is not one of known symbols."""
    while True:
        theory = theories.computing
        body = theory.prepared(question.body)
        if not (theory.is_exact and theory.is_known(body)) or (theory.constants.unknowns and not task.has_numbers):
            return None
        try:
            rows = theory.database.query(body, (), question.variables).rows(limit=None if limit is None else limit + 1)
            break
        except UnboundError:
            return None
        except UnspecifiedError as error:
            if not theories.reopen(error.function):
                return None
    yield rows
    if not theory.axioms:
        return Ending.COMPLETE
    verdict = _without_conjecture(task, question)
    return (
        Ending.GAVE_UP
        if not verdict
        else Ending.COMPLETE
        if verdict.outcome.finding is Finding.SATISFIED
        else Ending.CONTRADICTORY
    )


def _without_conjecture(task: Task, question: Question) -> Verdict | None:
    """The false conjecture mentions the question, so that a model can answer it."""
    return Turns(task.asking(And((Exists(question.variables, question.body), FALSE)))).run()


def narrowed(task: Task, question: Question) -> Generator[Rows, None, Ending]:
    """Each countermodel to "all of these" leaves fewer, until that is a theorem."""
    verdict, rows, variables = _without_conjecture(task, question), None, question.variables
    if verdict and verdict.outcome.finding is not Finding.SATISFIED:
        return Ending.CONTRADICTORY
    while verdict and verdict.outcome.finding is Finding.SATISFIED:
        valuation = verdict.outcome.evidence() if verdict.outcome.evidence else None
        assert isinstance(valuation, Valuation)
        if (fewer := _true_in(valuation, question, rows)) is None or (rows is not None and len(fewer) == len(rows)):
            return Ending.GAVE_UP
        if not (rows := fewer):
            return Ending.COMPLETE
        verdict = Turns(task.asking(Forall(variables, Implies(OneOf(variables, rows), question.body)))).run()
    if not verdict or rows is None:
        return Ending.GAVE_UP
    yield rows
    return Ending.COMPLETE


def _true_in(valuation: Valuation, question: Question, among: Rows | None) -> Rows | None:
    """The tuples of names, or of those given; None if they cannot be listed."""
    variables = question.variables
    body = valuation.theory.prepared(question.body if among is None else And((OneOf(variables, among), question.body)))
    try:
        rows = valuation.database([body]).query(body, (), variables).rows(limit=MOST_CANDIDATES)
    except (UnboundError, UnspecifiedError):
        return None
    unnamed = set(chain.from_iterable(valuation.unnamed.values()))
    named = array("i", chain.from_iterable(row for row in each_row(rows, len(variables)) if unnamed.isdisjoint(row)))
    return named if len(rows) < MOST_CANDIDATES * len(variables) else None
