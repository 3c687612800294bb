"""The explanation of a verdict, with the engines at its service."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Verdict
from dbd.evidence.explain.reasons import Prover, Reasons
from dbd.evidence.explain.report import Node
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.problem import Problem
from dbd.pipeline.evidence import complete_evidence
from dbd.pipeline.turns import Turns

TRIAL_WORK, TIMES_THE_VERDICT = 200 * MILLISECOND, 2


def answer_section(verdict: Verdict, room: int) -> Node:
    budget, work = verdict.task.budget, TRIAL_WORK + TIMES_THE_VERDICT * verdict.task.budget.spent

    def refutes(problem: Problem) -> bool | None:
        budget.spend(MILLISECOND + 100 * sum(map(len, problem.facts)))
        try:
            with budget.allowing(work):
                found = Turns(Task(problem, budget)).run()
        except OutOfWorkError:
            return None
        return None if found is None else found.outcome.finding is not Finding.SATISFIED

    return Reasons(verdict, Prover(complete_evidence, refutes), room).section()
