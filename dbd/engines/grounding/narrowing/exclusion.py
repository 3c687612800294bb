"""Recognising rules that say "at most one".

    A(K,X) & A(K,Y) & X != Y => false

has an instance for each pair in a group K; as a constraint it has one for each member. A may be any conjunction, with
further variables of its own. If it has several open atoms, a new predicate stands for it. The difference, and what
links the members to a key, may hide in definitions, and a table that holds of all different pairs is a difference.
"""

from __future__ import annotations

from dbd.engines.grounding.narrowing.twins import MOST_PARTS, half_of, twins_of
from dbd.engines.grounding.narrowing.unfolding import cases_of
from dbd.engines.grounding.translation.constraints import AtMostOne
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import And, Atom, Exists, Formula, Not, OneOf, Or, equation
from dbd.logic.terms import EQUALITY, Variable
from dbd.logic.traversal import free_variables, substitute


def with_exclusions(rules: list[Rule], universe: Universe) -> Rewritten:
    """Horn rules are left alone: where such a rule holds of a least model, its join is linear anyway."""
    if all(rule.is_horn for rule in rules):
        return Rewritten(rules)
    return Rewritten([new for rule in rules for new in _recognised(rule, universe)])


def _recognised(rule: Rule, universe: Universe) -> list[Rule]:
    if rule.conclusions or not rule.guards or len({atom.predicate for atom in rule.premises}) == len(rule.premises):
        return [rule]
    if found := _as_groups(rule, universe):
        return found
    cases = [(case, _as_groups(case, universe)) for case in cases_of(rule, universe.theory)]
    return [new for case, found in cases for new in found or [case]] if any(found for _, found in cases) else [rule]


def _as_groups(rule: Rule, universe: Universe) -> list[Rule] | None:
    if len(rule.guards) + len(rule.premises) > MOST_PARTS or rule.unbound_variables:
        return None
    for difference in rule.guards:
        pairs = _compared(difference, universe)
        others = [guard for guard in rule.guards if guard is not difference]
        if not pairs or not (twins := twins_of([*rule.premises, *others], pairs)):
            continue
        guards = half_of(others, twins)
        if is_table(difference):
            if (field := _field_if_total(difference, pairs[0], universe)) is None:
                continue
            guards.append(OneOf(pairs[0][:1], field.rows))
        members = [variable for variable in twins if any(variable in pair for pair in pairs)]
        premises = [atom for atom in rule.premises if atom in half_of([atom], twins)]
        key = [variable for variable in variables_of([*premises, *guards]) if variable not in twins]
        if len(premises) == 1:
            return [rule.changed(constraint=AtMostOne(premises[0], guards, key, members))]
        member = Atom(universe.signature.fresh_symbol("sP", len(key + members)), (*key, *members))
        other = Atom(member.predicate, (*key, *(twins[variable] for variable in members)))
        clash = rule.helper([difference], [member, other], []).changed(constraint=AtMostOne(member, [], key, members))
        return [rule.helper(guards, premises, [member]), clash]
    return None


def _compared(guard: Formula, universe: Universe) -> list[tuple[Variable, ...]]:
    """The pairs of variables, if the guard says just that some pair differs, or is a table that may say so."""
    parts: tuple[Formula, ...] = (guard,)
    if isinstance(guard, Not) and isinstance(body := guard.body, Atom):
        said: Formula = body
        if definition := universe.theory.definitions.get(body.predicate):
            said = substitute(definition.sufficient, dict(zip(definition.variables, body.arguments, strict=True)))
        parts = said.parts if isinstance(said, And) else (said,)
        if not all(isinstance(part, Atom) and part.predicate == EQUALITY for part in parts):
            return []
    elif not (isinstance(guard, (Atom, OneOf)) and is_table(guard) and len(guard.arguments) == 2):
        return []
    pairs = list(map(free_variables, parts))
    return pairs if all(len(pair) == 2 for pair in pairs) else []


def _field_if_total(table: Formula, pair: tuple[Variable, ...], universe: Universe) -> OneOf | None:
    """The elements of the table, if it links any two different ones in some direction, and none to itself."""
    first, second = pair
    linked = Or((table, substitute(table, {first: second, second: first})))
    if universe.database.holds(substitute(table, {second: first})):
        return None
    field = OneOf((first,), universe.database.query(Exists((second,), linked), (), (first,)).rows())
    gap = And((field, OneOf((second,), field.rows), Not(equation(first, second)), Not(linked)))
    return None if not field.rows or universe.database.holds(gap) else field
