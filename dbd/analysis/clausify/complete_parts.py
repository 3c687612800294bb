"""Keep what the complete theory can evaluate out of the clauses.

A largest subformula over complete predicates and names becomes its truth value if it is closed, and otherwise a
literal of one new complete predicate. The result is equivalent in every model of the theory.
"""

from __future__ import annotations

from dbd.analysis.clausify.clause import written_literals
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import FALSE, TRUE, And, Forall, Formula, Or, negate
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.traversal import LEAVES, children, free_variables, with_children

if TYPE_CHECKING:
    from dbd.analysis.definitions.theory import CompleteTheory


def without_complete_parts(step: Step, theory: CompleteTheory, deadline: Deadline) -> Step:
    """Replace the complete parts of a sentence in negation normal form."""
    replacer = _Replacer(theory, deadline)
    replacer.mark(step.formula)
    formula = replacer.replaced(step.formula)
    if not replacer.reasons:
        return step
    return Step(negation_normal_form(formula), "fold_definitions", (step, *replacer.reasons))


class _Replacer:
    def __init__(self, theory: CompleteTheory, deadline: Deadline) -> None:
        self._theory = theory
        self._deadline = deadline
        self._covered: set[int] = set()
        self.reasons: dict[Step, None] = {}

    def mark(self, formula: Formula) -> bool:
        """Note, in one pass, which subformulas the theory covers."""
        if isinstance(formula, LEAVES):
            covered = self._theory.covers(formula)
        else:
            marks = [self.mark(part) for part in children(formula)]
            covered = all(marks)
        if covered:
            self._covered.add(id(formula))
        return covered

    def replaced(self, formula: Formula) -> Formula:
        parts = children(formula)
        if id(formula) in self._covered:
            evaluated = self._evaluated(formula)
            if evaluated is not None:
                return evaluated
        elif isinstance(formula, And):
            # Under a disjunction, each complete conjunct would otherwise make a clause of its own.
            known = [part for part in parts if id(part) in self._covered and free_variables(part)]
            evaluated = self._evaluated(And(tuple(known))) if len(known) > 1 else None
            if evaluated is not None:
                merged = set(map(id, known))
                return And((evaluated, *[self.replaced(part) for part in parts if id(part) not in merged]))
        return with_children(formula, [self.replaced(part) for part in parts])

    def _evaluated(self, formula: Formula) -> Formula | None:
        self._deadline.check()
        variables = free_variables(formula)
        if not variables:
            if isinstance(formula, (And, Or)) and not formula.parts:
                return formula
            value = self._theory.decide(formula)
            if value is None:
                return None
            self.reasons[theory_step(formula if value else negate(formula))] = None
            return TRUE if value else FALSE
        if not isinstance(formula, Forall) and written_literals(formula) is not None:
            return formula  # the literals of one clause are joined when the clause is used
        defined = self._theory.define(variables, formula)
        if defined is None:
            return None
        self.reasons[defined[0]] = None
        return defined[1]
