"""Views: relations given by nonrecursive rules, computed only as far as they are asked.

A join that reaches a view with some columns bound runs the rules for that key alone (memoised top-down
evaluation). When such calls have cost more than the estimate for the whole view, the view is materialised instead;
the attempt is abandoned if it overruns, so a bad estimate costs only a constant factor.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property

from dbd.datalog._join import Clock, Demand, Plan, WorkLimitError
from dbd.datalog._relation import Relation
from dbd.datalog.assembly import assemble
from dbd.datalog.goals import Estimate, Goal, Head, Source
from dbd.datalog.ordering import Order, choose_order
from dbd.deadline import Deadline
from dbd.logic.formulas import Rows
from dbd.logic.terms import Variable, numbered_variables

NO_LIMIT = 2**31 - 1
FIRST_ROWS = 256  # a scan gets these first, in case one of them is all that it needs


class Planner:
    """Makes plans over one domain, all run against one clock."""

    def __init__(self, domain: Rows, deadline: Deadline) -> None:
        self.clock = Clock(deadline)
        self.elements = domain
        self._projections: dict[tuple[Source, tuple[int, ...]], View] = {}

    @cached_property
    def domain(self) -> Source:
        return Source(Relation(1, self.elements))

    def order(self, body: Sequence[Goal], inputs: Sequence[Variable], outputs: Sequence[Variable]) -> Order:
        self.clock.deadline.check()
        return choose_order(body, inputs, outputs, self.domain)

    def plan(self, body: Sequence[Goal], inputs: Sequence[Variable], heads: Sequence[Head]) -> Plan:
        outputs = [argument for _, arguments in heads for argument in arguments if isinstance(argument, str)]
        return assemble(self.order(body, inputs, outputs), inputs, heads, self.clock, self.project)

    def project(self, source: Source, columns: tuple[int, ...]) -> View:
        if (source, columns) not in self._projections:
            variables = numbered_variables(source.relation.arity)
            kept = tuple([variables[column] for column in columns])
            self._projections[source, columns] = View(self, kept, lambda: [[Goal(source, variables)]])
        return self._projections[source, columns]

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
        self._planner = planner
        self._make_bodies = make_bodies
        self._demands: dict[tuple[int, ...], Demand] = {}
        self._is_filled = False
        self._is_sampled = False

    @cached_property
    def bodies(self) -> list[list[Goal]]:
        return self._make_bodies()

    @cached_property
    def _orders(self) -> list[Order]:
        return [self._planner.order(body, (), self.variables) for body in self.bodies]

    @cached_property
    def is_confined(self) -> bool:
        for body in self.bodies:
            bound = {
                v
                for goal in body
                if goal.positive and (goal.source or len(goal.variables) == 1)
                for v in goal.variables
            }
            if not bound.issuperset(self.variables):
                return False
        return True

    def estimate(self) -> Estimate:
        if self._is_filled:
            return super().estimate()
        if self._estimate is None:
            values = [self._count_values(variable) for variable in self.variables]
            estimate = Estimate(0.0, values, sum(order.work for order in self._orders))
            rows = sum(order.rows[-1] if order.rows else 1.0 for order in self._orders)
            estimate.rows = min(rows, estimate.keys(tuple(range(len(values)))))
            self._estimate = estimate
        return self._estimate

    def _count_values(self, variable: Variable) -> float:
        everything = float(len(self._planner.elements))
        total = 0.0
        for body in self.bodies:
            fewest = everything
            for goal in body:
                if goal.positive and variable in goal.variables:
                    if goal.source is not None:
                        fewest = min(fewest, goal.source.estimate().values[goal.arguments.index(variable)])
                    elif len(goal.variables) == 1:
                        fewest = 1.0
            total += fewest
        return min(total, everything)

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
            for order in self._orders:
                if not assemble(order, (), heads, planner.clock, planner.project).run():
                    return
        finally:
            self.relation.limit = NO_LIMIT
        self._is_filled = True
        self._estimate = None
        for demand in self._demands.values():
            demand.settled = True
