from collections.abc import Callable, Sequence
from typing import Protocol

from dbd.datalog._relation import Relation
from dbd.datalog.instructions import Instruction
from dbd.logic._names import Names
from dbd.logic.accounts import Account
from dbd.logic.arithmetic import Number
from dbd.logic.deadline import Deadline

class WorkLimitError(Exception):
    """The clock passed its `limit`."""

class Clock:
    """Counts the rows that joins visit. Every few thousand it charges the deadline, and checks the limit."""

    @property
    def ticks(self) -> int: ...
    limit: int
    deadline: Deadline
    account: Account | None
    def __init__(self, deadline: Deadline) -> None: ...

class Plan:
    """Instructions over registers, which start with the given values. The inputs go into the first registers.

    Loops from instruction `cut` on bind nothing that is emitted, so they end at their first success.
    """

    def __init__(self, clock: Clock, instructions: list[Instruction], registers: list[int], cut: int) -> None: ...
    def run(self, inputs: Sequence[int] = ()) -> bool:
        """Emit every result; False if the limit of the first head cut that short."""
    def resume(self) -> bool:
        """Like `run` without inputs, but an outer scan that was interrupted goes on where it was."""
    @property
    def progress(self) -> float:
        """The part of that scan that is done."""

class _View(Protocol):
    account: Account | None
    def plan(self, number: int, columns: tuple[int, ...]) -> Plan | None: ...
    def grow(self) -> None: ...
    def consider_filling(self, work: int) -> None: ...

class Demand:
    """Computes a view's rows one key at a time, and remembers the keys."""

    def __init__(self, clock: Clock, view: _View, columns: tuple[int, ...]) -> None: ...
    def forget(self) -> None:
        """No key has been asked for."""
    def settle(self) -> None:
        """The view holds all its rows."""

class Numbers:
    """The values of constants. `value_of` is asked once about each that is no short integer."""

    def __init__(self, names: Names, value_of: Callable[[int], Number]) -> None: ...

class Boxes:
    """An index of a finished relation: by the `key` columns, and then by the numbers in at most 8 `columns`."""

    def __init__(self, numbers: Numbers, relation: Relation, key: Sequence[int], columns: Sequence[int]) -> None: ...

class Calculation:
    """What an instruction on numbers does; see kernel/arithmetic.h. `inputs` are registers that limit `boxes`.

    A sum is its lead, the coefficient of each place of the row, its constant, and its dimension. Where words do not
    suffice, `exact` gets the `width` cells of the row and the position in a loop. None from it is failure.
    """

    def __init__(
        self,
        numbers: Numbers,
        kind: int,
        sums: Sequence[tuple[int, dict[int, int], int, int]],
        exact: Callable[[list[int], int], int | None] | None,
        width: int,
        boxes: Boxes | None = None,
        inputs: Sequence[int] = (),
    ) -> None: ...

class Fold:
    """Adds to `results` a key and its aggregate over the `tuples` that the plans give for it.

    `exact` gets their first cells, unless those are short integers.
    """

    def __init__(
        self,
        numbers: Numbers,
        kind: str,
        plans: list[Plan],
        tuples: Relation,
        results: Relation,
        exact: Callable[[list[int]], int],
    ) -> None: ...
