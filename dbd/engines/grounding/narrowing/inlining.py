"""Undoing names that save nothing. Those that the same rule concludes become one, and

    A(X) & t(X,Y) => n(Y)    and    n(Y) & B => C    become    A(X) & t(X,Y) & B => C

if n is a predicate of the prover's own that no other rule mentions, and the tables give about one X for each Y. The
atoms of n would be mere copies, which the solver would have to keep in step.
"""

from __future__ import annotations

from dbd.engines.grounding.translation.rules import Rule, by_conclusion, by_premise, is_table, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import And, Atom
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables, substitute_terms
from dbd.logic.traversal import fresh_variable, substitute

WORTH_INLINING = 40  # elements; with fewer, the copies cost less than the look at the tables


def with_shared_names(rules: list[Rule], universe: Universe) -> Rewritten:
    firsts: dict[object, Symbol] = {}
    same: dict[Symbol, Symbol] = {}
    constrained = {rule.constraint.atom.predicate for rule in rules if rule.constraint}
    for name, (giver, *others) in by_conclusion(rules).items():
        if not others and _is_own(name, universe) and giver.is_horn and not (giver.is_whole or name in constrained):
            (head,) = giver.conclusions
            variables = variables_of([head, *giver.premises, *giver.guards])
            renaming: dict[Variable, Term] = dict(zip(variables, numbered_variables(len(variables)), strict=True))
            body = frozenset([substitute(part, renaming) for part in giver.premises + giver.guards])
            if (first := firsts.setdefault((substitute_terms(head.arguments, renaming), body), name)) != name:
                same[name] = first

    def renamed(rule: Rule) -> Rule:
        return rule.changed(premises=[Atom(same.get(a.predicate, a.predicate), a.arguments) for a in rule.premises])

    kept = [rule for rule in rules if not any(atom.predicate in same for atom in rule.conclusions)]
    return Rewritten(list(map(renamed, kept)) if same else rules)


def _is_own(predicate: Symbol, universe: Universe) -> bool:
    return predicate not in universe.signature.predicates and predicate not in universe.graphs


def inlined(rules: list[Rule], universe: Universe) -> Rewritten:
    if len(universe.elements) < WORTH_INLINING:
        return Rewritten(rules)
    concluded, reading = by_conclusion(rules), by_premise(rules)
    changes: dict[Rule, list[Rule]] = {}
    for name, (giver, *others) in concluded.items():
        takers = reading.get(name, [])
        if others or len(takers) != 1 or not _is_own(name, universe):
            continue
        (taker,) = takers
        if taker.chosen and giver not in changes and taker not in changes and _is_copy(giver, universe):
            changes |= {giver: [], taker: [_unfolded(taker, giver)]}
    return Rewritten([new for rule in rules for new in changes.get(rule, (rule,))])


def _is_copy(rule: Rule, universe: Universe) -> bool:
    """Whether the rule has one premise, and one instance for each atom that it concludes."""
    if not rule.is_horn or len(rule.premises) != 1 or rule.is_whole or rule.unites or rule.is_lazy:
        return False
    (head,) = rule.conclusions
    if len(variables_of([head])) < len(head.arguments) or head.predicate == rule.premises[0].predicate:
        return False
    hidden = [variable for variable in rule.variables if variable not in head.arguments]
    if not hidden:
        return True
    tables = [guard for guard in rule.guards if is_table(guard) and variables_of([guard]).keys() >= set(hidden)]
    for table in tables[:1]:
        shown = [variable for variable in variables_of([table]) if variable not in hidden]
        whole, part = (universe.database.query(And((table,)), (), v) for v in (shown + hidden, shown))
        return bool(shown) and len(whole.rows()) // len(shown + hidden) == len(part.rows()) // len(shown)
    return False


def _unfolded(taker: Rule, giver: Rule) -> Rule:
    (head,), (premise,) = giver.conclusions, giver.premises
    taken, guards, premises = {*taker.variables, *taker.chosen}, list(taker.guards), []
    for atom in taker.premises:
        if atom.predicate == head.predicate:
            renaming: dict[Variable, Term] = dict(zip(map(str, head.arguments), atom.arguments, strict=True))
            for variable in giver.variables:
                if variable not in renaming:
                    renaming[variable] = fresh = fresh_variable(variable, taken)
                    taken.add(fresh)
            guards += [substitute(guard, renaming) for guard in giver.guards]
            atom = Atom(premise.predicate, substitute_terms(premise.arguments, renaming))
        premises.append(atom)
    return taker.changed(guards=guards, premises=premises)
