from libcpp.string cimport string
from libcpp.vector cimport vector

from dbd.formats.tptp._facts cimport FactCollector
from dbd.formats.tptp._lexer cimport Lexer
from dbd.logic._names cimport Key


cdef struct Spelling:
    Key key
    const char* start
    size_t length


cdef class AlikeFacts:
    cdef FactCollector collector
    cdef vector[string] pieces    # of the model fact: the text around its name and its constants
    cdef vector[Spelling] waiting
    cdef size_t rest, misses

    cdef int follow(self, Lexer lexer, size_t offset) except -1
    cdef bint learn(self, Lexer lexer, size_t offset, size_t width) except -1
    cdef size_t match(self, Lexer lexer, size_t at) except? 0
    cdef int settle(self) except -1
