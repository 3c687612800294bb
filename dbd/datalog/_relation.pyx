# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Relations over interned integers, and their indexes."""

from array import array

cimport cython
from libc.limits cimport INT_MAX


cdef inline uint32_t hash_row(const int* row, int arity) noexcept:
    cdef uint64_t code = 0
    cdef int i
    for i in range(arity):
        code = (code ^ (code >> 29) ^ <uint32_t>row[i]) * 0x9E3779B97F4A7C15ULL
    return code >> 32


cdef inline uint64_t bit_of(const int* row, int arity, int shift) noexcept:
    return row[0] if arity == 1 else (<uint64_t>row[0] << shift) | row[1]


@cython.final
cdef class Relation:
    def __init__(self, int arity, rows=None, *, bint numbered=False, bint bag=False):
        self.arity = arity
        self.numbered = numbered
        self.bag = bag
        self.limit = INT_MAX
        self.slots.resize(8)
        self.cells.reserve(8)
        self.indexes = {}
        if rows is not None:
            self.add_rows(rows)

    def __len__(self):
        return self.size

    cdef size_t locate(self, const int* row, uint32_t code) noexcept:
        """The slot that holds the row, or the empty one where it belongs."""
        cdef size_t mask = self.slots.size() - 1, at = code & mask
        cdef const int* other
        cdef int i
        while self.slots[at]:
            if self.slots[at] >> 32 == code:
                other = self.cells.data() + <size_t>(<uint32_t>self.slots[at] - 1) * self.arity
                for i in range(self.arity):
                    if other[i] != row[i]:
                        break
                else:
                    return at
            at = (at + 1) & mask
        return at

    cdef int find(self, const int* row) noexcept:
        """The number of the row, or -1. Needs a numbered relation."""
        return <int><uint32_t>self.slots[self.locate(row, hash_row(row, self.arity))] - 1

    cdef bint contains(self, const int* row) noexcept:
        cdef uint64_t bit
        if not self.shift:
            return self.find(row) >= 0
        if (row[0] | row[self.arity - 1]) >> self.shift:
            return False
        bit = bit_of(row, self.arity, self.shift)
        return self.bits[bit >> 6] >> (bit & 63) & 1

    cdef int append(self, const int* row) except -1:
        cdef int i
        if self.size == INT_MAX - 1:
            raise MemoryError
        for i in range(self.arity):
            self.cells.push_back(row[i])
            if row[i] > self.largest:
                self.largest = row[i]
        self.size += 1
        return 1

    cdef int add(self, const int* row) except -1:
        """Add the row; 1 if it is new."""
        cdef uint64_t bit
        cdef int before = self.size
        if self.bag:
            return self.append(row)
        if not self.shift:
            return self.number(row) == before
        if (row[0] | row[self.arity - 1]) >> self.shift:
            self.append(row)
            return self.reserve(self.size) + 1
        bit = bit_of(row, self.arity, self.shift)
        if self.bits[bit >> 6] >> (bit & 63) & 1:
            return 0
        self.bits[bit >> 6] |= 1ULL << (bit & 63)
        return self.append(row)

    cdef int number(self, const int* row) except -1:
        """The number of the row, which is added if it is new. Needs `slots`."""
        cdef uint32_t code = hash_row(row, self.arity)
        cdef size_t at = self.locate(row, code)
        if self.slots[at]:
            return <uint32_t>self.slots[at] - 1
        self.append(row)
        self.slots[at] = (<uint64_t>code << 32) | self.size
        if 2 * <size_t>self.size > self.slots.size():
            self.reserve(self.size)
        return self.size - 1

    cdef int reserve(self, size_t rows) except -1:
        """Make room for `rows` rows, in a bitset if that is at most twice the hash table."""
        cdef size_t capacity = 8, at, i
        cdef int shift = 6
        cdef uint64_t bit, slot
        cdef vector[uint64_t] old
        while capacity < 2 * rows:
            capacity *= 2
        while self.largest >> shift:
            shift += 1
        if not self.numbered and 1 <= self.arity <= 2 and 1ULL << (shift * self.arity - 6) <= 2 * capacity:
            self.bits.assign(1ULL << (shift * self.arity - 6), 0)
            self.slots.swap(old)
            self.shift = shift
            for i in range(<size_t>self.size):
                bit = bit_of(self.cells.data() + i * self.arity, self.arity, shift)
                self.bits[bit >> 6] |= 1ULL << (bit & 63)
            return 0
        old.resize(capacity)
        self.slots.swap(old)
        if self.shift:
            for i in range(<size_t>self.size):
                old.push_back((<uint64_t>hash_row(self.cells.data() + i * self.arity, self.arity) << 32) | (i + 1))
            self.shift = 0
        for slot in old:
            if slot:
                at = (slot >> 32) & (capacity - 1)
                while self.slots[at]:
                    at = (at + 1) & (capacity - 1)
                self.slots[at] = slot
        return 0

    cpdef clear(self):
        cdef Index index
        if not self.size:
            return
        self.size = self.largest = self.shift = self.old_end = self.new_end = 0
        self.cells.clear()
        self.slots.assign(8, 0)
        for index in self.indexes.values():
            index.reset()

    def add_rows(self, const int[::1] rows):
        cdef size_t i, count = rows.shape[0] // self.arity
        if count > <size_t>self.size and not self.bag:
            for i in range(<size_t>rows.shape[0]):
                self.largest = max(self.largest, rows[i])
            self.reserve(self.size + count)
        for i in range(count):
            self.add(&rows[i * self.arity])

    def add_row(self, row):
        cdef vector[int] cells = self._checked(row)
        return bool(self.add(cells.data()))

    def __contains__(self, row):
        cdef vector[int] cells = self._checked(row)
        return self.contains(cells.data())

    def position(self, row):
        cdef vector[int] cells = self._checked(row)
        assert self.numbered
        return self.find(cells.data())

    def _checked(self, row):
        assert len(row) == self.arity and not self.bag
        return row

    def row(self, int position):
        if not 0 <= position < self.size:
            raise IndexError(position)
        return tuple([self.cells[<size_t>position * self.arity + i] for i in range(self.arity)])

    def rows(self):
        return array("i", (<char*>self.cells.data())[:self.cells.size() * sizeof(int)])

    def count_values(self, int column):
        cdef vector[char] seen
        cdef size_t i, count = 0
        if self.size < self.largest // 256:
            return len({self.cells[i * self.arity + column] for i in range(<size_t>self.size)})
        seen.resize(self.largest + 1)
        for i in range(<size_t>self.size):
            count += 1 - seen[self.cells[i * self.arity + column]]
            seen[self.cells[i * self.arity + column]] = 1
        return count

    def index(self, tuple columns):
        if columns not in self.indexes:
            self.indexes[columns] = Index(columns)
        return self.indexes[columns]


@cython.final
cdef class Index:
    def __init__(self, columns):
        self.columns = columns
        self.reset()

    cdef reset(self):
        self.older.clear()
        self.groups.clear()
        self.keys = Relation(self.columns.size(), numbered=True)

    cdef int extend(self, Relation relation) except -1:
        """Take in the rows that the relation has gained."""
        cdef size_t row, i, number, width = self.columns.size()
        cdef const int* cells
        cdef vector[int] key
        cdef vector[Group] direct
        if self.keys is not None:
            if width == 1 and relation.largest <= 1024 + 16 * <size_t>relation.size:
                direct.resize(relation.largest + 1)
                for i in range(self.groups.size()):
                    direct[self.keys.cells[i]] = self.groups[i]
                self.groups.swap(direct)
                self.keys = None
            else:
                key.resize(width)
        for row in range(self.older.size(), <size_t>relation.size):
            cells = relation.cells.data() + row * relation.arity
            if self.keys is None:
                number = cells[self.columns[0]]
            else:
                for i in range(width):
                    key[i] = cells[self.columns[i]]
                number = self.keys.number(key.data())
            if number >= self.groups.size():
                self.groups.resize(number + 1)
            self.older.push_back(self.groups[number].newest - 1)
            self.groups[number].newest = row + 1
            self.groups[number].count += 1
        return 0

    cdef Group group(self, const int* key) noexcept:
        cdef size_t number = key[0] if self.keys is None else self.keys.find(key)
        return self.groups[number] if number < self.groups.size() else Group(0, 0)
