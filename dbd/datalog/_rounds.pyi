from collections.abc import Callable, Iterable

from dbd.datalog._join import Plan
from dbd.datalog._relation import Relation
from dbd.logic.accounts import Account

class Trigger:
    """Something to do when a relation has grown, unless its `first_head` is at its limit."""

class Action(Trigger):
    def __init__(self, act: Callable[[], None], first_head: Relation) -> None: ...

class Variant(Trigger):
    """A plan, made when each relation in `needs` first has a row: an old one, where it is paired with True.

    It is made again whenever they have grown eightfold, since a plan for few rows may be a bad one for many.
    """

    def __init__(
        self,
        make_plan: Callable[[], Plan],
        first_head: Relation,
        needs: list[tuple[Relation, bool]],
        account: Account | None,
    ) -> None: ...

def run_rounds(
    triggers: dict[Relation, list[Trigger]],
    pending: list[Trigger],
    until: Relation | None,
    note: Callable[[Iterable[Relation]], None] | None = None,
) -> None:
    """Fire `pending`, then the triggers of whatever grew, until nothing does or `until` has a row.

    `note` is given the relations as each round starts.
    """
