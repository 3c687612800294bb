from collections.abc import Sequence
from typing import Protocol

from dbd.datalog.instructions import Instruction
from dbd.logic.accounts import Account
from dbd.logic.deadline import Deadline

class WorkLimitError(Exception):
    """The clock passed its `limit`."""

class Clock:
    """Counts the rows that joins visit. Every few thousand it charges the deadline, and checks the limit."""

    @property
    def ticks(self) -> int: ...
    limit: int
    deadline: Deadline
    account: Account | None
    def __init__(self, deadline: Deadline) -> None: ...

class Plan:
    """Instructions over registers, which start with the given values. The inputs go into the first registers.

    Loops from instruction `cut` on bind nothing that is emitted, so they end at their first success.
    """

    def __init__(self, clock: Clock, instructions: list[Instruction], registers: list[int], cut: int) -> None: ...
    def run(self, inputs: Sequence[int] = ()) -> bool:
        """Emit every result; False if the limit of the first head cut that short."""
    def resume(self) -> bool:
        """Like `run` without inputs, but an outer scan that was interrupted goes on where it was."""
    @property
    def progress(self) -> float:
        """The part of that scan that is done."""

class _View(Protocol):
    account: Account | None
    def plan(self, number: int, columns: tuple[int, ...]) -> Plan | None: ...
    def grow(self) -> None: ...
    def consider_filling(self, work: int) -> None: ...

class Demand:
    """Computes a view's rows one key at a time, and remembers the keys."""

    def __init__(self, clock: Clock, view: _View, columns: tuple[int, ...]) -> None: ...
    def settle(self) -> None:
        """The view holds all its rows."""
