"""The instruction set of the join kernel.

An instruction is `(operation, window, relation, demand, row, bound)`. `row` has the register of each column, and
`bound` lists the columns whose registers are set on entry. `demand` computes a view's rows before they are read;
an instruction on numbers has its calculation there.
"""

from __future__ import annotations

from dbd.datalog._join import Calculation, Demand, Fold
from dbd.datalog._relation import Relation
from dbd.logic.hints import TypeAlias

SCAN = 0  # loop over all rows
LOOK_UP = 1  # loop over the rows that match the bound columns
PRESENT = 2  # go on if the row is in the relation
ABSENT = 3  # go on if it is not: an anti-join
SAME = 4  # go on if two registers are equal
DIFFERENT = 5
COPY = 6  # set the first register to the second
ONCE = 7  # go on only the first time that the registers have these values
INTERSECT = 8  # the next len(row) look-ups bind one variable together
EMIT = 9  # add the row to the relation; a plan ends in one or more of these
COMPARE = 10  # go on if the calculation holds of the row
COMPUTE = 11  # set the first register from the others, if that gives a value
COUNT = 12  # loop over the integers that the other registers leave to the first
WITHIN = 13  # a look-up that passes over rows whose numbers are out of range

# Windows: which rows of a growing relation an instruction sees.
ALL = 0
OLD = 1
NEW = 2  # scans only
OLD_AND_NEW = 3

Helper: TypeAlias = Demand | Fold | Calculation | None
Instruction: TypeAlias = tuple[int, int, Relation | None, Helper, tuple[int, ...], tuple[int, ...]]
