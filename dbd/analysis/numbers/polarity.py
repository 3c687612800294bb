"""Where the leaves of a formula stand: asserted, denied, or both."""

from __future__ import annotations

from collections.abc import Iterator

from dbd.logic.formulas import Formula, Iff, Implies, Leaf, Not
from dbd.logic.traversal import LEAVES, children

BOTH = 0


def signed_leaves(formula: Formula, sign: int = 1) -> Iterator[tuple[Leaf, int]]:
    """A sign is 1, -1 or BOTH."""
    pending = [(formula, sign)]
    while pending:
        formula, sign = pending.pop()
        if isinstance(formula, LEAVES):
            yield formula, sign
        for position, child in enumerate(children(formula)):
            flips = isinstance(formula, Not) or (isinstance(formula, Implies) and position == 0)
            pending.append((child, BOTH if isinstance(formula, Iff) else -sign if flips else sign))
