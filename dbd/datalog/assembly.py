"""From an ordered rule body to the kernel's instructions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from dbd.datalog import instructions as op
from dbd.datalog._join import Clock, Plan
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Argument, Goal, Head, Source
from dbd.datalog.ordering import Order
from dbd.logic.terms import Variable

MANY_MATCHES = 3
WORTH_PROJECTING = 256  # rows; a product of smaller relations is cheaper than planning a projection


class Assembler:
    """Makes a plan that adds to each head for every solution of the body. `project` keeps some columns of a source."""

    def __init__(
        self,
        order: Order,
        inputs: Sequence[Variable],
        heads: Sequence[Head],
        project: Callable[[Source, tuple[int, ...]], Source],
    ) -> None:
        self.order = order
        self.heads = heads
        self.project = project
        self.instructions: list[op.Instruction] = []
        self.registers: dict[Argument, int] = {variable: i for i, variable in enumerate(inputs)}
        self.wanted = {argument for _, arguments in heads for argument in arguments}
        self.live: dict[Variable, None] = {}  # bound by a loop, and still needed
        self.cut = 0
        self.rows = 1.0  # expected before the goal at hand
        self.done: set[Goal] = set()
        self.uses: dict[Variable, dict[Goal, None]] = {}
        for goal in order.goals:
            for variable in goal.variables:
                self.uses.setdefault(variable, {})[goal] = None

    def finish(self, clock: Clock) -> Plan:
        repeats = False  # whether the live variables may take the same values twice
        for goal, rows in zip(self.order.goals, [1.0, *self.order.rows], strict=False):
            if goal in self.done:
                continue
            self.rows = rows
            goal = self._as_test(goal) if self.done and rows > WORTH_PROJECTING else goal
            if repeats and rows > 1.5 and goal.source and not all(map(self._is_bound, goal.arguments)):
                self._add(op.ONCE, Relation(len(self.live)), tuple(self.live))
                repeats = False
            for joined in self._join(goal):
                repeats |= self._retire(joined)
        for relation, arguments in self.heads:
            self._add(op.EMIT, relation, arguments)
        values = [0 if isinstance(argument, str) else argument for argument in self.registers]
        return Plan(clock, self.instructions, values, self.cut)

    def _as_test(self, goal: Goal) -> Goal:
        """If nothing needs what the goal would bind, one row is as good as all, and its projection will do."""
        source, columns = goal.source, self._bound_columns(goal)
        unbound = [variable for variable in goal.variables if variable not in self.registers]
        if not (unbound and columns) or any(v in self.wanted or len(self.uses[v]) > 1 for v in unbound):
            return goal
        if (
            source is None
            or source.grows
            or not source.stands_alone
            or len(columns) + len(unbound) < len(goal.arguments)
        ):
            return goal
        estimate = source.estimate()
        if estimate.rows < max(WORTH_PROJECTING, MANY_MATCHES * estimate.keys(columns)):
            return goal
        test = Goal(self.project(source, columns), tuple([goal.arguments[i] for i in columns]))
        for variable in goal.variables:
            del self.uses[variable][goal]
        for variable in test.variables:
            self.uses[variable][test] = None
        return test

    def _is_bound(self, argument: Argument) -> bool:
        return argument in self.registers or not isinstance(argument, str)

    def _bound_columns(self, goal: Goal) -> tuple[int, ...]:
        registers = self.registers
        return tuple([i for i, a in enumerate(goal.arguments) if a in registers or not isinstance(a, str)])

    def _row(self, arguments: tuple[Argument, ...]) -> tuple[int, ...]:
        registers = self.registers
        return tuple([registers.setdefault(argument, len(registers)) for argument in arguments])

    def _add(self, operation: int, relation: Relation | None, arguments: tuple[Argument, ...]) -> None:
        self.instructions.append((operation, op.ALL, relation, None, self._row(arguments), ()))

    def _read(self, operation: int, goal: Goal, bound: tuple[int, ...]) -> None:
        source = goal.source
        assert source is not None
        row = self._row(goal.arguments)
        self.instructions.append((operation, goal.window, source.relation, source.demand(bound), row, bound))

    def _retire(self, goal: Goal) -> bool:
        """Mark the goal as joined, and say whether a variable has had its last use that the others do not determine."""
        self.done.add(goal)
        live = len(self.live)
        for variable in goal.variables:
            del self.uses[variable][goal]
            if not self.uses[variable] and variable not in self.wanted:
                self.live.pop(variable, None)
        return len(self.live) < live and not self._has_live_key(goal)

    def _has_live_key(self, goal: Goal) -> bool:
        if type(goal.source) is not Source or goal.source.grows or not goal.positive:
            return False
        estimate = goal.source.estimate()
        return any(a in self.live and n >= estimate.rows for a, n in zip(goal.arguments, estimate.values, strict=True))

    def _join(self, goal: Goal) -> list[Goal]:
        """Add the instructions for the goal, and return it with any that were joined at the same time."""
        unbound = [variable for variable in goal.variables if variable not in self.registers]
        joined = self._add_goal(goal, unbound)
        for variable in unbound:
            self.live[variable] = None
            if variable in self.wanted:
                self.cut = len(self.instructions)
        return joined

    def _add_goal(self, goal: Goal, unbound: list[Variable]) -> list[Goal]:
        joined = [goal]
        if goal.source is None:
            left, right = goal.arguments
            if unbound:
                self._add(op.COPY, None, (left, right) if left == unbound[0] else (right, left))
            else:
                self._add(op.SAME if goal.positive else op.DIFFERENT, None, goal.arguments)
        elif goal.window == op.NEW:
            self._read(op.SCAN, goal, self._bound_columns(goal))
        else:
            if unbound and len(unbound) < len(goal.arguments):
                for variable in unbound:
                    joined += [other for other in self._intersect(variable) if other is not goal]
            bound = self._bound_columns(goal)
            if len(bound) < len(goal.arguments):
                self._read(op.LOOK_UP if bound else op.SCAN, goal, bound)
            elif goal not in self.done:
                self._read(op.PRESENT if goal.positive else op.ABSENT, goal, bound)
        return joined

    def _intersect(self, variable: Variable) -> list[Goal]:
        """Bind the variable from all the goals that restrict it, if there are several; return those it finishes."""
        if len(self.uses[variable]) < 2:
            return []
        rivals = [
            goal
            for goal in self.uses[variable]
            if goal.positive and goal.source and goal not in self.done and any(map(self._is_bound, goal.arguments))
        ]
        narrowed = [(goal, self._narrowed(goal, variable)) for goal in rivals] if len(rivals) > 1 else []
        parts = [(part, self._bound_columns(part)) for _, part in narrowed if part is not None]
        if len(parts) < 2:
            return []
        self.instructions.append((op.INTERSECT, op.ALL, None, None, (0,) * len(parts), ()))
        for part, bound in parts:
            self._read(op.LOOK_UP, part, bound)
        finished = [goal for goal, part in narrowed if part is goal]
        self.done.update(finished)
        return finished

    def _narrowed(self, goal: Goal, variable: Variable) -> Goal | None:
        """The goal without its unbound variables other than this one."""
        columns = tuple([i for i, a in enumerate(goal.arguments) if a == variable or self._is_bound(a)])
        assert goal.source is not None
        if not goal.source.is_confined:
            return None
        if len(columns) == len(goal.arguments):
            return goal
        if goal.source.grows or goal.source.estimate().rows < WORTH_PROJECTING:
            return None
        return Goal(self.project(goal.source, columns), tuple([goal.arguments[i] for i in columns]))
