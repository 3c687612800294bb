"""The truth of a sentence in a finite structure, by joins.

A sentence is false if the search for a counterexample finds one. That search binds variables from the rows of a table
or from an equation wherever it can, and runs through the domain only for a variable that nothing guards.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import count
from math import inf
from operator import itemgetter
from typing import Any, TypeAlias

from dbd.evidence.checker.structure import FiniteStructure
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Not, OneOf, Or
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Application, Term, Variable, term_variables
from dbd.logic.traversal import children, free_variables, substitute

Values: TypeAlias = dict[Variable, int]
Test: TypeAlias = Callable[[Values], bool]
Rows: TypeAlias = Sequence[tuple[int, ...]]
Bound: TypeAlias = frozenset[Variable]

TICKS = 10_000  # rows, between looks at the clock


class Evaluator:
    def __init__(self, structure: FiniteStructure, deadline: Deadline) -> None:
        self._structure = structure
        self._deadline = deadline
        self._fresh = count()
        self._ticks = 0

    def counterexample(self, sentence: Formula) -> Values | None:
        """None if the sentence is true; otherwise values for those of its outer variables that matter."""
        variables: list[Variable] = []
        while isinstance(sentence, Forall):
            variables += sentence.variables
            sentence = sentence.body
        values: Values = {}
        if not self._search([negation_normal_form(self._structure.inlined(sentence), False)], frozenset())(values):
            return None
        return {variable: values[variable] for variable in variables if variable in values}

    def test(self, condition: Formula, variables: Iterable[Variable]) -> Test:
        """The truth of a formula without predicates, for values of its variables."""
        return self._test(negation_normal_form(condition), frozenset(variables))

    def _lazily(self, goals: list[Formula], bound: Bound) -> Test:
        """Splitting disjunctions could make exponentially many plans, so each is made when it is first reached."""
        plan: Test | None = None

        def run(values: Values) -> bool:
            nonlocal plan
            if plan is None:
                self._deadline.check()
                plan = self._search(goals, bound)
            return plan(values)

        return run

    def _search(self, goals: list[Formula], bound: Bound) -> Test:
        """Whether some values of the unbound variables make all goals true. They are left in `values`."""
        tests, rest = [], []
        for goal in self._flattened(goals, bound):
            if bound.issuperset(free_variables(goal)):
                tests.append(goal)
            else:
                rest.append(goal)
        plans = [self._test(goal, bound) for goal in sorted(tests, key=lambda goal: len(children(goal)))]
        return _all([*plans, *[self._extend(group, bound) for group in _independent(rest, bound)]])

    def _flattened(self, goals: list[Formula], bound: Bound) -> Iterable[Formula]:
        for goal in goals:
            if isinstance(goal, And):
                yield from self._flattened(list(goal.parts), bound)
            elif isinstance(goal, Exists) and not bound.issuperset(free_variables(goal)):
                yield from self._flattened([self._opened(goal)], bound)
            else:
                yield goal

    def _opened(self, formula: Forall | Exists) -> Formula:
        return substitute(formula.body, {variable: f"#{next(self._fresh)}" for variable in formula.variables})

    def _test(self, goal: Formula, bound: Bound) -> Test:
        if isinstance(goal, Not):
            return _negated(self._test(goal.body, bound))
        if isinstance(goal, (And, Or)):
            return (_all if isinstance(goal, And) else _any)([self._test(part, bound) for part in goal.parts])
        if isinstance(goal, Iff):
            left, right = self._test(goal.left, bound), self._test(goal.right, bound)
            return lambda values: left(values) == right(values)
        if isinstance(goal, (Exists, Forall)):
            body = negation_normal_form(self._opened(goal), isinstance(goal, Exists))
            search = _remembered(self._lazily([body], bound), free_variables(goal), bound)
            return search if isinstance(goal, Exists) else _negated(search)
        assert isinstance(goal, (Atom, OneOf, Distinct))
        row, width = self._row(goal.arguments), len(goal.arguments)
        if isinstance(goal, OneOf):
            rows = self._structure.relation(goal).rows
            return lambda values: row(values) in rows
        different = width if isinstance(goal, Distinct) else 1
        return lambda values: len(set(row(values))) == different

    def _term(self, term: Term) -> Callable[[Values], int]:
        if isinstance(term, str):
            return itemgetter(term)
        if isinstance(term, Application):
            arguments, value = self._row(term.arguments), self._structure.function(term.function)
            return lambda values: value(arguments(values))
        element = self._structure.constant(term)
        return lambda _: element

    def _row(self, terms: tuple[Term, ...]) -> Callable[[Values], tuple[int, ...]]:
        if len(terms) > 1 and all(isinstance(term, str) for term in terms):
            getter: Callable[[Any], tuple[int, ...]] = itemgetter(*terms)
            return getter
        if len(terms) == 1 and isinstance(variable := terms[0], str):
            return lambda values: (values[variable],)
        parts = [self._term(term) for term in terms]
        return lambda values: tuple([part(values) for part in parts])

    def _extend(self, goals: list[Formula], bound: Bound) -> Test:
        """Bind some variables, by the goal that offers the fewest values."""
        costs = [self._cost(goal, bound) for goal in goals]
        place = costs.index(min(costs))
        goal, rest = goals[place], goals[:place] + goals[place + 1 :]
        if isinstance(goal, (Or, Iff)) and (costs[place] < inf or not rest):
            return _any([self._lazily([case, *rest], bound) for case in _cases(goal)])
        if costs[place] == inf:
            variable = min(([v for v in free_variables(goal) if v not in bound] for goal in goals), key=len)[0]
            domain = [(element,) for element in self._structure.elements]
            return self._loop((variable,), lambda _: domain, goals, bound)
        if isinstance(goal, OneOf):
            known, unknown = _columns(goal, bound)
            index = self._structure.relation(goal).index(known, tuple(unknown.values()))
            key = self._row(tuple([goal.arguments[column] for column in known]))
            is_settled = len(known) + len(unknown) == len(goal.arguments)
            return self._loop(tuple(unknown), lambda v: index.get(key(v), ()), rest if is_settled else goals, bound)
        solved = _solved(goal, bound)
        assert solved
        value = self._row(solved[1:])
        return self._loop(solved[:1], lambda values: (value(values),), rest, bound)

    def _loop(
        self,
        variables: tuple[Variable, ...],
        rows: Callable[[Values], Rows],
        goals: list[Formula],
        bound: Bound,
    ) -> Test:
        rest, first = self._search(goals, bound.union(variables)), variables[0]

        def run(values: Values) -> bool:
            for row in self._timed(rows(values)):
                values.update(zip(variables, row, strict=False))
                if rest(values):
                    return True
            return False

        def run_single(values: Values) -> bool:
            for (value,) in self._timed(rows(values)):
                values[first] = value
                if rest(values):
                    return True
            return False

        return run_single if len(variables) == 1 else run

    def _timed(self, rows: Rows) -> Rows:
        self._ticks += len(rows)
        if self._ticks > TICKS:
            self._ticks = 0
            self._deadline.check()
        return rows

    def _cost(self, goal: Formula, bound: Bound) -> float:
        """About how many values the goal offers for its unbound variables; infinite if it cannot list them."""
        if isinstance(goal, OneOf):
            known, unknown = _columns(goal, bound)
            return self._structure.relation(goal).fan_out(known) if unknown else inf
        if isinstance(goal, Exists):
            return self._cost(goal.body, bound.difference(goal.variables))
        if isinstance(goal, And):
            return min([self._cost(part, bound) for part in goal.parts], default=inf)
        if isinstance(goal, (Or, Iff)):
            return sum([1 + self._cost(case, bound) for case in _cases(goal)]) if _is_shallow(goal) else inf
        return 0 if _solved(goal, bound) else inf


def _is_shallow(goal: Formula, depth: int = 3) -> bool:
    """Whether few equivalences nest at the top of the goal: each doubles its cases."""
    return not isinstance(goal, Iff) or (depth > 0 and all(_is_shallow(side, depth - 1) for side in children(goal)))


def _cases(goal: Or | Iff) -> Iterable[Formula]:
    if isinstance(goal, Or):
        return goal.parts
    return And((goal.left, goal.right)), negation_normal_form(Or((goal.left, goal.right)), False)


def _columns(table: OneOf, bound: Bound) -> tuple[tuple[int, ...], dict[Variable, int]]:
    """The columns whose values are known, and a column for each unbound variable."""
    known = [column for column, term in enumerate(table.arguments) if bound.issuperset(term_variables((term,)))]
    unknown = {t: column for column, t in enumerate(table.arguments) if isinstance(t, str) and t not in bound}
    return tuple(known), unknown


def _solved(goal: Formula, bound: Bound) -> tuple[Variable, Term] | None:
    """An unbound variable, and a term with a value that the goal equates it with."""
    if isinstance(goal, Atom):
        for variable, term in goal.arguments, goal.arguments[::-1]:
            if isinstance(variable, str) and variable not in bound and bound.issuperset(term_variables((term,))):
                return variable, term
    return None


def _independent(goals: list[Formula], bound: Bound) -> list[list[Formula]]:
    """Groups of goals, no two of which share an unbound variable."""
    groups = []
    while goals:
        reached, size = set(free_variables(goals[0])) - bound, 0
        while len(reached) > size:
            size = len(reached)
            reached.update(*[free_variables(goal) for goal in goals if not reached.isdisjoint(free_variables(goal))])
            reached -= bound
        groups.append([goal for goal in goals if not reached.isdisjoint(free_variables(goal))])
        goals = [goal for goal in goals if reached.isdisjoint(free_variables(goal))]
    return groups


def _remembered(test: Test, variables: tuple[Variable, ...], bound: Bound) -> Test:
    """A test of fewer variables than are bound will be asked the same again."""
    if len(variables) == len(bound):
        return test
    answers: dict[tuple[int, ...], bool] = {}

    def run(values: Values) -> bool:
        key = tuple([values[variable] for variable in variables])
        if key not in answers:
            answers[key] = test(values)
        return answers[key]

    return run


def _negated(test: Test) -> Test:
    return lambda values: not test(values)


def _all(tests: list[Test]) -> Test:
    if len(tests) == 2:
        first, second = tests
        return lambda values: first(values) and second(values)
    return tests[0] if len(tests) == 1 else lambda values: all(test(values) for test in tests)


def _any(tests: list[Test]) -> Test:
    return lambda values: any(test(values) for test in tests)
