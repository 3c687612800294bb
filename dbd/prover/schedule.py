"""Which engines to try on a problem, in what order, and why."""

from __future__ import annotations

from dbd.task import Task


class Entry:
    """An engine's place in a schedule. Its time slices are in proportion to `share`."""

    __slots__ = ("engine", "reason", "share", "variant")

    def __init__(self, engine: str, reason: str, share: float = 1.0, variant: int = 0) -> None:
        self.engine = engine
        self.reason = reason
        self.share = share
        self.variant = variant


def choose_schedule(task: Task) -> list[Entry]:
    return [
        Entry("datalog", "the definitions cover the sentences that decide the problem", 8.0),
        Entry("ctr", "part of the problem is incomplete"),
    ]
