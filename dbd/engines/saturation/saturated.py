"""A run that has ended, as evidence: its active clauses, and what it takes to see that they are saturated."""

from __future__ import annotations

from dbd.analysis.clausify.clause import Literal, clause_sentence
from dbd.engines.saturation.inputs import Inputs
from dbd.engines.saturation.kernel._kernel import Kernel
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.relevance import pure_predicates
from dbd.engines.saturation.symbols import FIRST_SYMBOL, Kind
from dbd.logic.derivation import SaturatedSet
from dbd.logic.formulas import Distinct
from dbd.logic.terms import EQUALITY, Constant, numbered_variables


def saturated_set(kernel: Kernel, inputs: Inputs, declarations: Declarations, swaps_signs: bool) -> SaturatedSet:
    """An active clause holds in the case that was chosen, so its assumptions are left out."""
    table, task, clauses = inputs.symbols, inputs.task, []
    for handle in kernel.active():
        literals = table.literals(kernel.literals(handle))
        first, *others = [
            each for each, is_eligible in zip(literals, kernel.eligible(handle), strict=True) if is_eligible
        ]
        is_selected = not others and first.positive == (swaps_signs and first.predicate != EQUALITY)
        clauses.append((clause_sentence(dict.fromkeys([first, *literals])), is_selected))
    for predicate, value in pure_predicates(inputs, inputs.clauses)[0].items():
        clauses.append((clause_sentence([Literal(value, predicate, numbered_variables(predicate.arity))]), False))
    ranked = sorted(enumerate(declarations.ordering), key=lambda pair: pair[1][1])
    ordering = [
        (table.symbols[number], weight, None if table.kinds[number] in (Kind.FUNCTION, Kind.NAME) else level)
        for number, (weight, _, level) in ranked
        if number >= FIRST_SYMBOL
    ]
    rest = set(task.split.rest)
    theory = [sentence.formula for sentence in task.sentences if sentence not in rest]
    theory += [each.step.formula for each in inputs.theory.definitions.values() if each.step]
    if len(inputs.theory.names) > 1 or inputs.theory.closed:
        theory.insert(0, Distinct(tuple(map(Constant, inputs.theory.names))))
    return SaturatedSet(clauses, [each.clause.step for each in inputs.clauses], ordering, swaps_signs, theory)
