from collections.abc import Callable

from dbd.datalog._join import Plan
from dbd.datalog._relation import Relation

class Trigger:
    """A plan to run when a relation has grown, unless `first_head` is at its limit.

    The plan is made when each relation in `needs` first has a row: an old one, where it is paired with True.
    """

    def __init__(
        self, make_plan: Callable[[], Plan], first_head: Relation, needs: list[tuple[Relation, bool]]
    ) -> None: ...

def run_rounds(triggers: dict[Relation, list[Trigger]], pending: list[Trigger], until: Relation | None) -> None:
    """Fire `pending`, then the triggers of whatever grew, until nothing does or `until` has a row."""
