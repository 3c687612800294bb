cimport cython
from cpython.ref cimport PyObject
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Relation


cdef extern from "dbd/engines/grounding/kernel/formula.h" namespace "dbd":
    cdef cppclass Span:
        size_t size()
        int operator[](size_t at)

    cdef cppclass Lists:
        vector[int] items
        size_t size()
        Span operator[](size_t number)
        Span open()
        void push(int item) except +
        void close() except +
        void drop()
        void add(vector[int]& items) except +

    cdef struct Edge:
        int variable
        int start "from"
        int to

    cdef cppclass HallSet:
        vector[int] clauses
        Lists options, holes

    cdef cppclass Formula:
        HallSet hall_set
        int known(int literal)
        void truncate(size_t count)
        void forget()
        int variable_count, node_count
        Lists clauses, groups
        vector[Edge] edges
        void set_label(int variable, int label) except +
        void close_group(int family) except +

    size_t slot(int literal)


@cython.final
cdef class Atoms:
    cdef readonly Relation relation
    cdef public int certain
    cdef vector[int] variables

    cdef int variable_of(self, const int* row) noexcept


cdef struct Pattern:
    int sign
    PyObject* atoms
    size_t slots   # where its arguments start in the list of slots


@cython.final
cdef class Clauses:
    cdef Formula formula
    cdef vector[int] rows, scratch
    cdef Relation binaries
    cdef int family_count

    cdef int variable(self, Atoms atoms, const int* slots, const int* row) except -1
    cdef int write(self, Pattern* pattern, const int* slots, const int* row, int label, bint may_repeat) except -1
    cdef bint is_repeat(self) except -1
