cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libcpp.vector cimport vector


@cython.final
cdef class Relation:
    cdef readonly int arity
    cdef readonly int size
    cdef public int limit
    cdef public int old_end, new_end
    cdef int largest                 # no cell is greater
    cdef bint numbered, bag
    cdef vector[int] cells
    cdef vector[uint64_t] slots      # open addressing: the hash in the high half, 1 + the row in the low
    cdef vector[uint64_t] bits       # takes the place of `slots` when that is smaller
    cdef int shift                   # bits to a column of `bits`; 0 while `slots` is in use
    cdef dict indexes

    cdef size_t locate(self, const int* row, uint32_t code) noexcept
    cdef int find(self, const int* row) noexcept
    cdef bint contains(self, const int* row) noexcept
    cdef int append(self, const int* row) except -1
    cdef int add(self, const int* row) except -1
    cdef int number(self, const int* row) except -1
    cdef int reserve(self, size_t rows) except -1
    cpdef clear(self)


cdef struct Group:
    int newest   # 1 + the row, or 0
    int count


@cython.final
cdef class Index:
    cdef vector[int] columns
    cdef vector[int] older           # for each row, the one before it with the same key, or -1
    cdef vector[Group] groups
    cdef Relation keys               # numbers the groups; None once a key is its own group number

    cdef int extend(self, Relation relation) except -1
    cdef Group group(self, const int* key) noexcept
    cdef reset(self)
