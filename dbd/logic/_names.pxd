cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector


cdef extern from *:
    """
    #if defined(__GNUC__)
    /* Without the empty asm, GCC finds that a function which only prefetches does nothing, and drops the call. */
    #define dbd_prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define dbd_prefetch(address) ((void)0)
    #endif
    """
    void dbd_prefetch(const void* address)


cdef enum:
    SHORT = 12        # bytes of spelling that a key holds whole
    LENGTH_BITS = 4


# A short spelling is its own key, so that finding it costs one cache miss; a longer one has its hash for a key.
cdef struct Key:
    uint64_t head
    uint32_t tail
    uint32_t label  # the length, up to SHORT + 1; in a slot, also 1 + the constant, above LENGTH_BITS


cdef class Names:
    cdef string text            # all spellings, end to end
    cdef vector[size_t] starts  # one more than there are names
    cdef vector[Key] slots      # open addressing; an empty slot has the label 0

    cdef int intern_key(self, Key key, const char* spelling, size_t length) except -1


cdef inline uint64_t load(const char* source, size_t size) noexcept:
    cdef uint64_t word = 0
    cdef uint32_t half = 0
    if size == 8:
        memcpy(&word, source, 8)
        return word
    memcpy(&half, source, 4)
    return half


cdef inline uint64_t scramble(uint64_t word) noexcept:
    word = (word ^ (word >> 32)) * 0x9E3779B97F4A7C15ULL
    return word ^ (word >> 29)


cdef inline Key key_of(const char* spelling, size_t length) noexcept:
    cdef const unsigned char* few = <const unsigned char*>spelling
    cdef uint64_t code = length
    cdef size_t at = 0
    if length < 4:
        return Key(few[0] | few[length // 2] << 8 | few[length - 1] << 16 if length else 0, 0, length)
    if length <= SHORT:
        return Key(load(spelling, 8 if length >= 8 else 4), load(spelling + length - 4, 4), length)
    while at + 8 < length:
        code = scramble(code + load(spelling + at, 8))
        at += 8
    return Key(code + load(spelling + length - 8, 8), 0, SHORT + 1)


cdef inline size_t home_of(Names names, Key key) noexcept:
    return (scramble(scramble(key.head) + key.tail) >> 32) & (names.slots.size() - 1)


cdef inline void prefetch(Names names, Key key) noexcept:
    """Start to fetch the memory that `intern_key` will need."""
    dbd_prefetch(&names.slots[home_of(names, key)])


cdef inline int intern_bytes(Names names, const char* spelling, size_t length) except -1:
    return names.intern_key(key_of(spelling, length), spelling, length)


cdef inline bint read_integer(Names names, int constant, int64_t* value) noexcept:
    """Whether the constant is an integer of at most 18 digits."""
    cdef const char* at = names.text.data() + names.starts[constant]
    cdef const char* end = names.text.data() + names.starts[constant + 1]
    cdef bint is_negative = at[0] == c'-'
    at += is_negative
    if end - at > 18:
        return False
    value[0] = 0
    while at < end and c'0' <= at[0] <= c'9':
        value[0] = 10 * value[0] + (at[0] - c'0')
        at += 1
    value[0] = -value[0] if is_negative else value[0]
    return at == end


@cython.cdivision(True)
cdef inline char* write_integer(int64_t value, char* end) noexcept:
    """Write backwards from `end`, at most 20 bytes, and return the start."""
    cdef uint64_t rest = -<uint64_t>value if value < 0 else <uint64_t>value
    while True:
        end -= 1
        end[0] = c'0' + rest % 10
        rest //= 10
        if not rest:
            break
    if value < 0:
        end -= 1
        end[0] = c'-'
    return end
