from array import array

from dbd.engines.grounding.clauses._clauses import Clauses

def propagate(clauses: Clauses) -> bool:
    """Fix what the unit clauses force, so that solvers are spared it; False on a conflict."""

def resolve_dilemmas(clauses: Clauses, first: int, patience: int) -> tuple[bool, int]:
    """Add what follows from either side of the clauses from `first` on that have two left; False on a conflict.

    It stops after `patience` steps without news. The steps taken come second.
    """

def failing_literals(clauses: Clauses, literals: list[int], effort: int, until_miss: bool) -> list[int]:
    """Those that propagation refutes in about `effort` passes over the clauses, or before its first miss."""

def count_groups(clauses: Clauses) -> bool:
    """Add what matching choices against groups shows; False if there is no model."""

def hall_set(clauses: Clauses, effort: int) -> tuple[list[tuple[int, list[int]]], list[list[int]]] | None:
    """If groups or cliques leave no model: the clause and the options of each pigeon, and the options in each hole."""

def fixed_rivals(clauses: Clauses) -> list[tuple[int, int]]:
    """Each member of a group that is known to hold, with each other member."""

def resolve_choices(clauses: Clauses, ratio: int) -> None:
    """Add the resolvents of kernel/supports.h. One option that implies a literal may stand against `ratio` others."""

def count_cliques(clauses: Clauses, effort: int) -> tuple[array[int] | None, int]:
    """The same for cliques of rival choices. Their options, most contested first, or else None; and the steps taken."""

class Beliefs:
    """A guess at each variable, by which a guided solver can choose options. The clauses may not grow meanwhile."""

    def __init__(self, clauses: Clauses) -> None: ...
    def refine(self) -> None:
        """Go once over the clauses."""

class Division:
    """The components that groups and all clauses but `without` make. A variable in more than `hub` links nothing."""

    def __init__(self, whole: Clauses, without: int, hub: int) -> None: ...
    @property
    def is_even(self) -> bool:
        """Whether no component has half of the variables."""
    def parts(self, literals: list[int], least: int) -> list[tuple[Clauses, list[int], list[int]]]:
        """Those with some of the literals: whole components, `least` variables or more to each, numbered afresh.

        Each comes with its share of the literals, in the new numbers and in the old. Edges are left out.
        """
