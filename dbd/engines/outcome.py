"""What an engine hands back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum

from dbd.analysis.task import Task
from dbd.logic.derivation import SaturatedSet, Step, TypedProof
from dbd.logic.hints import TYPE_CHECKING, TypeAlias
from dbd.logic.structure import Structure

if TYPE_CHECKING:
    from dbd.analysis.numbers.valuation import Valuation


class Finding(Enum):
    """What is known of the axioms together with the negated conjecture."""

    REFUTED = "refuted"
    AXIOMS_REFUTED = "axioms refuted"  # the refutation did not use the conjecture
    SATISFIED = "satisfied"
    UNKNOWN = "unknown"


Evidence: TypeAlias = "Step | TypedProof | Structure | Valuation | SaturatedSet"
"""The last step of a refutation, one with numbers, a finite model, a model with numbers, or a saturated set."""


class Outcome:
    """`evidence` is a function, so that a verdict without `--proof` does not pay for it."""

    __slots__ = ("evidence", "finding", "statistics")

    def __init__(
        self,
        finding: Finding,
        evidence: Callable[[], Evidence] | None = None,
        statistics: Mapping[str, object] | None = None,
    ) -> None:
        self.finding = finding
        self.evidence = evidence
        self.statistics = dict(statistics or {})


class Verdict:
    """The outcome that settled a task, and the name of the engine that found it."""

    __slots__ = ("engine", "outcome", "task")

    def __init__(self, task: Task, engine: str, outcome: Outcome) -> None:
        self.task = task
        self.engine = engine
        self.outcome = outcome

    @property
    def status(self) -> str:
        """The SZS status."""
        finding = self.outcome.finding
        if not self.task.problem.conjectures:
            return "Satisfiable" if finding is Finding.SATISFIED else "Unsatisfiable"
        if finding is Finding.SATISFIED:
            return "CounterSatisfiable"
        return "Theorem" if finding is Finding.REFUTED else "ContradictoryAxioms"
