# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Relations over interned integers: the Python face of kernel/table.h."""

from array import array

cimport cython
from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory

cdef enum:
    FEW_ROWS = 16      # to remove, each of which may be searched for
    REINDEXING = 16    # if one row in so many goes, the indexes are made anew
    SHORT_GROUP = 1000


@cython.final
cdef class Relation:
    def __cinit__(self, int arity, rows=None, *, bint numbered=False, bint bag=False):
        self.table = new Table(arity, numbered, bag)
        self.index_numbers = {}
        if rows is not None:
            self.add_rows(rows)

    def __dealloc__(self):
        cdef Index* index
        for index in self.indexes:
            del index
        del self.table

    @property
    def arity(self):
        return self.table.arity

    @property
    def is_bag(self):
        return self.table.is_bag()

    @property
    def limit(self):
        return self.table.limit

    @limit.setter
    def limit(self, int limit):
        self.table.limit = limit

    def __len__(self):
        return self.table.size

    def begin_rounds(self):
        self.table.new_end = 0

    cpdef clear(self):
        if self.table.size:
            self.table.clear()
            for index in self.indexes:
                index.reset()

    def add_rows(self, const int[::1] rows):
        if rows.shape[0]:
            self.table.add_all(&rows[0], rows.shape[0] // self.table.arity)

    def add_relation(self, Relation other not None):
        assert other.table.arity == self.table.arity and other is not self
        self.table.add_all(other.table.row(0), other.table.size)

    def add_row(self, row):
        cdef vector[int] cells = self._checked(row)
        return self.table.add(cells.data())

    def remove_rows(self, const int[::1] rows, int[::1] mirror=None):
        cdef Table* table = self.table
        cdef Py_ssize_t at, i, arity = table.arity
        cdef int position, before = table.size
        cdef Index* index
        assert arity and not table.is_bag() and (mirror is None or mirror.shape[0] == before * arity)
        if rows.shape[0] > FEW_ROWS * arity:
            table.keep_numbers()
        if rows.shape[0] // arity * REINDEXING > before:
            for index in self.indexes:
                index.reset()
        for at in range(rows.shape[0] // arity):
            if not table.contains(&rows[at * arity]):
                continue
            position = -1
            if rows.shape[0] // arity * REINDEXING <= before:
                for index in self.indexes:
                    position = position if position >= 0 else index.position_of(&rows[at * arity], SHORT_GROUP)
                position = position if position >= 0 else table.search(&rows[at * arity])
                for index in self.indexes:
                    index.remove(position)
            position = table.search(&rows[at * arity]) if position < 0 else position
            table.remove(position)
            for i in range(arity if mirror is not None and position < table.size else 0):
                mirror[position * arity + i] = table.row(position)[i]
        return before - table.size

    def __contains__(self, row):
        cdef vector[int] cells = self._checked(row)
        return self.table.contains(cells.data())

    def position(self, row):
        cdef vector[int] cells = self._checked(row)
        self.table.keep_numbers()
        return self.table.find(cells.data())

    def _checked(self, row):
        assert len(row) == self.table.arity and not self.table.is_bag()
        return row

    def row(self, int position):
        if not 0 <= position < self.table.size:
            raise IndexError(position)
        return tuple([self.table.row(position)[i] for i in range(self.table.arity)])

    def rows(self, int start=0):
        cdef size_t size = <size_t>max(0, self.table.size - start) * self.table.arity * sizeof(int)
        rows = array("i")
        rows.frombytes(PyMemoryView_FromMemory(<char*>self.table.row(start), size, PyBUF_READ))
        return rows

    def count_values(self, int column):
        cdef vector[char] seen
        cdef Table* table = self.table
        cdef int i, count = 0
        if table.size < table.largest // 256:
            return len({table.row(i)[column] for i in range(table.size)})
        seen.resize(<size_t>table.largest + 1)
        for i in range(table.size):
            count += 1 - seen[table.row(i)[column]]
            seen[table.row(i)[column]] = 1
        return count

    cdef Index* index(self, tuple columns) except NULL:
        if columns not in self.index_numbers:
            self.indexes.push_back(new Index(self.table[0], columns))
            self.index_numbers[columns] = self.indexes.size() - 1
        return self.indexes[self.index_numbers[columns]]


def replaced(const int[::1] rows, size_t width, size_t column, dict replacements):
    cdef vector[int] new
    cdef size_t at
    cdef int old
    result = array("i")
    if not rows.shape[0]:
        return result
    result.frombytes(PyMemoryView_FromMemory(<char*>&rows[0], rows.shape[0] * sizeof(int), PyBUF_READ))
    cdef int[::1] cells = result
    new.assign(1 + max(replacements, default=0), -1)
    for old, replacement in replacements.items():
        new[old] = replacement
    for at in range(column, <size_t>rows.shape[0], width):
        if <size_t>cells[at] < new.size() and new[cells[at]] >= 0:
            cells[at] = new[cells[at]]
    return result


def has_loop(const int[::1] pairs):
    cdef Py_ssize_t i
    for i in range(0, pairs.shape[0] - 1, 2):
        if pairs[i] == pairs[i + 1]:
            return True
    return False
