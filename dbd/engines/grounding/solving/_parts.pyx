# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Dividing ground clauses into parts that share few variables."""

from array import array

from libc.stdlib cimport abs
from libcpp.vector cimport vector

from dbd.datalog._relation cimport root
from dbd.engines.grounding.clauses._clauses cimport Clauses


def widest(Clauses whole):
    cdef size_t number, best = 0, width = 0
    for number in range(whole.rows.size()):
        if whole.starts[number + 1] - whole.starts[number] > width:
            best, width = number, whole.starts[number + 1] - whole.starts[number]
    return best, width


def components(Clauses whole, size_t without, int hub):
    cdef vector[int] parent, degree
    cdef size_t number, i
    cdef int variable, first
    degree.resize(whole.variable_count + 1)
    for variable in whole.literals:
        degree[abs(variable)] += 1
    for variable in range(whole.variable_count + 1):
        parent.push_back(variable if degree[variable] <= hub else 0)
    for number in range(whole.rows.size()):
        first = 0
        for i in range(whole.starts[number], whole.starts[number + (number != without)]):
            variable = root(parent, abs(whole.literals[i]))
            if first and variable:
                parent[variable] = first
            first = first or variable
    for variable in range(whole.variable_count + 1):
        parent[variable] = root(parent, variable)
    return array("i", (<char*>parent.data())[:parent.size() * sizeof(int)])


cdef int take(Clauses part, Clauses whole, size_t number, vector[int]& renamed, vector[int]& used) except -1:
    """Copy a clause of another set, numbering its variables as they come."""
    cdef size_t i
    cdef int literal
    for i in range(whole.starts[number], whole.starts[number + 1]):
        literal = whole.literals[i]
        if not renamed[abs(literal)]:
            part.variable_count += 1
            renamed[abs(literal)] = part.variable_count
            used.push_back(abs(literal))
        part.literals.push_back(renamed[literal] if literal > 0 else -renamed[-literal])
    part.starts.push_back(part.literals.size())
    part.rows.push_back(-1)
    return 0


def divided(Clauses whole, const int[::1] components, size_t without, int least):
    cdef vector[int] size, part_of, renamed, used
    cdef vector[vector[int]] members, shares   # by part; part 0 has what only hubs occur in
    cdef int variable, literal, part, filled = least, count = 0
    cdef size_t number, i
    cdef Clauses clauses
    size.resize(whole.variable_count + 1)
    part_of.resize(whole.variable_count + 1)
    renamed.resize(whole.variable_count + 1)
    for variable in range(1, whole.variable_count + 1):
        size[components[variable]] += 1
    for variable in range(1, whole.variable_count + 1):
        if size[variable]:
            if filled >= least:
                count, filled = count + 1, 0
            filled += size[variable]
            part_of[variable] = count
    members.resize(count + 1)
    shares.resize(count + 1)
    for number in range(whole.rows.size()):
        part = 0
        for i in range(whole.starts[number], whole.starts[number + 1]):
            literal = whole.literals[i]
            part = max(part, part_of[components[abs(literal)]])
            if number == without:
                shares[part_of[components[abs(literal)]]].push_back(literal)
        if number != without:
            members[part].push_back(number)
    parts = []
    for part in range(1, count + 1):
        clauses = Clauses()
        for number in members[part]:
            take(clauses, whole, number, renamed, used)
        for number in members[0]:
            for i in range(whole.starts[number], whole.starts[number + 1]):
                if renamed[abs(whole.literals[i])]:
                    take(clauses, whole, number, renamed, used)
                    break
        share = [
            (renamed[literal] if literal > 0 else -renamed[-literal]) or clauses.new_variable()
            for literal in shares[part]
        ]
        parts.append((clauses, share, list(shares[part])))
        for variable in used:
            renamed[variable] = 0
        used.clear()
    return parts
