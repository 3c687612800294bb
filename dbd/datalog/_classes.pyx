# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Equivalence classes by union-find. The smaller class is relabelled, so that a leader is one lookup away."""

from array import array

cimport cython
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation, Table

cdef size_t SCANNED_FOR_A_LOOK_UP = 200  # rows; it also has to pay for the index


@cython.final
cdef class Classes:
    cdef vector[int] leader, following, size  # `following` links the members of a class in a ring
    cdef vector[int] moved
    cdef vector[char] is_moved, is_fixed
    cdef readonly bint has_clash

    cdef int reach(self, int element) except -1:
        while <int>self.leader.size() <= element:
            self.following.push_back(self.leader.size())
            self.leader.push_back(self.leader.size())
            self.size.push_back(1)
            self.is_moved.push_back(False)
            self.is_fixed.push_back(False)
        return 0

    cdef inline int leader_of(self, int element) noexcept:
        return self.leader[element] if element < <int>self.leader.size() else element

    cdef int mark(self, int element) except -1:
        if not self.is_moved[element]:
            self.is_moved[element] = True
            self.moved.push_back(element)
        return 0

    cdef int unite(self, int left, int right) except -1:
        self.reach(max(left, right))
        cdef int winner = self.leader[left], loser = self.leader[right], member
        if winner == loser:
            return 0
        if self.is_fixed[winner] and self.is_fixed[loser]:
            self.has_clash = True
            return 0
        if self.is_fixed[loser] or (not self.is_fixed[winner] and self.size[winner] < self.size[loser]):
            winner, loser = loser, winner
        member = loser
        for _ in range(self.size[loser]):
            self.leader[member] = winner
            self.mark(member)
            member = self.following[member]
        self.size[winner] += self.size[loser]
        self.following[winner], self.following[loser] = self.following[loser], self.following[winner]
        return 0

    def fix(self, const int[::1] elements):
        cdef Py_ssize_t i
        for i in range(elements.shape[0]):
            self.reach(elements[i])
            self.is_fixed[elements[i]] = True

    def unite_rows(self, Relation pairs not None, int start):
        cdef int i
        for i in range(start, pairs.table.size):
            self.unite(pairs.table.row(i)[0], pairs.table.row(i)[1])

    def unite_by_key(self, Relation rows not None, int start, Relation keys not None, Relation firsts not None):
        cdef int i, number, width = keys.table.arity
        cdef const int* row
        for i in range(start, rows.table.size):
            row = rows.table.row(i)
            number = keys.table.number(row)
            if number == firsts.table.size:
                firsts.table.add(row + width)
            else:
                self.unite(firsts.table.row(number)[0], row[width])

    def publish(self, Relation pairs not None, int start, Relation members not None):
        cdef int[2] row
        cdef int i, element
        for i in range(2 * (pairs.table.size - start)):
            self.mark(pairs.table.row(start)[i])
        for element in self.moved:
            row[0], row[1] = element, self.leader[element]
            members.table.add(row)
        self.settle()

    @property
    def has_moved(self):
        return not self.moved.empty()

    def settle(self):
        for element in self.moved:
            self.is_moved[element] = False
        self.moved.clear()

    def rewrite(self, Relation relation not None):
        cdef Table* table = relation.table
        cdef vector[int] rewritten
        cdef Index* index
        cdef Group group
        cdef int i, column, element
        cdef size_t at
        if SCANNED_FOR_A_LOOK_UP * self.moved.size() < <size_t>table.size:
            for column in range(table.arity):
                index = relation.index((column,))
                index.update()
                for element in self.moved:
                    group = index.group(&element)
                    for at in range(group.start, group.start + group.count):
                        self.push_leaders(table.row(index.entry(at)[0]), table.arity, rewritten)
        else:
            for i in range(table.size):
                for column in range(table.arity):
                    element = table.row(i)[column]
                    if element < <int>self.is_moved.size() and self.is_moved[element]:
                        self.push_leaders(table.row(i), table.arity, rewritten)
                        break
        if not rewritten.empty():
            table.add_all(rewritten.data(), rewritten.size() // table.arity)

    cdef int push_leaders(self, const int* row, int arity, vector[int]& cells) except -1:
        for column in range(arity):
            cells.push_back(self.leader_of(row[column]))
        return 0

    def copy_current(self, Relation rows not None, int start, Relation into not None):
        cdef const int* row
        cdef int i, column
        for i in range(start, rows.table.size):
            row = rows.table.row(i)
            for column in range(rows.table.arity):
                if self.leader_of(row[column]) != row[column]:
                    break
            else:
                into.table.add(row)

    def leaders(self, const int[::1] elements):
        cdef vector[int] found
        cdef Py_ssize_t i
        for i in range(elements.shape[0]):
            found.push_back(self.leader_of(elements[i]))
        return array("i", (<char*>found.data())[:found.size() * sizeof(int)])


def add_nulls(Relation keys not None, Relation done not None, Relation into not None, int null, bint is_shared):
    cdef int width = keys.table.arity, count = into.table.arity - width, i, column
    cdef vector[int] row
    row.resize(into.table.arity)
    for i in range(keys.table.size):
        if done.table.contains(keys.table.row(i)):
            continue
        for column in range(width):
            row[column] = keys.table.row(i)[column]
        for column in range(count):
            row[width + column] = null + column
        into.table.add(row.data())
        null += 0 if is_shared else count
    return null
