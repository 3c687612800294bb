"""A run that has ended, as evidence: its active clauses, and what it takes to see that they are saturated."""

from __future__ import annotations

from dbd.analysis.clausify.clause import Literal, clause_sentence
from dbd.engines.saturation.symbols import FIRST_SYMBOL, Kind
from dbd.logic.derivation import SaturatedSet
from dbd.logic.formulas import Distinct, Formula
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.terms import EQUALITY, Constant

if TYPE_CHECKING:
    from dbd.engines.saturation.run import Run


def saturated_set(run: Run) -> SaturatedSet:
    """An active clause holds in the case that was chosen, so its assumptions are left out."""
    kernel, inputs, swaps_signs = run.kernel, run.inputs, run.strategy.swaps_signs
    table, task, clauses = inputs.symbols, inputs.task, []
    for handle in kernel.active():
        literals = table.literals(kernel.literals(handle))
        first, *others = [
            each for each, is_eligible in zip(literals, kernel.eligible(handle), strict=True) if is_eligible
        ]
        is_selected = not others and first.positive == (swaps_signs and first.predicate != EQUALITY)
        clauses.append((clause_sentence(dict.fromkeys([first, *literals])), is_selected))
    ranked = sorted(enumerate(run.declarations.ordering), key=lambda pair: pair[1][1])
    ordering = [
        (table.symbols[number], weight, None if table.kinds[number] in (Kind.FUNCTION, Kind.NAME) else level)
        for number, (weight, _, level) in ranked
        if number >= FIRST_SYMBOL
    ]
    rest = set(task.split.rest if inputs.theory is task.split.theory else task.sentences)
    theory = [sentence.formula for sentence in task.sentences if sentence not in rest]
    theory += [each.step.formula for each in inputs.theory.definitions.values() if each.step]
    if len(inputs.theory.names) > 1 or inputs.theory.closed:
        theory.insert(0, Distinct(tuple(map(Constant, inputs.theory.names))))
    defining = {each.clause for _, each in inputs.goal_names.values()}
    steps = [each.clause.step for each in run.clauses if each.clause not in defining]
    return SaturatedSet(clauses, steps, ordering, swaps_signs, theory, run.strategy.orders_by_paths, _removed(run))


def _removed(run: Run) -> list[tuple[Formula, bool]]:
    """The head goes first: in its clause, or in its equation."""
    table, found = run.inputs.symbols, []
    for handle, *head in run.kernel.removed():
        literals = table.literals(run.kernel.literals(handle))
        if is_definition := table.kinds[head[0]] is Kind.FUNCTION:
            sides = dict.fromkeys([*table.terms(head), *literals[0].arguments])
            literals = [Literal(True, EQUALITY, tuple(sides))]
        else:
            atom = table.literals([1, *head])[0][1:]
            literals.sort(key=lambda literal: literal[1:] != atom)
        found.append((clause_sentence(literals), is_definition))
    return found
