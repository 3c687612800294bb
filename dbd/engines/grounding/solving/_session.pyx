# distutils: language = c++
# cython: language_level=3
"""The Python face of kernel/session.h."""

from libc.stdint cimport int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from dbd.engines.grounding.clauses._clauses cimport Clauses, Formula


cdef extern from "dbd/engines/grounding/kernel/session.h":
    void load "dbd::Cadical::load"(const char* path) except +

    cdef cppclass Kernel "dbd::Session":
        vector[uint8_t] values
        Kernel(Formula& formula, bint is_guided, size_t most_pairs, string trace) except +
        bint feed(size_t count) except +
        void steer(bint weighs, bint believes) except +
        void prefer(int literal) except +
        int solve(int most_conflicts, vector[int]& wanted) except + nogil
        int64_t count(const char* statistic)
        int64_t steps()
        size_t fed()
        int variable_count()


def link(bytes path):
    load(path)


cdef class Session:
    cdef Kernel* kernel
    cdef Clauses clauses

    def __cinit__(self, Clauses clauses not None, bint is_guided, size_t most_pairs, bytes trace):
        self.clauses = clauses
        self.kernel = new Kernel(clauses.formula, is_guided, most_pairs, trace)

    def __dealloc__(self):
        del self.kernel

    def feed(self, size_t count):
        cdef size_t before = self.kernel.fed()
        return 1 + self.kernel.fed() - before if self.kernel.feed(count) else 0

    def steer(self, bint weighs, bint believes):
        self.kernel.steer(weighs, believes)

    def prefer(self, vector[int] literals):
        for literal in literals:
            self.kernel.prefer(literal)

    def solve(self, int most_conflicts, vector[int] wanted):
        cdef int answer
        with nogil:
            answer = self.kernel.solve(most_conflicts, wanted)
        return None if answer < 0 else answer > 0

    def values(self):
        return bytearray((<char*>self.kernel.values.data())[:self.kernel.values.size()])

    def counts(self):
        cdef Kernel* kernel = self.kernel
        return kernel.count("conflicts"), kernel.count("propagations"), kernel.steps(), kernel.variable_count()
