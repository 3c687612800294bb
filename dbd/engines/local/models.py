"""A finite model from a finished restriction, where a simple one exists.

The functions are made total by sending every unmentioned term to one more element. If the rules still derive no
contradiction, the facts are a model once equal elements are merged. A lattice usually needs more elements than that.
"""

from __future__ import annotations

from array import array
from itertools import product

from dbd.datalog._relation import Relation
from dbd.engines.local.restriction import Restriction
from dbd.engines.local.rules import ABSURD
from dbd.logic.formulas import FALSE, TRUE, Formula, OneOf, Rows, each_row
from dbd.logic.signature import Signature
from dbd.logic.structure import Structure
from dbd.logic.terms import EQUALITY, Constant, numbered_variables

MOST_CELLS = 100_000  # in the tables of the functions


def finite_model(restriction: Restriction, signature: Signature) -> Structure | None:
    """Spoils the restriction for any other use."""
    if sum((len(restriction.terms) + 1) ** function.arity for function in restriction.graphs) > MOST_CELLS:
        return None
    if restriction.graphs:
        _make_total(restriction, restriction.mention(signature.fresh_constant("e")))
    if restriction.derives(ABSURD):
        return None
    names = [term if isinstance(term, int) else signature.fresh_constant("e") for term in restriction.terms]
    elements = [names[number] for number in _representatives(restriction)]
    structure = Structure(list(dict.fromkeys(elements)))
    structure.constants = {name: element for name, element in zip(names, elements, strict=True) if name != element}
    structure.functions = {f: _merged(graph.relation, elements) for f, graph in restriction.graphs.items()}
    structure.predicates = {p: _extension(restriction.relation(p), elements) for p in signature.predicates}
    return structure


def _representatives(restriction: Restriction) -> list[int]:
    """For each term, the first that it equals."""
    first = list(range(len(restriction.terms)))
    for left, right in each_row(restriction.relation(EQUALITY).rows(), 2):
        first[left] = min(first[left], right)
    return first


def _make_total(restriction: Restriction, other: Constant) -> None:
    first = _representatives(restriction)
    for function, graph in restriction.graphs.items():
        values = {row[:-1]: row[-1] for row in each_row(graph.relation.rows(), function.arity + 1)}
        by_class = {tuple([first[number] for number in arguments]): value for arguments, value in values.items()}
        for arguments in product(range(len(first)), repeat=function.arity):
            if arguments not in values:
                graph.relation.add_row((*arguments, by_class.get(tuple([first[n] for n in arguments]), other)))


def _merged(relation: Relation, elements: list[Constant]) -> Rows:
    return Relation(relation.arity, array("i", [elements[number] for number in relation.rows()])).rows()


def _extension(relation: Relation, elements: list[Constant]) -> Formula:
    if not relation:
        return FALSE
    return OneOf(numbered_variables(relation.arity), _merged(relation, elements)) if relation.arity else TRUE
