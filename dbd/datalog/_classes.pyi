from dbd.datalog._relation import Relation
from dbd.logic.formulas import Rows

class Classes:
    """A partition of the elements, at first into single ones. An element has moved if its leader has changed."""

    @property
    def has_clash(self) -> bool:
        """Whether two fixed elements were to be united."""
    @property
    def has_moved(self) -> bool:
        """Whether any element has, since `settle`."""
    def fix(self, elements: Rows) -> None:
        """These lead their classes, and no two may share one."""
    def unite_rows(self, pairs: Relation, start: int) -> None:
        """Unite the two cells of each row from position `start` on."""
    def unite_by_key(self, rows: Relation, start: int, keys: Relation, firsts: Relation) -> None:
        """Unite the last cells of rows that agree in the others. The numbered `keys` and the bag `firsts` remember."""
    def publish(self, pairs: Relation, start: int, members: Relation) -> None:
        """Add (element, leader) for what has moved and for the cells of the pairs from `start` on; then `settle`."""
    def settle(self) -> None: ...
    def rewrite(self, relation: Relation) -> None:
        """For each row with a cell that has moved, add the row of their leaders."""
    def copy_current(self, rows: Relation, start: int, into: Relation) -> None:
        """Add the rows from position `start` on whose cells are all leaders."""
    def leaders(self, elements: Rows) -> Rows: ...

def add_nulls(keys: Relation, done: Relation, into: Relation, null: int, is_shared: bool) -> int:
    """Add each key that is not `done`, filled up with numbers from `null` on; return the next unused number.

    If `is_shared`, all keys get the same numbers, and `null` is returned.
    """
