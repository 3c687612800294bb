# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Ground clauses in one flat array, made from the rows of joins."""

cimport cython
from cpython.ref cimport PyObject
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation


@cython.final
cdef class Atoms:
    def __init__(self, int arity):
        self.relation = Relation(arity)

    def variable_at(self, int position):
        return self.variables[position] if 0 <= position < <int>self.variables.size() else 0

    def collect_true(self, const unsigned char[::1] values, Relation into):
        cdef int row
        into.clear()
        for row in range(self.relation.table.size):
            if row < self.certain or (row < <int>self.variables.size() and values[self.variables[row]]):
                into.table.add(self.relation.table.row(row))


@cython.final
cdef class Clauses:
    def __init__(self):
        self.starts.push_back(0)
        self.binaries = Relation(2)

    def __len__(self):
        return self.rows.size()

    def new_variable(self):
        self.variable_count += 1
        return self.variable_count

    def add(self, literals):
        for literal in literals:
            self.literals.push_back(literal)
        self.close(-1, False)

    def clause(self, size_t number):
        if number >= self.rows.size():
            raise IndexError(number)
        return [self.literals[i] for i in range(self.starts[number], self.starts[number + 1])]

    def row_of(self, size_t number):
        return self.rows.at(number)

    cdef int close(self, int row, bint may_recur) except -1:
        """End the clause that is being written; 0 if it is dropped, as a binary clause that is there already."""
        cdef int[2] pair
        cdef size_t start = self.starts.back()
        if may_recur and self.literals.size() == start + 2:
            pair[0] = slot(min(self.literals[start], self.literals[start + 1]))
            pair[1] = slot(max(self.literals[start], self.literals[start + 1]))
            if not self.binaries.table.add(pair):
                self.literals.resize(start)
                return 0
        self.starts.push_back(self.literals.size())
        self.rows.push_back(row)
        return 1

    cdef int write(self, Pattern* pattern, const int* slots, const int* row, bint may_repeat) except -1:
        """Append the literal; 1 if that makes the clause true."""
        cdef int i, position, literal, arity = (<Atoms>pattern.atoms).relation.table.arity
        cdef size_t at
        cdef vector[int]* variables = &(<Atoms>pattern.atoms).variables
        slots += pattern.slots
        for i in range(arity):
            self.scratch[i] = row[slots[i]] if slots[i] >= 0 else -slots[i] - 1
        position = (<Atoms>pattern.atoms).relation.table.number(self.scratch.data())
        if position < (<Atoms>pattern.atoms).certain:
            return pattern.sign > 0
        if position >= <int>variables.size():
            variables.resize((<Atoms>pattern.atoms).relation.table.size)
        if not variables[0][position]:
            self.variable_count += 1
            variables[0][position] = self.variable_count
        literal = pattern.sign * variables[0][position]
        if may_repeat:
            for at in range(self.starts.back(), self.literals.size()):
                if abs(self.literals[at]) == abs(literal):
                    return self.literals[at] != literal
        self.literals.push_back(literal)
        return 0

    def add_instances(self, Relation instances, list literals, Relation options=None):
        cdef vector[Pattern] patterns
        cdef vector[int] slots
        cdef Index* index
        cdef Group group
        cdef size_t at
        cdef const int* cells
        cdef int row, is_true, i, fixed = len(literals) - (options is not None)
        cdef bint is_symmetric = len({literal[:2] for literal in literals}) < len(literals)
        for positive, atoms, arguments in literals:
            (<Atoms?>atoms).relation.table.keep_numbers()
            patterns.push_back(Pattern(1 if positive else -1, <PyObject*>atoms, slots.size()))
            for argument in arguments:
                slots.push_back(argument)
        self.scratch.resize(slots.size() + 1)
        if options is not None:
            index = options.index(tuple(range(instances.arity)))
            index.update()
        for row in range(instances.table.size):
            cells = instances.table.row(row)
            is_true = False
            for i in range(fixed):
                is_true = is_true or self.write(&patterns[i], slots.data(), cells, True)
            if options is not None:
                group = index.group(cells)
                for at in range(group.start, group.start + group.count):
                    cells = options.table.row(index.entry(at)[0])
                    is_true = is_true or self.write(&patterns[fixed], slots.data(), cells, False)
            if is_true:
                self.literals.resize(self.starts.back())
            elif self.close(row, is_symmetric) and options is not None:
                if self.starts[self.rows.size() - 1] < self.literals.size():
                    self.choices.push_back(self.rows.size() - 1)

    def feed(self, add, solver, size_t start, size_t end):
        cdef size_t number, i
        for number in range(start, min(end, self.rows.size())):
            add(solver, [self.literals[i] for i in range(self.starts[number], self.starts[number + 1])])
