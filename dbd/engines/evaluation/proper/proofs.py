"""Keeping refutations linear in the data: a large table gets a name, so that no lemma has to repeat its rows."""

from __future__ import annotations

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.task import Task
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import FALSE, Formula, OneOf, conjoin, negate
from dbd.logic.terms import numbered_variables
from dbd.logic.traversal import Vocabulary, children, substitute, with_children

FEW_CELLS = 16


def with_named_tables(last: Step, task: Task) -> Step:
    """`last` derives a contradiction from some sentences of pure equality and the theory step that denies them."""
    bounds = [parent for parent in last.parents if parent.rule != "theory"]
    tables = [table for table in Vocabulary(step.formula for step in bounds).tables if len(table.rows) > FEW_CELLS]
    for split in task.splits if tables else ():
        if all(split.theory.domain.are_names(table.rows) for table in tables):
            folded = list(map(_Folder(split.theory).fold, bounds))
            return Step(FALSE, last.rule, (*folded, theory_step(negate(conjoin(step.formula for step in folded)))))
    return last


class _Folder:
    def __init__(self, theory: CompleteTheory) -> None:
        self._theory = theory
        self._named: dict[int, tuple[Step, Formula]] = {}  # by the identity of the rows

    def fold(self, step: Step) -> Step:
        definitions: dict[Step, None] = {}
        formula = self._folded(step.formula, definitions)
        return Step(formula, "fold_definitions", (step, *definitions)) if definitions else step

    def _folded(self, formula: Formula, used: dict[Step, None]) -> Formula:
        if not isinstance(formula, OneOf) or len(formula.rows) <= FEW_CELLS:
            return with_children(formula, [self._folded(part, used) for part in children(formula)])
        variables = numbered_variables(len(formula.arguments))
        if id(formula.rows) not in self._named:
            named = self._theory.define(variables, OneOf(variables, formula.rows))
            assert named, "a table of names is finite"
            self._named[id(formula.rows)] = named
        definition, literal = self._named[id(formula.rows)]
        used[definition] = None
        return substitute(literal, dict(zip(variables, formula.arguments, strict=True)))
