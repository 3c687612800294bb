"""The engine that completes the theory and lets the datalog engine search the picks."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from dbd.completion.views import Completion, TooLargeError
from dbd.deadline import Deadline
from dbd.grounding.engine import decider_of, model_by_grounding, refuted
from dbd.outcome import Finding, Outcome
from dbd.task import Task

MOST_PICKS = 60
MOST_VIEWS = 5000


def prepare_completion(task: Task, most_picks: int, most_views: int) -> Completion | None:
    """None unless the problem is decided over a fixed universe, and completes within these bounds."""
    if Completion not in task.memo:
        search = decider_of(task).decisive
        if search is None or search.universe.optional:
            return None
        with suppress(TooLargeError):
            task.memo[Completion] = Completion(search.rules, search.universe.database, most_picks, most_views)
    return task.memo.get(Completion)


def solve(task: Task, deadline: Deadline) -> Outcome:
    completion = prepare_completion(task, MOST_PICKS, MOST_VIEWS)
    if completion is None:
        return Outcome(Finding.UNKNOWN)
    deadline.check()
    statistics: dict[str, object] = {"combinations of picks": f"{completion.combinations:g}"}
    if completion.database.holds(completion.query):
        return Outcome(Finding.SATISFIED, partial(model_by_grounding, task), statistics)
    return refuted(task, statistics)
