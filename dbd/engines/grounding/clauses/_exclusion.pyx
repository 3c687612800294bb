# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Clauses for groups of which at most one member holds."""

from cpython.ref cimport PyObject
from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation, root
from dbd.engines.grounding.clauses._clauses cimport Atoms, Clauses, Pattern

cdef size_t SMALL_GROUP = 8


def add_at_most_one(
    Clauses clauses, Relation instances, int key_width, int width, Atoms atoms, list arguments, size_t most_pairs
):
    cdef Relation members = Relation(width, numbered=True)
    cdef vector[int] literal_of = member_literals(clauses, instances, members, atoms, arguments)
    cdef vector[vector[int]] groups
    cdef Index* index = members.index(tuple(range(key_width)))
    cdef size_t number, at, pairs = 0
    cdef Group group
    index.update()
    groups.resize(index.group_count())
    for number in range(groups.size()):
        group = index.group_at(number)
        for at in range(group.start, group.start + group.count):
            pairs += groups[number].size()
            groups[number].push_back(literal_of[index.entry(at)[0]])
    for number in range(groups.size()):
        exclude_pairs(clauses, groups[number], pairs <= most_pairs)
    count_pigeons(clauses, groups)


cdef vector[int] member_literals(
    Clauses clauses, Relation instances, Relation members, Atoms atoms, list arguments
) except *:
    """Number the members, and give each a literal that is true if one of its atoms is."""
    cdef vector[int] slots = arguments, literal_of
    cdef vector[char] is_shared
    cdef Pattern pattern = Pattern(1, <PyObject*>atoms, 0)
    cdef const int* cells
    cdef int row, member, literal, true = clauses.new_variable()
    atoms.relation.table.keep_numbers()
    clauses.add([true])
    clauses.scratch.resize(slots.size() + 1)
    for row in range(instances.table.size):
        cells = instances.table.row(row)
        literal = true
        if not clauses.write(&pattern, slots.data(), cells, False):
            literal = clauses.literals.back()
            clauses.literals.pop_back()
        member = members.table.number(cells)
        if member == <int>literal_of.size():
            literal_of.push_back(literal)
            is_shared.push_back(False)
            continue
        if not is_shared[member]:
            is_shared[member] = True
            clauses.variable_count += 1
            add_binary(clauses, -literal_of[member], clauses.variable_count)
            literal_of[member] = clauses.variable_count
        add_binary(clauses, -literal, literal_of[member])
    return literal_of


cdef inline int add_binary(Clauses clauses, int first, int second) except -1:
    clauses.literals.push_back(first)
    clauses.literals.push_back(second)
    return clauses.close(-1, True)


cdef int exclude_pairs(Clauses clauses, vector[int]& group, bint pairwise) except -1:
    """Unless `pairwise`, a large group is laid out as a grid, of which at most one row and one column hold."""
    cdef vector[int] across, down
    cdef size_t i, j, side = 1
    if pairwise or group.size() <= SMALL_GROUP:
        for i in range(group.size()):
            for j in range(i):
                add_binary(clauses, -group[i], -group[j])
        return 0
    while side * side < group.size():
        side += 1
    for i in range(side):
        across.push_back(clauses.variable_count + 1)
        down.push_back(clauses.variable_count + 2)
        clauses.variable_count += 2
    for i in range(group.size()):
        add_binary(clauses, -group[i], across[i % side])
        add_binary(clauses, -group[i], down[i // side])
    return exclude_pairs(clauses, across, False) + exclude_pairs(clauses, down, False)


cdef int count_pigeons(Clauses clauses, vector[vector[int]]& groups) except -1:
    """Choices with no option in common each take a group of their own: fill or refute the groups that they reach."""
    cdef vector[int] group_of, parent, spare, reached
    cdef vector[vector[int]] options
    cdef size_t number, i, start, end
    cdef int literal, group
    group_of.assign(clauses.variable_count + 1, -1)
    options.resize(groups.size())
    for number in range(groups.size()):
        parent.push_back(number)
        for literal in groups[number]:
            group_of[literal] = number
    spare.resize(groups.size())
    for number in clauses.choices:
        start, end = clauses.starts[number], clauses.starts[number + 1]
        for i in range(start, end):
            if clauses.literals[i] < 0 or group_of[clauses.literals[i]] < 0:
                break
        else:
            spare[group_of[clauses.literals[start]]] -= 1
            group = root(parent, group_of[clauses.literals[start]])
            for i in range(start, end):
                literal = clauses.literals[i]
                options[group_of[literal]].push_back(literal)
                parent[root(parent, group_of[literal])] = group
                group_of[literal] = -1  # no later choice may share it
    reached.resize(groups.size())
    for number in range(groups.size()):
        group = root(parent, number)
        if group != <int>number:
            spare[group] += spare[number]
        if not options[number].empty():
            spare[group] += 1
            reached[group] += 1
    for number in range(groups.size()):
        group = root(parent, number)
        if spare[group] < 0:
            clauses.add([])
            break
        if spare[group] == 0 and reached[group] > 1:
            clauses.add(options[number])
    return 0
