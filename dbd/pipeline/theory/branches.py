"""Copies of a store's axioms as problems with numbers, which share their constants, tables and indexes."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.datalog.numbers.stock import Stock
from dbd.logic.deadline import Deadline
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import Problem, TypedProblem
from dbd.logic.signature import Signature

if TYPE_CHECKING:
    from dbd.pipeline.theory.live import LivePlan
    from dbd.pipeline.theory.queries import Form


class Branches:
    """Numerals and the constants of queries join the names of the `trunk`."""

    def __init__(self, trunk: Problem, path: str, stock: Stock | None = None) -> None:
        self._trunk = trunk
        self._path = path
        self.stock = stock or Stock(trunk.signature.names)
        self.forget_tasks()

    def forget_tasks(self) -> None:
        """The trunk has other axioms."""
        self.plans: dict[Form, LivePlan] = {}
        self._first_task: Task | None = None
        self._own_arrays: set[int] = set()

    def branch(self) -> Problem:
        """To be changed at will."""
        old, signature = self._trunk.signature, Signature()
        signature.names, signature.introduced = old.names, old.introduced
        signature.predicates, signature.functions = dict(old.predicates), dict(old.functions)
        problem = self._trunk.copied(signature)
        problem.typed = problem.typed or TypedProblem(problem, [], {self._path: b""})
        problem.typed.has_numbers = True
        return problem

    def task(self, problem: Problem, deadline: Deadline) -> Task:
        first = self._first_task
        task = Task(problem, deadline, splits=first.splits if first else None)
        if first is None:
            self._own_arrays = {id(table.rows) for each in task.sentences for table in each.vocabulary.tables}
        self.stock.keep(self._own_arrays)
        task.stock, self._first_task = self.stock, first or task
        return task
