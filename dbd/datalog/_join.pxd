cimport cython
from cpython.ref cimport PyObject
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation


cdef struct Instruction:
    int operation
    int window
    PyObject* relation
    PyObject* index
    PyObject* demand
    # Each of these points into the plan's `operands`.
    int* row       # the register of each column
    int* key       # the registers of the columns that are bound on entry
    int* binds     # pairs of column and register, to be set
    int* checks    # pairs of column and register, to be compared
    int width, key_count, bind_count, check_count


@cython.final
cdef class Clock:
    cdef readonly long long ticks
    cdef public long long limit
    cdef public object deadline

    cdef int look(self) except -1


@cython.final
cdef class Plan:
    cdef Clock clock
    cdef vector[Instruction] program
    cdef vector[int] operands, registers, scratch
    cdef Instruction* cut
    cdef Instruction* heads
    cdef list owned, forgetful

    cdef int start(self, const int* inputs, int count) except -1
    cdef int execute(self, Instruction* at) except -1
    cdef int scan(self, Instruction* at) except -1
    cdef int intersect(self, Instruction* at) except -1
    cdef int follow(self, Instruction* at, int row, Instruction* after) except -1
    cdef int emit(self) except -1
    cdef bint accepts(self, Instruction* at, int row) noexcept
    cdef int probe(self, Instruction* at) except -1
    cdef Group look_up(self, Instruction* at) except *
    cdef int* gather(self, const int* registers, int count) noexcept


@cython.final
cdef class Demand:
    cdef Clock clock
    cdef object view
    cdef tuple columns
    cdef Relation asked
    cdef list plans
    cdef long long work, patience
    cdef public bint settled

    cdef int ensure(self, const int* key) except -1
