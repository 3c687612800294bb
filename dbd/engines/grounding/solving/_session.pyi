from collections.abc import Sequence

from dbd.engines.grounding.clauses._clauses import Clauses

def link(path: bytes) -> None:
    """Find CaDiCaL in this library. It must have been called before a session is made."""

class Session:
    """Groups with more than `most_pairs` pairs in all get a compact encoding. An empty `trace` is none."""

    def __init__(self, clauses: Clauses, is_guided: bool, most_pairs: int, trace: bytes) -> None: ...
    def feed(self, count: int) -> int:
        """Hand over at most so many new clauses. 0 if there was nothing to do, or else about their number."""
    def steer(self, weighs: bool, believes: bool) -> None:
        """Whether conflicts make obligations more urgent, and whether the clauses' beliefs choose among options."""
    def prefer(self, literals: Sequence[int]) -> None: ...
    def solve(self, most_conflicts: int, wanted: Sequence[int]) -> bool | None:
        """Whether there is a model, with one of the `wanted` literals if any; None if that takes more conflicts."""
    def values(self) -> bytearray: ...
    def counts(self) -> tuple[int, int, int, int]:
        """Conflicts, propagations, the guide's steps, and variables."""
