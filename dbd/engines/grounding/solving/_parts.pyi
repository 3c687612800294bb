from array import array

from dbd.engines.grounding.clauses._clauses import Clauses

def widest(clauses: Clauses) -> tuple[int, int]:
    """The number and the length of the longest clause."""

def components(clauses: Clauses, without: int, hub: int) -> array[int]:
    """For each variable, one that stands for all those linked to it by clauses other than `without`.

    A variable in more than `hub` clauses links nothing, and gets 0.
    """

def divided(
    clauses: Clauses, components: array[int], without: int, least: int
) -> list[tuple[Clauses, list[int], list[int]]]:
    """Subsets of the clauses, made of whole components, `least` variables or more to each, numbered afresh.

    Each comes with its share of the clause `without`, in the new numbers and in the old.
    """
