cimport cython
from libcpp.vector cimport vector


cdef extern from "dbd/datalog/kernel/index.h" namespace "dbd":
    cdef cppclass Table:
        int arity, size, limit, old_end, new_end, largest
        Table(int arity, bint numbered, bint bag) except +
        const int* row(int number)
        bint is_bag()
        bint is_large()
        void clear() except +
        void keep_numbers() except +
        void prefetch(const int* row)
        int find(const int* row)
        bint contains(const int* row)
        bint add(const int* row) except +
        int number(const int* row) except +
        int search(const int* row)
        void remove(int number)
        void add_all(const int* rows, size_t count) except +

    cdef cppclass Group "dbd::Index::Group":
        unsigned start, count

    cdef cppclass Index:
        Index(Table& table, vector[int] key) except +
        void reset() except +
        void update() except +
        void remove(int position) except +
        int position_of(const int* row, size_t most) except +
        Group group(const int* key)
        const int* entry(size_t at)
        size_t group_count()
        Group group_at(size_t number)


@cython.final
cdef class Relation:
    cdef Table* table
    cdef vector[Index*] indexes
    cdef dict index_numbers
    cdef object __weakref__

    cdef Index* index(self, tuple columns) except NULL
    cpdef clear(self)


cdef inline int root(vector[int]& parent, int member) noexcept:
    """The root in a union-find forest."""
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member
