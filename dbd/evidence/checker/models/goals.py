"""What the goals of a search say of the variables that are not yet bound."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from dbd.logic.formulas import And, Atom, Formula, Iff, Not, Or
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import EQUALITY, Term, Variable, term_variables
from dbd.logic.traversal import children, free_variables

Bound: TypeAlias = frozenset[Variable]

_ORDERS = {"$less": 1, "$lesseq": 1, "$greater": -1, "$greatereq": -1}


def is_shallow(goal: Formula, depth: int = 3) -> bool:
    """Whether few equivalences nest at the top of the goal: each doubles its cases."""
    return not isinstance(goal, Iff) or (depth > 0 and all(is_shallow(side, depth - 1) for side in children(goal)))


def cases(goal: Or | Iff) -> Iterable[Formula]:
    if isinstance(goal, Or):
        return goal.parts
    return And((goal.left, goal.right)), negation_normal_form(Or((goal.left, goal.right)), False)


def columns(arguments: tuple[Term, ...], bound: Bound) -> tuple[tuple[int, ...], dict[Variable, int]]:
    """The columns whose values are known, and a column for each unbound variable."""
    known = [column for column, term in enumerate(arguments) if bound.issuperset(term_variables((term,)))]
    return tuple(known), {t: column for column, t in enumerate(arguments) if isinstance(t, str) and t not in bound}


def solved(goal: Formula, bound: Bound) -> tuple[Variable, Term] | None:
    """An unbound variable, and a term with a value that the goal equates it with."""
    if isinstance(goal, Atom) and goal.predicate == EQUALITY:
        for variable, term in goal.arguments, goal.arguments[::-1]:
            if isinstance(variable, str) and variable not in bound and bound.issuperset(term_variables((term,))):
                return variable, term
    return None


def limit(variable: Term, goals: list[Formula], bound: Bound, direction: int, depth: int = 3) -> Term | None:
    """A term with a value that the variable does not pass: upwards for the direction 1, downwards for -1."""
    for near, far in _comparisons(goals, direction):
        if near == variable:
            if bound.issuperset(term_variables((far,))):
                return far
            if depth and (found := limit(far, goals, bound, direction, depth - 1)) is not None:
                return found
    return None


def _comparisons(goals: list[Formula], direction: int) -> Iterator[tuple[Term, ...]]:
    for goal in goals:
        atom = goal.body if isinstance(goal, Not) else goal
        if isinstance(atom, Atom) and atom.predicate.name in _ORDERS:
            yield atom.arguments[:: direction * _ORDERS[atom.predicate.name] * (1 if atom is goal else -1)]


def independent(goals: list[Formula], bound: Bound) -> list[list[Formula]]:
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
