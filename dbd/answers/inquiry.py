"""Further conjectures about axioms that have been analysed already."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from functools import cached_property

from dbd.deadline import Deadline
from dbd.definitions.split import Split
from dbd.logic.formulas import Formula
from dbd.logic.problem import Statement
from dbd.prover.turns import Turns, Verdict
from dbd.task import Task


class Inquiry(Task):
    """The axioms of `base` and its analyses of them, with another conjecture over the same constants, or none.

    It shares the moving deadline of `base`, so it must run inside `limited`.
    """

    def __init__(self, base: Task, conjecture: Formula | None, wants_evidence: bool = False) -> None:
        cached = [name for name, member in vars(Task).items() if isinstance(member, cached_property)]
        vars(self).update({name: value for name, value in vars(base).items() if name not in cached})
        self._base = base
        self.problem = copy(base.problem)
        self.problem.conjectures = [Statement("query", "conjecture", conjecture)] if conjecture else []
        self.wants_evidence = wants_evidence
        self.memo = {}

    @cached_property
    def stated(self) -> Split:
        return self._base.stated

    @cached_property
    def with_unique_names(self) -> Split | None:
        return self._base.with_unique_names

    @cached_property
    def herbrand(self) -> Split | None:
        return self._base.herbrand

    @cached_property
    def without_names(self) -> Split:
        return self._base.without_names


@contextmanager
def limited(task: Task, deadline: Deadline) -> Iterator[None]:
    """Have the task's engines, and those of inquiries made meanwhile, stop at this deadline in place of its own."""
    final, at = task.final_deadline, task.deadline.at
    task.final_deadline, task.deadline.at = deadline, deadline.at
    try:
        yield
    finally:
        task.final_deadline, task.deadline.at = final, at


def decide(task: Task, conjecture: Formula, deadline: Deadline) -> Verdict | None:
    """None if every engine gives up. Raises OutOfTimeError."""
    with limited(task, deadline):
        return Turns(Inquiry(task, conjecture), None).run()
