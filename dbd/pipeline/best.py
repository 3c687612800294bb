"""Reporting each better model as it is found, so that the last is kept whenever the run ends."""

from __future__ import annotations

from collections.abc import Callable

from dbd.analysis.numbers.valuation import Valuation
from dbd.analysis.task import Task
from dbd.engines.outcome import Finding, Outcome, Verdict
from dbd.evidence.certify.solution import solution_text
from dbd.formats.tptp.numerals import shown_as
from dbd.logic.arithmetic import Number, numeral_for
from dbd.pipeline.result import Recorder


class Improvements:
    def __init__(self, task: Task, name: str, recorder: Recorder, show: Callable[[Valuation], None] | None) -> None:
        self._show = show
        assert task.numbers is not None
        task.numbers.listener = self._report
        self.count = 0
        self._verdict = Verdict(task, "", Outcome(Finding.SATISFIED))
        self._name = name
        self._recorder = recorder

    def _report(self, value: Number, valuation: Valuation) -> None:
        typed = self._verdict.task.problem.typed
        assert typed is not None and typed.objective is not None
        sort, solution = valuation.theory.sorts.of(typed.objective), solution_text(self._verdict, valuation, self._name)
        if not self.count:
            self._recorder.conclude(self._verdict.status)
        self.count += 1
        self._recorder.improve(numeral := numeral_for(value, sort), shown_as(numeral, sort), solution)
        if self._show:
            self._show(valuation)
