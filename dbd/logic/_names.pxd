from libc.stdint cimport uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef class Names:
    cdef string text              # all spellings, end to end
    cdef vector[size_t] starts    # one more than there are names
    cdef vector[uint64_t] slots   # open addressing: the hash in the high half, 1 + the constant in the low

    cdef size_t locate(self, const char* spelling, size_t length, uint32_t code) noexcept
    cdef int grow(self) except -1
    cdef int intern_bytes(self, const char* spelling, size_t length) except -1
