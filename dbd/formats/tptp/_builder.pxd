from libcpp.vector cimport vector

from dbd.formats.tptp._parser cimport Parser


# An operand is an object, or else `bindings` equations `Variable = constant` that are still code.
cdef struct Operand:
    int bindings
    unsigned int place  # of the first equation in the code; for an object, its depth


cdef class Builder:
    cdef Parser parser
    cdef vector[Operand] operands
    cdef list objects         # those operands that are objects
    cdef vector[int] columns  # for each variable its column in the table at hand

    cdef object build(self, Parser parser)
