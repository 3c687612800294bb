from dbd.datalog._relation import Relation
from dbd.engines.grounding.clauses._clauses import Atoms, Clauses

def add_groups(
    clauses: Clauses, rows: Relation, context: int, key: int, width: int, atoms: Atoms, slots: list[int]
) -> None:
    """Among rows that agree in the first `key` columns, those with true atoms agree in the first `width`.

    If the groups overlap, the first `context` columns divide them into families.
    """

def add_edges(clauses: Clauses, rows: Relation, start: int, atoms: Atoms, nodes: Relation, graph: int) -> None:
    """Each row from `start` on is an edge if its atom is true. `nodes` numbers the pairs of a graph and an element."""
