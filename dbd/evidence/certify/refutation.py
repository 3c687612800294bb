"""Completing a refutation: each step that only cites the complete theory gets a derivation from the input."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.analysis.definitions.split import Split
from dbd.analysis.task import Task
from dbd.evidence.certify.lemmas import Lemmas
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import Formula


def with_lemmas(last: Step, task: Task) -> Step:
    """The same derivation without theory steps. Raises UnderivableError."""
    theories = _Theories(task)
    copies: dict[Step, Step] = {}
    for step in last.ancestry():
        if step.rule == "theory" and not step.parents:
            copies[step] = theories.derive(step.formula)
        elif any(parent in copies for parent in step.parents):
            copies[step] = step.resting_on([copies.get(parent, parent) for parent in step.parents])
    return copies.get(last, last)


class _Theories:
    """A theory step does not say which of the task's theories it is true in, so each is tried."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._lemmas: dict[Split, Lemmas] = {}
        self._derived: dict[Formula, Step] = {}

    def derive(self, sentence: Formula) -> Step:
        if sentence not in self._derived:
            self._derived[sentence] = self._from_first_theory(sentence)
        return self._derived[sentence]

    def _splits(self) -> Iterator[Split]:
        yield from self._task.splits
        yield self._task.splits.without_names

    def _from_first_theory(self, sentence: Formula) -> Step:
        for split in self._splits():
            if split not in self._lemmas:
                self._lemmas[split] = Lemmas(self._task, split.theory)
            try:
                return self._lemmas[split].derive(sentence)
            except UnderivableError:
                continue
        raise UnderivableError
