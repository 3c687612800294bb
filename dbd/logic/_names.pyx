# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""The table of constants. Compiled so that the reader makes no Python string for a name."""

from array import array

from libc.string cimport memcmp


cdef inline uint32_t hash_bytes(const char* spelling, size_t length) noexcept:
    cdef uint64_t code = length
    cdef size_t i
    for i in range(length):
        code = code * 257 + <unsigned char>spelling[i]
    code ^= code >> 32
    return (code * 0x9E3779B97F4A7C15ULL) >> 32


cdef class Names:
    def __cinit__(self):
        self.starts.push_back(0)
        self.slots.resize(64)

    def __len__(self):
        return self.starts.size() - 1

    cdef size_t locate(self, const char* spelling, size_t length, uint32_t code) noexcept:
        """The slot that holds the spelling, or the empty one where it belongs."""
        cdef size_t mask = self.slots.size() - 1, at = code & mask, start
        cdef uint32_t end
        while self.slots[at]:
            if self.slots[at] >> 32 == code:
                end = <uint32_t>self.slots[at]
                start = self.starts[end - 1]
                if self.starts[end] - start == length and memcmp(self.text.data() + start, spelling, length) == 0:
                    break
            at = (at + 1) & mask
        return at

    cdef int grow(self) except -1:
        cdef vector[uint64_t] larger
        larger.resize(2 * self.slots.size())
        cdef size_t mask = larger.size() - 1, at
        cdef uint64_t slot
        for slot in self.slots:
            if slot:
                at = (slot >> 32) & mask
                while larger[at]:
                    at = (at + 1) & mask
                larger[at] = slot
        self.slots.swap(larger)
        return 0

    cdef int intern_bytes(self, const char* spelling, size_t length) except -1:
        cdef uint32_t code = hash_bytes(spelling, length)
        cdef size_t at = self.locate(spelling, length, code)
        if self.slots[at]:
            return <uint32_t>self.slots[at] - 1
        self.text.append(spelling, length)
        self.starts.push_back(self.text.size())
        self.slots[at] = (<uint64_t>code << 32) | (self.starts.size() - 1)
        if 2 * self.starts.size() > self.slots.size():
            self.grow()
        return self.starts.size() - 2

    def intern(self, str spelling):
        cdef bytes encoded = spelling.encode()
        return self.intern_bytes(encoded, len(encoded))

    def find(self, str spelling):
        cdef bytes encoded = spelling.encode()
        cdef uint64_t slot = self.slots[self.locate(encoded, len(encoded), hash_bytes(encoded, len(encoded)))]
        return <uint32_t>slot - 1 if slot else None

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
