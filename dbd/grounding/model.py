"""The structure that a successful search found."""

from __future__ import annotations

from array import array
from itertools import chain

from dbd.datalog._relation import Relation
from dbd.grounding.search import Search
from dbd.grounding.universe import EXISTS, MERGED
from dbd.logic.formulas import FALSE, TRUE, Atom, Formula, OneOf, Row, disjoin, each_row, negate
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant, Symbol, Term, numbered_variables

WORTH_LISTING = 50_000  # tuples; a table is easier to read and to check than a formula about sorts


def model_of(search: Search) -> Structure:
    universe = search.universe
    structure = universe.theory.structure(universe.database, only_complete=True)
    if universe.optional:
        structure.elements = sorted(row[0] for row in _true_rows(search, EXISTS))
    elif search.merging:
        _merge(search, structure)
    elements = set(structure.elements)
    for graph, function in universe.graphs.items():
        rows = {row[:-1]: row for row in _true_rows(search, graph) if elements.issuperset(row)}
        if isinstance(function, Symbol):
            structure.functions[function] = array("i", chain.from_iterable(rows.values()))
        elif rows:
            structure.constants[function] = rows[()][0]
    for predicate in universe.signature.predicates:
        if not universe.theory.is_complete_for(predicate):
            structure.predicates[predicate] = _extension(search, predicate, elements)
    return structure


def _true_rows(search: Search, predicate: Symbol) -> list[Row]:
    atoms, rows = search.bounds.atoms_of(predicate), Relation(predicate.arity)
    atoms.collect_true(search.values, rows)
    return _listed(rows)


def _listed(relation: Relation) -> list[Row]:
    return list(each_row(relation.rows(), relation.arity)) if relation.arity else [()] * len(relation)


def _merge(search: Search, structure: Structure) -> None:
    """Keep one constant of each class, a distinct object if it has one."""
    is_object = search.universe.signature.names.is_distinct_object
    kept: dict[Constant, Constant] = {}
    for left, right in _true_rows(search, MERGED):
        kept[left] = min(kept.get(left, left), right, key=lambda constant: (not is_object(constant), constant))
    structure.elements = sorted(set(kept.values()))
    structure.constants = {constant: value for constant, value in kept.items() if constant != value}


def _table(arguments: tuple[Term, ...], rows: list[Row]) -> Formula:
    return FALSE if not rows else OneOf(arguments, array("i", chain.from_iterable(rows))) if arguments else TRUE


def _extension(search: Search, predicate: Symbol, elements: set[int]) -> Formula:
    if predicate in search.stored:
        return search.stored[predicate]
    variables = numbered_variables(predicate.arity)
    extension = _table(variables, [row for row in _true_rows(search, predicate) if elements.issuperset(row)])
    if search.demand:
        if predicate not in search.demand.columns:
            return TRUE
        if demanded := search.demand.table_of(Atom(predicate, variables)):
            rows = _listed(search.bounds.atoms_of(demanded.predicate).relation)
            extension = disjoin([extension, negate(_table(demanded.arguments, rows))])
    if not search.sorts or extension in (TRUE, FALSE):
        return extension
    extended = search.sorts.extended(predicate, extension)
    if extended == extension or extended in (TRUE, FALSE) or len(elements) ** predicate.arity > WORTH_LISTING:
        return extended
    listed = search.universe.database.query(extended, (), variables).rows()
    return OneOf(variables, listed) if listed else FALSE
