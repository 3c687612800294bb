"""Splitting a long rule, so that it has fewer instances.

    A(X,S) | B(S,Y)    becomes    ~n(S) | A(X,S)    and    n(S) | B(S,Y),    where   n(S) <=> ![X]: A(X,S)

if the halves are expected to have fewer instances than the whole. Done again and again, this follows a tree
decomposition of the rule. The half that concludes n must confine S, unless the universe is
small; guards that fit both halves go into both.
"""

from __future__ import annotations

from functools import cache

from dbd.engines.grounding.translation.flattening import LITERAL_WORK, SMALL_UNIVERSE
from dbd.engines.grounding.translation.rules import Rule, is_table
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import Atom, Forall, Iff
from dbd.logic.terms import Variable
from dbd.logic.traversal import free_variables, quantify, universal_closure

NEIGHBOUR_WORK = 3
MOST_CANDIDATES = 6
WORTH_SPLITTING = 1.5  # times fewer instances
FEW_INSTANCES = 64  # a rule with no more is not worth a second plan


def split(rules: list[Rule], universe: Universe) -> Rewritten:
    if all(rule.is_horn for rule in rules):
        return Rewritten(rules)
    pending, done = rules[::-1], []
    while pending:
        rule = pending.pop()
        if (
            halves := None
            if rule.chosen or rule.facts or rule.constraint or rule.is_lazy or rule.is_whole
            else _split(rule, universe)
        ):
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
    candidates = []
    for near in sorted(neighbours.values(), key=len):
        local = {other for other in near if neighbours[other] <= near}
        if len(near) == len(neighbours) or not local:
            continue
        inner, outer = _half(rule, near, local, True), _half(rule, neighbours.keys() - local, local, False)
        if (inner.premises or inner.conclusions) and (outer.premises or outer.conclusions):
            shared = tuple([other for other in neighbours if other in near and other not in local])
            for giver, taker in sorted([(inner, outer), (outer, inner)], key=lambda pair: len(pair[0].conclusions)):
                if len(universe.elements) <= SMALL_UNIVERSE or _confines(giver, shared):
                    candidates.append((inner, giver, taker, shared))
                    break
        if candidates and (len(candidates) == MOST_CANDIDATES or not any(map(is_table, rule.guards))):
            break
    if not candidates:
        return None
    inner, giver, taker, shared = (
        min(candidates, key=lambda c: _size(c[0], universe)) if len(candidates) > 1 else candidates[0]
    )
    if any(map(is_table, rule.guards)) and _size(inner, universe) * WORTH_SPLITTING > _size(rule, universe):
        return None
    return _linked(rule, giver, taker, shared, universe)


def _size(rule: Rule, universe: Universe) -> float:
    """The instances, if the open atoms may hold of anything."""
    return universe.rows_expected(list(filter(is_table, rule.guards)), rule.variables)


def _half(rule: Rule, variables: set[Variable], local: set[Variable], inside: bool) -> Rule:
    guards = [guard for guard in rule.guards if variables.issuperset(free_variables(guard))]
    premises, conclusions = (
        [atom for atom in atoms if local.isdisjoint(free_variables(atom)) != inside]
        for atoms in (rule.premises, rule.conclusions)
    )
    return rule.helper(guards, premises, conclusions)


def _confines(half: Rule, shared: tuple[Variable, ...]) -> bool:
    return (set(half.variables) - set(half.unbound_variables)).issuperset(shared)


def _linked(rule: Rule, giver: Rule, taker: Rule, shared: tuple[Variable, ...], universe: Universe) -> list[Rule]:
    link = Atom(universe.signature.fresh_symbol("sP", len(shared)), shared)
    gives = giver.changed(conclusions=[*giver.conclusions, link])
    takes = taker.changed(premises=[*taker.premises, link])

    @cache
    def definition() -> Step:
        body = quantify(Forall, [v for v in taker.variables if v not in shared], universe.sentence(taker))
        return Step(universal_closure(Iff(link, body)), "definition", status="definition")

    @cache
    def given() -> Step:
        if rule.justify is None:
            raise UnderivableError
        whole = Step(universal_closure(universe.sentence(rule)), "flatten", (rule.justify(),))
        return Step(universal_closure(universe.sentence(gives)), "split_clause", (whole, definition()))

    @cache
    def taken() -> Step:
        return Step(universal_closure(universe.sentence(takes)), "unfold_definition", (definition(),))

    gives.justify, takes.justify = given, taken
    return [gives, takes]
