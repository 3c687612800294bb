# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Ground clauses in one flat array, made from the rows of joins."""

from array import array

cimport cython
from cpython.ref cimport PyObject
from libc.stdlib cimport abs
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Index, Relation


@cython.final
cdef class Atoms:
    cdef readonly Relation relation
    cdef public int certain
    cdef vector[int] variables

    def __init__(self, int arity):
        self.relation = Relation(arity, numbered=True)

    def variable_at(self, int position):
        return self.variables[position] if 0 <= position < <int>self.variables.size() else 0

    def collect_true(self, const unsigned char[::1] values, Relation into):
        cdef int row
        into.clear()
        for row in range(self.relation.size):
            if row < self.certain or (row < <int>self.variables.size() and values[self.variables[row]]):
                into.add(self.relation.cells.data() + <size_t>row * self.relation.arity)


cdef struct Pattern:
    int sign
    PyObject* atoms
    size_t slots   # where its arguments start in the list of slots


@cython.final
cdef class Clauses:
    cdef readonly int variable_count
    cdef vector[int] literals
    cdef vector[size_t] starts     # one more than there are clauses
    cdef vector[int] rows
    cdef vector[int] scratch
    cdef Relation binaries

    def __init__(self):
        self.starts.push_back(0)
        self.binaries = Relation(2, numbered=True)

    def __len__(self):
        return self.rows.size()

    def new_variable(self):
        self.variable_count += 1
        return self.variable_count

    def add(self, literals):
        for literal in literals:
            self.literals.push_back(literal)
        self.close(-1)

    def clause(self, size_t number):
        if number >= self.rows.size():
            raise IndexError(number)
        return [self.literals[i] for i in range(self.starts[number], self.starts[number + 1])]

    def row_of(self, size_t number):
        return self.rows.at(number)

    cdef int close(self, int row) except -1:
        """End the clause that is being written. A symmetric rule makes each binary clause twice: keep one."""
        cdef int[2] pair
        cdef size_t start = self.starts.back()
        if self.literals.size() == start + 2:
            pair[0] = min(self.literals[start], self.literals[start + 1])
            pair[1] = max(self.literals[start], self.literals[start + 1])
            if not self.binaries.add(pair):
                self.literals.resize(start)
                return 0
        self.starts.push_back(self.literals.size())
        self.rows.push_back(row)
        return 0

    cdef int write(self, Pattern* pattern, const int* slots, const int* row, bint may_repeat) except -1:
        """Append the literal; 1 if that makes the clause true."""
        cdef int i, position, literal, arity = (<Atoms>pattern.atoms).relation.arity
        cdef size_t at
        cdef vector[int]* variables = &(<Atoms>pattern.atoms).variables
        slots += pattern.slots
        for i in range(arity):
            self.scratch[i] = row[slots[i]] if slots[i] >= 0 else -slots[i] - 1
        position = (<Atoms>pattern.atoms).relation.number(self.scratch.data())
        if position < (<Atoms>pattern.atoms).certain:
            return pattern.sign > 0
        if position >= <int>variables.size():
            variables.resize((<Atoms>pattern.atoms).relation.size)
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
        cdef Index index
        cdef const int* cells
        cdef int row, option, is_true, i, fixed = len(literals) - (options is not None)
        for positive, atoms, arguments in literals:
            patterns.push_back(Pattern(1 if positive else -1, <PyObject*>atoms, slots.size()))
            for argument in arguments:
                slots.push_back(argument)
        self.scratch.resize(slots.size() + 1)
        if options is not None:
            index = options.index(tuple(range(instances.arity)))
            index.extend(options)
        for row in range(instances.size):
            cells = instances.cells.data() + <size_t>row * instances.arity
            is_true = False
            for i in range(fixed):
                is_true = is_true or self.write(&patterns[i], slots.data(), cells, True)
            option = -1 if options is None else index.group(cells).newest - 1
            while option >= 0 and not is_true:
                cells = options.cells.data() + <size_t>option * options.arity
                is_true = self.write(&patterns[fixed], slots.data(), cells, False)
                option = index.older[option]
            if is_true:
                self.literals.resize(self.starts.back())
            else:
                self.close(row)

    def feed(self, add, solver, size_t start, size_t end):
        cdef size_t number, i
        for number in range(start, min(end, self.rows.size())):
            add(solver, [self.literals[i] for i in range(self.starts[number], self.starts[number + 1])])

    def widest(self):
        cdef size_t number, best = 0, width = 0
        for number in range(self.rows.size()):
            if self.starts[number + 1] - self.starts[number] > width:
                best, width = number, self.starts[number + 1] - self.starts[number]
        return best, width

    def components(self, size_t without):
        cdef vector[int] parent
        cdef size_t number, i
        cdef int variable
        for variable in range(self.variable_count + 1):
            parent.push_back(variable)
        for number in range(self.rows.size()):
            if number != without:
                for i in range(self.starts[number] + 1, self.starts[number + 1]):
                    variable = root(parent, abs(self.literals[i - 1]))
                    parent[root(parent, abs(self.literals[i]))] = variable
        for variable in range(self.variable_count + 1):
            parent[variable] = root(parent, variable)
        return array("i", (<char*>parent.data())[:parent.size() * sizeof(int)])

    def divided(self, const int[::1] components, size_t without, int least):
        cdef vector[int] size, part_of, renamed
        cdef vector[vector[int]] originals
        cdef int variable, filled = least, literal
        cdef size_t number, i
        cdef Clauses part
        parts = []
        size.resize(self.variable_count + 1)
        part_of.resize(self.variable_count + 1)
        renamed.resize(self.variable_count + 1)
        for variable in range(1, self.variable_count + 1):
            size[components[variable]] += 1
        for variable in range(1, self.variable_count + 1):
            if size[variable]:
                if filled >= least:
                    parts.append((Clauses(), []))
                    filled = 0
                filled += size[variable]
                part_of[variable] = len(parts) - 1
        originals.resize(len(parts))
        for variable in range(1, self.variable_count + 1):
            part = parts[part_of[components[variable]]][0]
            part.variable_count += 1
            renamed[variable] = part.variable_count
            originals[part_of[components[variable]]].push_back(variable)
        for number in range(self.rows.size()):
            part = parts[0][0]
            for i in range(self.starts[number], self.starts[number + 1]):
                literal = self.literals[i]
                entry = parts[part_of[components[abs(literal)]]]
                literal = renamed[literal] if literal > 0 else -renamed[-literal]
                if number == without:
                    entry[1].append(literal)
                else:
                    part = entry[0]
                    part.literals.push_back(literal)
            if number != without:
                part.starts.push_back(part.literals.size())
                part.rows.push_back(-1)
        return [
            (*parts[i], array("i", (<char*>originals[i].data())[:originals[i].size() * sizeof(int)]))
            for i in range(originals.size())
        ]


cdef inline int root(vector[int]& parent, int variable) noexcept:
    while parent[variable] != variable:
        parent[variable] = parent[parent[variable]]
        variable = parent[variable]
    return variable
