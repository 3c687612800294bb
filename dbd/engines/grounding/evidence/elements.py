"""Atoms of a search in the language of the problem. An element that was invented is the term that it was made for."""

from __future__ import annotations

from dbd.engines.grounding.search import Search
from dbd.logic.formulas import Atom, Formula, Row, each_row
from dbd.logic.terms import Application, Constant, Symbol, Term


class Meanings:
    def __init__(self, search: Search) -> None:
        self._universe = universe = search.universe
        self._made: dict[int, tuple[Symbol, Row]] = {}
        for graph in [rule.conclusions[0].predicate for rule in search.bounds.rules if rule.invents]:
            function = universe.graphs[graph]
            assert isinstance(function, Symbol)
            rows = each_row(search.bounds.atoms_of(graph).relation.rows(), graph.arity)
            self._made |= {row[-1]: (function, row[:-1]) for row in rows}

    def term(self, element: Constant) -> Term:
        if element not in self._made:
            return element
        function, arguments = self._made[element]
        return Application(function, tuple(map(self.term, arguments)))

    def atom(self, predicate: Symbol, row: Row) -> Formula:
        return self._universe.meaning(Atom(predicate, tuple(map(self.term, row)) if self._made else row))
