# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Grounding a column at a time: each call makes one literal or one sum for every row of a relation."""

cimport cython
from libc.stdint cimport int64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from dbd.datalog._join cimport Numbers, Value
from dbd.datalog._relation cimport Relation
from dbd.engines.grounding.clauses._clauses cimport Clauses, Formula, Lists

from array import array


cdef extern from "dbd/engines/grounding/kernel/exports.h" namespace "dbd":
    cdef enum:
        TRUTH

    cdef cppclass Ratio:
        int64_t top, bottom
        Ratio times(Ratio) except +

    cdef cppclass Summand:
        int row, integer, under, over
        Ratio coefficient

    cdef cppclass Expressions "dbd::Sums":
        size_t rows
        vector[Summand] summands
        void add(Expressions&, size_t, const int*, const int*, vector[Ratio]&) except +

    cdef cppclass Constraint:
        int64_t limit

    cdef cppclass Multiple:
        pass

    cdef cppclass Ground "dbd::System":
        vector[Constraint] constraints
        vector[Multiple] multiples
        vector[int] domain_of
        vector[vector[int64_t]] domains
        void start(Formula*) except +
        vector[int] gates(Lists&, bint, bint) except +
        vector[int] compare(Expressions&, int, bint) except +
        void minimise(Expressions&) except +
        void limit_objective(int64_t) except +

    cdef struct Defined:
        int first, count
        size_t start "from"
        size_t to

    cdef cppclass Ranges:
        vector[int64_t] lows, highs
        Ranges(Ground&, vector[Defined]&) except +

    cdef cppclass CpText:
        string text
        CpText(Ground&, vector[int64_t]&, vector[int64_t]&) except +

    bint as_clauses(Ground&, vector[int64_t]&, vector[int64_t]&, Formula&, int64_t, int64_t) except +

cdef extern from *:
    """
    static dbd::Lists by_owner(size_t count, const std::vector<int>& owners, const std::vector<int>& items) {
        return dbd::grouped(count, [&](auto put) { for (size_t i = 0; i < items.size(); ++i) put(owners[i], items[i]); });
    }
    """
    Lists by_owner(size_t, vector[int]&, vector[int]&) except +


@cython.final
cdef class Column:
    cdef vector[int] cells

    def __len__(self):
        return self.cells.size()

    def at(self, Column places not None):
        cdef Column result = Column()
        cdef int place
        for place in places.cells:
            result.cells.push_back(self.cells.at(place))
        return result

    def as_literals(self, int first, int sign):
        cdef Column result = Column()
        cdef int place
        for place in self.cells:
            result.cells.push_back(sign * (-TRUTH if place < 0 else first + place if first else TRUTH))
        return result

    def negated(self):
        cdef Column result = Column()
        cdef int literal
        for literal in self.cells:
            result.cells.push_back(-literal)
        return result


def positions(Relation rows not None, vector[int] slots, Relation target not None):
    cdef Column result = Column()
    cdef vector[int] key = slots
    cdef int row
    cdef size_t i
    target.table.keep_numbers()
    for row in range(rows.table.size):
        for i in range(slots.size()):
            key[i] = rows.table.row(row)[slots[i]] if slots[i] >= 0 else -slots[i] - 1
        result.cells.push_back(target.table.find(key.data()))
    return result


def true_rows(Relation atoms not None, int first, const unsigned char[::1] values):
    cdef vector[int] cells
    cdef int row, i, count = 0
    for row in range(min(atoms.table.size, values.shape[0] - first)):
        count += values[first + row] != 0
        for i in range(atoms.table.arity if values[first + row] else 0):
            cells.push_back(atoms.table.row(row)[i])
    return array("i", (<char*>cells.data())[:cells.size() * sizeof(int)] if cells.size() else b""), count > 0


@cython.final
cdef class Sums:
    cdef Expressions sums

    def __init__(self, size_t rows):
        self.sums.rows = rows

    cdef int put(self, int row, int integer, int under, int over, int64_t top) except -1:
        cdef Summand summand
        summand.row, summand.integer, summand.under, summand.over = row, integer, under, over
        summand.coefficient.top = top
        self.sums.summands.push_back(summand)
        return 0

    def add_ones(self):
        cdef size_t row
        for row in range(self.sums.rows):
            self.put(row, 0, TRUTH, TRUTH, 1)
        return self

    def add_elements(self, Relation rows not None, int slot):
        cdef int row
        for row in range(rows.table.size):
            self.put(row, 0, TRUTH, TRUTH, rows.table.row(row)[slot] if slot >= 0 else -slot - 1)
        return self

    def add_integers(self, Column places not None, int first):
        cdef size_t row
        for row in range(places.cells.size()):
            self.put(row, first + places.cells[row], 0, 0, 1)
        return self

    def add_truths(self, Column under not None, Column over not None):
        cdef size_t row
        for row in range(under.cells.size()):
            self.put(row, 0, under.cells[row], over.cells.at(row), 1)
        return self

    def add_multiple(self, Sums other not None, factor, Numbers numbers, Relation rows, vector[int] slots):
        cdef vector[Ratio] factors
        cdef Ratio own, cell
        cdef Value value
        cdef int row, slot
        own.top, own.bottom = factor.numerator, factor.denominator
        factors.assign(max(1, rows.table.size if slots.size() else 1), own)
        for slot in slots:
            for row in range(rows.table.size):
                value = numbers.values.of(rows.table.row(row)[slot])
                if value.bottom < 0:
                    raise OverflowError
                cell.top, cell.bottom = value.top, value.bottom
                factors[row] = factors[row].times(cell)
        self.sums.add(other.sums, self.sums.rows, NULL, NULL, factors)

    def totals(self, Column owners not None, size_t count):
        cdef Sums result = Sums(count)
        result.sums.add(self.sums, owners.cells.size(), NULL, owners.cells.data(), vector[Ratio](1))
        return result

    def at(self, Column places not None):
        cdef Sums result = Sums(places.cells.size())
        result.sums.add(self.sums, places.cells.size(), places.cells.data(), NULL, vector[Ratio](1))
        return result


@cython.final
cdef class System:
    cdef readonly Clauses clauses
    cdef Ground ground
    cdef vector[Defined] definitions

    def __init__(self):
        self.clauses = Clauses()
        self.ground.start(&self.clauses.formula)

    @property
    def constraint_count(self):
        return self.ground.constraints.size()

    @property
    def integer_count(self):
        return self.ground.domain_of.size() - 1

    @property
    def size(self):
        return self.clauses.formula.clauses.items.size() + self.ground.multiples.size()

    @property
    def magnitude(self):
        cdef double total = 0
        cdef size_t number
        for number in range(self.ground.constraints.size()):
            total += abs(<double>self.ground.constraints[number].limit)
        return total

    def new_variables(self, int count):
        self.clauses.formula.variable_count += count
        return self.clauses.formula.variable_count - count + 1

    def new_integers(self, int count, vector[int64_t] domain):
        if domain.size():
            self.ground.domains.push_back(domain)
        self.ground.domain_of.resize(self.ground.domain_of.size() + count, self.ground.domains.size() if domain.size() else 0)
        return self.ground.domain_of.size() - count

    def join(self, list columns, size_t count, Column owners, bint is_and, bint is_asserted):
        cdef vector[int] literals, rows
        cdef Column column, result = Column()
        cdef size_t row
        for column in columns:
            for row in range(column.cells.size()):
                literals.push_back(column.cells[row])
                rows.push_back(row if owners is None else owners.cells[row])
        result.cells = self.ground.gates(by_owner(count, rows, literals), is_and, is_asserted)
        return result

    def compare(self, Sums sums not None, int relation, bint is_asserted):
        cdef Column result = Column()
        result.cells = self.ground.compare(sums.sums, relation, is_asserted)
        return result

    def mark_defined(self, int first, int count, size_t start):
        self.definitions.push_back(Defined(first, count, start, self.ground.constraints.size()))

    def minimise(self, Sums sums not None):
        self.ground.minimise(sums.sums)

    def limit_objective(self, int64_t most):
        self.ground.limit_objective(most)

    def ranges(self):
        cdef Ranges* found = new Ranges(self.ground, self.definitions)
        try:
            return found.lows, found.highs
        finally:
            del found

    def as_clauses(self, vector[int64_t] lows, vector[int64_t] highs, int64_t counter_room, int64_t ladder_room):
        cdef Clauses clauses = Clauses()
        return clauses if as_clauses(self.ground, lows, highs, clauses.formula, counter_room, ladder_room) else None

    def cp_text(self, vector[int64_t] lows, vector[int64_t] highs):
        cdef CpText* made = new CpText(self.ground, lows, highs)
        try:
            return made.text.decode()
        finally:
            del made
