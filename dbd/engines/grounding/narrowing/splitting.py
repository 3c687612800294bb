"""Splitting a long rule, so that it has fewer instances.

    A(X,S) | B(S,Y)    becomes    ~n(S) | A(X,S)    and    n(S) | B(S,Y),    where   n(S) <=> ![X]: A(X,S)

if each half has fewer variables than the whole. The half that concludes n must confine S, unless the universe is
small; guards that fit both halves go into both.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from dbd.engines.grounding.clauses.exclusion import as_at_most_one
from dbd.engines.grounding.translation.flattening import LITERAL_WORK, SMALL_UNIVERSE
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Forall, Formula, Iff, Not, disjoin, negate
from dbd.logic.terms import Variable
from dbd.logic.traversal import free_variables, quantify, universal_closure

NEIGHBOUR_WORK = 3
FEW_INSTANCES = 64  # a rule with no more is not worth a second plan


def split_but_exclusions(rules: list[Rule], universe: Universe) -> Rewritten:
    """A rule that says "at most one" is ground by group, which needs it whole."""
    return _split_all(rules, universe, lambda rule: as_at_most_one(rule, universe.theory))


def split(rules: list[Rule], universe: Universe) -> Rewritten:
    return _split_all(rules, universe, lambda _: False)


def _split_all(rules: list[Rule], universe: Universe, is_kept: Callable[[Rule], object]) -> Rewritten:
    if all(rule.is_horn for rule in rules):
        return Rewritten(rules)
    pending, done = rules[::-1], []
    while pending:
        rule = pending.pop()
        if halves := None if rule.chosen or rule.facts or is_kept(rule) else _split(rule, universe):
            pending += halves
        else:
            done.append(rule)
    return Rewritten(done)


def _split(rule: Rule, universe: Universe) -> list[Rule] | None:
    if len(rule.premises) + len(rule.conclusions) < 2:
        return None
    neighbours: dict[Variable, set[Variable]] = {}
    parts = *rule.guards, *rule.premises, *rule.conclusions
    for part in parts:
        for variable in free_variables(part):
            neighbours.setdefault(variable, set()).update(free_variables(part))
    universe.deadline.spend(NEIGHBOUR_WORK * sum(map(len, neighbours.values())) + LITERAL_WORK * len(parts))
    if len(universe.elements) ** len(neighbours) <= FEW_INSTANCES:
        return None
    for variable in sorted(neighbours, key=lambda v: len(neighbours[v])):
        near = neighbours[variable]
        if len(near) == len(neighbours):
            break
        local = {other for other in near if neighbours[other] <= near}
        inner, outer = _half(rule, near, local, True), _half(rule, neighbours.keys() - local, local, False)
        if (inner.premises or inner.conclusions) and (outer.premises or outer.conclusions):
            shared = tuple([other for other in neighbours if other in near and other not in local])
            for giver, taker in sorted([(inner, outer), (outer, inner)], key=lambda pair: len(pair[0].conclusions)):
                if len(universe.elements) <= SMALL_UNIVERSE or _confines(giver, shared):
                    return _linked(rule, giver, taker, shared, universe)
    return None


def _half(rule: Rule, variables: set[Variable], local: set[Variable], inside: bool) -> Rule:
    guards = [guard for guard in rule.guards if variables.issuperset(free_variables(guard))]
    premises, conclusions = (
        [atom for atom in atoms if local.isdisjoint(free_variables(atom)) != inside]
        for atoms in (rule.premises, rule.conclusions)
    )
    return Rule(guards, premises, conclusions)


def _confines(half: Rule, shared: tuple[Variable, ...]) -> bool:
    return (set(half.variables) - set(half.unbound_variables)).issuperset(shared)


def _disjunction(rule: Rule, universe: Universe) -> Formula:
    premises = (Not(universe.meaning(atom)) for atom in rule.premises)
    return disjoin([*map(negate, rule.guards), *premises, *map(universe.meaning, rule.conclusions)])


def _linked(rule: Rule, giver: Rule, taker: Rule, shared: tuple[Variable, ...], universe: Universe) -> list[Rule]:
    link = Atom(universe.signature.fresh_symbol("sP", len(shared)), shared)
    gives = giver.changed(conclusions=[*giver.conclusions, link])
    takes = taker.changed(premises=[*taker.premises, link])

    @cache
    def definition() -> Step:
        body = quantify(Forall, [v for v in taker.variables if v not in shared], _disjunction(taker, universe))
        return Step(universal_closure(Iff(link, body)), "definition", status="definition")

    @cache
    def given() -> Step:
        assert rule.justify is not None
        whole = Step(universal_closure(_disjunction(rule, universe)), "flatten", (rule.justify(),))
        return Step(universal_closure(_disjunction(gives, universe)), "split_clause", (whole, definition()))

    @cache
    def taken() -> Step:
        return Step(universal_closure(_disjunction(takes, universe)), "unfold_definition", (definition(),))

    gives.justify, takes.justify = given, taken
    return [gives, takes]
