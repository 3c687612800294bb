"""A saturated set in TSTP's format. The formulas that it introduces have a model, and entail the problem."""

from __future__ import annotations

from dbd.evidence.certify.derivation_text import Printer
from dbd.logic.derivation import SaturatedSet, Step
from dbd.logic.formulas import FALSE
from dbd.logic.problem import Problem
from dbd.logic.terms import Symbol


def saturation_lines(saturated: SaturatedSet, problem: Problem) -> list[str]:
    """With a theory there is no ordering, since the clauses are saturated only modulo that."""
    names, clauses = (
        problem.signature.names,
        [Step(formula, "saturation") for formula, _ in saturated.clauses + saturated.removed],
    )
    steps = [] if saturated.theory else list(Step(FALSE, "", tuple(_clausified(saturated.inputs))).ancestry())[:-1]
    printer = Printer([*steps, *clauses, *(Step(formula, "theory") for formula in saturated.theory)], problem, None)
    for step in steps:
        printer.add(step)
    for formula, is_selected in saturated.clauses:
        printer.line(f"plain,{printer.text(formula)},introduced(saturation,[{'selected' * is_selected}],[])")
    for formula, is_definition in saturated.removed:
        printer.line(
            f"plain,{printer.text(formula)},introduced(saturation,[{'unfolded' if is_definition else 'blocked'}],[])"
        )
    for formula in saturated.theory:
        printer.line(f"plain,{printer.text(formula)},introduced(saturation,[complete_part],[])")
    if not saturated.theory:
        rows = [
            [*(map(str, head) if isinstance(head, Symbol) else (names.spelling(head), "0")), *map(str, numbers)]
            for head, *numbers in (
                (h, weight) if level is None else (h, weight, level) for h, weight, level in saturated.ordering
            )
        ]
        kind = "lexicographic_path" if saturated.orders_by_paths else "knuth_bendix"
        ordering = f"{kind}([{','.join(['[' + ','.join(row) + ']' for row in rows])}])"
        flags = ",swaps_signs" * saturated.swaps_signs
        printer.line(f"plain,$true,introduced(saturation,[{ordering}{flags}],[])")
    return printer.lines


def _clausified(clauses: list[Step]) -> list[Step]:
    """The sentences that were distributed into these clauses. The checker does that by itself."""
    steps = (step.parents[0] if step.rule == "clausify" else step for step in clauses)
    return [step for step in dict.fromkeys(steps) if step.status != "input"]
