from collections.abc import Iterable

from dbd.datalog._relation import Relation

class Atoms:
    """The atoms of one predicate that may be true. The first `certain` rows are true; others get a SAT variable."""

    @property
    def relation(self) -> Relation: ...
    certain: int
    def __init__(self, arity: int) -> None: ...
    def variable_at(self, position: int) -> int:
        """The variable of a row, or 0 if no clause has needed one."""
    def collect_true(self, values: bytearray, into: Relation) -> None:
        """Replace the rows of `into` by those that are true, given the value of each variable."""

class Clauses:
    """Clauses, groups and edges over the variables from 1 to `variable_count`, negative for negated."""

    @property
    def variable_count(self) -> int: ...
    @property
    def size(self) -> int:
        """Literals, members and edges."""
    @property
    def group_count(self) -> int: ...
    @property
    def edge_count(self) -> int: ...
    def __len__(self) -> int: ...
    def new_variable(self) -> int: ...
    def add(self, literals: Iterable[int]) -> None: ...
    def clause(self, number: int) -> list[int]: ...
    def truncate(self, count: int) -> None:
        """Keep only the first so many clauses."""
    def forget(self) -> None:
        """Drop the groups, and the values that propagation has fixed."""
    def widest(self) -> tuple[int, int]:
        """The number and the length of the longest clause."""
    def row_of(self, number: int) -> int:
        """The row of instances that the clause was made from."""
    def add_instances(
        self, instances: Relation, literals: list[tuple[bool, Atoms, list[int]]], options: Relation | None = None
    ) -> None:
        """Add a clause for each row, unless it is true. An argument `i` is column i, and `-c - 1` the constant c.

        With `options`, whose rows extend the instances, the last literal stands once for each matching option.
        """
