# The Python face of kernel/arithmetic.h and kernel/boxes.h. It is part of _join.pyx.

from dbd.logic._names cimport intern_bytes, read_integer, write_integer


@cython.final
cdef class Numbers:
    def __init__(self, Names names not None, value_of):
        self.names = names
        self.value_of = value_of
        self.values.owner = <void*>self
        self.values.look_up = look_up
        self.values.intern = intern_integer


cdef int look_up(void* owner, int constant, Value* value) except -1:
    cdef Numbers numbers = <Numbers>owner
    if read_integer(numbers.names, constant, &value.top):
        value.near, value.bottom = <double>value.top, 1
        return 0
    exact = numbers.value_of(constant)
    try:
        value.near = exact
    except OverflowError:
        value.near = float("inf") if exact > 0 else -float("inf")
    fits = abs(exact.numerator) <= INT64_MAX and exact.denominator <= INT64_MAX
    value.top, value.bottom = (exact.numerator, exact.denominator) if fits else (0, -1)
    return 0


cdef int intern_integer(void* owner, int64_t integer) except -1:
    cdef char[24] text
    cdef char* start = write_integer(integer, text + 24)
    return intern_bytes((<Numbers>owner).names, start, text + 24 - start)


@cython.final
cdef class Boxes:
    cdef Tree* tree
    cdef object owned

    def __cinit__(self, Numbers numbers not None, Relation relation not None, key, columns):
        self.owned = numbers, relation
        self.tree = new Tree(relation.table[0], key, columns, &numbers.values)

    def __dealloc__(self):
        del self.tree


@cython.final
cdef class Calculation:
    cdef Calculator calculator
    cdef Numbers numbers
    cdef Boxes boxes
    cdef vector[int] inputs
    cdef object exact
    cdef int width

    def __init__(self, Numbers numbers not None, int kind, sums, exact, int width, Boxes boxes=None, inputs=()):
        cdef Sum each
        self.numbers, self.exact, self.width, self.boxes, self.inputs = numbers, exact, width, boxes, inputs
        self.calculator.numbers = &numbers.values
        self.calculator.kind = kind
        self.calculator.owner = <void*>self
        self.calculator.exact = calculate_exactly
        for lead, multiples, constant, dimension in sums:
            each.lead, each.constant, each.dimension = lead, constant, dimension
            each.places, each.coefficients = list(multiples), list(multiples.values())
            self.calculator.sums.push_back(each)


cdef int calculate_exactly(void* owner, const int* row, int64_t position) except -1:
    cdef Calculation calculation = <Calculation>owner
    result = calculation.exact([row[i] for i in range(calculation.width)], position)
    return 0 if result is None else result + 1


@cython.final
cdef class Fold:
    cdef Supplier supplier
    cdef Numbers numbers
    cdef Relation results, tuples, asked
    cdef list plans
    cdef str kind
    cdef object exact

    def __init__(self, Numbers numbers not None, str kind, list plans, Relation tuples, Relation results, exact):
        self.numbers, self.kind, self.plans, self.exact = numbers, kind, plans, exact
        self.tuples, self.results, self.asked = tuples, results, Relation(results.arity - 1)
        self.supplier.owner = <void*>self
        self.supplier.ensure = fold


cdef int fold(void* owner, const int* key) except -1:
    if (<Fold>owner).asked.table.contains(key):
        return 0
    cdef Fold self = <Fold>owner
    cdef vector[int] row
    cdef Plan plan
    row.assign(key, key + self.asked.table.arity)
    self.tuples.clear()
    for plan in self.plans:
        plan.join.run(row.data(), row.size(), False)
    row.push_back(folded(self, self.tuples.table))
    self.results.table.add(row.data())
    self.asked.table.add(row.data())
    return 1


cdef int folded(Fold self, Table* tuples) except -1:
    cdef int64_t total = 0, limit = INT64_MAX // 2
    cdef bint adds = self.kind == "$$sum", is_least = self.kind == "$$min"
    cdef Value value
    cdef int number
    if self.kind == "$$count":
        return intern_integer(<void*>self.numbers, tuples.size)
    for number in range(tuples.size):
        value = self.numbers.values.of(tuples.row(number)[0])
        if value.bottom != 1 or not (-limit < value.top < limit and -limit < total < limit):
            break
        if adds:
            total += value.top
        elif not number or (value.top < total) == is_least:
            total = value.top
    else:
        if tuples.size and is_integer(self.numbers, tuples.row(0)[0]):
            return intern_integer(<void*>self.numbers, total)
    return self.exact([tuples.row(number)[0] for number in range(tuples.size)])


cdef inline bint is_integer(Numbers numbers, int constant) noexcept:
    cdef int64_t value
    return read_integer(numbers.names, constant, &value)
