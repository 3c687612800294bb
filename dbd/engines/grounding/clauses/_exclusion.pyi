from dbd.datalog._relation import Relation
from dbd.engines.grounding.clauses._clauses import Atoms, Clauses

def add_at_most_one(
    clauses: Clauses, instances: Relation, key_width: int, width: int, atoms: Atoms, slots: list[int], most_pairs: int
) -> None:
    """Among rows that agree in the first `key_width` columns, those with true atoms agree in the first `width`.

    There is a clause for each pair unless that makes more than `most_pairs`. Also adds what counting the choices
    made so far against these groups shows.
    """
