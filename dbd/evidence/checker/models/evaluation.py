"""The truth of a sentence in a structure, by joins.

A sentence is false if the search for a counterexample finds one. That search binds variables from the rows of a table
or from an equation wherever it can, and runs through a sort only for a variable that nothing guards. A definition is
evaluated on demand, and its answers are kept. A recursive one has a value only where every solution has the same.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import count
from math import inf
from typing import TypeAlias

from dbd.evidence.checker.models.goals import Bound, cases, columns, independent, is_shallow, limit, solved
from dbd.evidence.checker.models.structure import FiniteStructure, Tuple, is_built_in
from dbd.evidence.checker.models.tests import Test, UndeterminedError, Values, for_some, junction, negated, remembered
from dbd.evidence.checker.models.values import Terms
from dbd.evidence.checker.results import UnsettledError
from dbd.logic.arithmetic import INTEGERS, RELATIONS, holds
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Not, OneOf, Or
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Symbol, Variable, typed_variable, variable_name, variable_sort
from dbd.logic.traversal import children, free_variables, substitute

Planner: TypeAlias = Callable[[list[Formula], Bound], Test]

TICKS = 10_000  # rows, between looks at the clock
PLAN_TICKS = 40  # for each goal of a plan
RECURSIVE_ROWS = 1e6  # a guess that puts it after every table
LONGEST_INTERVAL = 100_000
FOUND = "#found"  # where the values of a search keep its solutions


class TooSlowError(UnsettledError):
    """More rows were visited than `most_ticks`."""


class Evaluator:
    """`ranged` has the sorts that a search has gone through, so that it would have mattered what else is in them."""

    def __init__(self, structure: FiniteStructure) -> None:
        self.ranged: set[str] = set()
        self.ticks, self.most_ticks = 0, inf
        self.terms = Terms(structure, self)
        self._structure = structure
        self._fresh = count()
        self._next_look = 0
        self._calls = cache(self._call)
        self._costs: dict[tuple[Symbol, tuple[int, ...]], float] = {}
        self._undetermined: set[tuple[object, ...]] = set()  # calls under way, or left open in this pass
        self._answered = 0

    def counterexample(self, sentence: Formula) -> Values | None:
        """None if the sentence is true; otherwise values for those of its outer variables that matter."""
        variables: list[Variable] = []
        while isinstance(sentence, Forall):
            variables += sentence.variables
            sentence = sentence.body
        search, before = self._search([self._normal(sentence, False)], frozenset()), -1
        while before < self._answered:
            values: Values = {}
            before = self._answered
            self._undetermined.clear()
            try:
                return {v: values[v] for v in variables if v in values} if search(values) else None
            except UndeterminedError:
                continue
        raise UnsettledError("a recursive definition leaves it open")

    def test(self, condition: Formula, variables: Iterable[Variable]) -> Test:
        return self._test(self._normal(condition), frozenset(variables))

    def solutions(
        self, claim: Formula, given: Iterable[Variable], wanted: tuple[Variable, ...]
    ) -> Callable[[Values], list[Tuple]]:
        """The different values of `wanted` that satisfy the claim. Its other free variables are existential."""
        plan = self._lazily([self._normal(claim)], frozenset(given), partial(self._collection, wanted))

        def run(values: Values) -> list[Tuple]:
            found: dict[Tuple, None] = {}
            plan({**values, FOUND: found})
            return list(found)

        return run

    def _normal(self, formula: Formula, positive: bool = True) -> Formula:
        return negation_normal_form(self._structure.inlined(formula), positive)

    def _lazily(self, goals: list[Formula], bound: Bound, planner: Planner) -> Test:
        """Splitting disjunctions could make exponentially many plans, so each is made when it is first reached."""
        plan: Test | None = None

        def run(values: Values) -> bool:
            nonlocal plan
            plan = plan or planner(goals, bound)
            return plan(values)

        return run

    def _sorted_out(self, goals: list[Formula], bound: Bound) -> tuple[list[Test], list[Formula]]:
        """Tests for the goals whose variables are all bound, and the other goals."""
        tests, rest = list[Formula](), list[Formula]()
        for goal in self._flattened(goals, bound):
            (tests if bound.issuperset(free_variables(goal)) else rest).append(goal)
        self._tick(PLAN_TICKS * (len(tests) + len(rest)))
        return [self._test(goal, bound) for goal in sorted(tests, key=lambda goal: len(children(goal)))], rest

    def _search(self, goals: list[Formula], bound: Bound) -> Test:
        """Whether some values of the unbound variables make all goals true. They are left in `values`."""
        tests, rest = self._sorted_out(goals, bound)
        return junction(tests + [self._extend(group, bound, self._search) for group in independent(rest, bound)], False)

    def _collection(self, wanted: tuple[Variable, ...], goals: list[Formula], bound: Bound) -> Test:
        """A search that notes each solution, and then fails."""
        if bound.issuperset(wanted):
            search, row = self._search(goals, bound), self.terms.row(wanted)

            def note(values: Values) -> bool:
                if row(values) not in values[FOUND] and search(values):
                    values[FOUND][row(values)] = None
                return False

            return note
        (tests, rest), planner = self._sorted_out(goals, bound), partial(self._collection, wanted)
        loose = [variable for variable in wanted if variable not in bound]
        applies = junction(tests, False)
        goes_on = self._extend(rest, bound, planner) if rest else self._through(loose, rest, bound, planner)
        return lambda values: applies(values) and goes_on(values)

    def _flattened(self, goals: Iterable[Formula], bound: Bound) -> Iterable[Formula]:
        for goal in goals:
            if isinstance(goal, And):
                yield from self._flattened(goal.parts, bound)
            elif isinstance(goal, Exists) and not bound.issuperset(free_variables(goal)):
                yield from self._flattened([self._opened(goal)], bound)
            else:
                yield goal

    def _opened(self, formula: Forall | Exists) -> Formula:
        fresh = {v: typed_variable(f"#{next(self._fresh)}", variable_sort(v)) for v in formula.variables}
        return substitute(formula.body, fresh)

    def _test(self, goal: Formula, bound: Bound) -> Test:
        if isinstance(goal, Not):
            return negated(self._test(goal.body, bound))
        if isinstance(goal, (And, Or)):
            return junction([self._test(part, bound) for part in goal.parts], isinstance(goal, Or))
        if isinstance(goal, Iff):
            left, right = self._test(goal.left, bound), self._test(goal.right, bound)
            return lambda values: left(values) == right(values)
        if isinstance(goal, (Exists, Forall)):
            body, free = negation_normal_form(self._opened(goal), isinstance(goal, Exists)), free_variables(goal)
            search = self._lazily([body], bound, self._search)
            search = remembered(search, free) if len(free) < len(bound) else search
            return search if isinstance(goal, Exists) else negated(search)
        assert isinstance(goal, (Atom, OneOf, Distinct))
        row, width = self.terms.row(goal.arguments), len(goal.arguments)
        if isinstance(goal, OneOf):
            rows = self._structure.relation(goal).rows
            return lambda values: row(values) in rows
        if isinstance(goal, Atom) and goal.predicate in RELATIONS:
            return lambda values: holds(goal.predicate, row(values))
        if isinstance(goal, Atom) and not is_built_in(goal):
            answers = self._calls(goal.predicate, tuple(range(width)), ())
            return lambda values: bool(answers(row(values)))
        different = width if isinstance(goal, Distinct) else 1
        return lambda values: len(set(row(values))) == different

    def _call(
        self, predicate: Symbol, known: tuple[int, ...], wanted: tuple[int, ...]
    ) -> Callable[[Tuple], list[Tuple]]:
        """From values of the `known` arguments of a defined predicate to those of the `wanted`."""
        variables, body = self._structure.predicates[predicate]
        given, answers = [variables[column] for column in known], dict[Tuple, list[Tuple]]()
        solutions = self.solutions(body, given, tuple([variables[column] for column in wanted]))

        def run(key: Tuple) -> list[Tuple]:
            if key not in answers:
                if (run, key) in self._undetermined:
                    raise UndeterminedError
                self._undetermined.add((run, key))
                answers[key] = solutions(dict(zip(given, key, strict=True)))
                self._answered += 1
                self._tick(2)
            return answers[key]

        return run

    def _extend(self, goals: list[Formula], bound: Bound, planner: Planner) -> Test:
        """Bind some variables, by the goal that offers the fewest values."""
        costs = [self._cost(goal, bound) for goal in goals]
        place = costs.index(min(costs))
        goal, rest = goals[place], goals[:place] + goals[place + 1 :]
        if isinstance(goal, (Or, Iff)) and (costs[place] < inf or not rest):
            return junction([self._lazily([case, *rest], bound, planner) for case in cases(goal)], True)
        if costs[place] == inf:
            loose = sorted(([v for v in free_variables(goal) if v not in bound] for goal in goals), key=len)
            return self._through([variable for each in loose for variable in each], goals, bound, planner)
        if found := solved(goal, bound):
            value = self.terms.row(found[1:])
            return for_some(found[:1], lambda values: (value(values),), planner(rest, bound.union(found[:1])))
        assert isinstance(goal, (Atom, OneOf))
        known, unknown = columns(goal.arguments, bound)
        key, wanted = self.terms.row(tuple([goal.arguments[column] for column in known])), tuple(unknown.values())
        rows: Callable[[Tuple], Sequence[Tuple] | None]
        if isinstance(goal, OneOf):
            rows = self._structure.relation(goal).index(known, wanted).get
        else:
            rows = self._calls(goal.predicate, known, wanted)
        then = planner(rest if len(known) + len(unknown) == len(goal.arguments) else goals, bound.union(unknown))
        return for_some(tuple(unknown), lambda values: self._timed(rows(key(values)) or ()), then)

    def _through(self, loose: list[Variable], goals: list[Formula], bound: Bound, planner: Planner) -> Test:
        """Give one of the variables each value of its sort, or each integer between its limits."""
        for variable in loose:
            if values := self._range(variable, goals, bound):
                return for_some((variable,), values, planner(goals, bound.union([variable])))
        raise UnsettledError(f"nothing confines {variable_name(loose[0])}")

    def _range(
        self, variable: Variable, goals: list[Formula], bound: Bound
    ) -> Callable[[Values], Sequence[Tuple]] | None:
        sort = variable_sort(variable)
        if not self._structure.is_infinite(sort):
            self.ranged.add(sort)
            elements = [(element,) for element in self._structure.domains[sort]]
            return lambda _: self._timed(elements)
        low, high = limit(variable, goals, bound, -1), limit(variable, goals, bound, 1)
        if sort not in INTEGERS or low is None or high is None:
            return None
        ends = self.terms.row((low, high))

        def interval(values: Values) -> Sequence[Tuple]:
            first, last = ends(values)
            if last - first > LONGEST_INTERVAL:
                raise UnsettledError(f"{variable_name(variable)} has too many values")
            return self._timed([(value,) for value in range(first, last + 1)])

        return interval

    def _timed(self, rows: Sequence[Tuple]) -> Sequence[Tuple]:
        self._tick(len(rows) + 1)
        return rows

    def _tick(self, ticks: int) -> None:
        self.ticks += ticks
        if self.ticks > self._next_look:
            self._next_look = self.ticks + TICKS
            self._structure.language.deadline.check()
            if self.ticks > self.most_ticks:
                raise TooSlowError("it takes too long to evaluate")

    def _cost(self, goal: Formula, bound: Bound) -> float:
        """About how many values the goal offers for its unbound variables; infinite if it cannot list them."""
        if isinstance(goal, OneOf) or (isinstance(goal, Atom) and not is_built_in(goal)):
            known, unknown = columns(goal.arguments, bound)
            if not unknown:
                return inf
            if isinstance(goal, OneOf):
                return self._structure.relation(goal).fan_out(known)
            return self._cost_of_call(goal.predicate, known)
        if isinstance(goal, Exists):
            return self._cost(goal.body, bound.difference(goal.variables))
        if isinstance(goal, And):
            return min([self._cost(part, bound) for part in goal.parts], default=inf)
        if isinstance(goal, (Or, Iff)):
            return sum([1 + self._cost(case, bound) for case in cases(goal)]) if is_shallow(goal) else inf
        return 0 if solved(goal, bound) else inf

    def _cost_of_call(self, predicate: Symbol, known: tuple[int, ...]) -> float:
        if (predicate, known) not in self._costs:
            variables, body = self._structure.predicates[predicate]
            self._costs[predicate, known] = RECURSIVE_ROWS
            given = frozenset([variables[column] for column in known])
            self._costs[predicate, known] = 1 + 2 * self._cost(self._normal(body), given)
        return self._costs[predicate, known]
