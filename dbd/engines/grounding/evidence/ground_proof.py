"""Steps for the clauses of a recording search, and for what the SAT solver derives from them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence

from dbd.engines.grounding.clauses.instantiation import Batch
from dbd.engines.grounding.evidence.citations import Citations
from dbd.engines.grounding.evidence.elements import Meanings
from dbd.engines.grounding.evidence.lrat import trace_of
from dbd.engines.grounding.search import Search
from dbd.logic.budget import UNLIMITED, Work
from dbd.logic.caching import cached_property
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import FALSE, Formula, Implies, Not, OneOf, Row, conjoin, disjoin
from dbd.logic.terms import Constant, Symbol, Variable
from dbd.logic.traversal import substitute, universal_closure


class GroundProof:
    """The search has all the clauses that it will get. `cited` has the parents of the instances that were used."""

    def __init__(self, search: Search) -> None:
        self.search = search
        self.clauses = search.instantiation.clauses
        self.citations, self.meanings = Citations(search.encoding.facts), Meanings(search)
        self.cited: dict[Step, None] = {}
        self._lemmas: dict[int, Callable[[], Step]] = {}
        self._steps: dict[int, Step] = {}
        self._literals: dict[int, Formula] = {}

    @cached_property
    def _predicates(self) -> dict[int, tuple[Symbol, int]]:
        atoms = self.search.bounds.atoms
        return {a.variable_at(i): (predicate, i) for predicate, a in atoms.items() for i in range(len(a.relation))}

    @cached_property
    def consequences(self) -> dict[int, list[tuple[int, int]]]:
        """For a variable, those that it implies, each with the number of the binary clause that says so."""
        found: dict[int, list[tuple[int, int]]] = {}
        for number in range(len(self.clauses)):
            if len(clause := self.clauses.clause(number)) == 2 and min(clause) < 0 < max(clause):
                found.setdefault(-min(clause), []).append((max(clause), number))
        return found

    def atom(self, variable: int) -> tuple[Symbol, Row]:
        predicate, position = self._predicates[variable]
        return predicate, self.search.bounds.atoms[predicate].relation.row(position)

    def literal(self, literal: int) -> Formula:
        if literal not in self._literals:
            self._literals[literal] = (
                self.meanings.atom(*self.atom(literal)) if literal > 0 else Not(self.literal(-literal))
            )
        return self._literals[literal]

    def formula(self, clause: Iterable[int]) -> Formula:
        return disjoin(map(self.literal, dict.fromkeys(clause)))

    def add(self, clause: Iterable[int], justify: Callable[[], Step]) -> None:
        self._lemmas[len(self.clauses)] = justify
        self.clauses.add(clause)

    def step(self, number: int) -> Step:
        if number not in self._steps:
            self._steps[number] = self._lemmas[number]() if number in self._lemmas else self._instance(number)
        return self._steps[number]

    def refutation(self, assumed: Sequence[int] = (), until: Work = UNLIMITED) -> tuple[Step, list[int]]:
        """A clause that denies some of the assumed literals, and its literals. Raises as `trace_of` does."""
        count = len(self.clauses)
        for literal in assumed:
            self.clauses.add([literal])
        try:
            trace = trace_of(self.clauses, self.search.budget, until)
        finally:
            self.clauses.truncate(count)
        if not trace.last:
            return self.step(next(number for number in range(count) if not self.clauses.clause(number))), []
        derived: dict[int, tuple[Step | None, list[int]]] = {}  # each with the denials that it needs

        def known(name: int) -> tuple[Step | None, list[int]]:
            if name not in derived:
                number = trace.given(name)
                assert number is not None
                derived[name] = (self.step(number), []) if number < count else (None, [-assumed[number - count]])
            return derived[name]

        for name, literals, hints in trace.needed():
            self.search.budget.check()
            parents = list(map(known, hints))
            denials = list({literal: None for _, own in parents for literal in own}) if assumed else []
            steps = tuple([step for step, _ in parents if step])
            derived[name] = Step(self.formula(literals + denials), "unit_propagation", steps), denials
        last, denials = derived[trace.last]
        assert last is not None
        return last, denials

    def _instance(self, number: int) -> Step:
        instantiation = self.search.instantiation
        batch = instantiation.batches[bisect_right(instantiation.batches, number, key=lambda b: b.start) - 1]
        if (position := self.clauses.row_of(number)) < 0:
            raise UnderivableError
        rule, row = batch.instances.rule, batch.rows.row(position)
        values = dict(zip(batch.instances.variables, row, strict=True))
        parents = self.citations.parents(rule, values)
        if rule.chosen:
            parents += self._options(batch, values)
        self.cited |= dict.fromkeys(parents)
        return Step(self.formula(self.clauses.clause(number)), "instantiate", tuple(parents))

    def _options(self, batch: Batch, values: dict[Variable, Constant]) -> Iterator[Step]:
        """Why a choice has no options but those in its clause."""
        instances = batch.instances
        condition = substitute(conjoin(instances.option_guards), values)
        rows = self.search.universe.database.query(condition, (), instances.rule.chosen).rows()
        listed = OneOf(instances.rule.chosen, rows) if rows else FALSE
        yield self.citations.ask(universal_closure(Implies(condition, listed)))
        yield from map(self.citations.sentence, instances.excluders)
