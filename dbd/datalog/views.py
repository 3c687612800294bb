"""Views: relations given by nonrecursive rules, computed only as far as they are asked.

A join that reaches a view with some columns bound runs the rules for that key alone (memoised top-down
evaluation). When such calls have cost more than the estimate for the whole view, the view is materialised instead;
the attempt is abandoned if it overruns, so a bad estimate costs only a constant factor.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from dbd.datalog._join import Clock, Demand, Plan, WorkLimitError
from dbd.datalog._relation import Relation
from dbd.datalog.assembly import Assembler
from dbd.datalog.goals import Estimate, Goal, Head, Source
from dbd.datalog.ordering import Order, Search, choose_order, rival_orders
from dbd.datalog.racing import Race
from dbd.logic.accounts import Account
from dbd.logic.caching import cached_property
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Rows
from dbd.logic.terms import Variable, numbered_variables

NO_LIMIT = 2**31 - 1
PLAN_WORK = 150  # for each goal and each argument
RULES_SAMPLED = 6  # to estimate a view; planning every rule of a long definition would cost as much as asking it
FIRST_ROWS = 256  # a scan gets these first, in case one of them is all that it needs


class Planner:
    """Makes plans over one domain, all run against one clock."""

    def __init__(self, domain: Rows, deadline: Deadline) -> None:
        self.clock = Clock(deadline)
        self.elements = domain
        self._projections: dict[tuple[Source, tuple[int, ...]], View] = {}
        self.views: list[View] | None = None  # if they are to be found again

    @cached_property
    def domain(self) -> Source:
        return Source(Relation(1, self.elements))

    def order(self, body: Sequence[Goal], inputs: Sequence[Variable], outputs: Sequence[Variable]) -> Order:
        self.clock.deadline.spend(PLAN_WORK * (6 + sum([1 + len(goal.arguments) for goal in body])))
        return choose_order(body, outputs, partial(self._search, body, inputs))

    def _search(self, body: Sequence[Goal], inputs: Sequence[Variable]) -> Search:
        return Search(body, inputs, self.domain)

    def _assemble(self, order: Order, inputs: Sequence[Variable], heads: Sequence[Head]) -> Plan:
        return Assembler(order, inputs, heads, self.project).finish(self.clock)

    def plan(self, body: Sequence[Goal], inputs: Sequence[Variable], heads: Sequence[Head]) -> Plan:
        outputs = [argument for _, arguments in heads for argument in arguments if isinstance(argument, str)]
        return self._assemble(self.order(body, inputs, outputs), inputs, heads)

    def whole_join(self, body: Sequence[Goal], heads: Sequence[Head], order: Order | None = None) -> Callable[[], bool]:
        """Like `Plan.resume`, for a body without inputs. A long join may change its order; see `racing`."""
        outputs = [argument for _, arguments in heads for argument in arguments if isinstance(argument, str)]
        first = order or self.order(body, (), outputs)
        plan = partial(self._assemble, inputs=(), heads=heads)
        if len(body) < 3 or any(relation.is_bag for relation, _ in heads):
            return plan(first).resume
        return Race(
            first, partial(rival_orders, body, outputs, partial(self._search, body, ()), first), plan, self.clock
        ).run

    def project(self, source: Source, columns: tuple[int, ...]) -> View:
        if (source, columns) not in self._projections:
            variables = numbered_variables(source.relation.arity)
            kept = tuple([variables[column] for column in columns])
            self._projections[source, columns] = View(self, kept, lambda: [[Goal(source, variables)]])
        return self._projections[source, columns]

    @contextmanager
    def booking(self, account: Account | None) -> Iterator[None]:
        """Book joins to this account, if there is one, unless they have their own."""
        outer = self.clock.account
        self.clock.account = account or outer
        try:
            yield
        finally:
            self.clock.account = outer

    @contextmanager
    def work_limit(self, ticks: int) -> Iterator[None]:
        """Raise WorkLimitError from joins that visit more than about this many rows in all."""
        outer = self.clock.limit
        self.clock.limit = min(outer, self.clock.ticks + ticks)
        try:
            yield
        finally:
            self.clock.limit = outer


class View(Source):
    """`variables` are the columns; `make_bodies` gives the rule bodies when they are first needed."""

    def __init__(
        self, planner: Planner, variables: tuple[Variable, ...], make_bodies: Callable[[], list[list[Goal]]]
    ) -> None:
        super().__init__(Relation(len(variables)))
        self.variables = variables
        self.account: Account | None = None
        self._planner = planner
        self._make_bodies = make_bodies
        self._demands: dict[tuple[int, ...], Demand] = {}
        self._orders: dict[int, Order] = {}
        self._is_filled = False
        self._is_sampled = False
        if planner.views is not None:
            planner.views.append(self)

    def forget(self) -> bool:
        """Drop the rows, and keep the plans. False if plans count on the rows being there."""
        self.relation.clear()
        for demand in self._demands.values():
            demand.forget()
        return not (self._is_filled or self._is_sampled)

    @cached_property
    def bodies(self) -> list[list[Goal]]:
        return self._make_bodies()

    def _order(self, number: int) -> Order:
        """The order of one rule when nothing is bound."""
        if number not in self._orders:
            self._orders[number] = self._planner.order(self.bodies[number], (), self.variables)
        return self._orders[number]

    @cached_property
    def is_confined(self) -> bool:
        for body in self.bodies:
            binders = [goal for goal in body if goal.positive and (goal.source or len(goal.variables) == 1)]
            if not {variable for goal in binders for variable in goal.variables}.issuperset(self.variables):
                return False
        return True

    def estimate(self) -> Estimate:
        if self._is_filled:
            return super().estimate()
        if self._estimate is None:
            sample = range(0, len(self.bodies), 1 + len(self.bodies) // RULES_SAMPLED)
            orders, scale = list(map(self._order, sample)), len(self.bodies) / max(1, len(sample))
            everything = float(len(self._planner.elements))
            counts = [sum(_count_values(v, self.bodies[i], everything) for i in sample) for v in self.variables]
            estimate = Estimate(0.0, [min(scale * count, everything) for count in counts])
            estimate.work = scale * sum(order.work for order in orders)
            rows = scale * sum(order.rows[-1] if order.rows else 1.0 for order in orders)
            estimate.rows = min(rows, estimate.keys(tuple(range(len(counts)))))
            self._estimate = estimate
        return self._estimate

    def demand(self, columns: tuple[int, ...]) -> Demand | None:
        if self._is_filled:
            return None
        if columns not in self._demands:
            self._demands[columns] = Demand(self._planner.clock, self, columns)
        return self._demands[columns]

    def plan(self, number: int, columns: tuple[int, ...]) -> Plan | None:
        """The plan of one rule for a key on these columns; None past the last rule."""
        if number == len(self.bodies):
            return None
        inputs = [self.variables[column] for column in columns]
        return self._planner.plan(self.bodies[number], inputs, [(self.relation, self.variables)])

    def grow(self) -> None:
        """Give a scan more rows: a few the first time, then all."""
        self.fill(NO_LIMIT if self._is_sampled else len(self.relation) + FIRST_ROWS)
        self._is_sampled = True

    def consider_filling(self, work: int) -> None:
        """Materialise the view if that is cheaper than the `work` that single keys have cost so far."""
        if self.estimate().work < work:
            with suppress(WorkLimitError), self._planner.work_limit(work):
                self.fill()

    def fill(self, limit: int = NO_LIMIT) -> None:
        """Compute all rows, or stop at `limit`."""
        if self._is_filled:
            return
        planner, heads = self._planner, [(self.relation, self.variables)]
        self.relation.limit = limit
        try:
            with planner.booking(self.account):
                for number, body in enumerate(self.bodies):
                    if not planner.whole_join(body, heads, self._order(number))():
                        return
        finally:
            self.relation.limit = NO_LIMIT
        self._is_filled = True
        self._estimate = None
        for demand in self._demands.values():
            demand.settle()


def _count_values(variable: Variable, body: list[Goal], everything: float) -> float:
    fewest = everything
    for goal in body:
        if goal.positive and variable in goal.variables:
            if goal.source is not None:
                fewest = min(fewest, goal.source.estimate().values[goal.arguments.index(variable)])
            elif len(goal.variables) == 1:
                fewest = 1.0
    return fewest
