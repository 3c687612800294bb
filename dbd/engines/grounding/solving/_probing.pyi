from dbd.engines.grounding.clauses._clauses import Clauses

def all_literals_fail(clauses: Clauses, long_clause: int, effort: int) -> bool:
    """Whether unit propagation refutes each literal of the clause, in about `effort` passes over all clauses."""
