"""Join order where goals need inputs.

A variable that no table binds ranges over its sort if that is closed, or over an interval of integers. The ends of
the interval may come through other variables: those are eliminated as by Fourier and Motzkin.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Container, Iterable, Sequence

from dbd.datalog.goals import Goal, Source
from dbd.datalog.numbers.builtins import EQUAL, UNEQUAL, Builtin, Comparison, Form, Interval, UnboundError
from dbd.datalog.ordering import Search
from dbd.datalog.views import View
from dbd.logic.arithmetic import INTEGERS
from dbd.logic.caching import cached_property
from dbd.logic.terms import Variable

SELECTIVITY = 0.3  # of a comparison
INTERVAL_SIZE = 100.0
MOST_LIMITS = 100

Limit = tuple[dict[Variable, int], int]
"""Multiples and a constant, whose sum is at most 0."""


def sort_in_rule(variable: Variable) -> str:
    """The translation tells variables apart by a number after a prime."""
    stem, prime, number = variable.rpartition("'")
    return (stem if prime and number.isdecimal() else variable).partition(":")[2] or "$i"


def limits_of(goals: Iterable[Goal]) -> list[Limit]:
    """What the comparisons among the goals imply."""
    limits: list[Limit] = []
    for goal in goals:
        if isinstance(source := goal.source, Comparison) and source.kind != UNEQUAL:
            for sign in (1, -1) if source.kind == EQUAL else (1,):
                coefficients = [sign * coefficient for coefficient in source.form.coefficients]
                limits.append((dict(zip(goal.variables, coefficients, strict=True)), sign * source.form.constant))
    return limits


def _eliminated(limits: list[Limit], variable: Variable) -> list[Limit]:
    result = [limit for limit in limits if variable not in limit[0]]
    for upper, above in (limit for limit in limits if limit[0].get(variable, 0) > 0):
        for lower, below in (limit for limit in limits if limit[0].get(variable, 0) < 0):
            a, b = -lower[variable], upper[variable]
            multiples = {v: total for v in upper | lower if (total := a * upper.get(v, 0) + b * lower.get(v, 0))}
            result += [(multiples, a * above + b * below)] if multiples else []
    return result[:MOST_LIMITS]


def interval_of(variable: Variable, limits: list[Limit], bound: Container[Variable]) -> Goal | None:
    for other in dict.fromkeys(v for multiples, _ in limits for v in multiples if v != variable and v not in bound):
        limits = _eliminated(limits, other)
    limits = [limit for limit in limits if variable in limit[0]]
    if len({multiples[variable] > 0 for multiples, _ in limits}) < 2:
        return None
    columns = tuple(dict.fromkeys([variable, *(v for multiples, _ in limits for v in multiples)]))
    return Goal(Interval([Form(tuple([m.get(v, 0) for v in columns]), constant) for m, constant in limits]), columns)


class ModedView(View):
    """A view whose rules may need some of its columns bound."""

    @cached_property
    def _modes(self) -> dict[tuple[int, ...], UnboundError | None]:
        return {}

    def obstacle(self, bound: tuple[int, ...]) -> UnboundError | None:
        if bound not in self._modes:
            try:
                for body in self.bodies:
                    self._planner.order(body, [self.variables[column] for column in bound], self.variables)
                self._modes[bound] = None
            except UnboundError as error:
                self._modes[bound] = error
        return self._modes[bound]

    @property
    def stands_alone(self) -> bool:
        return not self.obstacle(())

    @cached_property
    def is_confined(self) -> bool:
        return self.stands_alone

    def consider_filling(self, work: int) -> None:
        if self.stands_alone:
            super().consider_filling(work)


class NumberSearch(Search):
    """`domains` has the elements of the closed sorts."""

    def __init__(
        self, goals: Sequence[Goal], inputs: Collection[Variable], domains: Callable[[str], Source | None]
    ) -> None:
        self._domains = domains
        self._limits = limits_of(goals)
        super().__init__(goals, inputs, Builtin(0))

    def _columns(self, goal: Goal) -> tuple[int, ...]:
        return tuple([i for i, a in enumerate(goal.arguments) if a in self.bound or not isinstance(a, str)])

    def _can_run(self, goal: Goal) -> bool:
        if isinstance(goal.source, ModedView):
            return goal.source.stands_alone or not goal.source.obstacle(self._columns(goal))
        return not isinstance(goal.source, Builtin) or goal.source.can_run(self._columns(goal))

    def _classify(self, goal: Goal) -> None:
        if self._can_run(goal):
            self.ready.append(goal) if isinstance(goal.source, Builtin) else super()._classify(goal)

    def _generators(self) -> list[Goal]:
        return list(filter(self._can_run, super()._generators()))

    def _all_values(self, variables: list[Variable]) -> Goal:
        for variable in sorted(dict.fromkeys(variables), key=lambda variable: variable.startswith("Value:")):
            sort = sort_in_rule(variable)
            if domain := self._domains(sort):
                return Goal(domain, (variable,))
            if sort in INTEGERS and (interval := interval_of(variable, self._limits, self.bound)):
                return interval
        for goal in self.waiting if not variables else ():
            if isinstance(goal.source, ModedView) and (inner := goal.source.obstacle(self._columns(goal))):
                raise inner
        raise UnboundError([variable for variable in dict.fromkeys(variables) if not variable.startswith("Value:")])

    def _effort(self, test: Goal) -> int:
        return test.source.EFFORT if isinstance(test.source, Builtin) else super()._effort(test)

    def _price(self, goal: Goal) -> float:
        known = self.bound.union(goal.variables)
        ranged = sum(
            known.issuperset(multiples) and not self.bound.issuperset(multiples) for multiples, _ in self._limits
        )
        return super()._price(goal) * SELECTIVITY**ranged

    def _effect(self, goal: Goal) -> tuple[float, float]:
        source, is_test = goal.source, self.bound.issuperset(goal.variables)
        if isinstance(source, Builtin):
            return INTERVAL_SIZE if isinstance(source, Interval) else SELECTIVITY if is_test else 1.0, 0.0
        if source and not source.stands_alone:
            return 1.0 if is_test else 3.0, self.rows
        return super()._effect(goal)
