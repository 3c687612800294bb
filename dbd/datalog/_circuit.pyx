# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Gates that are true just if one of their inputs is, evaluated in the order in which their values become known."""

from libcpp.vector cimport vector

from dbd.datalog._relation cimport Relation, Table

cdef enum:
    UNKNOWN, FALSE, TRUE

ctypedef struct Wire:
    int reader, next
    char wanted


cdef class Circuit:
    cdef dict offsets
    cdef vector[Wire] wires
    cdef vector[int] first_wire, waiting, known
    cdef vector[char] values

    def __init__(self):
        self.offsets = {}

    cdef int offset(self, Relation gates) except -1:
        if gates not in self.offsets:
            gates.table.keep_numbers()
            self.offsets[gates] = self.values.size()
            self.values.resize(self.values.size() + gates.table.size)
            self.waiting.resize(self.values.size())
            self.first_wire.resize(self.values.size(), -1)
        return self.offsets[gates]

    cdef int settle(self, int gate, char value) except -1:
        if self.values[gate] == UNKNOWN:
            self.values[gate] = value
            self.known.push_back(gate)
        return 0

    def connect(self, Relation rows not None, Relation gates not None, Relation inputs, bint positive):
        cdef int start = self.offset(gates), other = 0 if inputs is None else self.offset(inputs), i, gate, source
        for i in range(rows.table.size):
            gate = start + position(gates.table, rows.table.row(i))
            if inputs is None:
                self.settle(gate, TRUE)
                continue
            source = other + position(inputs.table, rows.table.row(i) + gates.table.arity)
            self.wires.push_back(Wire(gate, self.first_wire[source], TRUE if positive else FALSE))
            self.first_wire[source] = self.wires.size() - 1
            self.waiting[gate] += 1

    def evaluate(self):
        cdef size_t at = 0
        cdef int gate, number
        cdef Wire wire
        for gate in range(<int>self.values.size()):
            if not self.waiting[gate]:
                self.settle(gate, FALSE)
        while at < self.known.size():
            gate = self.known[at]
            at += 1
            number = self.first_wire[gate]
            while number >= 0:
                wire = self.wires[number]
                number = wire.next
                self.waiting[wire.reader] -= 1
                if wire.wanted == self.values[gate]:
                    self.settle(wire.reader, TRUE)
                elif not self.waiting[wire.reader]:
                    self.settle(wire.reader, FALSE)
        return self.known.size() == self.values.size()

    def rows_with(self, Relation gates not None, bint value):
        cdef int start = self.offset(gates), i
        cdef Relation found = Relation(gates.table.arity, bag=True)
        for i in range(gates.table.size):
            if (self.values[start + i] == TRUE) == value:
                found.table.add(gates.table.row(i))
        return found.rows()


cdef int position(Table* table, const int* row) except -1:
    cdef int found = table.find(row)
    if found < 0:
        raise KeyError("a wire ends at no gate")
    return found
