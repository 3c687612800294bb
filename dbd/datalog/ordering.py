"""Cost-based join order.

Greedy: tests as soon as their variables are bound, then the connected goal that multiplies the rows least. If
that order looks expensive, every goal is tried as the first, so planning takes time in proportion to the join.
The domain is joined only for a variable that nothing else binds.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from dbd.datalog.goals import Estimate, Goal, Source
from dbd.datalog.instructions import NEW
from dbd.logic.terms import Variable

CHEAP = 20_000.0  # rows that the kernel visits in about the time it takes to plan once more
HUGE = 1e30
MOST_FIRST_GOALS = 8


class Order:
    """Goals in the order of execution, with the rows expected after each, and the total work."""

    __slots__ = ("goals", "rows", "work")

    def __init__(self) -> None:
        self.goals: list[Goal] = []
        self.rows: list[float] = []
        self.work = 0.0


def choose_order(goals: Sequence[Goal], outputs: Sequence[Variable], search: Callable[[], Search]) -> Order:
    """An order that binds `outputs`. A goal on the newest rows of a relation comes first."""
    first = next((goal for goal in goals if goal.window == NEW), None)
    best = search().run(outputs, first)
    if first is None and best.work > CHEAP * (1 + len(goals)):
        return min([best, *rival_orders(goals, outputs, search, best)], key=lambda order: order.work)
    return best


def rival_orders(
    goals: Sequence[Goal], outputs: Sequence[Variable], search: Callable[[], Search], known: Order
) -> list[Order]:
    """Those that start from other goals."""
    starts = [g for g in goals if g.positive and g.source and g.variables and g.source.stands_alone][:MOST_FIRST_GOALS]
    orders = [search().run(outputs, start) for start in starts if len(starts) > 1]
    return [order for order in orders if order.goals != known.goals]


class Search:
    def __init__(self, goals: Sequence[Goal], inputs: Collection[Variable], domain: Source) -> None:
        self.domain = domain
        self.order = Order()
        self.rows = 1.0
        self.bound = set(inputs)
        self.waiting = dict.fromkeys(goals)
        self.connected: dict[Goal, None] = {}  # generators with a bound argument
        self.ready: list[Goal] = []
        self.keys: dict[tuple[Source, tuple[int, ...]], tuple[Estimate, float]] = {}
        self.uses: dict[Variable, list[Goal]] = {}
        for goal in goals:
            for variable in goal.variables:
                self.uses.setdefault(variable, []).append(goal)
            self._classify(goal)

    def run(self, outputs: Sequence[Variable], first: Goal | None) -> Order:
        if first is not None:
            self._place(first)
        while self.waiting:
            if self.ready:
                tests, self.ready = self.ready, []
                for goal in sorted(tests, key=self._effort) if len(tests) > 1 else tests:
                    if goal in self.waiting:
                        self._place(goal)
            else:
                self._place(self._next_generator())
        for variable in outputs:
            if variable not in self.bound:
                self._place(self._all_values([variable]))
        self.order.work += self.rows
        return self.order

    def _classify(self, goal: Goal) -> None:
        unbound = sum([variable not in self.bound for variable in goal.variables])
        if not unbound:
            self.ready.append(goal)
        elif goal.positive and unbound < len(goal.arguments):
            if goal.source is not None:
                self.connected[goal] = None
            elif goal.arguments[0] != goal.arguments[1]:
                self.ready.append(goal)

    def _next_generator(self) -> Goal:
        if len(self.connected) == 1 and len(self.waiting) > MOST_FIRST_GOALS:
            return next(iter(self.connected))
        candidates = list(self.connected)
        if not candidates or len(self.waiting) <= MOST_FIRST_GOALS:
            candidates = self._generators()
        if not candidates:
            unbound = ([v for v in goal.variables if v not in self.bound] for goal in self.waiting)
            return self._all_values([variable for variables in sorted(unbound, key=len) for variable in variables])
        return candidates[0] if len(candidates) == 1 else min(candidates, key=self._price)

    def _generators(self) -> list[Goal]:
        return [goal for goal in self.waiting if goal.positive and goal.source]

    def _all_values(self, variables: list[Variable]) -> Goal:
        """A goal that binds one of them. Those of the test that is nearest to being ready come first."""
        return Goal(self.domain, (variables[0],))

    def _price(self, goal: Goal) -> float:
        fanout, work = self._effect(goal)
        # A product with an unrelated goal has to be clearly better: estimates of its later tests are the least sure.
        return (fanout + work / self.rows) * (1.0 if goal in self.connected else 2.0)

    def _effect(self, goal: Goal) -> tuple[float, float]:
        """The rows that the goal gives for each row so far, and the work of computing a view for them."""
        if goal.source is None:
            return 1.0, 0.0
        bound = self.bound
        columns = tuple([i for i, a in enumerate(goal.arguments) if a in bound or not isinstance(a, str)])
        if (known := self.keys.get((goal.source, columns))) is None:
            estimate = goal.source.estimate()
            known = self.keys[goal.source, columns] = estimate, estimate.keys(columns)
        estimate, keys = known
        fanout = estimate.rows / keys
        if len(columns) == len(goal.arguments):
            fanout = min(1.0, fanout) if goal.positive else 1.0
        return fanout, estimate.work * min(1.0, self.rows / keys)

    def _place(self, goal: Goal) -> None:
        fanout, work = self._effect(goal)
        self.order.work += self.rows + work
        self.rows = min(max(self.rows * fanout, 0.01), HUGE)
        self.order.goals.append(goal)
        self.order.rows.append(self.rows)
        self.waiting.pop(goal, None)
        self.connected.pop(goal, None)
        fresh = [variable for variable in goal.variables if variable not in self.bound]
        self.bound.update(fresh)
        for variable in fresh:
            for other in self.uses.get(variable, ()):
                if other in self.waiting:
                    self._classify(other)

    def _effort(self, test: Goal) -> int:
        """Equations before stored rows, and those before views."""
        return 0 if test.source is None else 1 if type(test.source) is Source else 2
