"""The structure that a successful search found."""

from __future__ import annotations

from array import array
from functools import cache, partial
from itertools import chain

from dbd.analysis.structures import Model
from dbd.datalog._relation import Relation
from dbd.engines.grounding.search import Search
from dbd.engines.grounding.translation.stages import Extensions
from dbd.logic.formulas import Formula, Row, each_row, table_of
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol, numbered_variables


def model_of(search: Search) -> Structure:
    """The search has succeeded. If its rules keep no models, it is made again with rules that do."""
    if not all(stage.keeps_models for stage in search.stages):
        search = search.following(search.recipe.for_model())
        search.is_satisfiable()
    universe, found = search.universe, _Found(search)
    structure = universe.theory.structure(universe.database, only_complete=True)
    for stage in search.stages:
        stage.settle_elements(structure, found)
    elements = set(structure.elements)
    for graph, function in universe.graphs.items():
        rows = {row[:-1]: row for row in found.true_rows(graph) if elements.issuperset(row)}
        if isinstance(function, Symbol):
            structure.functions[function] = array("i", chain.from_iterable(rows.values()))
        elif rows:
            structure.constants[function] = rows[()][0]

    def extension(predicate: Symbol) -> Formula:
        true = [row for row in found.true_rows(predicate) if elements.issuperset(row)]
        return table_of(numbered_variables(predicate.arity), true)

    extensions: Extensions = extension
    for stage in reversed(search.stages):
        extensions = cache(partial(stage.restored, after=extensions, found=found))
    for predicate in universe.signature.predicates:
        if not universe.theory.is_complete_for(predicate):
            structure.predicates[predicate] = extensions(predicate)
    for predicate, variables, body, _ in search.encoding.halved.values():
        model = Model(structure, body, search.budget)
        model.database.program.define(predicate, variables, model.formula)
        structure.predicates[predicate] = model.database.extension(predicate)
    return structure


class _Found:
    def __init__(self, search: Search) -> None:
        self._search = search

    def true_rows(self, predicate: Symbol) -> list[Row]:
        rows = Relation(predicate.arity)
        self._search.bounds.atoms_of(predicate).collect_true(self._search.values, rows)
        return _listed(rows)

    def possible_rows(self, predicate: Symbol) -> list[Row]:
        return _listed(self._search.bounds.atoms_of(predicate).relation)


def _listed(relation: Relation) -> list[Row]:
    return list(each_row(relation.rows(), relation.arity)) if relation.arity else [()] * len(relation)
