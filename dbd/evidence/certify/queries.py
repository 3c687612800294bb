"""Taking apart a query: a formula in negation normal form whose free variables are existential."""

from __future__ import annotations

from dbd.logic.formulas import And, Atom, Exists, Formula, Iff, Not, conjoin
from dbd.logic.hints import TypeAlias
from dbd.logic.normal_forms import disjuncts, negation_normal_form
from dbd.logic.terms import EQUALITY, Application, Term, Variable
from dbd.logic.traversal import free_variables, fresh_variable, substitute

Goal: TypeAlias = list[Formula]
"""The conjuncts of a query."""


def parts_of(query: Formula) -> Goal:
    return list(query.parts) if isinstance(query, And) else [query]


def opened(goal: Goal, head: tuple[Variable, ...]) -> Goal:
    """The goal with the variables of its existential conjuncts set free."""
    taken = {*head, *(variable for part in goal for variable in free_variables(part))}
    result: Goal = []
    pending = goal[::-1]
    while pending:
        part = pending.pop()
        if isinstance(part, Exists):
            renaming = {}
            for variable in part.variables:
                renaming[variable] = fresh_variable(variable, taken)
                taken.add(renaming[variable])
            pending += reversed(parts_of(substitute(part.body, renaming)))
        else:
            result.append(part)
    return result


def bound_by_equation(goal: Goal, head: tuple[Variable, ...]) -> dict[Variable, Term]:
    """A variable that a conjunct equates with a name or another variable, if any. Those of the head go last."""
    for part in goal:
        if isinstance(part, Atom) and part.predicate == EQUALITY:
            variable, value = sorted(part.arguments, key=lambda side: (not isinstance(side, str), side in head))
            if isinstance(variable, str) and not isinstance(value, Application):
                return {variable: value}
    return {}


def alternatives(choice: Formula) -> list[Formula]:
    """The ways in which a disjunction or an equivalence can hold."""
    if isinstance(choice, Iff):
        both = And((choice.left, choice.right)), And((Not(choice.left), Not(choice.right)))
        return list(map(negation_normal_form, both))
    return list(disjuncts(choice))


def components(goal: Goal) -> list[Formula]:
    """Conjunctions that share no variable, those with the fewest variables first."""
    groups: list[tuple[set[Variable], Goal]] = []
    for part in goal:
        own = set(free_variables(part))
        linked = [group for group in groups if own & group[0]]
        groups = [group for group in groups if not own & group[0]]
        groups.append((own.union(*(group[0] for group in linked)), [*(p for g in linked for p in g[1]), part]))
    return [conjoin(parts) for _, parts in sorted(groups, key=lambda group: len(group[0]))]
