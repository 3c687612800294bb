"""Recursive rules, evaluated bottom-up and semi-naively.

For each goal on a growing relation, a rule has a plan in which that goal reads the rows of the last round, the
growing goals before it read older rows, and those after it read both. So no combination of rows is joined twice.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from dbd.datalog._join import Plan
from dbd.datalog._relation import Relation
from dbd.datalog._rounds import Action, Trigger, Variant, run_rounds
from dbd.datalog.goals import Goal, Head, Source
from dbd.datalog.instructions import NEW, OLD, OLD_AND_NEW
from dbd.datalog.views import Planner
from dbd.logic.accounts import Account
from dbd.logic.formulas import Rows
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.datalog.journal import Journal


def growing_source(arity: int) -> Source:
    """An empty relation for rules to add to and read."""
    return Source(Relation(arity), grows=True)


class Fixpoint:
    """Add all rules, then `run`; add rows to the growing relations and `run` again at will.

    A negative goal on a growing relation sees the rows that are there at the time. A rule falls silent when its
    first head reaches that relation's `limit`.
    """

    def __init__(self, planner: Planner, journal: Journal | None = None) -> None:
        self._planner = planner
        self._note = journal.note if journal else None
        self._triggers: dict[Relation, list[Trigger]] = {}
        self._pending: list[Trigger] = []

    def add_rule(self, heads: Sequence[Head], body: Sequence[Goal], account: Account | None = None) -> None:
        if account:
            account.count_rows_of(heads[0][0])
        growing = {goal: goal.source.relation for goal in body if goal.positive and goal.source and goal.source.grows}
        if not growing:
            self._pending.append(Action(_Once(self._planner, heads, body, account), heads[0][0]))
        relations = list(growing.values())
        for position, relation in enumerate(relations):
            needs = [(other, i < position) for i, other in enumerate(relations)]
            make_plan = partial(self._plan, heads, body, list(growing), position)
            self._watching(relation).append(Variant(make_plan, heads[0][0], needs, account))

    def add_action(self, act: Callable[[], None], head: Relation, reads: Source) -> None:
        """Call `act`, which may add to `head`, at first and whenever what it reads has grown."""
        self._pending.append(action := Action(act, head))
        if reads.grows:
            self._watching(reads.relation).append(action)

    def _watching(self, relation: Relation) -> list[Trigger]:
        if relation not in self._triggers:
            relation.begin_rounds()
        return self._triggers.setdefault(relation, [])

    def _plan(self, heads: Sequence[Head], body: Sequence[Goal], growing: list[Goal], position: int) -> Plan:
        goals = [goal for goal in body if goal not in growing]
        for i, goal in enumerate(growing):
            window = OLD if i < position else NEW if i == position else OLD_AND_NEW
            goals.append(Goal(goal.source, goal.arguments, True, window))
        return self._planner.plan(goals, (), heads)

    def run(self, until: Relation | None = None) -> None:
        """Derive until nothing is new, or `until` has a row. After an interruption, another call goes on from there."""
        run_rounds(self._triggers, self._pending, until, self._note)


class _Once:
    """A rule that reads nothing that grows. It is planned when its turn comes."""

    def __init__(self, planner: Planner, heads: Sequence[Head], body: Sequence[Goal], account: Account | None) -> None:
        self._plan = partial(planner.whole_join, body, heads)
        self._booking = partial(planner.booking, account)
        self._join: Callable[[], bool] | None = None

    def __call__(self) -> None:
        self._join = self._join or self._plan()
        with self._booking():
            self._join()


def transitive_closure(pairs: Rows, planner: Planner) -> Rows:
    step, path, fixpoint = Source(Relation(2, pairs)), growing_source(2), Fixpoint(planner)
    path.relation.add_rows(pairs)
    fixpoint.add_rule([(path.relation, ("X", "Z"))], [Goal(path, ("X", "Y")), Goal(step, ("Y", "Z"))])
    fixpoint.run()
    return path.relation.rows()
