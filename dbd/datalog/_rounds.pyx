# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""The loop of semi-naive evaluation. Compiled because a long chain takes one round for each link."""

from dbd.datalog._join cimport Plan
from dbd.datalog._relation cimport Relation


cdef class Trigger:
    cdef object make_plan
    cdef Plan plan
    cdef Relation first_head
    cdef list needs

    def __init__(self, make_plan, Relation first_head, list needs):
        self.make_plan = make_plan
        self.first_head = first_head
        self.needs = needs

    cdef fire(self):
        cdef Relation needed
        if self.first_head.size >= self.first_head.limit:
            return
        if self.plan is None:
            for needed, old in self.needs:
                if not (needed.old_end if old else needed.new_end):
                    return
            self.plan = self.make_plan()
        self.plan.start(NULL, 0)


def run_rounds(dict triggers, list pending, Relation until):
    cdef Relation relation
    while True:
        while pending:
            (<Trigger?>pending[len(pending) - 1]).fire()
            pending.pop()
            if until is not None and until.size:
                return
        for relation, waiting in triggers.items():
            relation.old_end, relation.new_end = relation.new_end, relation.size
            if relation.old_end < relation.new_end:
                pending.extend(waiting)
        if not pending:
            return
