"""Who says whether a sentence is true in a structure: the checker's own joins if they can, and else trusted code."""

from __future__ import annotations

from contextlib import suppress
from math import inf

from dbd.evidence.checker.models.classes import holds_of_classes
from dbd.evidence.checker.models.evaluation import Evaluator, TooSlowError
from dbd.evidence.checker.models.structure import FiniteStructure
from dbd.evidence.checker.models.tests import Values
from dbd.evidence.checker.results import UncheckedError, UnsettledError
from dbd.logic.caching import cached_property
from dbd.logic.formulas import Formula, Not
from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.evidence.checker.models.joins import Joins

FIRST_TICKS, LATER_TICKS = 250_000, 5_000  # rows that the first large query may visit, and those after it
DATALOG = "the datalog engine"


class Truth:
    """`has_trusted` says that the last answer was not the checker's own."""

    def __init__(self, structure: FiniteStructure) -> None:
        self.evaluator = Evaluator(structure)
        self.has_trusted = False
        self._structure = structure
        self._language = language = structure.language
        self._may_trust = not (language.is_independent or language.has_numbers or language.compounds)

    @cached_property
    def joins(self) -> Joins:
        from dbd.evidence.checker.models.joins import Joins

        return Joins(self._structure, self.evaluator.terms)

    def falsified(self, sentence: Formula) -> Values | None:
        """The same, in a total structure. Where variables range over all numbers, an SMT solver is asked."""
        try:
            return self.counterexample(sentence)
        except UnsettledError as error:
            from dbd.evidence.checker.steps.smt import Script
            from dbd.evidence.checker.steps.solvers import Solver

            script = Script(self._structure, lambda _: True, self._structure.domains)
            script.add(Not(sentence))
            if (has_model := Solver(self._language).has_model(script)) is None:
                raise UncheckedError(f"a formula was neither proved nor refuted in the model: {error}") from None
            return {} if has_model else None

    def counterexample(self, sentence: Formula) -> Values | None:
        """As the evaluator's, but the values may be missing. Raises UnsettledError."""
        evaluator, trusted, self.has_trusted = self.evaluator, self._language.trusted, False
        if holds_of_classes(sentence, self._structure):
            return None
        if self._may_trust:
            evaluator.most_ticks = evaluator.ticks + (LATER_TICKS if trusted[DATALOG] else FIRST_TICKS)
            with suppress(TooSlowError):
                return evaluator.counterexample(sentence)
            evaluator.most_ticks = inf
            with suppress(UnsettledError):
                is_true, self.has_trusted = self.joins.holds(sentence), True
                trusted[DATALOG] += 1
                return None if is_true else {}
        return evaluator.counterexample(sentence)
