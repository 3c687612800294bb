"""What a check can find."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple


class Judgement(Enum):
    VERIFIED = "verified"
    REJECTED = "rejected"
    UNCHECKED = "unchecked"


class Result(NamedTuple):
    judgement: Judgement
    reason: str


class RejectedError(Exception):
    """The solution is wrong, as the message says."""


class UncheckedError(Exception):
    """The solution, or a part of it, is neither shown right nor shown wrong."""


class UnsettledError(UncheckedError):
    """A formula cannot be evaluated: a variable has infinitely many values, or a term has none."""
