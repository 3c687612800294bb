# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""Groups and edges, made from the rows of joins."""

from libcpp.vector cimport vector

from dbd.datalog._relation cimport Group, Index, Relation, Table
from dbd.engines.grounding.clauses._clauses cimport Atoms, Clauses, Edge, Formula


def add_groups(Clauses clauses, Relation rows, int context, int key, int width, Atoms atoms, vector[int] slots):
    cdef Relation members = Relation(width, numbered=True), families = Relation(context, numbered=True)
    cdef vector[int] variable_of = member_variables(clauses, rows, members, atoms, slots), last_group
    cdef Index* index = members.index(tuple(range(key)))
    cdef Formula* formula = &clauses.formula
    cdef Group group
    cdef size_t number, at
    cdef int variable
    cdef bint overlap = False
    index.update()
    last_group.resize(formula.variable_count + 1)
    for variable in variable_of:
        overlap = overlap or last_group[variable]
        last_group[variable] = -1
    for number in range(index.group_count()):
        group = index.group_at(number)
        for at in range(group.start, group.start + group.count):
            variable = variable_of[index.entry(at)[0]]
            if last_group[variable] == <int>number + 1:  # it would be two members at once
                clauses.add([-variable])
            else:
                formula.groups.push(variable)
            last_group[variable] = number + 1
        if group.count and overlap:
            variable = families.table.number(members.table.row(index.entry(group.start)[0]))
        formula.close_group(clauses.family_count + (variable if group.count and overlap else 0))
    clauses.family_count += max(1, families.table.size)


cdef vector[int] member_variables(
    Clauses clauses, Relation rows, Relation members, Atoms atoms, vector[int]& slots
) except *:
    """Number the members, and give each a variable that is true if one of its atoms is."""
    cdef vector[int] variable_of
    cdef vector[char] is_shared
    cdef int row, member, variable
    atoms.relation.table.keep_numbers()
    for row in range(rows.table.size):
        variable = clauses.variable(atoms, slots.data(), rows.table.row(row))
        if not variable:
            variable = implied_by(&clauses.formula, 0, 0)
        member = members.table.number(rows.table.row(row))
        if member == <int>variable_of.size():
            variable_of.push_back(variable)
            is_shared.push_back(False)
            continue
        if not is_shared[member]:
            is_shared[member] = True
            variable_of[member] = implied_by(&clauses.formula, variable_of[member], 0)
        implied_by(&clauses.formula, variable, variable_of[member])
    return variable_of


cdef int implied_by(Formula* formula, int premise, int conclusion) except -1:
    """Add the implication. 0 stands for no premise, and for a new conclusion, which is returned."""
    if not conclusion:
        formula.variable_count += 1
        conclusion = formula.variable_count
    if premise:
        formula.clauses.push(-premise)
    formula.clauses.push(conclusion)
    formula.clauses.close()
    return conclusion


def add_edges(Clauses clauses, Relation rows, int start, Atoms atoms, Relation nodes, int graph):
    cdef int[2] slots = [0, 1], ends, node
    cdef int row, end
    atoms.relation.table.keep_numbers()
    for row in range(start, rows.table.size):
        for end in range(2):
            node[0], node[1] = graph, rows.table.row(row)[end]
            ends[end] = nodes.table.number(node)
        clauses.formula.edges.push_back(Edge(clauses.variable(atoms, slots, rows.table.row(row)), ends[0], ends[1]))
    clauses.formula.node_count = nodes.table.size
