"""The stages of clausification, in order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial

from dbd.analysis.clausify.clause import Clause, Literal, tidied, written_literals
from dbd.analysis.clausify.complete_parts import without_complete_parts
from dbd.analysis.clausify.miniscoping import miniscoped
from dbd.analysis.clausify.naming import Namer
from dbd.analysis.clausify.skolemisation import Skolemisation
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step, input_step
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, OneOf
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.normal_forms import conjuncts, negation_normal_form, spelled_out
from dbd.logic.problem import Declaration, Facts
from dbd.logic.signature import Signature
from dbd.logic.terms import Constant, substitute_terms
from dbd.logic.traversal import children, leaves, with_children

if TYPE_CHECKING:
    from dbd.analysis.definitions.theory import CompleteTheory

NAMING_LIMIT = 12
"""A subformula is named if distributing over it would make more clauses than this."""

_Premise = Callable[[], Step]


class Clausifier:
    """Turns sentences into clauses that, with the theory, have a model exactly when the sentences do.

    Every model of the clauses and the theory is a model of the sentences. No two calls share a new symbol, other
    than complete predicates, so the clauses of any subset of the sentences stand alone. For typed sentences, pass
    `declarations`: those of the new symbols are added.
    """

    def __init__(
        self,
        signature: Signature,
        theory: CompleteTheory | None,
        deadline: Deadline,
        naming_limit: int = NAMING_LIMIT,
        declarations: list[Declaration] | None = None,
    ) -> None:
        self._declarations = declarations
        self._signature = signature
        self._theory = theory
        self._deadline = deadline
        self._naming_limit = naming_limit

    def clauses(self, step: Step) -> list[Clause]:
        """The clauses of the sentence of `step`, without tautologies."""
        return list(self.each_clause(step))

    def each_clause(self, step: Step) -> Iterator[Clause]:
        """The same clauses one by one, for a caller that wants to pause in between."""
        self._deadline.check()
        literals = written_literals(step.formula)
        if literals is not None:
            yield from _clauses([literals], partial(_same, step))
            return
        normal = Step(negation_normal_form(step.formula), "negation_normal_form", (step,))
        if self._theory is not None and len(self._theory.names):
            normal = without_complete_parts(normal, self._theory, self._deadline)
        if not all(isinstance(leaf, Atom) for leaf in leaves(normal.formula)):
            normal = Step(negation_normal_form(self._spelled_out(normal.formula)), "spell_out", (normal,))
        namer = Namer(self._signature, self._naming_limit, self._deadline, self._declarations)
        for conjunct in self._conjuncts(normal):
            self._deadline.check()
            literals = written_literals(conjunct.formula)
            if literals is not None:
                yield from _clauses([literals], partial(_same, conjunct))
                continue
            for piece in namer.pieces(conjunct):
                self._deadline.check()
                skolemisation = Skolemisation(
                    Step(miniscoped(piece.formula), "miniscope", (piece,)), self._signature, self._declarations
                )
                yield from _clauses(skolemisation.clauses(), skolemisation.step)

    def _spelled_out(self, formula: Formula) -> Formula:
        if isinstance(formula, (OneOf, Distinct)):
            self._deadline.check()
            return spelled_out(formula)
        return with_children(formula, [self._spelled_out(part) for part in children(formula)])

    def _conjuncts(self, step: Step) -> Iterator[Step]:
        """Split at the outer conjunctions and existentials, so that the later steps are about small sentences."""
        pending = [step]
        while pending:
            step = pending.pop()
            formula = step.formula
            if isinstance(formula, Exists):
                skolemisation = Skolemisation(step, self._signature, self._declarations)
                pending.append(_LateStep(skolemisation.opened(formula), skolemisation.step))
            elif isinstance(formula.body if isinstance(formula, Forall) else formula, And):
                pending += reversed([Step(part, "split_conjunct", (step,)) for part in conjuncts(formula)])
            else:
                yield step


def fact_clauses(facts: Facts, positions: Iterable[int] | None = None) -> Iterator[Clause]:
    """One clause for each row, or for each of these."""
    pattern, width = written_literals(facts.pattern), len(facts.variables)
    assert pattern is not None
    for position in range(len(facts)) if positions is None else positions:
        row = map(Constant, facts.rows[position * width : (position + 1) * width])
        values = dict(zip(facts.variables, row, strict=True))
        literals = [Literal(sign, predicate, substitute_terms(terms, values)) for sign, predicate, terms in pattern]
        yield Clause(tuple(literals), partial(_origin, facts, position))


class _LateStep(Step):
    """A step whose one parent is built when it is first asked for."""

    __slots__ = ("_premise",)

    def __init__(self, formula: Formula, premise: _Premise) -> None:
        super().__init__(formula, "rename_variables")
        del self.parents
        self._premise = premise

    def __getattr__(self, name: str) -> tuple[Step, ...]:
        if name != "parents":
            raise AttributeError(name)
        self.parents = (self._premise(),)
        return self.parents


def _clauses(disjunctions: Iterable[Iterable[Literal]], premise: _Premise) -> list[Clause]:
    return [Clause(literals, premise) for literals in map(tidied, disjunctions) if literals is not None]


def _same(step: Step) -> Step:
    return step


def _origin(facts: Facts, position: int) -> Step:
    return input_step(facts.origin(position))
