from dbd.datalog._relation import Relation
from dbd.logic.formulas import Rows

class Circuit:
    """Each row of a relation is a gate. A relation may not grow once the circuit has seen it."""

    def connect(self, rows: Relation, gates: Relation, inputs: Relation | None, positive: bool) -> None:
        """Each row is a gate and then one of its inputs, perhaps negated. Without `inputs`, the gate is true."""
    def evaluate(self) -> bool:
        """Whether that gives every gate a value. The circuit has then just this solution."""
    def rows_with(self, gates: Relation, value: bool) -> Rows: ...
