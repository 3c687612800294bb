# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""What swapping two elements does to tables, and to ground atoms."""

from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Relation, Table
from dbd.engines.grounding.clauses._clauses cimport Atoms

ctypedef pair[int, int] Pair


cdef inline const int* swapped(const int* row, int arity, int first, int second, vector[int]& image) except NULL:
    image.resize(arity + 1)
    for i in range(arity):
        image[i] = second if row[i] == first else first if row[i] == second else row[i]
    return image.data()


cdef class Mentions:
    cdef list relations
    cdef vector[Table*] tables
    cdef vector[vector[Pair]] rows  # by element: a table and a position
    cdef vector[size_t] profiles
    cdef vector[int] image

    def __init__(self, list relations, int element_count):
        cdef Table* table
        cdef int number, row, column, cell
        self.relations = relations
        self.rows.resize(element_count)
        self.profiles.resize(element_count)
        for number in range(len(relations)):
            table = (<Relation?>relations[number]).table
            self.tables.push_back(table)
            for row in range(table.size):
                for column in range(table.arity):
                    cell = table.row(row)[column]
                    if cell < element_count:
                        self.rows[cell].push_back(Pair(number, row))
                        self.profiles[cell] += <size_t>(1 + 97 * number + column) ** 3

    def profile(self, int element):
        return self.profiles.at(element)

    def keeps_tables(self, int first, int second):
        cdef Table* table
        cdef Pair place
        if self.rows.at(first).size() != self.rows.at(second).size():
            return False
        for place in self.rows[first]:
            table = self.tables[place.first]
            if not table.contains(swapped(table.row(place.second), table.arity, first, second, self.image)):
                return False
        return True


def moved_variables(list all_atoms, list swaps, const int[::1] first_variables, int variable_count, size_t most):
    cdef vector[int] rank, image
    cdef vector[vector[int]] swaps_of  # by element
    cdef vector[Pair] ends = swaps
    cdef vector[vector[pair[int, Pair]]] moved
    cdef Pair both
    cdef Atoms atoms
    cdef Table* table
    cdef int row, column, cell, variable, other, swap
    cdef size_t i
    for variable in range(variable_count + 1):
        rank.push_back(variable_count + variable)
    rank[0] = 2 * variable_count + 1
    for i in range(first_variables.shape[0]):
        rank[first_variables[i]] = i
    swaps_of.resize(1 + max(map(max, swaps)))
    moved.resize(ends.size())
    for i in range(ends.size()):
        swaps_of[ends[i].first].push_back(i)
        swaps_of[ends[i].second].push_back(i)
    for atoms in all_atoms:
        table = atoms.relation.table
        table.keep_numbers()
        for row in range(atoms.variables.size()):
            variable = atoms.variables[row]
            for column in range(table.arity if variable else 0):
                cell = table.row(row)[column]
                for i in range(swaps_of[cell].size() if cell < <int>swaps_of.size() else 0):
                    swap = swaps_of[cell][i]
                    both = ends[swap]
                    other = atoms.variable_of(swapped(table.row(row), table.arity, both.first, both.second, image))
                    if rank[variable] < rank[other]:
                        moved[swap].push_back(pair[int, Pair](rank[variable], Pair(variable, other)))
    found = []
    for swap in range(ends.size()):
        sort(moved[swap].begin(), moved[swap].end())
        found.append(list(dict.fromkeys([moved[swap][i].second for i in range(min(most, moved[swap].size()))])))
    return found
