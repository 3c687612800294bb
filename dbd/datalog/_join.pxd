cimport cython
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Index, Relation, Table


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

    cdef cppclass Join:
        Meter* meter
        vector[int] registers
        size_t cut
        int next_row, scanned_to
        int (*share)(Join&, Step&) noexcept
        void add_step(int, int, Table*, Index*, Supplier*, vector[int], vector[int]) except +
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
