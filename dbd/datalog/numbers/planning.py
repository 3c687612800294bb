"""From goals on numbers to the kernel's instructions.

A table that later comparisons narrow is read through an index of its numbers, if it is read often enough.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from dbd.datalog import instructions as op
from dbd.datalog._join import Boxes, Calculation, Demand, Fold, Plan
from dbd.datalog._relation import Relation
from dbd.datalog.assembly import Assembler
from dbd.datalog.goals import Argument, Goal, Head, Source
from dbd.datalog.numbers.builtins import (
    EXACT,
    KINDS,
    LIMITS,
    SOLUTION,
    Aggregation,
    Builtin,
    Comparison,
    Form,
    Interval,
    Lookup,
    Operation,
    solution,
)
from dbd.datalog.numbers.ordering import NumberSearch, limits_of
from dbd.datalog.numbers.stock import Stock
from dbd.datalog.ordering import Order, Search
from dbd.datalog.views import Planner, View
from dbd.logic.arithmetic import INT
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Rows
from dbd.logic.hints import cast
from dbd.logic.terms import Variable

WORTH_INDEXING = 24  # rows for a key
MANY_LOOK_UPS = 8
MOST_DIMENSIONS = 8


class NumberPlanner(Planner):
    """`domains` has the elements of the closed sorts."""

    USES_WORDS = True  # if not, every calculation is left to its exact twin

    def __init__(self, stock: Stock, domains: Callable[[str], Source | None], deadline: Deadline) -> None:
        super().__init__(cast("Rows", range(len(stock.numerals.names))), deadline)  # only their number is used
        self.stock = stock
        self.domains = domains
        self._folds: dict[Aggregation, tuple[Relation, Fold]] = {}

    def _search(self, body: Sequence[Goal], inputs: Sequence[Variable]) -> Search:
        return NumberSearch(body, inputs, self.domains)

    def _assemble(self, order: Order, inputs: Sequence[Variable], heads: Sequence[Head]) -> Plan:
        return _NumberAssembler(self, order, inputs, heads).finish(self.clock)

    def keep_views(self) -> None:
        self.views = []

    def forget(self) -> bool:
        """After tables have changed: whether the plans since `keep_views` are still right. Ranges are not covered."""
        return self.views is not None and not self._folds and all(view.forget() for view in self.views)

    def fold(self, source: Aggregation) -> tuple[Relation, Fold]:
        if source not in self._folds:
            tuples, results = Relation(len(source.variables)), Relation(source.relation.arity)
            plans = [self.plan(body, source.parameters, [(tuples, source.variables)]) for body in source.bodies]
            exact = partial(source.exact, self.stock.numerals)
            self._folds[source] = results, Fold(self.stock.numbers, source.kind, plans, tuples, results, exact)
        return self._folds[source]


def _sum(form: Form, has_lead: bool, dimension: int = 0) -> tuple[int, dict[int, int], int, int]:
    multiples = {place: c for place, c in enumerate(form.coefficients) if c and (place or not has_lead)}
    return form.coefficients[0] if has_lead else 0, multiples, form.constant, dimension


class _NumberAssembler(Assembler):
    def __init__(self, planner: NumberPlanner, order: Order, inputs: Sequence[Variable], heads: Sequence[Head]) -> None:
        super().__init__(order, inputs, heads, planner.project)
        self._planner = planner
        self._numerals = planner.stock.numerals
        self._has_inputs = bool(inputs)

    def _add_goal(self, goal: Goal, unbound: list[Variable]) -> list[Goal]:
        source = goal.source
        if isinstance(source, Comparison):
            self._compare(source, goal.arguments, unbound)
        elif isinstance(source, Interval):
            self._calculate(op.COUNT, LIMITS, source.forms, partial(source.exact, self._numerals), goal.arguments)
        elif isinstance(source, Builtin):
            value = goal.arguments[0] if unbound else f"Result'{len(self.instructions)}"
            self._apply(source, value, goal.arguments[1:])
            if not unbound:
                self._add(op.SAME, None, (value, goal.arguments[0]))
        elif not (source and goal.positive and unbound and self._read_in_range(goal, source, unbound)):
            return super()._add_goal(goal, unbound)
        return [goal]

    def _calculate(
        self,
        operation: int,
        kind: int,
        forms: list[Form],
        exact: Callable[[list[int], int], int | None],
        arguments: tuple[Argument, ...],
    ) -> None:
        if not (self._planner.USES_WORDS and all(form.fits for form in forms)):
            kind, forms = EXACT, []
        sums = [_sum(form, operation != op.COMPARE) for form in forms]
        calculation = Calculation(self._planner.stock.numbers, kind, sums, exact, len(arguments))
        self.instructions.append((operation, op.ALL, None, calculation, self._row(arguments), ()))

    def _compare(self, source: Comparison, arguments: tuple[Argument, ...], unbound: list[Variable]) -> None:
        if not unbound:
            self._calculate(op.COMPARE, source.kind, [source.form], partial(source.exact, self._numerals), arguments)
            return
        places = sorted(range(len(arguments)), key=lambda place: arguments[place] != unbound[0])
        form = Form(tuple([source.form.coefficients[place] for place in places]), source.form.constant)
        sort, row = source.sorts[places[0]], tuple([arguments[place] for place in places])
        self._calculate(
            op.COMPUTE, SOLUTION if sort == INT else EXACT, [form], partial(solution, form, sort, self._numerals), row
        )

    def _apply(self, source: Builtin, value: Argument, inputs: tuple[Argument, ...]) -> None:
        if isinstance(source, Operation):
            kind = KINDS.get(source.function.name, EXACT) if source.sort == INT else EXACT
            self._calculate(op.COMPUTE, kind, [], partial(source.exact, self._numerals), (value, *inputs))
            return
        helper: op.Helper = None
        if isinstance(source, Lookup):
            relation, insisting = source.table.relation, Demand(self._planner.clock, source, tuple(range(len(inputs))))
            self.instructions.append((op.PRESENT, op.ALL, source.keys, insisting, self._row(inputs), ()))
        else:
            assert isinstance(source, Aggregation)
            relation, helper = self._planner.fold(source)
        row = self._row((*inputs, value))
        self.instructions.append((op.LOOK_UP, op.ALL, relation, helper, row, tuple(range(len(inputs)))))

    def _read_in_range(self, goal: Goal, source: Source, unbound: list[Variable]) -> bool:
        if source.grows or not source.stands_alone or not (self._has_inputs or self.rows >= MANY_LOOK_UPS):
            return False
        limits = []
        for multiples, constant in limits_of(other for other in self.order.goals if other not in self.done):
            free = [variable for variable in multiples if variable not in self.registers]
            if len(free) == 1 and free[0] in unbound and Form(tuple(multiples.values()), constant).fits:
                limits.append((free[0], multiples, constant))
        key, estimate = self._bound_columns(goal), source.estimate()
        if not limits or estimate.rows < WORTH_INDEXING * estimate.keys(key):
            return False
        if isinstance(source, View):
            source.fill()
        ranged = sorted({variable for variable, _, _ in limits}, key=goal.arguments.index)[:MOST_DIMENSIONS]
        inputs = tuple({v: None for _, multiples, _ in limits for v in multiples if v in self.registers})
        sums = [
            (
                multiples[own],
                {inputs.index(v): c for v, c in multiples.items() if v != own},
                constant,
                ranged.index(own),
            )
            for own, multiples, constant in limits
            if own in ranged
        ]
        stock, columns = self._planner.stock, tuple(map(goal.arguments.index, ranged))
        if (boxes := stock.boxes.get((source, key, columns))) is None:
            boxes = Boxes(stock.numbers, source.relation, key, columns)
            if not isinstance(source, View):
                stock.boxes[source, key, columns] = boxes
        calculation = Calculation(stock.numbers, LIMITS, sums, None, 0, boxes, self._row(inputs))
        self.instructions.append((op.WITHIN, op.ALL, source.relation, calculation, self._row(goal.arguments), key))
        return True
