from collections.abc import Sequence

from dbd.logic.formulas import Rows

class Occurrences:
    """Which symbols occur in which items. Items are numbered as they are added."""

    def add(self, symbols: Sequence[int]) -> None: ...
    def add_rows(self, shared: Sequence[int], rows: Rows, width: int) -> None:
        """An item for each row, with its cells and the `shared` symbols."""
    def levels(self, goals: Sequence[int], tolerance: float, depth: int) -> dict[int, int]:
        """The items that `goals` trigger within `depth` steps (0: any number), in order, each with its least number.

        A symbol triggers an item if it occurs in at most `tolerance` times as many items as the item's rarest symbol.
        An item without symbols is always there.
        """
