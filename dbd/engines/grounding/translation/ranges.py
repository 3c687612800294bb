"""What tables say about the values that a function can have."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Not, OneOf, disjoin
from dbd.logic.traversal import free_variables


def with_ranges(rules: list[Rule], universe: Universe) -> Rewritten:
    """If `t(f(X), g(Y))` must hold, then f(X) is in the first column of t, whatever g(Y) is."""
    return Rewritten(rules + [new for rule in rules if rule.guards for new in _projections(rule, universe)])


def _projections(rule: Rule, universe: Universe) -> Iterator[Rule]:
    terms = [atom for atom in rule.premises if atom.predicate in universe.graphs]
    values = {atom.arguments[-1]: atom for atom in terms if isinstance(atom.arguments[-1], str)}
    about = [guard for guard in rule.guards if not values.keys().isdisjoint(free_variables(guard))]
    if rule.conclusions or not 1 < len(values) == len(rule.premises) or len(about) != 1:
        return
    is_nested = any(argument in values for atom in terms for argument in atom.arguments[:-1])
    if not is_nested and isinstance(test := about[0], Not) and is_table(test.body):
        for value in filter(values.__contains__, free_variables(test)):
            kept = tuple([variable for variable in free_variables(test) if variable == value or variable not in values])
            if rows := universe.database.query(test.body, (), kept).rows():
                guards = [guard for guard in rule.guards if guard is not test]
                yield rule.helper([*guards, Not(OneOf(kept, rows))], [values[value]], [])


def with_confined_values(rules: list[Rule], universe: Universe) -> Rewritten:
    """Where a rule wants the value of a function to be in a table, the function has one of the table's values."""
    return Rewritten(rules + [choice for rule in rules if (choice := confining(rule, universe))])


def confining(rule: Rule, universe: Universe) -> Rule | None:
    for atom in rule.premises if not rule.conclusions else ():
        value, others = atom.arguments[-1:], [premise for premise in rule.premises if premise is not atom]
        if atom.predicate not in universe.graphs or not isinstance(chosen := value[0], str):
            continue
        about = [guard for guard in rule.guards if chosen in free_variables(guard)]
        tables = [guard.body for guard in about if isinstance(guard, Not) and is_table(guard.body)]
        if 0 < len(tables) == len(about) and atom.arguments.count(chosen) == 1 and chosen not in variables_of(others):
            guards = [guard for guard in rule.guards if guard not in about]
            return rule.changed(
                guards=guards, premises=others, conclusions=[atom], chosen=value, option_guards=[disjoin(tables)]
            )
    return None
