"""Equality as an open predicate, for function-free problems in which many constants may merge.

The Herbrand universe of the constants then decides the problem, and the bounds keep `MERGED` to the pairs that
some rule could derive.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from dbd.analysis.clausify.clause import Literal
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.flattening import flattened
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.stages import Assignment, Rewritten
from dbd.engines.grounding.translation.universe import MERGED, Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Not, Or
from dbd.logic.structure import Structure
from dbd.logic.terms import EQUALITY, Constant, numbered_variables
from dbd.logic.traversal import universal_closure


class Merging(Rewritten):
    def __init__(self, encoding: Encoding, universe: Universe) -> None:
        rules = flattened(encoding, universe, _opened)
        super().__init__(rules + list(_equality_axioms(rules, universe)))
        self._is_object = universe.signature.names.is_distinct_object

    def settle_elements(self, structure: Structure, found: Assignment) -> None:
        """Keep one constant of each class, a distinct object if it has one."""
        kept: dict[Constant, Constant] = {}
        for left, right in found.true_rows(MERGED):
            kept[left] = min(kept.get(left, left), right, key=lambda c: (not self._is_object(c), c))
        structure.elements = sorted(set(kept.values()))
        structure.constants = {constant: value for constant, value in kept.items() if constant != value}


def _opened(literals: Iterable[Literal]) -> list[Literal]:
    return [literal._replace(predicate=MERGED) if literal.predicate == EQUALITY else literal for literal in literals]


def _equality_axioms(rules: list[Rule], universe: Universe) -> Iterator[Rule]:
    def axiom(premises: list[Atom], conclusion: Atom) -> Rule:
        literals = [*(Not(universe.meaning(atom)) for atom in premises), universe.meaning(conclusion)]
        return Rule([], premises, [conclusion], partial(Step, universal_closure(Or(tuple(literals))), "equality"))

    yield axiom([], Atom(MERGED, ("X", "X")))
    yield axiom([Atom(MERGED, ("X", "Y"))], Atom(MERGED, ("Y", "X")))
    for predicate in {MERGED: None} | {atom.predicate: None for rule in rules for atom in rule.conclusions}:
        variables = numbered_variables(predicate.arity)
        for column in range(predicate == MERGED, predicate.arity):
            moved = Atom(predicate, (*variables[:column], "Y", *variables[column + 1 :]))
            yield axiom([Atom(predicate, variables), Atom(MERGED, (variables[column], "Y"))], moved)
