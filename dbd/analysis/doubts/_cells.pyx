# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""Sets of cells, and the cells that look like another: the same but for case, zeros, blanks or a date's spelling."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from dbd.logic._names cimport Names, scramble

cdef enum:
    OUTLINES = 1 << 16
    LONGEST = 60  # bytes of a cell that may be misspelt


@cython.final
cdef class Cells:
    cdef Names names
    cdef vector[uint64_t] bits
    cdef size_t count
    cdef vector[uint64_t] looks  # open addressing: half a hash, and 1 + the constant

    def __init__(self, Names names not None):
        self.names = names

    def add(self, const int[::1] rows, size_t start=0, size_t step=1):
        cdef size_t at = start
        cdef uint64_t* word
        self.bits.resize(self.names.starts.size() // 64 + 1)
        if 4 * (self.count + rows.shape[0] // step) > 3 * self.looks.size():
            self.looks.clear()
        while at < <size_t>rows.shape[0]:
            word = &self.bits[rows[at] >> 6]
            if not self.looks.empty():
                self.enter(rows[at])
            self.count += not word[0] >> (rows[at] & 63) & 1
            word[0] |= <uint64_t>1 << (rows[at] & 63)
            at += step
        return self

    def __len__(self):
        return self.count

    def __contains__(self, size_t constant):
        return self.has(constant)

    cdef inline bint has(self, size_t constant) noexcept:
        return constant >> 6 < self.bits.size() and self.bits[constant >> 6] >> (constant & 63) & 1

    def shared(self, Cells other not None):
        cdef size_t at, count = 0
        cdef uint64_t word
        for at in range(min(self.bits.size(), other.bits.size())):
            word = self.bits[at] & other.bits[at]
            while word:
                word &= word - 1
                count += 1
        return count

    cdef int index(self) except -1:
        cdef size_t size = 8, constant
        while size < 2 * self.count:
            size *= 2
        self.looks.resize(size)
        for constant in range(64 * self.bits.size()):
            if self.has(constant):
                self.enter(constant)
        return 0

    cdef int enter(self, size_t constant) except -1:
        cdef string look
        cdef uint64_t code = look_of(self.names, constant, look)
        cdef size_t at = code & (self.looks.size() - 1)
        while self.looks[at] and self.looks[at] >> 32 != code >> 32:
            at = (at + 1) & (self.looks.size() - 1)
        self.looks[at] = self.looks[at] or code >> 32 << 32 | constant + 1
        return 0

    cdef int find(self, uint64_t code, string& look) except -2:
        cdef string own
        if self.looks.empty():
            self.index()
        cdef size_t at = code & (self.looks.size() - 1)
        while self.looks[at] and self.looks[at] >> 32 != code >> 32:
            at = (at + 1) & (self.looks.size() - 1)
        cdef int constant = <int>(self.looks[at] & 0xFFFFFFFFU) - 1
        return constant if constant >= 0 and look_of(self.names, constant, own) == code and own == look else -1

    def like(self, str spelling):
        cdef bytes text = spelling.encode()
        cdef string look
        cdef int constant = self.find(look_at(text, len(text), look), look)
        return None if constant < 0 else constant

    def narrowed(self, list spellings):
        cdef Cells found = Cells(self.names)
        cdef vector[bint] wanted
        cdef size_t constant, start
        cdef bytes text
        cdef int code
        wanted.resize(OUTLINES)
        for spelling in spellings:
            text = spelling.encode() if spelling.isascii() else folded_text(spelling)
            wanted[max(0, outline(text, len(text)))] = True
        found.bits.resize(self.bits.size())
        for constant in range(64 * self.bits.size() if spellings else 0):
            if self.has(constant):
                start = self.names.starts[constant]
                code = outline(self.names.text.data() + start, self.names.starts[constant + 1] - start)
                if code < 0 or wanted[code]:
                    found.bits[constant >> 6] |= <uint64_t>1 << (constant & 63)
                    found.count += 1
        return found

    def outside(self, Cells other not None, size_t step):
        cdef size_t constant, seen = 0
        found = []
        for constant in range(64 * self.bits.size()):
            if self.has(constant) and not other.has(constant):
                if seen % step == 0:
                    found.append(constant)
                seen += 1
        return found

    def nearest(self, str spelling):
        cdef bytes text = spelling.encode()
        cdef string wanted, look
        cdef size_t constant, size
        look_at(text, len(text), wanted)
        cdef int best = -1, own, fewest = 1 + (wanted.size() > 2) + (wanted.size() > 7)
        for constant in range(64 * self.bits.size() if wanted.size() < LONGEST else 0):
            size = self.names.starts[constant + 1] - self.names.starts[constant] if self.has(constant) else 0
            if size and size < wanted.size() + 8 and size + 3 > wanted.size():
                look_of(self.names, constant, look)
                own = slips(wanted, look, fewest)
                if own < fewest:
                    best, fewest = constant, own
        return None if best < 0 else best


cdef int slips(string& a, string& b, int most) noexcept:
    """Letters that are missing, added, wrong or swapped; `most` if there are as many or more."""
    cdef int[3][LONGEST + 10] rows
    cdef size_t i, j
    cdef int least
    if a.size() >= b.size() + most or b.size() >= a.size() + most:
        return most
    for i in range(a.size() + 1):
        least = most
        for j in range(b.size() + 1):
            rows[i % 3][j] = i + j
            if i and j:
                rows[i % 3][j] = min(rows[(i - 1) % 3][j - 1] + (a[i - 1] != b[j - 1]), rows[(i - 1) % 3][j] + 1, rows[i % 3][j - 1] + 1)
            if i > 1 and j > 1 and a[i - 1] == b[j - 2] and a[i - 2] == b[j - 1]:
                rows[i % 3][j] = min(rows[i % 3][j], rows[(i - 2) % 3][j - 2] + 1)
            least = min(least, rows[i % 3][j])
        if least >= most:
            return most
    return min(most, rows[a.size() % 3][b.size()])


cdef inline uint64_t look_of(Names names, size_t constant, string& look) except? 0:
    return look_at(names.text.data() + names.starts[constant], names.starts[constant + 1] - names.starts[constant], look)


cdef bytes folded_text(str text):
    from unicodedata import normalize

    return normalize("NFKC", text).casefold().replace("\u200b", "").encode()


cdef inline int outline(const char* text, size_t length) noexcept:
    """A hash that is quicker than a look, and the same for cells that look alike; -1 unless the text is ASCII."""
    cdef uint64_t in_order = 0, in_any_order = 0
    cdef size_t at, marks = 0
    cdef unsigned char byte, seen = 0
    for at in range(length):
        byte = text[at]
        seen |= byte
        marks += c'-' <= byte <= c'/'
        if byte > c'0' and byte != c':':
            in_order = 37 * in_order + (byte | 32)
            in_any_order += (byte | 32 != c't') * (byte | 32) * (byte | 32) * (byte | 32)
    return -1 if seen & 0x80 else scramble(in_any_order if marks > 1 else in_order) % OUTLINES


cdef inline bint is_digit(char byte) noexcept:
    return c'0' <= byte <= c'9'


cdef uint64_t look_at(const char* text, size_t length, string& look) except? 0:
    """Set `look` to the spelling without quotes, case, blanks and idle zeros, and return its hash."""
    cdef size_t at
    cdef bint may_be_date = 10 <= length <= 30
    cdef uint64_t code = 0
    cdef bytes folded
    if length > 1 and (text[0] == c'"' or text[0] == c"'"):
        text, length = text + 1, length - 2
    for at in range(length):
        if text[at] & 0x80:
            folded = folded_text(text[:length].decode())
            text, length = folded, len(folded)
            break
    look.clear()
    if not (may_be_date and date_look(text, length, look)):
        at = length
        while at and text[at - 1] == c'0':
            at -= 1
        if 1 < at < length and text[at - 1] == c'.' and is_digit(text[at - 2]):
            length = at - 1
        for at in range(length):
            if text[at] == c'0' and at + 1 < length and is_digit(text[at + 1]):
                if look.empty() or not (is_digit(look.back()) or look.back() == c'.'):
                    continue
            if text[at] != c' ':
                look.push_back(text[at] | 32 if c'A' <= text[at] <= c'Z' else text[at])
    for at in range(look.size()):
        code = code * 0x100000001B3ULL + <unsigned char>look[at] + 1
    return scramble(scramble(code))


cdef bint date_look(const char* text, size_t length, string& look) except -1:
    """Three numbers, of which the first or the last is a year, perhaps at midnight. Day and month may be swapped."""
    cdef int[3] numbers = [0, 0, 0]
    cdef size_t at = 0, part, start
    for part in range(3):
        start = at
        while at < length and is_digit(text[at]) and at < start + 4:
            numbers[part] = 10 * numbers[part] + text[at] - c'0'
            at += 1
        if at == start or (part < 2 and (at == length or text[at] not in b"-/.")):
            return False
        at += part < 2
    for at in range(at, length):
        if text[at] not in b"T 0:":
            return False
    if numbers[2] > 31:
        numbers[0], numbers[2] = numbers[2], numbers[0]
    if numbers[0] < 1000 or max(numbers[1], numbers[2]) > 31:
        return False
    for part in (0, numbers[0] // 100, numbers[0] % 100, min(numbers[1], numbers[2]), max(numbers[1], numbers[2])):
        look.push_back(part)
    return True


def occurrences(const int[::1] rows, int cell):
    cdef Py_ssize_t at, count = 0
    for at in range(rows.shape[0]):
        count += rows[at] == cell
    return count
