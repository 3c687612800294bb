# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""From postfix code to formulas and terms.

An equation `Variable = constant`, or a conjunction of such, may be a row of a table. It stays code until its parent
is known, so that rows go into a `OneOf` without ever being objects.
"""

cimport cython
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from libcpp.algorithm cimport sort
from libcpp.map cimport map

from dbd.formats.tptp._lexer cimport MAX_DEPTH, tick
from dbd.formats.tptp._parser cimport *

from array import array

from dbd.logic.formulas import FALSE, TRUE, And, Atom, Distinct, Exists, Forall, Iff, Implies, Not, OneOf, Or
from dbd.logic.terms import EQUALITY, Application
from dbd.logic.errors import InappropriateError

cdef enum:
    BINDING_LENGTH = 3  # instructions
    BINDINGS_DEPTH = 2

cdef object new_tuple = tuple.__new__


cdef struct Table:
    size_t first  # the operand that is its first row
    size_t rows, filled
    int* cells


@cython.final
cdef class Builder:
    cdef object build(self, Parser parser):
        cdef size_t at = 0, size = parser.code.size()
        if parser.refusal is not None:
            raise parser.lexer.error(InappropriateError, *parser.refusal)
        if size >> 32:
            raise parser.lexer.error(InappropriateError, parser.offset, "a formula of more than 2^32 symbols")
        self.parser = parser
        self.objects = []
        self.operands.clear()
        while at < size:
            tick(parser.lexer)
            if at + BINDING_LENGTH <= size and is_binding(&parser.code[at]):
                self.operands.push_back(Operand(1, at))
                at += BINDING_LENGTH
            else:
                execute(self, operation_of(parser.code[at]), value_of(parser.code[at]))
                at += 1
        return build_bindings(self, self.operands[0]) if self.operands[0].bindings else self.objects.pop()


cdef int execute(Builder builder, Operation operation, int value) except -1:
    cdef Parser parser = builder.parser
    cdef size_t count = operand_count(parser, operation, value), first = builder.operands.size() - count, at
    cdef unsigned int depth = 0
    if operation == AND and count and join_bindings(builder, first):
        return 0
    for at in range(first, first + count):
        depth = max(depth, depth_of(builder.operands[at]))
    if depth >= MAX_DEPTH:
        raise parser.lexer.error(InappropriateError, parser.offset, f"nesting deeper than {<int>MAX_DEPTH:,} levels")
    if operation == CONSTANT:
        result = value
    elif operation == VARIABLE:
        result = parser.variables[value]
    else:
        result = make(parser, operation, value, take_operands(builder, first, operation == OR))
    builder.objects.append(result)
    builder.operands.resize(first)
    builder.operands.push_back(Operand(0, depth + (count > 0)))
    return 0


cdef inline unsigned int depth_of(Operand operand) noexcept:
    return <unsigned int>BINDINGS_DEPTH if operand.bindings else operand.place


cdef inline size_t operand_count(Parser parser, Operation operation, int value) noexcept:
    if operation == CONSTANT or operation == VARIABLE:
        return 0
    if operation == APPLY or operation == ATOM:
        return parser.symbol_entries[value].arity
    if operation == FORALL or operation == EXISTS:
        return value + 1
    return 1 if operation == NOT else 2 if operation == EQUATION else value


cdef object make(Parser parser, Operation operation, int value, tuple parts):
    if operation == APPLY:
        return new_tuple(Application, (parser.symbols[value], parts))
    if operation == ATOM or operation == EQUATION:
        return Atom(parser.symbols[value] if operation == ATOM else EQUALITY, parts)
    if operation == NOT:
        return Not(parts[0])
    if operation == AND:
        return And(parts) if parts else TRUE
    if operation == OR:
        return parts[0] if len(parts) == 1 else Or(parts) if parts else FALSE
    if operation == IMPLIES:
        return Implies(parts[0], parts[1])
    if operation == IMPLIED:
        return Implies(parts[1], parts[0])
    if operation == IFF:
        return Iff(parts[0], parts[1])
    if operation == DISTINCT:
        return Distinct(parts)
    variables = parts[:1] if value == 1 else tuple(dict.fromkeys(parts[:value]))
    return (Forall if operation == FORALL else Exists)(variables, parts[value])


cdef tuple take_operands(Builder builder, size_t first, bint as_disjuncts):
    """The operands from `first` on, as objects."""
    cdef size_t at, rows = 0, count = builder.operands.size() - first
    for at in range(first, first + count):
        rows += builder.operands[at].bindings > 0
    cdef tuple objects = pop_objects(builder.objects, count - rows)
    if not rows:
        return objects
    cdef vector[int] table_of
    cdef dict tables = gather_tables(builder, first, table_of) if as_disjuncts and rows > 1 else None
    cdef list parts = []
    ready = iter(objects)
    for at in range(count):
        tick(builder.parser.lexer)
        if not builder.operands[first + at].bindings:
            parts.append(next(ready))
        elif tables is None or table_of[at] < 0:
            parts.append(build_bindings(builder, builder.operands[first + at]))
        elif table_of[at] in tables:
            parts.append(tables.pop(table_of[at]))
    return tuple(parts)


cdef inline tuple pop_objects(list stack, size_t count):
    cdef tuple top = PyTuple_New(count)
    while count:
        count -= 1
        item = stack.pop()
        Py_INCREF(item)
        PyTuple_SET_ITEM(top, count, item)
    return top


# Equations that are still code


cdef inline bint is_binding(const Instruction* code) noexcept:
    if code[2] != EQUATION:
        return False
    if operation_of(code[0]) == VARIABLE:
        return operation_of(code[1]) == CONSTANT
    return operation_of(code[0]) == CONSTANT and operation_of(code[1]) == VARIABLE


cdef inline int side_of(Builder builder, Operand row, int binding, Operation side) noexcept:
    """The variable or the constant of one equation of a row."""
    cdef const Instruction* code = &builder.parser.code[row.place + binding * BINDING_LENGTH]
    return value_of(code[0] if operation_of(code[0]) == side else code[1])


cdef bint join_bindings(Builder builder, size_t first) except -1:
    """Make one operand of those from `first` on, if each is a single binding."""
    cdef size_t at
    for at in range(first, builder.operands.size()):
        if builder.operands[at].bindings != 1:
            return False
    builder.operands[first].bindings = builder.operands.size() - first
    builder.operands.resize(first + 1)
    return True


cdef object build_bindings(Builder builder, Operand row):
    cdef int binding
    cdef list equations = []
    for binding in range(row.bindings):
        tick(builder.parser.lexer)
        variable = builder.parser.variables[side_of(builder, row, binding, VARIABLE)]
        constant = side_of(builder, row, binding, CONSTANT)
        if operation_of(builder.parser.code[row.place + binding * BINDING_LENGTH]) == VARIABLE:
            equations.append(Atom(EQUALITY, (variable, constant)))
        else:
            equations.append(Atom(EQUALITY, (constant, variable)))
    return equations[0] if row.bindings == 1 else And(tuple(equations))


# Tables


cdef dict gather_tables(Builder builder, size_t first, vector[int]& table_of):
    """The `OneOf` of each table by its number; `table_of` gets that number, or -1, for each operand from `first`."""
    cdef vector[Table] tables
    cdef Table* table
    cdef size_t at, number
    cdef dict found = {}
    group_rows(builder, first, table_of, tables)
    for number in range(tables.size()):
        table = &tables[number]
        if table.rows > 1:
            found[number] = make_table(builder, table)
    builder.columns.resize(len(builder.parser.variables))
    for at in range(table_of.size()):
        if table_of[at] >= 0:
            tick(builder.parser.lexer)
            if tables[table_of[at]].rows > 1:
                fill_row(builder, &tables[table_of[at]], builder.operands[first + at])
            else:
                table_of[at] = -1
    return found


cdef int group_rows(Builder builder, size_t first, vector[int]& table_of, vector[Table]& tables) except -1:
    """Rows belong to the same table if they bind the same variables, each once."""
    cdef map[vector[int], int] numbers
    cdef vector[int] variables, previous
    cdef int number = -1
    cdef size_t at
    table_of.assign(builder.operands.size() - first, -1)
    for at in range(table_of.size()):
        tick(builder.parser.lexer)
        if not sort_variables(builder, builder.operands[first + at], variables):
            continue
        if variables != previous:
            previous = variables
            if not numbers.count(variables):
                numbers[variables] = tables.size()
                tables.push_back(Table(first + at, 0, 0, NULL))
            number = numbers[variables]
        table_of[at] = number
        tables[number].rows += 1
    return 0


cdef inline bint sort_variables(Builder builder, Operand row, vector[int]& variables) except -1:
    """Whether the operand binds some variables, and none twice."""
    cdef int binding
    variables.resize(row.bindings)
    for binding in range(row.bindings):
        variables[binding] = side_of(builder, row, binding, VARIABLE)
    sort(variables.begin(), variables.end())
    for binding in range(1, row.bindings):
        if variables[binding] == variables[binding - 1]:
            return False
    return row.bindings > 0


cdef object make_table(Builder builder, Table* table):
    """A `OneOf` with room for the rows, and the variables in the order of the first."""
    cdef Operand row = builder.operands[table.first]
    rows = array("i", [0]) * (table.rows * row.bindings)
    table.cells = <int*><size_t>rows.buffer_info()[0]
    variables = [builder.parser.variables[side_of(builder, row, binding, VARIABLE)] for binding in range(row.bindings)]
    return OneOf(tuple(variables), rows)


cdef inline void fill_row(Builder builder, Table* table, Operand row) noexcept:
    cdef int binding
    for binding in range(row.bindings):
        builder.columns[side_of(builder, builder.operands[table.first], binding, VARIABLE)] = binding
    for binding in range(row.bindings):
        table.cells[table.filled + builder.columns[side_of(builder, row, binding, VARIABLE)]] = (
            side_of(builder, row, binding, CONSTANT)
        )
    table.filled += row.bindings
