"""The rules that are checked by their own argument. A step of any other name is proved from its parents."""

from __future__ import annotations

from contextlib import suppress

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.models.definitions import Definitions
from dbd.evidence.checker.models.structure import Relation
from dbd.evidence.checker.results import RejectedError, UnsettledError
from dbd.evidence.checker.rules.instances import is_instance
from dbd.evidence.checker.rules.pigeonhole import check_pigeonhole
from dbd.evidence.checker.sources import Source
from dbd.logic.formulas import Formula, Not, Rows


class Rules:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._relations: dict[int, tuple[Rows, Relation]] = {}
        self._definitions: dict[tuple[int, ...], Definitions] = {}

    def show(self, source: Source, premises: list[Formula], conclusion: Formula) -> bool:
        """False if the step is left to the judge. Raises RejectedError or UncheckedError."""
        if source.rule == "pigeonhole":
            check_pigeonhole(premises, conclusion, self._language)
        elif source.rule == "evaluate_definitions":
            self._evaluate(self._defined_by(premises), conclusion)
        elif source.rule == "instantiate_variables" and len(premises) == 1:
            if not is_instance(premises[0], conclusion, self._language.sorts):
                raise RejectedError("it is no instance of its parent")
        elif source.rule == "evaluate_arithmetic":
            return self._is_contradictory(self._defined_by(premises))
        else:
            is_lookup = source.cited or (source.rule == "apply_definition" and len(premises) == 1)
            return bool(is_lookup) and self._look_up(self._defined_by(premises), conclusion)
        return True

    def _defined_by(self, premises: list[Formula]) -> Definitions:
        key = tuple(map(id, premises))  # the proof and the problem keep them
        if key not in self._definitions:
            self._definitions[key] = Definitions(self._language, premises, self._relations)
        return self._definitions[key]

    def _evaluate(self, definitions: Definitions, conclusion: Formula) -> None:
        if lack := definitions.missing(conclusion):
            raise RejectedError(f"its parents do not {lack}")
        if not definitions.holds(conclusion):
            raise RejectedError("it is false where the definitions hold")

    def _look_up(self, definitions: Definitions, conclusion: Formula) -> bool:
        """Where the parents say nothing but their definitions, a false conclusion has a countermodel."""
        if definitions.rest or definitions.basis or definitions.recursive or definitions.missing(conclusion):
            return self._is_true(definitions, conclusion)
        with suppress(UnsettledError):
            if definitions.holds(conclusion):
                return True
            raise RejectedError("it does not follow from its parents")
        return False

    def _is_true(self, definitions: Definitions, sentence: Formula) -> bool:
        with suppress(UnsettledError):
            return not definitions.missing(sentence) and definitions.holds(sentence)
        return False

    def _is_contradictory(self, definitions: Definitions) -> bool:
        return any(self._is_true(definitions, Not(part)) for part in (*reversed(definitions.rest), *definitions.basis))
