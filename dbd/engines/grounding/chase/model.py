"""The structure that a chase ends in."""

from __future__ import annotations

from array import array

from dbd.datalog._relation import Relation
from dbd.engines.grounding.chase.run import Chase
from dbd.engines.grounding.translation.universe import graph_of
from dbd.logic.formulas import FALSE, TRUE, OneOf, Rows
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant, Symbol, numbered_variables


def current(chase: Chase, predicate: Symbol) -> Relation:
    """The rows that hold only leaders."""
    rows = Relation(predicate.arity, bag=True)
    chase.classes.copy_current(chase.relation(predicate), 0, rows)
    return rows


def model_of(chase: Chase) -> Structure:
    dependencies = chase.dependencies
    signature, theory, constants = dependencies.task.problem.signature, dependencies.theory, dependencies.constants
    leaders = chase.classes.leaders(constants + array("i", range(chase.first_null, chase.next_null)))
    names = {e: signature.fresh_constant("e") if e >= chase.first_null else Constant(e) for e in dict.fromkeys(leaders)}

    def rows_of(predicate: Symbol) -> Rows:
        return array("i", map(names.__getitem__, current(chase, predicate).rows()))

    structure = theory.structure(theory.database, only_complete=True)
    sink = [signature.fresh_constant("e")] if dependencies.needs_sink else []
    structure.elements = [*sink, *names.values()]
    structure.constants = {Constant(c): names[e] for c, e in zip(constants, leaders, strict=False) if c != e}
    structure.functions = {function: rows_of(graph_of(function)) for function in signature.functions}
    for predicate in signature.predicates:
        if theory.is_complete_for(predicate):
            continue
        if not chase.relation(predicate):
            structure.predicates[predicate] = FALSE
        else:
            variables = numbered_variables(predicate.arity)
            structure.predicates[predicate] = OneOf(variables, rows_of(predicate)) if variables else TRUE
    return structure
