"""Literals and clauses, and the formulas that they stand for."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Forall, Formula, Not, Or, disjoin
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import EQUALITY, Symbol, Term
from dbd.logic.traversal import universal_closure


class Literal(NamedTuple):
    positive: bool
    predicate: Symbol
    arguments: tuple[Term, ...]

    def negated(self) -> Literal:
        return Literal(not self.positive, self.predicate, self.arguments)

    @property
    def formula(self) -> Formula:
        atom = Atom(self.predicate, self.arguments)
        return atom if self.positive else Not(atom)


class Clause:
    """A disjunction whose variables are universal. `premise` yields a step from which it follows directly."""

    __slots__ = ("_premise", "_step", "literals")

    def __init__(self, literals: tuple[Literal, ...], premise: Callable[[], Step]) -> None:
        self.literals = literals
        self._premise = premise
        self._step: Step | None = None

    @property
    def step(self) -> Step:
        """The derivation of the clause, built on first use."""
        if self._step is None:
            premise, sentence = self._premise(), clause_sentence(self.literals)
            self._step = premise if premise.formula == sentence else Step(sentence, "clausify", (premise,))
        return self._step


def clause_sentence(literals: Iterable[Literal]) -> Formula:
    return universal_closure(disjoin(literal.formula for literal in literals))


def written_literals(formula: Formula) -> list[Literal] | None:
    """The literals of a sentence that is written as a clause, else None."""
    while isinstance(formula, Forall):
        formula = formula.body
    literals = []
    for part in formula.parts if isinstance(formula, Or) else (formula,):
        atom = part.body if isinstance(part, Not) else part
        if not isinstance(atom, Atom):
            return None
        literals.append(Literal(atom is part, atom.predicate, atom.arguments))
    return literals


def tidied(literals: Iterable[Literal]) -> tuple[Literal, ...] | None:
    """The literals without repeats and `t != t`, or None if they make a tautology."""
    kept: dict[tuple[Symbol, tuple[Term, ...]], Literal] = {}
    for literal in literals:
        positive, predicate, arguments = literal
        if predicate == EQUALITY and arguments[0] == arguments[1]:
            if positive:
                return None
        elif kept.setdefault((predicate, arguments), literal).positive != positive:
            return None
    return tuple(kept.values())
