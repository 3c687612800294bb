"""A problem's axioms, split into a complete theory and the rest."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from dbd.analysis.definitions.marking import find_definitions
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.domain.domain import Domain, DomainAxioms
from dbd.logic.budget import Budget
from dbd.logic.caching import cached_property
from dbd.logic.deadline import Deadline
from dbd.logic.problem import Facts
from dbd.logic.sentences import facts_among, statements_among
from dbd.logic.signature import Signature

MANY_VALUES = 100


class Split:
    """Over the domain, the axioms are equivalent to the theory's definitions and the `constraints`.

    They are also equivalent to its complete predicates and `rest`, which has in addition the definitions that
    depend on unnamed elements. `axioms` and `facts` are the sources of `rest`.
    """

    def __init__(
        self, signature: Signature, stated: DomainAxioms, domain: Domain, deadline: Deadline, by_induction: bool = True
    ) -> None:
        self.theory = theory = CompleteTheory(signature, domain, deadline)
        sentences = list(stated.beyond(domain))
        absorbed = find_definitions(theory, sentences, deadline, by_induction)
        self.constraints = [sentence for sentence in sentences if sentence not in absorbed]
        kept = {s for p, d in theory.definitions.items() if not theory.is_complete_for(p) for s in d.sentences}
        self.rest = [sentence for sentence in sentences if sentence not in absorbed or sentence in kept]
        self.axioms = statements_among(self.rest)
        self.facts = facts_among(self.rest)

    @property
    def table_count(self) -> int:
        """How many predicates are complete."""
        return sum(map(self.theory.is_complete_for, self.theory.definitions))

    def lists_functions(self) -> bool:
        """Whether many facts give the values of functions on names."""
        blocks = [s.source for s in self.rest if isinstance(s.source, Facts) and s.vocabulary.functions]
        return sum(len(facts) for facts in blocks if self.theory.domain.are_names(facts.rows)) >= MANY_VALUES


class Splits:
    """The axioms split over each domain that is worth trying. They hold for any conjecture."""

    BY_INDUCTION = True

    def __init__(self, signature: Signature, domain_axioms: DomainAxioms, budget: Budget) -> None:
        self.domain_axioms = domain_axioms
        self._signature = signature
        self._budget = budget

    def _over(self, domain: Domain) -> Split:
        with self._budget.uninterrupted():  # it is bounded by the size of the data, and engines share it
            return Split(self._signature, self.domain_axioms, domain, self._budget, self.BY_INDUCTION)

    @cached_property
    def stated(self) -> Split:
        """The split that assumes nothing."""
        return self._over(self.domain_axioms.stated)

    @cached_property
    def with_unique_names(self) -> Split | None:
        domain = self.domain_axioms.with_unique_names()
        return self._over(domain) if domain else None

    @cached_property
    def herbrand(self) -> Split | None:
        domain = None if self._signature.functions else self.domain_axioms.herbrand()
        return self._over(domain) if domain else None

    @cached_property
    def without_names(self) -> Split:
        """The split that leaves all that is said of equality among the rest."""
        return self._over(Domain(array("i"), False, self.domain_axioms.constant_count, True, False))

    def __iter__(self) -> Iterator[Split]:
        """Fewest assumptions first. A model over any of them is a model of the problem."""
        yield self.stated
        if self.with_unique_names:
            yield self.with_unique_names
        if self.herbrand:
            yield self.herbrand
