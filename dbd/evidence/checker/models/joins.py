"""Queries that are too large for the checker's own joins go to the datalog engine, which it then has to trust."""

from __future__ import annotations

from array import array
from itertools import product
from math import prod

from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.evidence.checker.models.structure import FiniteStructure
from dbd.evidence.checker.models.values import Terms
from dbd.evidence.checker.results import UnsettledError
from dbd.logic.formulas import FALSE, Exists, Forall, Formula, Implies, OneOf, Rows, conjoin
from dbd.logic.terms import Application, Constant, Symbol, numbered_variables, variable_sort
from dbd.logic.traversal import LEAVES, Vocabulary, children, replace_constants, with_children

MOST_ENTRIES = 2_000_000  # of one function


class Joins:
    """The structure has no numbers and no compounds. `terms` gives the values of its functions."""

    def __init__(self, structure: FiniteStructure, terms: Terms) -> None:
        self._structure = structure
        self._terms = terms
        self._program = Program()
        self._domains = {sort: array("i", elements) for sort, elements in structure.domains.items()}
        self._elements = array("i", dict.fromkeys(e for elements in self._domains.values() for e in elements))
        self._database = Database(self._program, self._elements, structure.language.deadline)
        self._tables: dict[int, Rows] = {}
        self._begun: set[Symbol] = set()

    def holds(self, sentence: Formula) -> bool:
        return self._database.holds(self._prepared(sentence))

    def rank(self, sentence: Formula) -> int:
        """How many elements that no table lists it can tell apart, if there is one sort."""
        return self._program.guards(self._prepared(sentence)).rank

    def _prepared(self, formula: Formula) -> Formula:
        structure, vocabulary = self._structure, Vocabulary([formula])
        for function in [each for each in vocabulary.functions if each not in self._program.functions]:
            self._program.functions[function] = self._program.table(self._graph(function), function.arity + 1)
        for predicate in [each for each in vocabulary.predicates if each not in self._program.definitions]:
            if predicate in self._begun and predicate not in self._program.definitions:
                raise UnsettledError(f"{predicate.name} is recursive")
            if predicate not in self._begun:
                self._begun.add(predicate)
                variables, body = structure.predicates.get(predicate) or (numbered_variables(predicate.arity), FALSE)
                self._program.define(predicate, variables, self._prepared(body))
        values = {constant: structure.constant(constant) for constant in vocabulary.constants}
        return self._unsorted(replace_constants(formula, values), len(self._domains) > 1)

    def _unsorted(self, formula: Formula, has_guards: bool) -> Formula:
        if isinstance(formula, OneOf):
            if id(formula.rows) not in self._tables:
                values = {cell: self._structure.constant(cell) for cell in set(formula.rows)}
                self._tables[id(formula.rows)] = array("i", map(values.__getitem__, formula.rows))
            return OneOf(formula.arguments, self._tables[id(formula.rows)])
        if isinstance(formula, LEAVES):
            return formula
        parts = [self._unsorted(child, has_guards) for child in children(formula)]
        if has_guards and isinstance(formula, (Forall, Exists)):
            guards = conjoin(OneOf((v,), self._domains[variable_sort(v)]) for v in formula.variables)
            parts = [Implies(guards, parts[0]) if isinstance(formula, Forall) else conjoin([guards, parts[0]])]
        return with_children(formula, parts)

    def _graph(self, function: Symbol) -> Rows:
        """Only guarded variables reach it, so arguments of other sorts need no value."""
        domains = [self._domains[sort] for sort in self._structure.language.sorts.arguments(function)]
        if prod(map(len, domains)) > MOST_ENTRIES:
            raise UnsettledError(f"{function.name} has too many values")
        variables, graph = numbered_variables(function.arity), array("i")
        value = self._terms.value(Application(function, variables))
        for row in product(*domains):
            graph.extend((*row, Constant(value(dict(zip(variables, row, strict=True))))))
        return graph
