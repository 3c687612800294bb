"""Transitive closures, rewritten in the direction that the questions ask.

Where a predicate's only recursion is transitivity, or extending a path by the same step that starts one, its least
model is the closure of its other rules however the recursion is written. Keeping fixed the end that the questions
bind makes the demanded part as large as one search of the graph, where other forms make it quadratic.

This keeps satisfiability, but not models or proofs.
"""

from __future__ import annotations

from dbd.engines.grounding.narrowing import demand
from dbd.engines.grounding.translation.rules import Rule, by_conclusion
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom
from dbd.logic.terms import Symbol, Term
from dbd.logic.traversal import substitute

FIXED = "End'fixed"


class DirectedClosures(Rewritten):
    """Only for Horn rules, and where demand will follow the constants."""

    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        super().__init__(rules)
        if len(universe.elements) < demand.WORTH_CONSTANTS or not all(rule.is_horn for rule in rules):
            return
        for predicate, own in by_conclusion(rules).items():
            recursive = [rule for rule in own if any(atom.predicate == predicate for atom in rule.premises)]
            if predicate.arity == 2 and len(recursive) == 1 and _is_closure(recursive[0], own):
                self.rules = _directed(predicate, [rule for rule in self.rules if rule is not recursive[0]])
                self.keeps_models = False


def _is_closure(recursion: Rule, own: list[Rule]) -> bool:
    (head,) = recursion.conclusions
    start, end = head.arguments
    inner = [atom for atom in recursion.premises if atom.predicate == head.predicate]
    middle = inner[0].arguments[inner[0].arguments[0] == start]
    if len({start, middle, end}) != 3 or set(recursion.variables) != {start, middle, end}:
        return False
    halves: list[tuple[Term, ...]] = [(start, middle), (middle, end)]
    body = {*recursion.guards, *recursion.premises}
    if body == {Atom(head.predicate, half) for half in halves}:
        return True
    base = [rule for rule in own if rule is not recursion]
    if len(base) != 1 or len(base[0].variables) != 2 or set(base[0].conclusions[0].arguments) != set(base[0].variables):
        return False
    for path, step in halves, halves[::-1]:
        renaming = dict(zip(map(str, base[0].conclusions[0].arguments), step, strict=True))
        if body == {
            Atom(head.predicate, path),
            *(substitute(part, renaming) for part in base[0].guards + base[0].premises),
        }:
            return True
    return False


def _directed(path: Symbol, rules: list[Rule]) -> list[Rule]:
    asked = [atom.arguments for rule in rules for atom in rule.premises if atom.predicate == path]
    from_end = any(isinstance(start, str) for start, _ in asked) and not any(isinstance(end, str) for _, end in asked)
    extensions = []
    for step in rules:
        if step.conclusions and step.conclusions[0].predicate == path:
            start, end = step.conclusions[0].arguments
            so_far, whole = ((end, FIXED), (start, FIXED)) if from_end else ((FIXED, start), (FIXED, end))
            premises = [Atom(path, so_far), *step.premises]
            extensions.append(Rule(step.guards, premises, [Atom(path, whole)]))
    return rules + extensions
