# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""The loop of semi-naive evaluation. Compiled because a long chain takes one round for each link."""

from libc.stdint cimport int64_t

from dbd.datalog._join cimport Plan
from dbd.datalog._relation cimport Relation

cdef int64_t WORTH_REPLANNING = 2000  # rows


cdef class Trigger:
    cdef object account
    cdef Relation first_head

    cdef fire(self):
        raise NotImplementedError


cdef class Action(Trigger):
    cdef object act

    def __init__(self, act, Relation first_head not None):
        self.act = act
        self.first_head = first_head

    cdef fire(self):
        self.act()


cdef class Variant(Trigger):
    cdef object make_plan
    cdef Plan plan
    cdef list needs
    cdef int64_t planned_for

    def __init__(self, make_plan, Relation first_head not None, list needs, account):
        self.make_plan = make_plan
        self.first_head = first_head
        self.needs = needs
        self.account = account

    cdef fire(self):
        cdef Relation needed
        cdef int64_t rows = 0
        for needed, old in self.needs:
            if not (needed.table.old_end if old else needed.table.new_end):
                return
            rows += needed.table.new_end
        if self.plan is None or (rows > 8 * self.planned_for and self.plan.join.next_row < 0):
            self.plan, self.planned_for = self.make_plan(), max(rows, WORTH_REPLANNING)
        clock, outer = self.plan.clock, self.plan.clock.account
        clock.account = self.account
        try:
            self.plan.join.run(NULL, 0, True)
        finally:
            clock.account = outer


def run_rounds(dict triggers, list pending, Relation until, note=None):
    cdef Relation relation
    cdef Trigger trigger
    while True:
        while pending:
            trigger = pending[len(pending) - 1]
            if trigger.first_head.table.size < trigger.first_head.table.limit:
                trigger.fire()
            pending.pop()
            if until is not None and until.table.size:
                return
        for relation, waiting in triggers.items():
            relation.table.old_end, relation.table.new_end = relation.table.new_end, relation.table.size
            if relation.table.old_end < relation.table.new_end:
                pending.extend(waiting)
        if not pending:
            return
        if note is not None:
            note(triggers)
