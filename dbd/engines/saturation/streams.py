"""When to apply theory resolution, and how to hand its conclusions to the kernel a batch at a time.

A premise with more conclusions goes back among the passive clauses, heavier and older, and yields the next batch
when it is selected again. So a large table costs only as many clauses as the search gets round to.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heappop, heappush

from dbd.analysis.clausify.clause import Literal
from dbd.engines.saturation.inputs import Inputs
from dbd.engines.saturation.kernel._kernel import Kernel
from dbd.engines.saturation.options import Strategy
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.symbols import Code
from dbd.engines.saturation.theory_resolution import Cases, Join, Tables
from dbd.logic.formulas import Row
from dbd.logic.terms import EQUALITY, Application, Variable

CONCLUSION_WORK = 200
FIRST_BATCH = 8
LARGEST_BATCH = 512
LONGEST_CONSTRAINT = 8

MOVES_PER_CASE = 4
"""An analysis of many cases waits for so much other work, which may rule them all out with one join."""


class _Stream:
    def __init__(self, rule: Join | Cases) -> None:
        self.rule = rule
        self.delivered = 0
        self._rows: Sequence[Row] = ()
        self._limit = 0

    def peek(self) -> tuple[Sequence[Row], bool]:
        """The next batch, and whether more follow. The join is repeated with ever larger limits."""
        end = self.delivered + min(max(self.delivered, FIRST_BATCH), LARGEST_BATCH)
        if self._limit <= end and len(self._rows) == self._limit:
            limit = max(end + 1, 4 * self._limit)
            self._rows, self._limit = self.rule.rows(limit), limit
        return self._rows[self.delivered : end], len(self._rows) > end


class TheoryStreams:
    """`reasons` has the rule and the row of each conclusion, by its tag."""

    def __init__(self, kernel: Kernel, inputs: Inputs, declarations: Declarations, strategy: Strategy) -> None:
        self._kernel = kernel
        self._budget = inputs.task.budget
        self._symbols = inputs.symbols
        self._theory = theory = inputs.theory
        self._declarations = declarations
        self._strategy = strategy
        self._tables = Tables(theory)
        # Without unknowns, the named elements of any model are a model too.
        self._names_only = len(theory.names) > 0 and (theory.closed or not inputs.has_unknowns())
        self._streams: dict[int, _Stream] = {}
        self._sleeping: list[tuple[int, int]] = []  # when each is due, and the clause
        self._woken: set[int] = set()
        self._moves = 0
        self.reasons: list[tuple[Join | Cases, Row]] = []

    def replace(self, given: int) -> bool:
        """Deal with a selected clause that concerns the theory. False if it is to become active instead.

        If the theory runs out of work, nothing has changed.
        """
        stream = self._streams.get(given)
        if stream is not None:
            return self._deliver(given, stream)
        clause = self._symbols.literals(self._kernel.literals(given))
        complete = [literal for literal in clause if self._theory.is_complete_for(literal.predicate)]
        if not complete:
            return self._check_on_names(given, clause)
        may_wait = len(complete) < sum(literal.predicate != EQUALITY for literal in clause)
        join = Join(self._tables, clause, self._names_only)
        if any(literal.predicate != EQUALITY for literal in join.literals):
            stream = _Stream(join)
            if may_wait and self._strategy.defers_joins and _is_small_constraint(complete) and stream.peek()[1]:
                return False
            return self._deliver(given, stream)
        if may_wait:
            return False
        if self._kernel.split(given):
            return True  # or the cases of its literals would multiply
        return self._analyse_cases(given, Cases(self._tables, clause, min(complete, key=_variable_count)))

    def _analyse_cases(self, given: int, cases: Cases) -> bool:
        if len(cases.values) > FIRST_BATCH and given not in self._woken:
            heappush(self._sleeping, (self._moves + MOVES_PER_CASE * len(cases.values), given))
            return True
        self._add(given, self._symbols.encode(cases.alternatives), cases, ())
        return self._deliver(given, _Stream(cases))

    def pass_time(self, moves: int) -> None:
        """The loop has gone round so many times in all."""
        self._moves = moves
        while self._sleeping and self._sleeping[0][0] <= self._moves:
            self.wake_next()

    def wake_next(self) -> bool:
        """Make a clause that waits for its case analysis passive again. False if there is none."""
        if not self._sleeping:
            return False
        _, clause = heappop(self._sleeping)
        self._woken.add(clause)
        self._kernel.postpone(clause)
        return True

    def _check_on_names(self, given: int, equations: list[Literal]) -> bool:
        """Equations between variables and names may contradict UNA. If not, they still bound the unnamed elements."""
        if len(self._theory.names) > 1:
            stream = _Stream(Join(self._tables, equations, names_only=True))
            if stream.peek()[0]:
                return self._deliver(given, stream)
        return self._names_only

    def _deliver(self, given: int, stream: _Stream) -> bool:
        rows, has_more = stream.peek()
        rule = stream.rule
        variables: dict[Variable, int] = {}
        template = self._symbols.encode(rule.template, variables) if rows else []
        for row in rows:
            values = {variables[v]: self._symbols.constant(name) for v, name in zip(rule.outputs, row, strict=True)}
            self._add(given, [values.get(item, item) for item in template], rule, row)
        stream.delivered += len(rows)
        if has_more:
            self._streams[given] = stream
            self._kernel.postpone(given)
        else:
            self._streams.pop(given, None)
        return True

    def _add(self, premise: int, code: Code, rule: Join | Cases, row: Row) -> None:
        self._declarations.update()
        self._budget.spent += CONCLUSION_WORK
        self._kernel.add_consequence(code, len(self.reasons), premise)
        self.reasons.append((rule, row))


def _is_small_constraint(literals: list[Literal]) -> bool:
    """Only these wait: in a recursion constraints would grow for ever, and each function term multiplies the rows."""
    has_functions = any(isinstance(term, Application) for literal in literals for term in literal.arguments)
    return len(literals) <= LONGEST_CONSTRAINT and not has_functions


def _variable_count(literal: Literal) -> int:
    return sum(isinstance(term, str) for term in literal.arguments)
