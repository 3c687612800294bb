"""From clauses to rules over a universe.

    C[f(t)]    becomes    f(t) = V => C[V]

for each application and each unknown constant, where `f(t) = V` is an atom of f's graph. A positive equation
becomes such an atom directly. Literals of complete predicates, and other equations, become guards.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial
from operator import attrgetter

from dbd.analysis.clausify.clause import Literal, written_literals
from dbd.analysis.clausify.clausifier import fact_clauses
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.derivation import Step, facts_step
from dbd.logic.formulas import Atom, Formula, Not, OneOf, Or
from dbd.logic.terms import EQUALITY, Application, Term, Variable

LITERAL_WORK = 200
SMALL_UNIVERSE = 100  # up to here, "at most one value" is cheap to say of an unknown constant


def flattened(
    encoding: Encoding, universe: Universe, adapted: Callable[[Iterable[Literal]], Iterable[Literal]] = iter
) -> list[Rule]:
    """The rules of an encoding, with the literals of each clause `adapted` first."""
    rules, clauses = list(encoding.choices), list(encoding.clauses)
    for facts in encoding.facts:
        if universe.are_elements(facts.rows):
            flattener = _Flattener(universe, adapted(written_literals(facts.pattern) or ()))
            if rule := flattener.rule(partial(facts_step, facts)):
                table = OneOf(tuple(map(flattener.resolved, facts.variables)), facts.rows)
                rules.append(
                    rule.changed(guards=[table, *rule.guards], facts=None if isinstance(facts.pattern, Or) else facts)
                )
        else:
            clauses += fact_clauses(facts)
    for clause in clauses:
        encoding.task.budget.spend(LITERAL_WORK * (1 + len(clause.literals)))
        if rule := _Flattener(universe, adapted(clause.literals)).rule(partial(attrgetter("step"), clause)):
            rule.account = encoding.accounts.get(clause)
            rules.append(rule)
    return rules


class _Flattener:
    def __init__(self, universe: Universe, literals: Iterable[Literal]) -> None:
        self._universe = universe
        self._values: dict[Term, Variable] = {}
        self._same: dict[Term, Term] = {}
        self._flat: list[Literal] = []
        self._is_true = False
        literals = sorted(literals, key=lambda literal: literal.positive and literal.predicate == EQUALITY)
        for literal in literals:
            self._add(literal)

    def _is_flat(self, term: Term) -> bool:
        return isinstance(term, str) or (isinstance(term, int) and self._universe.is_element(term))

    def _graph_literal(self, positive: bool, term: Term, value: Term) -> Literal:
        if isinstance(term, Application):
            return Literal(positive, self._universe.graph(term.function), (*map(self._value, term.arguments), value))
        assert not isinstance(term, str)
        return Literal(positive, self._universe.graph(term), (value,))

    def _value(self, term: Term) -> Term:
        if self._is_flat(term):
            return term
        if term not in self._values:
            self._values[term] = f"V'{len(self._values)}"
            self._flat.append(self._graph_literal(False, term, self._values[term]))
        return self._values[term]

    def _add(self, literal: Literal) -> None:
        if literal.predicate == EQUALITY and literal.positive:
            for term, other in literal.arguments, literal.arguments[::-1]:
                is_small = isinstance(term, Application) or len(self._universe.elements) <= SMALL_UNIVERSE
                if is_small and not self._is_flat(term) and term not in self._values:
                    self._flat.append(self._graph_literal(True, term, self._value(other)))
                    return
        arguments = tuple([self._value(argument) for argument in literal.arguments])
        if literal.predicate == EQUALITY and not literal.positive:
            left, right = sorted(map(self.resolved, arguments), key=lambda side: isinstance(side, str))
            if left != right:
                self._is_true |= not isinstance(right, str)
                self._same[right] = left
        else:
            self._flat.append(Literal(literal.positive, literal.predicate, arguments))

    def resolved(self, term: Term) -> Term:
        while term in self._same:
            term = self._same[term]
        return term

    def rule(self, justify: Callable[[], Step]) -> Rule | None:
        """None if the clause is true in the universe."""
        if self._is_true:
            return None
        guards: dict[Formula, None] = {}
        sides: dict[bool, dict[Atom, None]] = {False: {}, True: {}}
        for positive, predicate, arguments in self._flat:
            atom = Atom(predicate, tuple(map(self.resolved, arguments)) if self._same else arguments)
            if predicate == EQUALITY and atom.arguments[0] == atom.arguments[1]:
                return None
            if predicate == EQUALITY or self._universe.theory.is_complete_for(predicate):
                guards[Not(atom) if positive else atom] = None
            else:
                sides[positive][atom] = None
        return Rule(list(guards), list(sides[False]), list(sides[True]), justify)
