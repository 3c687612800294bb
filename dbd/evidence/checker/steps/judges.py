"""Which `Judge` a solution gets."""

from __future__ import annotations

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.steps.entailment import Entailment, Judge


def judge_of(language: Language, is_brief: bool = False) -> Judge:
    judge: Judge = Entailment(language.names, language.deadline, is_brief)
    if language.judge == "eprover" and not is_brief:
        from dbd.evidence.checker.steps.eprover import Eprover

        judge = Eprover(language.judge, language.names, language.deadline)
    if language.is_typed:
        from dbd.evidence.checker.steps.typed import TypedEntailment

        judge = TypedEntailment(language, judge)
    return judge
