cimport cython
from cpython.ref cimport PyObject
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Relation


@cython.final
cdef class Atoms:
    cdef readonly Relation relation
    cdef public int certain
    cdef vector[int] variables


cdef struct Pattern:
    int sign
    PyObject* atoms
    size_t slots   # where its arguments start in the list of slots


@cython.final
cdef class Clauses:
    cdef readonly int variable_count
    cdef vector[int] literals
    cdef vector[size_t] starts     # one more than there are clauses
    cdef vector[int] rows
    cdef vector[size_t] choices    # the clauses that list options
    cdef vector[int] scratch
    cdef Relation binaries

    cdef int close(self, int row, bint may_recur) except -1
    cdef int write(self, Pattern* pattern, const int* slots, const int* row, bint may_repeat) except -1


cdef inline size_t slot(int literal) noexcept:
    return 2 * <size_t>literal if literal > 0 else 1 + 2 * <size_t>-literal
