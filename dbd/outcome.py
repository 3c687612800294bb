"""What an engine hands back."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum
from typing import TypeAlias

from dbd.logic.derivation import Step
from dbd.logic.structure import Structure


class Finding(Enum):
    """What is known of the axioms together with the negated conjecture."""

    REFUTED = "refuted"
    AXIOMS_REFUTED = "axioms refuted"  # the refutation did not use the conjecture
    SATISFIED = "satisfied"
    UNKNOWN = "unknown"


Evidence: TypeAlias = Step | Structure | list[Step]
"""The last step of a refutation, a finite model, or a saturated set."""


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
