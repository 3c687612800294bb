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

    cdef int variable_of(self, const int* row) noexcept:
        """The relation must be numbered."""
        cdef int position = self.relation.table.find(row)
        return self.variables[position] if 0 <= position < <int>self.variables.size() else 0

    def variable_at(self, int position):
        return self.variables[position] if 0 <= position < <int>self.variables.size() else 0

    def collect_true(self, const unsigned char[::1] values, Relation into):
        cdef int row, variable
        into.clear()
        for row in range(self.relation.table.size):
            variable = self.variables[row] if row < <int>self.variables.size() else 0
            if row < self.certain or (variable < values.shape[0] and values[variable]):
                into.table.add(self.relation.table.row(row))


@cython.final
cdef class Clauses:
    def __init__(self):
        self.binaries = Relation(2)

    def __len__(self):
        return self.formula.clauses.size()

    @property
    def variable_count(self):
        return self.formula.variable_count

    @property
    def size(self):
        return self.formula.clauses.items.size() + self.formula.groups.items.size() + self.formula.edges.size()

    @property
    def group_count(self):
        return self.formula.groups.size()

    @property
    def edge_count(self):
        return self.formula.edges.size()

    def new_variable(self):
        self.formula.variable_count += 1
        return self.formula.variable_count

    def add(self, literals):
        cdef vector[int] clause = literals
        self.formula.clauses.add(clause)

    def clause(self, size_t number):
        if number >= self.formula.clauses.size():
            raise IndexError(number)
        cdef Span clause = self.formula.clauses[number]
        return [clause[i] for i in range(clause.size())]

    def truncate(self, size_t count):
        self.formula.truncate(min(count, self.formula.clauses.size()))

    def forget(self):
        self.formula.forget()

    def widest(self):
        cdef size_t number, best = 0, width = 0
        for number in range(self.formula.clauses.size()):
            if self.formula.clauses[number].size() > width:
                best, width = number, self.formula.clauses[number].size()
        return best, width

    def row_of(self, size_t number):
        """That of the instance which made the clause, or -1."""
        return self.rows[number] if number < self.rows.size() else -1

    cdef bint is_repeat(self) except -1:
        """Whether the clause that is being written is a binary one that was written before."""
        cdef int[2] pair
        cdef Span clause = self.formula.clauses.open()
        if clause.size() != 2:
            return False
        pair[0], pair[1] = slot(min(clause[0], clause[1])), slot(max(clause[0], clause[1]))
        return not self.binaries.table.add(pair)

    cdef int variable(self, Atoms atoms, const int* slots, const int* row) except -1:
        """That of the atom whose arguments are these slots of the row; 0 if it is certain."""
        cdef int i, position, arity = atoms.relation.table.arity
        if <int>self.scratch.size() <= arity:
            self.scratch.resize(arity + 1)
        for i in range(arity):
            self.scratch[i] = row[slots[i]] if slots[i] >= 0 else -slots[i] - 1
        position = atoms.relation.table.number(self.scratch.data())
        if position < atoms.certain:
            return 0
        if position >= <int>atoms.variables.size():
            atoms.variables.resize(atoms.relation.table.size)
        if not atoms.variables[position]:
            self.formula.variable_count += 1
            atoms.variables[position] = self.formula.variable_count
        return atoms.variables[position]

    cdef int write(self, Pattern* pattern, const int* slots, const int* row, int label, bint may_repeat) except -1:
        """Append the literal; 1 if that makes the clause true."""
        cdef int variable = self.variable(<Atoms>pattern.atoms, slots + pattern.slots, row)
        cdef Span clause = self.formula.clauses.open()
        cdef size_t at
        if not variable:
            return pattern.sign > 0
        for at in range(clause.size() if may_repeat else 0):
            if abs(clause[at]) == variable:
                return clause[at] != pattern.sign * variable
        if label:
            self.formula.set_label(variable, label)
        self.formula.clauses.push(pattern.sign * variable)
        return 0

    def add_instances(self, Relation instances, list literals, Relation options=None):
        cdef vector[Pattern] patterns
        cdef vector[int] slots, labels
        cdef Index* index
        cdef Group group
        cdef size_t at
        cdef const int* cells
        cdef int row, is_true, i, width = instances.table.arity, fixed = len(literals) - (options is not None)
        cdef bint is_symmetric = len({literal[:2] for literal in literals}) < len(literals)
        conclusions = [literal for literal in literals if literal[0]]
        for literal in literals:
            positive, atoms, arguments = literal
            (<Atoms?>atoms).relation.table.keep_numbers()
            patterns.push_back(Pattern(1 if positive else -1, <PyObject*>atoms, slots.size()))
            labels.push_back(1 + conclusions.index(literal) if positive and len(conclusions) > 1 else 0)
            for argument in arguments:
                slots.push_back(argument)
        if options is not None:
            index = options.index(tuple(range(width)))
            index.update()
        self.rows.resize(self.formula.clauses.size(), -1)
        for row in range(instances.table.size):
            cells = instances.table.row(row)
            is_true = False
            for i in range(fixed):
                is_true = is_true or self.write(&patterns[i], slots.data(), cells, labels[i], True)
            if options is not None:
                group = index.group(cells)
                for at in range(group.start, group.start + group.count):
                    cells = options.table.row(index.entry(at)[0])
                    is_true = is_true or self.write(&patterns[fixed], slots.data(), cells, 1 + cells[width], False)
            if is_true or (is_symmetric and self.is_repeat()):
                self.formula.clauses.drop()
            else:
                self.formula.clauses.close()
                self.rows.push_back(row)
