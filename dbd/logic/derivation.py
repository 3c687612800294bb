"""Derivations: each step keeps its formula, its rule and its parents."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.logic.formulas import Formula, conjoin, negate
from dbd.logic.problem import Facts, Statement
from dbd.logic.terms import Term, Variable


class Step:
    """A sentence and why it holds. Steps compare by identity.

    `status` is TSTP's: "thm" (follows from the parents), "cth" (the negated conjecture) or "esa" (a Skolemisation;
    `skolem` has the variable and the term put in its place). Two more mark steps without parents: "input" (see
    `statement`) and "definition" (a closed `<=>` whose left side has a new predicate).
    """

    __slots__ = ("formula", "parents", "rule", "skolem", "statement", "status")

    def __init__(
        self,
        formula: Formula,
        rule: str,
        parents: tuple[Step, ...] = (),
        status: str = "thm",
        *,
        statement: Statement | None = None,
        skolem: tuple[Variable, Term] | None = None,
    ) -> None:
        self.formula = formula
        self.rule = rule
        self.parents = parents
        self.status = status
        self.statement = statement
        self.skolem = skolem

    def ancestry(self) -> Iterator[Step]:
        """This step and all that it rests on, once each, parents first."""
        seen = {self}
        pending = [(self, iter(self.parents))]
        while pending:
            parent = next((step for step in pending[-1][1] if step not in seen), None)
            if parent is None:
                yield pending.pop()[0]
            else:
                seen.add(parent)
                pending.append((parent, iter(parent.parents)))


def input_step(statement: Statement) -> Step:
    return Step(statement.formula, "input", status="input", statement=statement)


def facts_step(facts: Facts) -> Step:
    """All the rows of a block of facts, as one sentence."""
    statements = {(s.path, s.name, s.line): s for s in map(facts.origin, range(len(facts)))}
    return Step(facts.formula, "gather_facts", tuple(map(input_step, statements.values())))


def negated_conjecture_step(conjectures: list[Statement]) -> Step:
    formula = negate(conjoin(conjecture.formula for conjecture in conjectures))
    return Step(formula, "negate_conjecture", tuple(map(input_step, conjectures)), "cth")


def theory_step(sentence: Formula) -> Step:
    """A sentence that the complete theory entails. Its derivation is filled in only if a proof is printed."""
    return Step(sentence, "theory")
