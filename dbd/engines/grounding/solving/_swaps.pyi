from array import array

from dbd.datalog._relation import Relation
from dbd.engines.grounding.clauses._clauses import Atoms

class Mentions:
    """The rows in which each element below `element_count` stands."""

    def __init__(self, relations: list[Relation], element_count: int) -> None: ...
    def profile(self, element: int) -> int:
        """Equal for elements that stand equally often in each column."""
    def keeps_tables(self, first: int, second: int) -> bool:
        """Whether swapping the two maps each relation to itself."""

def moved_variables(
    atoms: list[Atoms], swaps: list[tuple[int, int]], first_variables: array[int], variable_count: int, most: int
) -> list[list[tuple[int, int]]]:
    """For each swap, the first `most` variables that it maps to later ones, each with its image: 0 if that has none.

    The order is that of `first_variables`, and then that of the numbers.
    """
