# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Failed-literal probing: unit propagation from each literal of one clause in turn."""

from libcpp.vector cimport vector

from dbd.engines.grounding.clauses._clauses cimport Clauses, slot


cdef class Propagator:
    cdef Clauses clauses
    cdef vector[size_t] starts    # by slot: where the numbers of the clauses with that literal begin
    cdef vector[int] occurrences, trail
    cdef vector[char] is_true
    cdef long long steps

    def __init__(self, Clauses clauses, size_t without):
        cdef size_t number, i
        self.clauses = clauses
        self.starts.resize(2 * <size_t>clauses.variable_count + 3)
        self.is_true.resize(self.starts.size())
        self.occurrences.resize(clauses.literals.size())
        for number in range(clauses.rows.size()):
            for i in range(clauses.starts[number], clauses.starts[number + (number != without)]):
                self.starts[slot(clauses.literals[i])] += 1
        for i in range(1, self.starts.size()):
            self.starts[i] += self.starts[i - 1]
        for number in range(clauses.rows.size()):
            for i in range(clauses.starts[number], clauses.starts[number + (number != without)]):
                self.starts[slot(clauses.literals[i])] -= 1
                self.occurrences[self.starts[slot(clauses.literals[i])]] = number

    cdef bint conflicts(self, int assumed) except -1:
        """Make the literal true, with all that follows; say whether that falsifies a clause."""
        cdef size_t head = self.trail.size(), at, i, number
        cdef int literal, last
        if self.is_true[slot(assumed)] or self.is_true[slot(-assumed)]:
            return self.is_true[slot(-assumed)]
        self.is_true[slot(assumed)] = True
        self.trail.push_back(assumed)
        while head < self.trail.size():
            for at in range(self.starts[slot(-self.trail[head])], self.starts[slot(-self.trail[head]) + 1]):
                number, last = self.occurrences[at], 0
                for i in range(self.clauses.starts[number], self.clauses.starts[number + 1]):
                    self.steps += 1
                    literal = self.clauses.literals[i]
                    if not self.is_true[slot(-literal)]:
                        if last or self.is_true[slot(literal)]:
                            break
                        last = literal
                else:
                    if not last:
                        return True
                    self.is_true[slot(last)] = True
                    self.trail.push_back(last)
            head += 1
        return False

    cdef undo(self, size_t length):
        while self.trail.size() > length:
            self.is_true[slot(self.trail.back())] = False
            self.trail.pop_back()


def all_literals_fail(Clauses clauses, size_t long_clause, int effort):
    cdef Propagator propagator = Propagator(clauses, long_clause)
    cdef size_t number, i, root
    for number in range(clauses.rows.size()):
        i = clauses.starts[number]
        if clauses.starts[number + 1] == i + 1 and propagator.conflicts(clauses.literals[i]):
            return True
    root = propagator.trail.size()
    for i in range(clauses.starts[long_clause], clauses.starts[long_clause + 1]):
        if not propagator.conflicts(clauses.literals[i]):
            return False
        if propagator.steps > effort * <long long>clauses.literals.size():
            return False
        propagator.undo(root)
    return True
