# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""A relation as a set of cells in one column for each key."""

from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation


def rarest_rows(Relation relation not None, tuple key, int column, Relation other not None, int other_column):
    cdef Index* groups = relation.index(key)
    cdef Relation found = Relation(relation.table.arity)
    cdef vector[int] counts
    cdef const int* best
    cdef const int* row
    cdef Group group
    cdef size_t number, at
    counts.resize(max(relation.table.largest, other.table.largest) + <size_t>1)
    for at in range(<size_t>other.table.size):
        counts[other.table.row(at)[other_column]] += 1
    groups.update()
    for number in range(groups.group_count()):
        group = groups.group_at(number)
        best = NULL
        for at in range(group.start, group.start + group.count):
            row = relation.table.row(groups.entry(at)[0])
            if best == NULL or counts[row[column]] < counts[best[column]]:
                best = row
        if best != NULL:
            found.table.add(best)
    return found


def numbered_sets(Relation relation not None, tuple key, int column, dict numbers not None):
    cdef Index* groups = relation.index(key)
    cdef Relation found = Relation(relation.table.arity)
    cdef vector[int] members, cells
    cdef const int* row = NULL
    cdef Group group
    cdef size_t number, at
    groups.update()
    for number in range(groups.group_count()):
        group = groups.group_at(number)
        members.clear()
        for at in range(group.start, group.start + group.count):
            row = relation.table.row(groups.entry(at)[0])
            members.push_back(row[column])
        if group.count:
            sort(members.begin(), members.end())
            cells.assign(row, row + relation.table.arity)
            cells[column] = numbers.setdefault((<char*>members.data())[:members.size() * sizeof(int)], len(numbers))
            found.table.add(cells.data())
    return found
