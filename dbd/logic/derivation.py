"""Derivations: each step keeps its formula, its rule and its parents."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from dbd.logic.formulas import Formula, Or, conjoin, negate
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.problem import Declaration, Facts, Statement
from dbd.logic.terms import Head, Term, Variable

Witness: TypeAlias = tuple[str, list[tuple[Term, ...]]]

GATHERED = "unknown"
MOST_GATHERED = 2000  # facts that are cited one by one in one step


class UnderivableError(Exception):
    """The way to a verdict cannot be retold as a derivation."""


class Step:
    """A sentence and why it holds. Steps compare by identity.

    `status` is TSTP's: "thm" (follows from the parents), "cth" (the negated conjecture) or "esa" (a Skolemisation;
    `skolem` has the variable and the term put in its place). Two more mark steps without parents: "input" (see
    `statement`) and "definition" (a closed `<=>` whose left side has a new predicate).

    A step that is too long to spell out may have a `witness`: the name of an annotation, and lists of terms for it.
    """

    __slots__ = ("formula", "parents", "rule", "skolem", "statement", "status", "witness")

    def __init__(
        self,
        formula: Formula,
        rule: str,
        parents: tuple[Step, ...] = (),
        status: str = "thm",
        *,
        statement: Statement | None = None,
        skolem: tuple[Variable, Term] | None = None,
        witness: Witness | None = None,
    ) -> None:
        self.formula = formula
        self.rule = rule
        self.parents = parents
        self.status = status
        self.statement = statement
        self.skolem = skolem
        self.witness = witness

    def resting_on(self, parents: Iterable[Step]) -> Step:
        return Step(self.formula, self.rule, tuple(parents), self.status, skolem=self.skolem, witness=self.witness)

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


class TypedProof(NamedTuple):
    """`declarations` are the problem's, and those of the symbols that the proof brings in."""

    last: Step
    declarations: list[Declaration]


class SaturatedSet(NamedTuple):
    """`clauses` each say whether their first literal is selected. `inputs` are the clauses of the problem.

    `ordering` has the symbols from least to greatest, each with its weight, and a predicate also with its level. If it
    `swaps_signs`, predicates were selected where they are positive. `theory` is what the clauses leave out.
    `removed` has the clauses that preprocessing took out, in order. Each says whether it defines a function, by its
    left side; if not, it is blocked on its first literal.
    """

    clauses: list[tuple[Formula, bool]]
    inputs: list[Step]
    ordering: list[tuple[Head, int, int | None]]
    swaps_signs: bool
    theory: list[Formula]
    orders_by_paths: bool
    removed: list[tuple[Formula, bool]]


def input_step(statement: Statement) -> Step:
    return Step(statement.formula, "input", status="input", statement=statement)


def facts_step(facts: Facts) -> Step:
    """All the rows of a block of facts, as one sentence."""
    if len(facts) > MOST_GATHERED and not isinstance(facts.pattern, Or):
        return gathered_step(facts.formula, facts)
    statements = {(s.path, s.name, s.line): s for s in map(facts.origin, range(len(facts)))}
    return Step(facts.formula, "gather_facts", tuple(map(input_step, statements.values())))


def gathered_step(formula: Formula, facts: Facts) -> Step:
    """A leaf for what many facts say together. It cites their file, and no name."""
    return input_step(Statement(GATHERED, "axiom", formula, path=facts.origin(0).path))


def negated_conjecture_step(conjectures: list[Statement]) -> Step:
    """Several conjectures are joined first, since a negation has one parent."""
    steps = tuple(map(input_step, conjectures))
    whole = conjoin(conjecture.formula for conjecture in conjectures)
    parent = steps[0] if len(steps) == 1 else Step(whole, "conjoin_conjectures", steps)
    return Step(negate(whole), "negate_conjecture", (parent,), "cth")


def theory_step(sentence: Formula) -> Step:
    """A sentence that the complete theory entails. Its derivation is filled in only if a proof is printed."""
    return Step(sentence, "theory")
