"""Finding rows in an array."""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from dbd.logic.formulas import Rows, each_row

FEW_SEARCHES = 32  # so many passes over the bytes cost less than an index


class Positions:
    """Where the first row is that starts with some cells. All keys have one length."""

    def __init__(self, rows: Rows, width: int) -> None:
        self._rows = rows
        self._width = width
        self._searches = 0
        self._index: dict[tuple[int, ...], int] | None = None

    def of(self, key: Sequence[int]) -> int | None:
        self._searches += 1
        if self._searches > FEW_SEARCHES:
            if self._index is None:
                keys = [row[: len(key)] for row in each_row(self._rows, self._width)]
                self._index = dict(zip(reversed(keys), reversed(range(len(keys))), strict=True))
            return self._index.get(tuple(key))
        cells, wanted, size, at = self._rows.tobytes(), array("i", key).tobytes(), self._rows.itemsize * self._width, -1
        while (at := cells.find(wanted, at + 1)) >= 0:
            if at % size == 0:
                return at // size
        return None
