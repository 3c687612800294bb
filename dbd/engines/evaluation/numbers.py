"""Entailment as query evaluation, for a problem with numbers or counts."""

from __future__ import annotations

from contextlib import nullcontext

from dbd.analysis.numbers.theories import Theories
from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.task import Task
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.engines.numeric import satisfied_by
from dbd.engines.outcome import Finding, Outcome
from dbd.logic.arithmetic import OPERATIONS
from dbd.logic.compounds import holding
from dbd.logic.formulas import Formula, equation


def evaluate_numbers(task: Task, theories: Theories) -> Outcome:
    while True:
        try:
            with task.budget.uninterrupted() if task.has_numbers and task.is_large else nullcontext():
                return _evaluate(task, theories)
        except UnspecifiedError as error:
            if not theories.reopen(error.function):
                return Outcome(Finding.UNKNOWN)
        except UnboundError:
            return Outcome(Finding.UNKNOWN)


def _evaluate(task: Task, theories: Theories) -> Outcome:
    theory, is_everything = theories.computing, True
    database = theory.database

    def truth(sentence: Formula) -> bool | None:
        if not theory.is_known(sentence) or database.obstacle(sentence, (), ()):
            return None
        try:
            return database.holds(sentence)
        except UnspecifiedError as error:
            if error.function not in OPERATIONS:
                raise
            return None

    for sentence in (*theory.axioms, *([] if theory.goal is None else [theory.goal])):
        value = truth(sentence)
        if value is False:
            finding = Finding.REFUTED if sentence is theory.goal else Finding.AXIOMS_REFUTED
            return Outcome(
                finding if theory.is_exact else Finding.UNKNOWN, None, {"rows visited": database.planner.clock.ticks}
            )
        is_everything &= value is True
    objective = theory.objective
    if not is_everything or (objective is not None and not (theory.is_known(holding(objective)) and theory.is_exact)):
        return Outcome(Finding.UNKNOWN)
    valuation = Valuation(theory)
    if objective is not None:
        result = f"Value':{theory.sorts.of(objective)}"
        (constant,) = database.query(equation(result, objective), (), (result,)).rows()
        theories.offer(theory.numerals.number(constant), valuation)
    return satisfied_by(task, valuation, {"rows visited": database.planner.clock.ticks})
