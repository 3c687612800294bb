cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Index, Relation, Table
from dbd.logic._names cimport Names


cdef extern from "dbd/datalog/kernel/sharing.h" namespace "dbd":
    cdef enum:
        LOOK_UP, FULL

    cdef cppclass Meter:
        int64_t ticks, stored
        int cores
        void* owner
        int (*look)(void*) except -1

    cdef cppclass Supplier:
        bint settled
        void* owner
        int (*ensure)(void*, const int*) except -1
        int (*grow)(void*) except -1

    cdef cppclass Step:
        pass

    cdef struct Value:
        int64_t top, bottom
        double near

    cdef cppclass Values "dbd::Numbers":
        void* owner
        int (*look_up)(void*, int, Value*) except -1
        int (*intern)(void*, int64_t) except -1
        Value of(int constant) except +

    cdef cppclass Sum:
        vector[int] places
        vector[int64_t] coefficients
        int64_t lead, constant
        int dimension

    cdef cppclass Calculator "dbd::Calculation":
        Values* numbers
        int kind
        vector[Sum] sums
        void* owner
        int (*exact)(void*, const int*, int64_t) except -1

    cdef cppclass Tree "dbd::Boxes":
        Tree(Table& table, vector[int] key, vector[int] columns, Values* numbers) except +

    cdef cppclass Join:
        Meter* meter
        vector[int] registers
        size_t cut
        int next_row, scanned_to
        int (*share)(Join&, Step&) noexcept
        void add_step(int, int, Table*, Index*, Supplier*, vector[int], vector[int]) except +
        void calculate(Calculator*, Tree*, vector[int]) except +
        int run(const int* inputs, size_t count, bint resumes) except +

    int share_scan(Join&, Step&)


@cython.final
cdef class Clock:
    cdef Meter meter
    cdef int64_t charged
    cdef public int64_t limit
    cdef public object deadline, account


@cython.final
cdef class Plan:
    cdef Join join
    cdef Clock clock
    cdef list owned
    cdef int width


@cython.final
cdef class Demand:
    cdef Supplier supplier
    cdef Clock clock
    cdef object view, account
    cdef tuple columns
    cdef Relation asked
    cdef list plans
    cdef int64_t work, patience


@cython.final
cdef class Numbers:
    cdef Values values
    cdef Names names
    cdef object value_of
