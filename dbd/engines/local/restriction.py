"""The local transformation: rules that speak only of mentioned terms, run bottom-up as datalog.

    x <= y  =>  f(x) <= f(y)      becomes      x <= y, graph_f(x, u), graph_f(y, v)  =>  u <= v

Terms are numbered, and graph_f has a row for each mentioned term f(..). A variable that nothing else binds ranges
over all mentioned terms. Each step is an instance of a rule, so all that is derived follows.

Source: Givan and McAllester, New Results on Local Inference Relations (1992), section 1.
"""

from __future__ import annotations

from array import array
from collections.abc import Hashable

from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.goals import Argument, Goal, Head, Source
from dbd.datalog.views import Planner
from dbd.engines.local.rules import Rule, ground_terms
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Atom, Row
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Application, Constant, Symbol, Term, term_variables

MENTIONED = Symbol("$mentioned", 1)


class FlatRule(NamedTuple):
    """A rule in datalog. `premises` has the arguments of each atom of its body."""

    rule: Rule
    conclusion: tuple[Argument, ...]
    premises: list[tuple[Argument, ...]]
    goals: list[Goal]


class Restriction:
    """The facts that rules derive within a bounding set, which always holds the ground terms of the first `rules`.

    A variable in a fact is a constant like any other. If `is_timed`, the order of derivation is recorded.
    """

    def __init__(self, rules: list[Rule], deadline: Deadline, is_timed: bool = False) -> None:
        self.planner = Planner(array("i"), deadline)
        self.terms: list[Term] = []  # by number
        self.predicates: dict[Symbol, Source] = {}
        self.graphs: dict[Symbol, Source] = {}
        self.flat_rules: list[FlatRule] = []
        self._numbers: dict[Hashable, Constant] = {}
        self._fixpoint = Fixpoint(self.planner)
        self._mentioned = self.relation(MENTIONED)
        self._fixed = {term: self.mention(term) for term in ground_terms(rules)}
        self._heads = {symbol: i for i, symbol in enumerate(dict.fromkeys(rule.head.predicate for rule in rules))}
        width = 1 + max((symbol.arity for symbol in self._heads), default=0)
        self._timeline = Relation(width, numbered=True) if is_timed else None
        for rule in rules:
            deadline.check()
            self.add_rule(rule)

    def relation(self, predicate: Symbol) -> Relation:
        return _source(self.predicates, predicate, predicate.arity).relation

    def mention(self, term: Term) -> Constant:
        """Put the term and its subterms into the bounding set, and return its number."""
        row = tuple([self.mention(argument) for argument in term.arguments]) if isinstance(term, Application) else ()
        number = self._numbers.setdefault(
            (term.function, row) if isinstance(term, Application) else term, Constant(len(self.terms))
        )
        if number == len(self.terms):
            self.terms.append(term)
        if self._mentioned.add_row((number,)) and isinstance(term, Application):
            self._graph(term.function).relation.add_row((*row, number))
        return number

    def row_of(self, atom: Atom) -> Row:
        """The numbers of the arguments, which are mentioned from now on."""
        return tuple([self.mention(term) for term in atom.arguments])

    def add_fact(self, atom: Atom) -> None:
        self.relation(atom.predicate).add_row(self.row_of(atom))

    def add_rule(self, rule: Rule) -> None:
        """Rules are added before the first derivation, or before a `clear`."""
        lookups: list[Goal] = []
        values: dict[Term, Argument] = {}
        conclusion, *premises = (
            tuple([self._flatten(term, values, lookups) for term in atom.arguments]) for atom in (rule.head, *rule.body)
        )
        sources = [_source(self.predicates, atom.predicate, atom.predicate.arity) for atom in rule.body]
        goals = [*map(Goal, sources, premises), *lookups]
        bound = {variable for goal in goals for variable in goal.variables}
        goals += [Goal(self.predicates[MENTIONED], (v,)) for v in term_variables(rule.terms) if v not in bound]
        goals += [Goal(None, pair, False) for pair in rule.apart]
        heads: list[Head] = [(self.relation(rule.head.predicate), conclusion)]
        if self._timeline is not None:
            heads.append((self._timeline, self._entry(rule.head.predicate, conclusion, self._timeline.arity)))
        self._fixpoint.add_rule(heads, goals)
        self.flat_rules.append(FlatRule(rule, conclusion, premises, goals))

    def derives(self, atom: Atom) -> bool:
        """Run the rules until they give the atom or nothing new. After an interruption, another call goes on."""
        row, relation = self.row_of(atom), self.relation(atom.predicate)
        if row not in relation:
            self._fixpoint.run(None if row else relation)
        return row in relation

    def clear(self) -> None:
        """Forget the facts and the terms that they mentioned."""
        for source in (*self.predicates.values(), *self.graphs.values()):
            source.relation.clear()
        for term in self._fixed:
            self.mention(term)

    def time_of(self, predicate: Symbol, row: Row) -> int:
        """How many facts the rules had derived before they first derived this one, or -1."""
        assert self._timeline is not None
        if predicate not in self._heads:
            return -1
        entry = self._entry(predicate, row, self._timeline.arity)
        return self._timeline.position([cell for cell in entry if isinstance(cell, int)])

    def _entry(self, predicate: Symbol, row: tuple[Argument, ...], width: int) -> tuple[Argument, ...]:
        return Constant(self._heads[predicate]), *row, *[Constant(0)] * (width - 1 - len(row))

    def _graph(self, function: Symbol) -> Source:
        return _source(self.graphs, function, function.arity + 1)

    def _flatten(self, term: Term, values: dict[Term, Argument], lookups: list[Goal]) -> Argument:
        if isinstance(term, str):
            return term
        if not isinstance(term, Application) or term in self._fixed:
            return self._fixed[term]
        if term not in values:
            row = [self._flatten(argument, values, lookups) for argument in term.arguments]
            values[term] = f"Value'{len(values)}"
            lookups.append(Goal(self._graph(term.function), (*row, values[term])))
        return values[term]


def _source(sources: dict[Symbol, Source], symbol: Symbol, width: int) -> Source:
    if symbol not in sources:
        sources[symbol] = growing_source(width)
    return sources[symbol]
