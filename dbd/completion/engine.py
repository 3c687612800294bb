"""The engine that completes the theory and lets the datalog engine search the picks."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from dbd.completion.views import Bounds, Completion, TooLargeError
from dbd.deadline import Deadline
from dbd.grounding.engine import decider_of, model_by_grounding, refuted
from dbd.outcome import Finding, Outcome
from dbd.task import Task

LARGEST = Bounds(picks=60, views=5000, options=1_000_000)
# Completion evaluates top-down and stores nothing, so it beats grounding on much data with few disjunctions.
PROMISING = Bounds(picks=4, views=200, options=100)
FEW_COMBINATIONS = 100


def is_promising(task: Task) -> bool:
    completion = _prepare(task, PROMISING)
    return completion is not None and completion.combinations <= FEW_COMBINATIONS


def _prepare(task: Task, bounds: Bounds) -> Completion | None:
    """None unless the problem is decided over a fixed universe, and completes within these bounds."""
    if Completion not in task.memo:
        search = decider_of(task).decisive
        if search is None or search.universe.optional:
            return None
        with suppress(TooLargeError):
            task.memo[Completion] = Completion(search.rules, search.universe.database, bounds)
    return task.memo.get(Completion)


def solve(task: Task, deadline: Deadline) -> Outcome:
    completion = _prepare(task, LARGEST)
    if completion is None:
        return Outcome(Finding.UNKNOWN)
    deadline.check()
    statistics: dict[str, object] = {"combinations of picks": f"{completion.combinations:g}"}
    if completion.database.holds(completion.query):
        return Outcome(Finding.SATISFIED, partial(model_by_grounding, task), statistics)
    return refuted(task, statistics)
