"""The sizes at which the model finder tries its sorts. All sorts that are not monotonic have that of the domain.

To show that a size is too small may be far harder than to find a model of the next. So a size gets only so much work,
and each next one half of that. When that would not pay for grounding it, the search goes back to the first size that it
left open, with more patience.
"""

from __future__ import annotations

from collections.abc import Iterable

from dbd.engines.cadical import library_path
from dbd.engines.saturation.kernel._kernel import Kernel, ModelFinder
from dbd.logic.budget import MILLISECOND

MOST_LITERALS = 40_000_000
FEW_LITERALS = 30_000  # up to so many, all sorts that a failure blames grow at once
STRETCH = 2 * MILLISECOND
MOST_COMPARED = 12  # sorts, by what it costs to grow them
MOST_LEAP = 10  # times the cost, to give each constant of a free sort its own element
FIRST_PATIENCE = 40 * MILLISECOND
LITERAL_WORK = 8  # about what it takes to ground one and hand it to the solver


class SizeSearch:
    """`is_hopeless` once no size is left that could be afforded. The work is counted by the kernel."""

    def __init__(self, kernel: Kernel, with_goals: bool, least: int = 1, most_literals: int = MOST_LITERALS) -> None:
        self.finder = ModelFinder(kernel, library_path(), with_goals)
        self._kernel = kernel
        self._most_literals = most_literals
        self._monotonic, self._bounds = self.finder.monotonic(), self.finder.bounds()
        self._free = self.finder.free()
        self._whole = [sort for sort, is_monotonic in enumerate(self._monotonic) if not is_monotonic]
        self._patience = FIRST_PATIENCE
        self._open: list[int] | None = None
        self._end = self._skipped = 0
        self.sizes: list[int] = []
        self.is_hopeless = False
        self._begin([least] * len(self._bounds))

    def has_model(self) -> bool:
        """Do one stretch of work."""
        answer = None if self.is_hopeless else self.finder.advance(STRETCH)
        if answer is False:
            self._begin(self._grown(self.finder.too_small(), is_refuted=True))
        elif answer is None and not self.is_hopeless and self._kernel.work() > self._end:
            self._open = self._open or self.sizes
            self._begin(self._grown(range(len(self.sizes)), is_refuted=False))
        return bool(answer)

    def _begin(self, sizes: list[int] | None) -> None:
        self._skipped = self._skipped + 1 if self._open else 0
        allowance = self._patience >> self._skipped
        most = min(self._most_literals, allowance // LITERAL_WORK) if self._open else self._most_literals
        if sizes is None or self.finder.cost(sizes) > most:
            sizes, self._open, self._skipped, self._patience = self._open, None, 0, 4 * self._patience
        if sizes is None:
            self.is_hopeless = True
        elif sizes == self.sizes and self._end:
            self._end += self._patience
        else:
            self.sizes = sizes
            self._end = (
                self._kernel.work()
                + (self._patience >> self._skipped)
                + int(2 * LITERAL_WORK * self.finder.cost(sizes))
            )
            self.finder.begin(sizes, self._patience > FIRST_PATIENCE)

    def _grown(self, suspects: Iterable[int], is_refuted: bool) -> list[int] | None:
        """A monotonic sort loses no model by growing, so the domain grows only when those cannot."""
        sizes, cost = self.sizes, self.finder.cost
        most = sizes[self._whole[0]] if self._whole else MOST_LITERALS
        limits = {sort: min(self._bounds[sort] or most, most) for sort in suspects if self._monotonic[sort]}
        steps = {
            s: min(limit, sizes[s] + 1 + sizes[s] // (6 if is_refuted else 3))
            for s, limit in limits.items()
            if sizes[s] < limit
        }
        full = {sort: limits[sort] for sort in steps if self._free[sort] and limits[sort] == self._bounds[sort]}
        if full and cost(_changed(sizes, full)) <= max(FEW_LITERALS, MOST_LEAP * cost(sizes)):
            return _changed(sizes, full)
        if not steps:
            is_bounded = all(0 < bound <= most for bound in self._bounds)  # then a larger model has such a part
            return None if is_bounded or not self._whole else _changed(sizes, dict.fromkeys(self._whole, most + 1))
        if len(steps) > 1 and cost(_changed(sizes, steps)) > max(
            FEW_LITERALS, (1.3 if is_refuted else 3) * cost(sizes)
        ):
            smallest = sorted(steps, key=sizes.__getitem__)[:MOST_COMPARED]
            best = min(smallest, key=lambda sort: cost(_changed(sizes, {sort: steps[sort]})) * (4 + sizes[sort]))
            steps = {best: steps[best]}
        return _changed(sizes, steps)


def _changed(sizes: list[int], changes: dict[int, int]) -> list[int]:
    return [changes.get(sort, size) for sort, size in enumerate(sizes)]
