"""Axioms that limit the number of elements without listing them as constants."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.logic.formulas import Atom, Exists, Forall, Formula, OneOf
from dbd.logic.normal_forms import conjuncts, disjuncts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Constant, Term, Variable, term_variables


def size_bound(sentences: Iterable[Sentence]) -> int | None:
    """The most elements that a model can have, if a sentence says so.

    Such are `?[X,Y]: ![Z]: (Z = X | Z = Y)` and `![X,Y,Z]: (X = Y | X = Z | Y = Z)`.
    """
    return min((bound for sentence in sentences for bound in _bounds(sentence.formula)), default=None)


def _bounds(formula: Formula) -> Iterator[int]:
    if isinstance(formula, Exists):
        for part in conjuncts(formula.body):
            yield from _bounds(part)
        return
    universal: set[Variable] = set()
    while isinstance(formula, Forall):
        universal.update(formula.variables)
        formula = formula.body
    sides: set[Term] = set()
    for part in disjuncts(formula):
        if isinstance(part, OneOf) and len(part.arguments) == 1 and part.arguments[0] in universal:
            sides.update(part.arguments, map(Constant, part.rows))
            continue
        if not (isinstance(part, Atom) and part.predicate == EQUALITY):
            return
        if part.arguments[0] == part.arguments[1] or universal.isdisjoint(part.arguments):
            return
        sides.update(part.arguments)
    # With an element for each side, the variables could differ from each other and from the other terms.
    if sides and universal.isdisjoint(term_variables(tuple(sides - universal))):
        yield len(sides) - 1
