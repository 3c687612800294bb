from dbd.datalog._relation import Relation

def rarest_rows(relation: Relation, key: tuple[int, ...], column: int, other: Relation, other_column: int) -> Relation:
    """For each value of the `key` columns, a row whose cell in `column` is rarest in the other's column."""

def numbered_sets(relation: Relation, key: tuple[int, ...], column: int, numbers: dict[bytes, int]) -> Relation:
    """For each value of the `key` columns, one row, with the number of its set in `column`. New sets join `numbers`."""
