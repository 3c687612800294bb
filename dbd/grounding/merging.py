"""Equality as an open predicate, for function-free problems in which many constants may merge.

The Herbrand universe of the constants then decides the problem, and the bounds keep `MERGED` to the pairs that
some rule could derive.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from dbd.clausify.clause import Literal
from dbd.grounding.encoding import Encoding
from dbd.grounding.flattening import flattened
from dbd.grounding.rules import Rule
from dbd.grounding.universe import MERGED, Universe
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Not, Or
from dbd.logic.terms import EQUALITY, numbered_variables
from dbd.logic.traversal import universal_closure


def rules_with_merging(encoding: Encoding, universe: Universe) -> list[Rule]:
    rules = flattened(encoding, universe, _opened)
    return rules + list(_equality_axioms(rules, universe))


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
