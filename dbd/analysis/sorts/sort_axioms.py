"""What is true of the disjoint union of a typed model's sorts, stated so that the analyses of the prover see it.

A sort with a closure axiom has a table for its guard. Constants of different sorts differ, so one `$distinct` can
join a set of distinct constants from each sort. If every sort has a closure, so has their union; if all but one
have, that one is what the others leave.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Iterable, Iterator
from itertools import chain, combinations, compress, filterfalse, product
from math import prod

from dbd.analysis.domain.closure import find_closure
from dbd.analysis.domain.differences import DISEQUALITY, Differences, stated_group
from dbd.analysis.sorts.type_check import Typing
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import (
    And,
    Atom,
    Distinct,
    Exists,
    Forall,
    Formula,
    Iff,
    Implies,
    Not,
    OneOf,
    Rows,
    conjoin,
)
from dbd.logic.normal_forms import conjuncts
from dbd.logic.problem import Facts, Implied, Source, Statement, TypedProblem
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Application, Constant, Symbol, Term, numbered_variables
from dbd.logic.traversal import substitute
from dbd.logic.words import quote, unquote

MOST_PADDED_ROWS = 250_000
X = ("X",)


def name_guards(problem: TypedProblem, typing: Typing, sorts: Iterable[str]) -> dict[str, Symbol]:
    taken = {symbol.name for symbol in (*typing.predicates, *typing.functions)}
    guards = {}
    for sort in sorts:
        text = "sort_" + unquote(sort).removeprefix("$")
        while quote(text) in taken or problem.signature.names.find(quote(text)) is not None:
            text += "_"
        taken.add(quote(text))
        guards[sort] = Symbol(quote(text), 1)
    return guards


class SortAxioms:
    """`guards` is empty if there is only one sort. The axioms in `superseded` follow from the statements made here."""

    def __init__(self, problem: TypedProblem, typing: Typing, deadline: Deadline) -> None:
        self._problem = problem
        self._typing = typing
        self._members = typing.members
        self.guards = name_guards(problem, typing, self._members) if len(self._members) > 1 else {}
        problem.signature.predicates.update(dict.fromkeys(self.guards.values()))
        self.closures: dict[str, Rows] = {}
        self.grounds: dict[str, list[Source]] = {}
        self.superseded: set[Source] = set()
        self.used: set[Symbol] = set()
        self._cliques: dict[str, Rows] = {}
        if problem.is_closed:
            self._close()
        elif self.guards:
            sentences = [Sentence(part, axiom) for axiom in problem.axioms for part in conjuncts(axiom.formula)]
            for sort in self._members:
                deadline.check()
                self._analyse(sort, sentences, deadline)

    def _close(self) -> None:
        for sort, members in self._members.items():
            if (introduced := self._problem.signature.introduced).issuperset(members):
                members[self._problem.signature.fresh_constant()] = None
            self.closures[sort] = self._cliques[sort] = array("i", filterfalse(introduced.__contains__, members))

    def _analyse(self, sort: str, sentences: list[Sentence], deadline: Deadline) -> None:
        """Find the closure of the sort, and constants of it that are known to differ."""
        members = self._members[sort]
        own = [sentence for sentence in sentences if _first_constant(sentence) in members]
        closure = find_closure([*own, *(s for s in sentences if _first_constant(s) is None)])
        if closure and closure.constants[0] not in members:  # the first constant was in a part that says nothing
            closure = None
        if closure:
            self.closures[sort] = closure.constants
            if len(closure.sentences) == 1 and _is_whole(closure.sentences[0]):
                self.superseded.add(closure.sentences[0].source)
        own = [sentence for sentence in own if (group := stated_group(sentence)) and group[0] in members]
        for facts in self._problem.facts:
            if facts.pattern == DISEQUALITY:
                pairs = facts.subset(list(compress(range(len(facts)), map(members.__contains__, facts.rows[::2]))))
                own += [Sentence(pairs.formula, pairs)] if pairs else []
        objects = filter(self._problem.signature.names.is_distinct_object, members)
        differences = Differences(array("i", objects), own, deadline)
        if closure and differences.all_differ(closure.constants):
            self._cliques[sort] = closure.constants
        else:
            self._cliques[sort] = differences.large_clique() or array("i", list(members)[:1])
        self.grounds[sort] = [sentence.source for sentence in (*own, *(closure.sentences if closure else ()))]
        clique = set(self._cliques[sort])
        for sentence in own:
            if _is_whole(sentence) and clique.issuperset(stated_group(sentence) or ()):
                self.superseded.add(sentence.source)

    def statements(self, confined: Container[Symbol]) -> Iterator[Statement]:
        """The `confined` predicates need no axiom to make them false outside their sorts."""
        if self.guards:
            for sort, guard in self.guards.items():
                if formula := self._extension(sort):
                    yield self._statement(unquote(guard.name), formula)
            yield from self._disjointness()
            yield from self._symbol_types(confined)
        names = tuple(map(Constant, chain.from_iterable(self._cliques.values())))
        if len(names) > 1:
            yield self._statement("sort_unique_names", Distinct(names))
        if self.closures and len(self.closures) == len(self._members):
            yield self._statement("sort_closure", Forall(X, OneOf(X, self._listed())))

    def _listed(self) -> Rows:
        return sum(self.closures.values(), array("i"))

    def _is_remainder(self, sort: str) -> bool:
        return sort not in self.closures and len(self.closures) == len(self._members) - 1

    def _extension(self, sort: str) -> Formula | None:
        """The definition of the guard, if it has one, and a witness if it has no constant."""
        guard = Atom(self.guards[sort], X)
        if sort in self.closures:
            return Forall(X, Iff(guard, OneOf(X, self.closures[sort])))
        parts: list[Formula] = [] if self._members[sort] else [Exists(X, guard)]
        if self._is_remainder(sort):
            parts.insert(0, Forall(X, Iff(guard, Not(OneOf(X, self._listed())))))
        return conjoin(parts) if parts else None

    def _disjointness(self) -> Iterator[Statement]:
        listed = {sort for sort, closure in self.closures.items() if self._cliques[sort] is closure}
        for pair in combinations([sort for sort in self.guards if not self._is_remainder(sort)], 2):
            if not listed.issuperset(pair):
                left, right = (self.guards[sort] for sort in pair)
                formula = Forall(X, Not(And((Atom(left, X), Atom(right, X)))))
                yield self._statement(f"{unquote(left.name)}_{unquote(right.name)}", formula)

    def _symbol_types(self, confined: Container[Symbol]) -> Iterator[Statement]:
        for predicate, sorts in self._typing.predicates.items():
            if sorts and predicate not in confined:
                variables = numbered_variables(predicate.arity)
                formula = Implies(Atom(predicate, variables), conjoin(map(self._guard, sorts, variables)))
                yield self._statement(f"sorts_of_{unquote(predicate.name)}", Forall(variables, formula))
        for function, (sorts, result) in self._typing.functions.items():
            variables = numbered_variables(function.arity)
            value = self._guard(result, Application(function, variables))
            guards = [self._guard(s, v) for s, v in zip(sorts, variables, strict=True) if s in self.closures]
            typed = Forall(variables, Implies(conjoin(guards), value) if guards else value)
            yield self._statement(f"sorts_of_{unquote(function.name)}", typed)

    def _guard(self, sort: str, term: Term) -> Atom:
        return Atom(self.guards[sort], (term,))

    def _statement(self, name: str, formula: Formula) -> Statement:
        return Implied(quote(name), "axiom", formula, path=next(iter(self._problem.texts)))

    def facts(self) -> list[Facts]:
        """The problem's own facts, and the sort of each constant that no closure lists."""
        blocks = [self._padded(facts) for facts in self._problem.facts]
        for sort in self.guards:
            listed = set(self.closures.get(sort, ()))
            if rows := array("i", [constant for constant in self._members[sort] if constant not in listed]):
                blocks.append(self._added_facts(self._guard(sort, "X0"), 1, rows))
        return blocks

    def _padded(self, facts: Facts) -> Facts:
        """A function's full table, with a value also for arguments of the wrong sorts: it is then defined."""
        call = facts.pattern.arguments[0] if isinstance(facts.pattern, Atom) else None
        if not isinstance(call, Application) or not self.guards or len(self.closures) < len(self._members):
            return facts
        (sorts, result), elements = self._typing.functions[call.function], self._listed()
        if len(facts) < prod(len(self.closures[sort]) for sort in sorts):
            return facts
        if len(elements) ** len(sorts) > max(MOST_PADDED_ROWS, len(elements)):
            return facts
        rows, default = array("i"), self.closures[result][0]
        for arguments in product(elements, repeat=len(sorts)):
            if tuple(map(self._typing.constant_sort, arguments)) != sorts:
                rows.extend((*arguments, default))
        padding, count = self._added_facts(facts.pattern, len(sorts) + 1, rows), len(facts)

        def origin(row: int) -> Statement:
            return facts.origin(row) if row < count else padding.origin(row - count)

        return Facts(facts.pattern, len(sorts) + 1, facts.rows + rows, origin)

    def _added_facts(self, pattern: Formula, width: int, rows: Rows) -> Facts:
        def origin(row: int) -> Statement:
            values = list(map(Constant, rows[row * width : (row + 1) * width]))
            fact = substitute(pattern, dict(zip(numbered_variables(width), values, strict=True)))
            return self._statement("_".join(["sort", *map(str, values)]), fact)

        return Facts(pattern, width, rows, origin)


def _first_constant(sentence: Sentence) -> int | None:
    vocabulary = sentence.vocabulary
    return next(chain(vocabulary.constants, *[table.rows for table in vocabulary.tables]), None)


def _is_whole(sentence: Sentence) -> bool:
    return isinstance(sentence.source, Statement) and sentence.formula is sentence.source.formula
