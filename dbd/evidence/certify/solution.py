"""The solution that goes with a verdict, between its SZS output delimiters."""

from __future__ import annotations

from dbd.analysis.task import Task
from dbd.engines.outcome import Evidence, Verdict
from dbd.logic.derivation import SaturatedSet, Step, TypedProof
from dbd.logic.structure import Structure


def solution_text(verdict: Verdict, evidence: Evidence | None, name: str) -> str:
    form, lines = _form_and_lines(verdict.task, evidence)
    return "\n".join([f"% SZS output start {form} for {name}", *lines, f"% SZS output end {form} for {name}", ""])


def _form_and_lines(task: Task, evidence: Evidence | None) -> tuple[str, list[str]]:
    problem, count = task.problem, task.domain_axioms.constant_count
    if isinstance(evidence, (Step, TypedProof)):
        from dbd.evidence.certify.derivation_text import derivation_lines

        if isinstance(evidence, Step) and problem.typed:
            from dbd.evidence.certify.retyping import typed_proof

            evidence = typed_proof(evidence, problem, count) or evidence
        return "Refutation", derivation_lines(evidence, problem)
    if isinstance(evidence, Structure) and problem.typed:
        from dbd.evidence.certify.typed_model import typed_model_lines

        return "FiniteModel", typed_model_lines(evidence, problem.typed, task.budget)
    if isinstance(evidence, Structure):
        from dbd.evidence.certify.model_text import model_lines

        return "FiniteModel", model_lines(evidence, problem.signature, count)
    if isinstance(evidence, SaturatedSet):
        from dbd.evidence.certify.saturation_text import saturation_lines

        return "Saturation", saturation_lines(evidence, problem)
    if evidence is not None:
        from dbd.evidence.certify.valuation_text import valuation_lines

        assert problem.typed
        return "Model", list(valuation_lines(evidence, problem.typed))
    return "Assurance", ["% No engine could back the verdict with a proof or a model."]
