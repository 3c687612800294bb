"""Joins that change their order when it proves far dearer than was estimated, as skewed data makes it.

The orders that start from other goals then each get a little work, and the one whose outer scan is set to end first
gets much more. The allowances double, so a wrong pick costs a constant factor. All orders add to the same heads.
"""

from __future__ import annotations

from collections.abc import Callable

from dbd.datalog._join import Clock, Plan, WorkLimitError
from dbd.datalog.ordering import Order

OVERRUN = 8  # times the estimate
LEAST_WORK = 2_000_000  # rows; less is not worth more planning
RIVALS_SHARE = 4  # together they get so many times less than the leader


class Race:
    """`rivals` gives the other orders, and `plan` makes a plan of any."""

    def __init__(
        self, first: Order, rivals: Callable[[], list[Order]], plan: Callable[[Order], Plan], clock: Clock
    ) -> None:
        self._first = first
        self._rivals = rivals
        self._plan = plan
        self._clock = clock
        self._spent: dict[Plan, int] = {}
        self._allowance = int(min(LEAST_WORK + OVERRUN * first.work, 1e17))
        self._has_rivals = False

    def run(self) -> bool:
        """Like `Plan.run`. After an interruption, another call goes on."""
        self._spent = self._spent or {self._plan(self._first): 0}
        while True:
            leader = min(self._spent, key=lambda plan: self._spent[plan] / max(plan.progress, 1e-9))
            if (is_whole := self._attempt(leader, self._allowance)) is not None:
                return is_whole
            if not self._has_rivals:
                self._spent |= dict.fromkeys(map(self._plan, self._rivals()), 1)
                self._has_rivals = True
            share = self._allowance // (RIVALS_SHARE * len(self._spent))
            for plan in self._spent:
                if plan is not leader and (is_whole := self._attempt(plan, share)) is not None:
                    return is_whole
            self._allowance = min(2 * self._allowance + 1, 1 << 60)

    def _attempt(self, plan: Plan, work: int) -> bool | None:
        clock = self._clock
        outer, before = clock.limit, clock.ticks
        clock.limit = min(outer, before + work)
        try:
            return plan.resume()
        except WorkLimitError:
            if clock.ticks > outer:
                raise
            return None
        finally:
            clock.limit = outer
            self._spent[plan] += clock.ticks - before
