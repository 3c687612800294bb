# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""From the postfix code of ground unit axioms to rows of integers."""

cimport cython

from dbd.formats.tptp._lexer cimport tick
from dbd.formats.tptp._parser cimport *

from array import array

from dbd.logic.formulas import Atom, Not, equation
from dbd.logic.terms import Application, numbered_variables


cdef struct Unit:
    Shape shape
    int symbol
    size_t arguments, arity  # where the run of constants starts in the code, and its length
    size_t value             # where the function's value stands
    size_t end


@cython.final
cdef class FactCollector:
    def __cinit__(self, Parser parser not None):
        self.parser = parser

    cdef bint collect(self, size_t position) except -1:
        """Take the parser's latest formula if it is a fact or a conjunction of nothing but facts."""
        cdef Unit unit
        cdef size_t size = self.parser.code.size(), at = 0, count = 0
        cdef Instruction root = self.parser.code.back()
        if operation_of(root) != AND:
            if not match_unit(self.parser, 0, &unit) or unit.end != size:
                return False
            add(self, &unit, position)
            return True
        while match_unit(self.parser, at, &unit):
            at = unit.end
            count += 1
        if at != size - 1 or count != <size_t>value_of(root) or not count:
            return False
        at = 0
        while match_unit(self.parser, at, &unit):
            tick(self.parser.lexer)
            add(self, &unit, position)
            at = unit.end
        return True

    cdef list take_batches(self):
        cdef list batches = []
        cdef Batch* batch
        cdef size_t number
        for number in range(self.batches.size()):
            batch = &self.batches[number]
            width = batch.rows.size() // batch.positions.size()
            symbol = None if batch.shape == UNEQUAL else self.parser.symbols[batch.symbol]
            rows = copy_to_array("i", batch.rows.data(), batch.rows.size() * sizeof(int))
            vector[int]().swap(batch.rows)
            positions = copy_to_array("q", batch.positions.data(), batch.positions.size() * sizeof(int64_t))
            vector[int64_t]().swap(batch.positions)
            batches.append((pattern_of(batch.shape, symbol, numbered_variables(width)), width, rows, positions))
        self.batches.clear()
        self.batch_of.clear()
        return batches


cdef extern from "Python.h":
    object PyMemoryView_FromMemory(char* memory, Py_ssize_t size, int flags)
    int PyBUF_READ


cdef object copy_to_array(str typecode, void* memory, size_t size):
    copy = array(typecode)
    copy.frombytes(PyMemoryView_FromMemory(<char*>memory, size, PyBUF_READ))
    return copy


cdef object pattern_of(Shape shape, symbol, tuple variables):
    if shape == UNEQUAL:
        return Not(equation(*variables))
    if shape == VALUE:
        return equation(Application(symbol, variables[:symbol.arity]), variables[symbol.arity])
    return Atom(symbol, variables) if shape == POSITIVE else Not(Atom(symbol, variables))


cdef inline Operation operation_at(Parser parser, size_t at) noexcept:
    """Past the end stands an operation that no fact contains."""
    return operation_of(parser.code[at]) if at < parser.code.size() else FORALL


cdef inline bint match_unit(Parser parser, size_t start, Unit* unit) noexcept:
    """Whether a fact's code begins at `start`."""
    cdef size_t at = start
    while operation_at(parser, at) == CONSTANT:
        at += 1
    cdef size_t constants = at - start
    cdef Operation operation = operation_at(parser, at)
    cdef bint is_negated = operation_at(parser, at + 1) == NOT
    unit.arguments = start
    unit.end = at + 1 + is_negated
    if operation == EQUATION:
        unit.shape, unit.symbol, unit.arity = UNEQUAL, 0, 2
        return constants == 2 and is_negated
    if not constants or (operation != ATOM and operation != APPLY):
        return False
    unit.symbol = value_of(parser.code[at])
    unit.arity = parser.symbol_entries[unit.symbol].arity
    if operation == ATOM:
        unit.shape = NEGATIVE if is_negated else POSITIVE
        return constants == unit.arity
    unit.shape = VALUE
    if constants == unit.arity + 1:
        unit.value, unit.arguments, unit.end = start, start + 1, at + 2
    elif constants == unit.arity and operation_at(parser, at + 1) == CONSTANT:
        unit.value, unit.end = at + 1, at + 3
    else:
        return False
    return operation_at(parser, unit.end - 1) == EQUATION


cdef inline int add(FactCollector collector, Unit* unit, size_t position) except -1:
    cdef size_t key = <size_t>unit.symbol * SHAPES + unit.shape, at
    if key >= collector.batch_of.size():
        collector.batch_of.resize(key + 1, -1)
    if collector.batch_of[key] < 0:
        collector.batch_of[key] = collector.batches.size()
        collector.batches.resize(collector.batches.size() + 1)
        collector.batches.back().shape = unit.shape
        collector.batches.back().symbol = unit.symbol
    collector.latest = collector.batch_of[key]
    cdef Batch* batch = &collector.batches[collector.latest]
    for at in range(unit.arguments, unit.arguments + unit.arity):
        batch.rows.push_back(value_of(collector.parser.code[at]))
    if unit.shape == VALUE:
        batch.rows.push_back(value_of(collector.parser.code[unit.value]))
    batch.positions.push_back(position)
    return 0
