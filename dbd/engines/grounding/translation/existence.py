"""Optional elements: one search for all models up to a size.

A variable that nothing confines ranges over the elements that exist, and whatever is chosen exists. A model of
the rules, cut down to those elements, is a model of the problem; a smaller model extends to one of the rules by
making every atom about the other elements false.
"""

from __future__ import annotations

from itertools import pairwise

from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Assignment, Rewritten
from dbd.engines.grounding.translation.universe import EXISTS, Universe
from dbd.logic.formulas import Atom, OneOf
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol, Term, numbered_variables


def _exists(term: Term) -> Atom:
    return Atom(EXISTS, (term,))


class _Relativised(Rewritten):
    def settle_elements(self, structure: Structure, found: Assignment) -> None:
        structure.elements = sorted(row[0] for row in found.true_rows(EXISTS))


def relativised(rules: list[Rule], universe: Universe) -> Rewritten:
    required = universe.elements[: len(universe.elements) - len(universe.optional)]
    result = [Rule([OneOf(("X",), required)], [], [_exists("X")])]
    result += [Rule([], [_exists(later)], [_exists(earlier)]) for earlier, later in pairwise(universe.optional)]
    chosen_columns: dict[tuple[Symbol, int], None] = {}
    for rule in rules:
        result.append(rule.changed(premises=rule.premises + [_exists(v) for v in rule.unbound_variables]))
        for atom in rule.conclusions if rule.chosen else ():
            chosen_columns |= {(atom.predicate, i): None for i, a in enumerate(atom.arguments) if a in rule.chosen}
    for predicate, column in chosen_columns:
        variables = numbered_variables(predicate.arity)
        result.append(Rule([], [Atom(predicate, variables)], [_exists(variables[column])]))
    return _Relativised(result)
