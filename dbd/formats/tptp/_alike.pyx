# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""Runs of facts that differ from the first only in their names and constants, read without the parser."""

cimport cython
from libc.string cimport memcmp

from dbd.formats.tptp._facts cimport VALUE, Batch
from dbd.formats.tptp._lexer cimport *
from dbd.logic._names cimport key_of, prefetch

cdef enum:
    NAMES_PER_BATCH = 32
    WORTHWHILE = 4  # facts in a run; after a shorter one, ever more facts go by before the next try
    MOST_MISSES = 8

cdef unsigned char[256] IS_ALPHANUMERIC, IS_PLAIN
for code in range(c' ', c'~' + 1):
    IS_ALPHANUMERIC[code] = chr(code).isalnum() or code == c'_'
    IS_PLAIN[code] = chr(code) not in '"\\'


@cython.final
cdef class AlikeFacts:
    def __cinit__(self, FactCollector collector not None):
        self.collector = collector
        self.rest = WORTHWHILE

    cdef int follow(self, Lexer lexer, size_t offset) except -1:
        """The statement at `offset` has just been collected. Collect those like it that come next."""
        if self.rest:
            self.rest -= 1
            return 0
        cdef Batch* batch = &self.collector.batches[self.collector.latest]
        cdef size_t count = 0, at, end
        if batch.shape != VALUE and self.learn(lexer, offset, batch.rows.size() // batch.positions.size()):
            while True:
                at = lexer.end
                while lexer.data[at] in b" \t\r\n":
                    at += 1
                end = self.match(lexer, at)
                if not end:
                    break
                batch.positions.push_back(lexer.base + at)
                lexer.end = end
                count += 1
                if self.waiting.size() >= NAMES_PER_BATCH:
                    self.settle()
                    lexer.patience -= 2 * NAMES_PER_BATCH
                    tick(lexer)
            self.settle()
        self.misses = min(self.misses + 1, MOST_MISSES) if count < WORTHWHILE else 0
        self.rest = (<size_t>1 << self.misses) - 1
        return 0

    cdef bint learn(self, Lexer lexer, size_t offset, size_t width) except -1:
        """Cut the statement into `pieces`; False unless it is one fact of plain constants."""
        cdef size_t end = lexer.end, start = offset, number = 0
        cdef bint is_plain = True, is_hole
        self.pieces.clear()
        lexer.end = offset
        while lexer.end < end:
            lexer.advance()
            number += 1
            is_hole = number == 3 or (number > 6 and lexer.token == DISTINCT_OBJECT)
            is_hole |= number > 6 and lexer.token == WORD and lexer.data[lexer.end] != c'('
            is_plain &= number != 6 or lexer.token == COMMA
            is_plain &= number == 3 or lexer.token not in (INTEGER, FRACTION, AMPERSAND)
            if is_hole:
                self.pieces.push_back(string(<const char*>lexer.data + start, lexer.start - start))
                start = lexer.end
        self.pieces.push_back(string(<const char*>lexer.data + start, end - start))
        return is_plain and self.pieces.size() == width + 2

    cdef size_t match(self, Lexer lexer, size_t at) except? 0:
        """Where such a fact ends, with its constants now `waiting`; or 0."""
        cdef const unsigned char* data = lexer.data
        cdef size_t before = self.waiting.size(), number, length, start
        cdef const char* text
        for number in range(self.pieces.size()):
            length = self.pieces[number].size()
            if lexer.size - at < length or memcmp(data + at, self.pieces[number].data(), length):
                break
            at = start = at + length
            if number + 1 == self.pieces.size():
                return at
            if c'a' <= data[at] <= c'z':
                while IS_ALPHANUMERIC[data[at]]:
                    at += 1
            elif data[at] == c'"' and number:
                at += 1
                while IS_PLAIN[data[at]]:
                    at += 1
                if data[at] != c'"':
                    break
                at += 1
            else:
                break
            if number:
                text = <const char*>data + start
                self.waiting.push_back(Spelling(key_of(text, at - start), text, at - start))
                prefetch(self.collector.parser.names, self.waiting.back().key)
        self.waiting.resize(before)
        return 0

    cdef int settle(self) except -1:
        cdef Batch* batch = &self.collector.batches[self.collector.latest]
        cdef Spelling name
        for name in self.waiting:
            batch.rows.push_back(self.collector.parser.names.intern_key(name.key, name.start, name.length))
        self.waiting.clear()
        return 0
