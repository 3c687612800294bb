"""Terms that hold a formula. Each stands in a problem as a new function of its free variables, the `parameters`."""

from __future__ import annotations

from collections.abc import Callable

from dbd.logic.formulas import And, Atom, Exists, Formula
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.terms import Symbol, Term, Variable
from dbd.logic.traversal import substitute


class Conditional(NamedTuple):
    parameters: tuple[Variable, ...]
    condition: Formula
    then: Term
    otherwise: Term


class Aggregate(NamedTuple):
    """The number of tuples of `variables` that satisfy `body`; or the sum, least or greatest of their first places.

    The least and the greatest of nothing are 0 here. Each atom that holds one comes with the claim that there is a
    tuple. `place` is the file and the line.
    """

    parameters: tuple[Variable, ...]
    kind: str
    variables: tuple[Variable, ...]
    body: Formula
    place: tuple[str, int]


Compound: TypeAlias = Conditional | Aggregate

HOLDER = Symbol("$term", 1)


def holding(term: Term) -> Atom:
    """A leaf, so that what walks formulas can walk the term."""
    return Atom(HOLDER, (term,))


def held(formula: Formula) -> Term | None:
    return formula.arguments[0] if isinstance(formula, Atom) and formula.predicate == HOLDER else None


def content(compound: Compound) -> Formula:
    if isinstance(compound, Aggregate):
        return compound.body
    return And((compound.condition, holding(compound.then), holding(compound.otherwise)))


def mapped(compound: Compound, change: Callable[[Formula], Formula]) -> Compound:
    """With each formula and term changed. A term comes in a holder."""
    if isinstance(compound, Aggregate):
        return compound._replace(body=change(compound.body))
    then, otherwise = (held(change(holding(side))) for side in (compound.then, compound.otherwise))
    assert then is not None and otherwise is not None
    return Conditional(compound.parameters, change(compound.condition), then, otherwise)


def instance_of(compound: Compound, arguments: tuple[Term, ...]) -> Compound:
    values = dict(zip(compound.parameters, arguments, strict=True))
    if isinstance(compound, Conditional):
        return mapped(compound, lambda formula: substitute(formula, values))
    bound = substitute(Exists(compound.variables, compound.body), values)
    assert isinstance(bound, Exists)
    return compound._replace(variables=bound.variables, body=bound.body)
