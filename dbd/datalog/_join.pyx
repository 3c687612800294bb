# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The Python face of kernel/join.h, and the calls that it makes back."""

cimport cython
from libc.stdint cimport INT64_MAX

include "_numbers.pxi"

# A memo of tests on keys that never recur would only fill the memory.
cdef int MOST_KEYS_REMEMBERED = 1 << 23


class WorkLimitError(Exception):
    pass


@cython.final
cdef class Clock:
    def __init__(self, deadline):
        self.deadline = deadline
        self.limit = INT64_MAX
        self.meter.owner = <void*>self
        self.meter.look = look
        self.meter.cores = deadline.cores

    @property
    def ticks(self):
        return self.meter.ticks


cdef int look(void* owner) except -1:
    cdef Clock clock = <Clock>owner
    cdef int64_t work = clock.meter.ticks + clock.meter.stored - clock.charged
    clock.charged += work
    clock.meter.cores = clock.deadline.cores
    clock.deadline.spend(work, clock.account)
    if clock.meter.ticks > clock.limit:
        raise WorkLimitError
    return 0


@cython.final
cdef class Plan:
    def __init__(self, Clock clock, list instructions, list registers, size_t cut):
        cdef Relation relation
        cdef Supplier* supplier
        cdef Calculation calculation
        self.clock = clock
        self.owned = instructions
        self.join.meter = &clock.meter
        self.join.registers = registers
        self.join.cut = cut
        self.join.share = share_scan
        for operation, window, relation, helper, row, bound in instructions:
            supplier = &(<Demand>helper).supplier if type(helper) is Demand else NULL
            supplier = &(<Fold>helper).supplier if type(helper) is Fold else supplier
            self.join.add_step(
                operation,
                window,
                <Table*>NULL if relation is None else relation.table,
                relation.index(bound) if operation == LOOK_UP else <Index*>NULL,
                supplier,
                row,
                bound,
            )
            if type(helper) is Calculation:
                calculation = helper
                tree = <Tree*>NULL if calculation.boxes is None else calculation.boxes.tree
                self.join.calculate(&calculation.calculator, tree, calculation.inputs)
        self.width = len(row)

    def run(self, inputs=()):
        cdef vector[int] values = inputs
        assert values.size() <= self.join.registers.size()
        return self.join.run(values.data(), values.size(), False) != FULL

    def resume(self):
        return self.join.run(NULL, 0, True) != FULL

    @property
    def progress(self):
        return max(0, self.join.next_row) / <double>max(1, self.join.scanned_to)


@cython.final
cdef class Demand:
    def __init__(self, Clock clock, view, tuple columns):
        self.clock = clock
        self.view = view
        self.account = view.account
        self.columns = columns
        self.asked = Relation(len(columns))
        self.plans = []
        self.patience = 50_000
        self.supplier.owner = <void*>self
        self.supplier.ensure = ensure
        self.supplier.grow = grow

    def forget(self):
        self.asked.clear()

    def settle(self):
        self.supplier.settled = True


cdef int grow(void* owner) except -1:
    (<Demand>owner).view.grow()
    return 0


cdef int ensure(void* owner, const int* key) except -1:
    """Have the view hold all its rows for this key; 0 if it did already."""
    if (<Demand>owner).asked.table.contains(key):
        return 0
    cdef Demand demand = <Demand>owner
    cdef Clock clock = demand.clock
    cdef int64_t before = clock.meter.ticks
    cdef Py_ssize_t number = 0
    cdef int width = demand.asked.table.arity
    cdef Plan plan
    outer = clock.account
    if demand.account is not None:
        clock.account = demand.account
    try:
        while True:
            if number == len(demand.plans):
                demand.plans.append(demand.view.plan(number, demand.columns))
            plan = demand.plans[number]
            if plan is None or (plan.join.run(key, width, False) and plan.width == width):  # a test needs one row
                break
            number += 1
    finally:
        clock.account = outer
    if demand.asked.table.size >= MOST_KEYS_REMEMBERED:
        demand.asked.clear()
    demand.asked.table.add(key)  # last, so that an interrupted key is computed again
    demand.work += clock.meter.ticks - before
    if demand.work > demand.patience:
        demand.patience = 4 * demand.work
        demand.view.consider_filling(demand.work)
    return 1
