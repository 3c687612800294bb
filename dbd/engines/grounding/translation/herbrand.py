"""Functions whose values are the terms themselves, each made only where some rule may need it.

Where nothing can equate terms, a problem has a model just if it has one of terms (Herbrand). If the rules are weakly
acyclic, only finitely many matter. The other terms all become one element, of which nothing holds.
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.engines.grounding.narrowing.demand import DEMAND
from dbd.engines.grounding.translation.rules import Rule, is_table, variables_of
from dbd.engines.grounding.translation.stages import Assignment, Rewritten
from dbd.engines.grounding.translation.termination import is_weakly_acyclic
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom, OneOf
from dbd.logic.structure import Structure
from dbd.logic.terms import Symbol, numbered_variables
from dbd.logic.traversal import Vocabulary


class NotFreeError(Exception):
    """Terms may be equal, or there may be no end to those that matter."""


class FreeFunctions(Rewritten):
    """The universe has every constant as an element, and one unnamed element."""

    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        self._universe = universe
        added = [wish for rule in rules for wish in self._wishes(rule)]
        for graph in universe.graphs:
            arguments = numbered_variables(graph.arity - 1)
            added.append(Rule([], [_wanted(Atom(graph, (*arguments, "Y")))], [Atom(graph, (*arguments, "Y"))]))
        added = [
            rule.changed(invents=rule.conclusions[0].predicate in universe.graphs, is_whole=True) for rule in added
        ]
        if not is_weakly_acyclic(rules + [rule.changed(chosen=("Y",) * rule.invents) for rule in added]):
            raise NotFreeError
        super().__init__(rules + added)

    def _wishes(self, rule: Rule) -> Iterator[Rule]:
        """A rule for each term that this one builds. A term that stands in a premise is there if the premise may be."""
        graphs, theory = self._universe.graphs, self._universe.theory
        tables = list(filter(is_table, rule.guards))
        tests = [guard for guard in rule.guards if guard not in tables] + rule.option_guards
        named = variables_of(t for t in tables if not isinstance(t, OneOf) or theory.domain.are_names(t.rows))
        if not {*named, *rule.chosen} >= variables_of(tests).keys() or theory.domain.unknowns(Vocabulary(tests)):
            raise NotFreeError
        if any(atom.predicate in graphs for atom in rule.conclusions):
            raise NotFreeError
        body = [atom for atom in rule.premises if atom.predicate not in graphs]
        terms = [atom for atom in rule.premises if atom.predicate in graphs]
        while matched := [t for t in terms if variables_of([*tables, *body]).keys() >= {*_variables(t, -1, None)}]:
            body, terms = body + matched, [term for term in terms if term not in matched]
        for term in terms:  # an inner one comes first
            if not variables_of([*tables, *body]).keys() >= {*_variables(term, 0, -1)}:
                raise NotFreeError
            yield rule.helper(rule.guards, body, [_wanted(term)])
            body = [*body, term]
        if rule.unbound_variables:
            raise NotFreeError

    def settle_elements(self, structure: Structure, found: Assignment) -> None:
        universe = self._universe
        made = [row[-1] for graph in universe.graphs for row in found.possible_rows(graph)]
        while len(universe.signature.names) <= max(made, default=0):
            universe.signature.fresh_constant("e")
        structure.elements = [*universe.unnamed, *universe.elements[:-1], *made]


def _wanted(term: Atom) -> Atom:
    return Atom(Symbol(f"{DEMAND}{term.predicate.name}", term.predicate.arity - 1), term.arguments[:-1])


def _variables(atom: Atom, start: int, end: int | None) -> list[str]:
    return [argument for argument in atom.arguments[start:end] if isinstance(argument, str)]
