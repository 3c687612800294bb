"""A problem's axioms, split into a complete theory and the rest."""

from __future__ import annotations

from dbd.deadline import Deadline
from dbd.definitions.marking import find_definitions
from dbd.definitions.theory import CompleteTheory
from dbd.domain.domain import Domain, DomainAxioms
from dbd.logic.problem import Facts
from dbd.logic.sentences import facts_among, statements_among
from dbd.logic.signature import Signature

MANY_VALUES = 100


class Split:
    """Over the domain, the axioms are equivalent to the theory's definitions and the `constraints`.

    They are also equivalent to its complete predicates and `rest`, which has in addition the definitions that
    depend on unnamed elements. `axioms` and `facts` are the sources of `rest`.
    """

    def __init__(self, signature: Signature, stated: DomainAxioms, domain: Domain, deadline: Deadline) -> None:
        self.theory = theory = CompleteTheory(signature, domain, deadline)
        sentences = list(stated.beyond(domain))
        absorbed = find_definitions(theory, sentences, deadline)
        self.constraints = [sentence for sentence in sentences if sentence not in absorbed]
        kept = {s for p, d in theory.definitions.items() if not theory.is_complete_for(p) for s in d.sentences}
        self.rest = [sentence for sentence in sentences if sentence not in absorbed or sentence in kept]
        self.axioms = statements_among(self.rest)
        self.facts = facts_among(self.rest)

    def lists_functions(self) -> bool:
        """Whether many facts give the values of functions on names."""
        blocks = [s.source for s in self.rest if isinstance(s.source, Facts) and s.vocabulary.functions]
        return sum(len(facts) for facts in blocks if self.theory.domain.are_names(facts.rows)) >= MANY_VALUES
