# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""The table of constants. Compiled so that the reader makes no Python string for a name."""

from array import array

from libc.string cimport memcmp


cdef extern from *:
    """
    #if defined(__linux__)
    #include <sys/mman.h>
    #endif
    /* Only a hint. A large hash table is hit at random, so small pages cost it a TLB miss for each lookup. */
    static void prefer_huge_pages(void* memory, size_t size) {
    #if defined(MADV_HUGEPAGE)
        const uintptr_t mask = (1 << 21) - 1;
        uintptr_t start = ((uintptr_t)memory + mask) & ~mask, end = ((uintptr_t)memory + size) & ~mask;
        if (start < end) madvise((void*)start, end - start, MADV_HUGEPAGE);
    #endif
    }
    """
    void prefer_huge_pages(void* memory, size_t size)


cdef enum:
    LENGTH_MASK = (1 << LENGTH_BITS) - 1
    MAX_NAMES = (1 << (32 - LENGTH_BITS)) - 1


cdef class Names:
    def __cinit__(self):
        self.starts.push_back(0)
        self.slots.resize(64)

    def __len__(self):
        return self.starts.size() - 1

    cdef int intern_key(self, Key key, const char* spelling, size_t length) except -1:
        cdef Key* slot = locate(self, key, spelling, length)
        if slot.label:
            return constant_in(slot)
        cdef size_t constant = self.starts.size() - 1
        if constant == MAX_NAMES:
            raise MemoryError("the table of names is full")
        self.text.append(spelling, length)
        self.starts.push_back(self.text.size())
        slot[0] = Key(key.head, key.tail, key.label | (constant + 1) << LENGTH_BITS)
        if 4 * constant > 3 * self.slots.size():
            grow(self, 2 * self.slots.size())
        return constant

    def reserve(self, size_t count):
        cdef size_t size = self.slots.size()
        while 4 * count > 3 * size:
            size *= 2
        self.text.reserve(self.text.size() // self.starts.size() * count * 5 // 4)
        self.starts.reserve(count)
        if size > self.slots.size():
            grow(self, size)

    def copy(self):
        cdef Names other = Names()
        other.text, other.starts, other.slots = self.text, self.starts, self.slots
        return other

    def adopt(self, Names other, const int[::1] constants):
        cdef Py_ssize_t at
        cdef size_t start
        found = array("i", bytes(4 * constants.shape[0]))
        cdef int[::1] own = found
        assert other is not self
        for at in range(constants.shape[0]):
            start = other.starts.at(constants[at])
            own[at] = intern_bytes(self, other.text.data() + start, other.starts.at(constants[at] + 1) - start)
        return found

    def has_numeral(self, size_t count):
        cdef size_t constant
        cdef char first
        for constant in range(min(count, self.starts.size() - 1)):
            first = self.text[self.starts[constant]]
            if first != b'"' and opens_distinct_object(first):
                return True
        return False

    def intern(self, str spelling):
        cdef bytes encoded = spelling.encode()
        return intern_bytes(self, encoded, len(encoded))

    def find(self, str spelling):
        cdef bytes encoded = spelling.encode()
        cdef Key* slot = locate(self, key_of(encoded, len(encoded)), encoded, len(encoded))
        return constant_in(slot) if slot.label else None

    def spelling(self, size_t constant):
        if constant + 1 >= self.starts.size():
            raise IndexError(constant)
        return self.text.data()[self.starts[constant]:self.starts[constant + 1]].decode()

    def is_distinct_object(self, size_t constant):
        if constant + 1 >= self.starts.size():
            raise IndexError(constant)
        return opens_distinct_object(self.text[self.starts[constant]])

    def distinct_objects(self):
        cdef vector[int] found
        cdef size_t constant
        for constant in range(self.starts.size() - 1):
            if opens_distinct_object(self.text[self.starts[constant]]):
                found.push_back(constant)
        return array("i", (<char*>found.data())[:found.size() * sizeof(int)])


cdef inline bint opens_distinct_object(char first) noexcept:
    return first == b'"' or first == b'-' or b'0' <= first <= b'9'


cdef inline int constant_in(Key* slot) noexcept:
    return (slot.label >> LENGTH_BITS) - 1


cdef inline Key* locate(Names names, Key key, const char* spelling, size_t length) noexcept:
    """The slot that holds the spelling, or the empty one where it belongs."""
    cdef size_t at = home_of(names, key)
    cdef Key* slot = &names.slots[at]
    while slot.label:
        if slot.head == key.head and slot.tail == key.tail and slot.label & LENGTH_MASK == key.label:
            if length <= SHORT or has_spelling(names, constant_in(slot), spelling, length):
                break
        at = (at + 1) & (names.slots.size() - 1)
        slot = &names.slots[at]
    return slot


cdef inline bint has_spelling(Names names, size_t constant, const char* spelling, size_t length) noexcept:
    cdef size_t start = names.starts[constant]
    return names.starts[constant + 1] - start == length and memcmp(names.text.data() + start, spelling, length) == 0


cdef int grow(Names names, size_t size) except -1:
    cdef vector[Key] old
    cdef Key slot
    cdef size_t at
    old.reserve(size)
    prefer_huge_pages(old.data(), old.capacity() * sizeof(Key))
    old.resize(size)
    names.slots.swap(old)
    for slot in old:
        if slot.label:
            at = home_of(names, slot)
            while names.slots[at].label:
                at = (at + 1) & (names.slots.size() - 1)
            names.slots[at] = slot
    return 0
