"""Which variables a formula confines to the names in its tables, and how much it depends on the rest of the domain.

A quantifier is guarded if only named elements can be its witness or counterexample. A sentence whose unguarded
quantifiers nest `rank` deep cannot tell `rank` unnamed elements from more: in the Ehrenfeucht-Fraisse game, a
guarded move is answered with the same name.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import EQUALITY, Symbol, Term, Variable

Confined: TypeAlias = frozenset[Variable] | None
"""None stands for every variable: the case cannot arise."""

NONE: Confined = frozenset()


class Guards:
    """The variables that are named whenever the formula is true, and whenever it is false."""

    __slots__ = ("if_false", "if_true", "rank")

    def __init__(self, if_true: Confined, if_false: Confined, rank: int = 0) -> None:
        self.if_true = if_true
        self.if_false = if_false
        self.rank = rank

    def negated(self) -> Guards:
        return Guards(self.if_false, self.if_true, self.rank)

    def confines(self, variables: Iterable[Variable], value: bool) -> bool:
        confined = self.if_true if value else self.if_false
        return confined is None or confined.issuperset(variables)


Known: TypeAlias = Mapping[Symbol, tuple[tuple[Variable, ...], Guards]]
"""For each defined predicate, the variables of its head and the guards of its body."""


def find_guards(formula: Formula, known: Known) -> Guards:
    if isinstance(formula, Atom):
        return _of_atom(formula, known)
    if isinstance(formula, OneOf):
        return Guards(_variables(formula.arguments), NONE)
    if isinstance(formula, Distinct):
        return Guards(NONE, NONE)
    if isinstance(formula, Not):
        return find_guards(formula.body, known).negated()
    if isinstance(formula, (Exists, Forall)):
        body = find_guards(formula.body, known)
        witnesses = body.if_true if isinstance(formula, Exists) else body.if_false
        bound = frozenset(formula.variables)
        rank = body.rank + (0 if witnesses is None else len(bound - witnesses))
        return Guards(body.if_true and body.if_true - bound, body.if_false and body.if_false - bound, rank)
    if isinstance(formula, (Implies, Iff)):
        left, right = find_guards(formula.left, known), find_guards(formula.right, known)
        forward = _of_conjunction([left, right.negated()]).negated()
        if isinstance(formula, Implies):
            return forward
        return _of_conjunction([forward, _of_conjunction([right, left.negated()]).negated()])
    parts = [find_guards(part, known) for part in formula.parts]
    if isinstance(formula, And):
        return _through_equations(_of_conjunction(parts), formula.parts)
    denied = [part.body for part in formula.parts if isinstance(part, Not)]
    return _through_equations(_of_conjunction([part.negated() for part in parts]), denied).negated()


def _through_equations(guards: Guards, conjuncts: Iterable[Formula]) -> Guards:
    """A variable that a conjunction equates with a confined one is confined too."""
    pairs = [_variables(c.arguments) for c in conjuncts if isinstance(c, Atom) and c.predicate == EQUALITY]
    while guards.if_true and (linked := [pair for pair in pairs if not guards.if_true.isdisjoint(pair)]):
        pairs = [pair for pair in pairs if pair not in linked]
        guards.if_true = guards.if_true.union(*linked)
    return guards


def _variables(terms: Iterable[Term]) -> frozenset[Variable]:
    return frozenset([term for term in terms if isinstance(term, str)])


def _of_atom(atom: Atom, known: Known) -> Guards:
    if atom.predicate == EQUALITY:
        has_name = any(isinstance(side, int) for side in atom.arguments)
        return Guards(_variables(atom.arguments) if has_name else NONE, NONE)
    head, body = known[atom.predicate]
    if_true, if_false = (
        confined and _variables([a for a, variable in zip(atom.arguments, head, strict=True) if variable in confined])
        for confined in (body.if_true, body.if_false)
    )
    return Guards(if_true, if_false, body.rank)


def _of_conjunction(parts: list[Guards]) -> Guards:
    if_true = [part.if_true for part in parts if part.if_true is not None]
    if_false = [part.if_false for part in parts if part.if_false is not None]
    return Guards(
        frozenset().union(*if_true) if len(if_true) == len(parts) else None,
        frozenset.intersection(*if_false) if if_false else None,
        max([part.rank for part in parts], default=0),
    )
