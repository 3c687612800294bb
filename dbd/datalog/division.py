"""Divisions that need not test every pair.

    ![P]: (needs(B,P) => has(A,P))

holds only of an A that has the rarest thing that B needs. That makes two further goals, which lead from B to a few
A. With `<=>`, equal sets get one number, and a join on it replaces the test. Both are right only if each B needs
something, which is checked on the data.
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.datalog._relation import Relation
from dbd.datalog._sets import numbered_sets, rarest_rows
from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.views import Planner, View
from dbd.logic.hints import NamedTuple


class _Sets(NamedTuple):
    """A goal on a table, whose `column` has the members of a set. Its arguments are those of the outer body."""

    source: Source
    arguments: tuple[Argument, ...]
    column: int

    @property
    def key(self) -> tuple[int, ...]:
        return tuple([i for i in range(len(self.arguments)) if i != self.column])


def with_divisions(goals: list[Goal], planner: Planner, numbers: Iterator[int]) -> list[Goal]:
    result = []
    for goal in goals:
        view = goal.source
        if isinstance(view, View) and not goal.positive and len(goal.variables) > 1 and len(view.bodies) <= 2:
            names: dict[Argument, Argument] = dict(zip(view.variables, goal.arguments, strict=True))
            member = f"Member'{next(numbers)}"
            result += _in_place_of(goal, [_sides(body, names, member) for body in view.bodies], goals, planner)
        else:
            result.append(goal)
    return result


def _sides(body: list[Goal], names: dict[Argument, Argument], member: str) -> list[_Sets]:
    """What is needed and what is had, if the body is a counterexample to a division."""
    inner = {variable for goal in body for variable in goal.variables if variable not in names}
    if len(body) != 2 or body[0].positive == body[1].positive or len(inner) != 1:
        return []
    sides = []
    for goal in sorted(body, key=lambda goal: not goal.positive):
        arguments = tuple([member if term in inner else names.get(term, term) for term in goal.arguments])
        if type(goal.source) is not Source or goal.source.grows or not arguments.count(member) == 1 < len(arguments):
            return []
        sides.append(_Sets(goal.source, arguments, arguments.index(member)))
    return sides


def _in_place_of(test: Goal, divisions: list[list[_Sets]], goals: list[Goal], planner: Planner) -> list[Goal]:
    for needs, has in filter(None, divisions):
        if set(needs.arguments).issuperset(has.arguments) or not _is_never_empty(needs, goals, planner):
            continue
        if [has, needs] in divisions:
            known: dict[bytes, int] = {}
            numbered = [numbered_sets(side.source.relation, side.key, side.column, known) for side in (needs, has)]
            return [Goal(Source(rows), side.arguments) for rows, side in zip(numbered, (needs, has), strict=True)]
        rarest = rarest_rows(needs.source.relation, needs.key, needs.column, has.source.relation, has.column)
        return [test, Goal(Source(rarest), needs.arguments), Goal(has.source, has.arguments)]
    return [test]


def _is_never_empty(sets: _Sets, goals: list[Goal], planner: Planner) -> bool:
    """Whether one of the goals gives only keys that have members."""
    missing = Goal(planner.project(sets.source, sets.key), tuple([sets.arguments[i] for i in sets.key]), False)
    for goal in goals:
        if (
            goal.positive
            and goal.source
            and goal.source.stands_alone
            and set(goal.variables).issuperset(missing.variables)
        ):
            (gaps := Relation(0)).limit = 1
            if planner.plan([goal, missing], (), [(gaps, ())]).run():
                return True
    return False
