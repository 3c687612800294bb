"""The names that are taken to be distinct, and whether they are all there is."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator

from dbd.analysis.domain.cardinality import size_bound
from dbd.analysis.domain.closure import Closure, find_closure
from dbd.analysis.domain.differences import Differences, stated_group, stated_pairs
from dbd.datalog._relation import has_loop
from dbd.logic.caching import cached_property
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Distinct, Forall, OneOf, Rows, each_row
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Constant
from dbd.logic.traversal import Vocabulary

FEW_FACTS = 256


class Domain:
    """`names` are pairwise distinct; if `closed`, every element is one of them. Other constants are unknowns.

    The two flags say which of this the problem states, and which is only assumed.
    """

    def __init__(
        self, names: Rows, closed: bool, constant_count: int, names_stated: bool, closure_stated: bool
    ) -> None:
        self.names = names
        self.closed = closed
        self.names_stated = names_stated
        self.closure_stated = closure_stated
        self._constant_count = constant_count
        self.names_all = len(names) == constant_count

    @property
    def is_stated(self) -> bool:
        return self.names_stated and (self.closure_stated or not self.closed)

    @cached_property
    def _members(self) -> frozenset[int]:
        return frozenset(self.names)

    def is_name(self, constant: int) -> bool:
        return constant < self._constant_count if self.names_all else constant in self._members

    def are_names(self, rows: Iterable[int]) -> bool:
        """Whether a table of the input holds only names."""
        return self.names_all or self._members.issuperset(rows)

    def unknowns(self, vocabulary: Vocabulary) -> list[Constant]:
        return [constant for constant in vocabulary.constants if not self.is_name(constant)]


class DomainAxioms:
    """The closure and the differences that a problem states, and the domains that are worth trying for it."""

    def __init__(self, problem: Problem, sentences: list[Sentence], deadline: Deadline) -> None:
        self.sentences = sentences
        self._distinct_objects = problem.signature.names.distinct_objects()
        self.constant_count = len(problem.signature.names)
        self.closure: Closure | None = find_closure(sentences)
        differences = Differences(self._distinct_objects, sentences, deadline)
        if self.closure and differences.all_differ(self.closure.constants):
            self.stated = Domain(self.closure.constants, True, self.constant_count, True, True)
        else:
            names = differences.large_clique() if self.constant_count > 1 else array("i", range(self.constant_count))
            self.stated = Domain(names, False, self.constant_count, True, False)

    @cached_property
    def most_elements(self) -> int | None:
        """How many elements a model has at most, if the axioms set a limit."""
        return len(self.closure.constants) if self.closure else size_bound(self.sentences)

    def with_unique_names(self) -> Domain | None:
        """The domain if all constants, or all those of the closure, were distinct; None if that is the stated one."""
        if self.stated.closed:
            return None
        if self.closure:
            return Domain(self.closure.constants, True, self.constant_count, False, True)
        if self.stated.names_all:
            return None
        return Domain(array("i", range(self.constant_count)), False, self.constant_count, False, False)

    def herbrand(self) -> Domain | None:
        """The constants, distinct and alone; None if there are none, or if a closure is stated."""
        if self.closure or not self.constant_count:
            return None
        return Domain(array("i", range(self.constant_count)), True, self.constant_count, self.stated.names_all, False)

    def beyond(self, domain: Domain) -> Iterator[Sentence]:
        """The sentences of the problem, less those that hold just because the domain is as it is."""
        if len(self._distinct_objects) > 1 and not domain.are_names(self._distinct_objects):
            formula = Distinct(tuple(map(Constant, self._distinct_objects)))
            yield Sentence(formula, Statement("distinct_objects", "axiom", formula))
        closure = self.closure.sentences if self.closure and domain.closed else []
        for sentence in self.sentences:
            if closure == [sentence]:
                continue
            if facts := stated_pairs(sentence):
                if not domain.are_names(facts.rows) or has_loop(facts.rows):
                    pairs = enumerate(each_row(facts.rows, 2))
                    yield from _spelled(facts, [i for i, (a, b) in pairs if a == b or not domain.are_names((a, b))])
            elif isinstance(sentence.source, Facts) and domain.names and not domain.are_names(sentence.source.rows):
                yield from _split_by_names(sentence.source, domain)
            elif not stated_group(sentence) or domain.unknowns(sentence.vocabulary):
                yield sentence


def _split_by_names(facts: Facts, domain: Domain) -> Iterator[Sentence]:
    """Keep a fact about an unknown from spoiling the table that the other facts make."""
    is_named = [domain.are_names(row) for row in each_row(facts.rows, len(facts.variables))]
    if named := facts.subset([i for i, flag in enumerate(is_named) if flag]):
        yield Sentence(named.formula, named)
    yield from _spelled(facts, [i for i, flag in enumerate(is_named) if not flag])


def _spelled(facts: Facts, positions: list[int]) -> Iterator[Sentence]:
    """Some facts: as a sentence each if they are few, since only then can their unknowns be seen."""
    chosen = facts.subset(positions)
    if len(chosen) > FEW_FACTS:
        yield Sentence(chosen.formula, chosen)
    else:
        yield from (Sentence(fact, chosen.origin(i)) for i, fact in enumerate(chosen.instances()))


def assume_closed_domain(problem: Problem) -> None:
    """Add DCA and UNA over the problem's constants: Finite Herbrand Logic."""
    if not len(problem.signature.names):
        problem.signature.fresh_constant()
    constants = array("i", range(len(problem.signature.names)))
    problem.axioms.append(Statement("assumed_closure", "axiom", Forall(("X",), OneOf(("X",), constants))))
    if len(constants) > 1:
        problem.axioms.append(Statement("assumed_unique_names", "axiom", Distinct(tuple(map(Constant, constants)))))
