"""The solution that goes with a verdict, between its SZS output delimiters."""

from __future__ import annotations

from dbd.engines.outcome import Evidence, Verdict
from dbd.evidence.certify.derivation_text import derivation_lines, saturation_lines
from dbd.evidence.certify.model_text import model_lines
from dbd.logic.derivation import Step
from dbd.logic.structure import Structure


def solution_text(verdict: Verdict, evidence: Evidence | None, name: str) -> str:
    signature = verdict.task.problem.signature
    if isinstance(evidence, Step):
        form, lines = "Refutation", derivation_lines(evidence, signature.names)
    elif isinstance(evidence, Structure):
        form, lines = "FiniteModel", model_lines(evidence, signature, verdict.task.domain_axioms.constant_count)
    elif isinstance(evidence, list):
        form, lines = "Saturation", saturation_lines(evidence, signature.names)
    elif evidence is not None:
        from dbd.evidence.certify.valuation_text import valuation_lines

        form, lines = "Model", list(valuation_lines(evidence, signature))
    elif verdict.task.has_numbers:
        form, lines = "Assurance", ["% A refutation with arithmetic has no proof."]
    else:
        form, lines = "Assurance", ["% No engine could back the verdict with a proof or a model."]
    return "\n".join([f"% SZS output start {form} for {name}", *lines, f"% SZS output end {form} for {name}", ""])
