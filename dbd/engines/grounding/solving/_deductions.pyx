# distutils: language = c++
# cython: language_level=3
"""The Python face of what is deduced without search: propagation, counting, cliques, supports, beliefs, parts."""

from array import array

from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from dbd.engines.grounding.clauses._clauses cimport Clauses, Formula, Lists


cdef extern from "dbd/engines/grounding/kernel/propagation.h" namespace "dbd":
    bint fix_units(Formula&) except +
    bint lift(Formula&, size_t first, int64_t patience, int64_t& steps) except +
    vector[int] failing(Formula&, vector[int]& literals, int effort, bint until_miss) except +


cdef extern from "dbd/engines/grounding/kernel/rivals.h" namespace "dbd":
    bint count_pigeons(Formula&) except +

    cdef cppclass Rivals:
        vector[int] order
        int64_t steps
        Rivals(Formula&) except +
        bint count(int64_t effort) except +


cdef extern from "dbd/engines/grounding/kernel/supports.h" namespace "dbd":
    void add_supports(Formula&, size_t ratio) except +


cdef extern from "dbd/engines/grounding/kernel/beliefs.h":
    cdef cppclass Messages "dbd::Beliefs":
        Messages(Formula&) except +
        void run "pass"() except +


cdef extern from "dbd/engines/grounding/kernel/parts.h":
    cdef cppclass Kernel "dbd::Division":
        int part_count
        size_t largest, linked
        Kernel(Formula& whole, size_t without, size_t hub) except +
        void gather(size_t least) except +
        int part_of(int literal)
        void copy(int number, Formula& part, vector[int]& literals) except +


def propagate(Clauses clauses not None):
    return fix_units(clauses.formula)


def resolve_dilemmas(Clauses clauses not None, size_t first, int64_t patience):
    cdef int64_t steps = 0
    return lift(clauses.formula, first, patience, steps), steps


def failing_literals(Clauses clauses not None, vector[int] literals, int effort, bint until_miss):
    return failing(clauses.formula, literals, effort, until_miss)


def count_groups(Clauses clauses not None):
    return count_pigeons(clauses.formula)


def hall_set(Clauses clauses not None, int64_t effort):
    cdef Formula copy = clauses.formula  # what counting concludes short of failure has no proof
    cdef Rivals* rivals = NULL
    if count_pigeons(copy):
        copy = clauses.formula
        rivals = new Rivals(copy)
        try:
            if rivals.count(effort):
                return None
        finally:
            del rivals
    return list(zip(copy.hall_set.clauses, listed(copy.hall_set.options))), listed(copy.hall_set.holes)


cdef list listed(Lists& lists):
    return [[lists[number][i] for i in range(lists[number].size())] for number in range(lists.size())]


def fixed_rivals(Clauses clauses not None):
    pairs = []
    for group in listed(clauses.formula.groups):
        for taken in [member for member in group if clauses.formula.known(member) > 0]:
            pairs += [(taken, other) for other in group if other != taken]
    return pairs


def resolve_choices(Clauses clauses not None, size_t ratio):
    add_supports(clauses.formula, ratio)


def count_cliques(Clauses clauses not None, int64_t effort):
    cdef Rivals* rivals = new Rivals(clauses.formula)
    try:
        if not rivals.count(effort):
            return None, rivals.steps
        return array("i", (<char*>rivals.order.data())[:rivals.order.size() * sizeof(int)]), rivals.steps
    finally:
        del rivals


cdef class Beliefs:
    cdef Messages* messages
    cdef Clauses clauses

    def __cinit__(self, Clauses clauses not None):
        self.clauses = clauses
        self.messages = new Messages(clauses.formula)

    def __dealloc__(self):
        del self.messages

    def refine(self):
        self.messages.run()


cdef class Division:
    cdef Kernel* kernel
    cdef Clauses whole

    def __cinit__(self, Clauses whole not None, size_t without, size_t hub):
        self.whole = whole
        self.kernel = new Kernel(whole.formula, without, hub)

    def __dealloc__(self):
        del self.kernel

    @property
    def is_even(self):
        return 2 * self.kernel.largest < self.kernel.linked

    def parts(self, vector[int] literals, size_t least):
        cdef vector[vector[int]] shares
        cdef vector[int] share
        cdef Clauses part
        cdef int number
        self.kernel.gather(least)
        shares.resize(self.kernel.part_count + 1)
        for number in literals:
            shares[self.kernel.part_of(number)].push_back(number)
        parts = []
        for number in range(1, self.kernel.part_count + 1):
            if not shares[number].empty():
                part, share = Clauses(), shares[number]
                self.kernel.copy(number, part.formula, share)
                parts.append((part, share, shares[number]))
        return parts
