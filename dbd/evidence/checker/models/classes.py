"""A predicate that says "in the same class" is symmetric and transitive. To go through its triples would be cubic."""

from __future__ import annotations

from itertools import product

from dbd.evidence.checker.models.structure import FiniteStructure
from dbd.evidence.checker.steps.resolution import as_clause
from dbd.logic.formulas import And, Exists, Forall, Formula, OneOf
from dbd.logic.terms import Symbol


def holds_of_classes(sentence: Formula, structure: FiniteStructure) -> bool:
    """Whether it is a clause in which two pairs of such a predicate link the ends of a third."""
    clause = as_clause(sentence) if isinstance(sentence, Forall) else None
    for is_positive, predicate, ends in clause or ():
        if is_positive and predicate.arity == 2 and _has_classes(predicate, structure):
            pairs = [terms for sign, own, terms in clause or () if own == predicate and not sign]
            links = [*pairs, *(pair[::-1] for pair in pairs)]
            if ends in links or any(b == c and (a, d) == ends for (a, b), (c, d) in product(links, repeat=2)):
                return True
    return False


def _has_classes(predicate: Symbol, structure: FiniteStructure) -> bool:
    match structure.predicates.get(predicate):
        case (left, right), Exists((key,), And((OneOf() as one, OneOf() as other))) if len({left, right, key}) == 3:
            if (one.arguments, other.arguments) == ((left, key), (right, key)) and one.rows == other.rows:
                rows = structure.relation(one).rows
                return len({row[0] for row in rows}) == len(rows)
    return False
