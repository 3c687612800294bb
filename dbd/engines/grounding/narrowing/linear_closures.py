"""Transitive predicates of Horn rules, in ways that a proof can follow: a step at a time, or by union-find.

Each new predicate is an alias, which holds some tuples of the old one. So each new rule follows from the old ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from dbd.engines.grounding.narrowing.closures import FEW_ELEMENTS
from dbd.engines.grounding.narrowing.demand import seeds
from dbd.engines.grounding.narrowing.transitivity import Closure, closure_of
from dbd.engines.grounding.translation.rules import Rule, by_conclusion, by_premise, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom
from dbd.logic.terms import Symbol
from dbd.logic.traversal import Vocabulary, universal_closure


def with_linear_closures(rules: list[Rule], universe: Universe) -> Rewritten:
    if len(universe.elements) <= FEW_ELEMENTS or universe.graphs or not all(rule.is_horn for rule in rules):
        return Rewritten(rules)
    for predicate in [p for p, own in by_conclusion(rules).items() if p.arity == 2 and closure_of(p, own)]:
        own = by_conclusion(rules)[predicate]
        if (closure := closure_of(predicate, own)) and closure.is_stated:
            alias = universe.signature.fresh_symbol("sP", 2)
            universe.aliases[alias] = predicate
            uses = [r for r in by_premise(rules)[predicate] if r not in (closure.recursion, closure.symmetry)]
            change = _united if closure.symmetry and not closure.within else _stepped
            if change is _united or _is_transitivity(closure.recursion):
                changes = dict(change(closure, alias, own, uses, universe))
                rules = [new for rule in rules for new in changes.get(rule, (rule,))]
    return Rewritten(rules)


def _is_transitivity(rule: Rule) -> bool:
    (start, end), ends = rule.conclusions[0].arguments, [atom.arguments for atom in rule.premises]
    return any(first[0] == start and first[1] == second[0] and second[1] == end for first, second in (ends, ends[::-1]))


def _stepped(
    closure: Closure, step: Symbol, own: list[Rule], uses: list[Rule], universe: Universe
) -> Iterator[tuple[Rule, list[Rule]]]:
    """Paths grow away from the end that the uses bind."""
    recursion = closure.recursion
    bound = [
        [not isinstance(end, str) or end in variables_of(seeds(rule, universe)) for end in atom.arguments]
        for rule in uses
        for atom in rule.premises
        if atom.predicate == closure.predicate
    ]
    side = int(not all(start for start, _ in bound) and all(end for _, end in bound))
    kept = recursion.conclusions[0].arguments[side]
    premises = [a if a.arguments[side] == kept else Atom(step, a.arguments) for a in recursion.premises]
    first = Rule([], [Atom(step, ("X", "Y"))], [Atom(closure.predicate, ("X", "Y"))])
    yield recursion, [recursion.changed(premises=premises), _following(first, [], universe)]
    for rule in own:
        if rule is not recursion:
            yield rule, [rule.changed(conclusions=[Atom(step, rule.conclusions[0].arguments)])]


def _united(
    closure: Closure, leader: Symbol, own: list[Rule], uses: list[Rule], universe: Universe
) -> Iterator[tuple[Rule, list[Rule]]]:
    """The rule that `unites` is justified by symmetry and transitivity together."""
    assert closure.symmetry is not None
    predicate = closure.predicate
    laws = [
        rule
        for rule in own
        if not rule.guards and not Vocabulary(rule.conclusions).constants and _is_about(rule, predicate)
    ]
    pairs = {ends: Atom(predicate, tuple(ends)) for ends in ("XY", "YX", "YZ", "XZ")}
    symmetry = _following(Rule([], [pairs["XY"]], [pairs["YX"]]), laws, universe)
    transitivity = _following(Rule([], [pairs["XY"], pairs["YZ"]], [pairs["XZ"]]), [*laws, symmetry], universe)
    union = Rule([], [pairs["XY"]], [Atom(leader, ("X", "Y"))]).changed(unites=True, is_whole=True)
    yield closure.symmetry, []
    yield closure.recursion, [union.changed(members=[symmetry, transitivity])]
    for rule in uses:
        premises = [atom for atom in rule.premises if atom.predicate != predicate]
        for number, atom in enumerate(atom for atom in rule.premises if atom.predicate == predicate):
            premises += [Atom(leader, (end, f"{leader.name}'{number}")) for end in dict.fromkeys(atom.arguments)]
        yield rule, [_following(rule.changed(premises=premises), [rule, symmetry, transitivity], universe)]


def _is_about(rule: Rule, predicate: Symbol) -> bool:
    return all(atom.predicate == predicate for atom in rule.premises)


def _following(rule: Rule, reasons: list[Rule], universe: Universe) -> Rule:
    @cache
    def justify() -> Step:
        parents = tuple([reason.justify() for reason in reasons if reason.justify])
        return Step(universal_closure(universe.sentence(rule)), "rewrite_closure", parents)

    return rule.changed(justify=justify)
