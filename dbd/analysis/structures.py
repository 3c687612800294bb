"""Asking a finite model questions."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import chain, islice, product

from dbd.analysis.question import Question
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, Formula, OneOf, Row, each_row
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant, Symbol, numbered_variables
from dbd.logic.traversal import LEAVES, Vocabulary, children, replace_constants, with_children


class Model:
    """A structure as a database, with the symbols of `formula`. Its own `formula` has elements for the constants."""

    def __init__(self, structure: Structure, formula: Formula, deadline: Deadline) -> None:
        self._structure = structure
        self._elements = dict.fromkeys(map(Constant, structure.elements))
        vocabulary, program = Vocabulary([formula]), Program()
        for function in vocabulary.functions:
            program.functions[function] = program.table(self._graph(function, deadline), function.arity + 1)
        for predicate in vocabulary.predicates:
            program.define(predicate, numbered_variables(predicate.arity), structure.predicates.get(predicate, FALSE))
        self.database = Database(program, array("i", self._elements), deadline)
        self.formula = self._in_tables(replace_constants(formula, {c: self.value(c) for c in vocabulary.constants}))

    def value(self, constant: Constant) -> Constant:
        if constant in self._structure.constants:
            return self._structure.constants[constant]
        return constant if constant in self._elements else next(iter(self._elements))

    def _graph(self, function: Symbol, deadline: Deadline) -> array[int]:
        listed = self._structure.functions.get(function, array("i"))
        values = {row[:-1]: row[-1] for row in each_row(listed, function.arity + 1)}
        graph, first = array("i"), next(iter(self._elements))
        for arguments in product(self._elements, repeat=function.arity):
            deadline.check()
            graph.extend((*arguments, values.get(arguments, first)))
        return graph

    def _in_tables(self, formula: Formula) -> Formula:
        if isinstance(formula, OneOf):
            return OneOf(formula.arguments, array("i", [self.value(Constant(c)) for c in formula.rows]))
        if isinstance(formula, LEAVES):
            return formula
        return with_children(formula, [self._in_tables(child) for child in children(formula)])


def answers_in(structure: Structure, question: Question, count: int, most: int, deadline: Deadline) -> list[Row] | None:
    """The tuples of the first `count` constants whose instance is true; None if there are `most` or more."""
    model, width = Model(structure, question.body, deadline), len(question.variables)
    denoting: dict[int, list[Constant]] = {}
    for constant in map(Constant, range(count)):
        denoting.setdefault(model.value(constant), []).append(constant)
    rows = model.database.query(model.formula, (), question.variables).rows(limit=most)
    if len(rows) >= most * width:
        return None
    spellings: Iterator[Iterator[Row]] = (product(*[denoting.get(e, ()) for e in row]) for row in each_row(rows, width))
    found = list(islice(chain.from_iterable(spellings), most))
    return found if len(found) < most else None
