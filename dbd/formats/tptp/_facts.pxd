from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from dbd.formats.tptp._parser cimport Parser


cdef enum Shape:
    POSITIVE  # p(a,b)
    NEGATIVE  # ~p(a,b)
    UNEQUAL   # a != b
    VALUE     # f(a) = b
    SHAPES

cdef struct Batch:
    Shape shape
    int symbol
    vector[int] rows
    vector[int64_t] positions  # of the statement that asserts each row


cdef class FactCollector:
    cdef Parser parser
    cdef vector[Batch] batches
    cdef vector[int] batch_of  # by symbol and shape, or -1
    cdef int latest            # the batch of the last fact

    cdef bint collect(self, size_t position) except -1
    cdef list take_batches(self)
