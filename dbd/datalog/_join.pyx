# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, initializedcheck=False, cdivision=True
"""The join kernel: it runs the instructions that the planner chose, as nested loops over registers."""

cimport cython
from libc.limits cimport INT_MAX, LLONG_MAX

# Keep these equal to the names in instructions.py.
cdef enum:
    SCAN, LOOK_UP, PRESENT, ABSENT, SAME, DIFFERENT, COPY, ONCE, INTERSECT, EMIT

cdef enum:
    ALL, OLD, NEW, OLD_AND_NEW

cdef enum:
    FAILED, EMITTED, FULL

# A memo of tests on keys that never recur would only fill the memory.
cdef int MOST_KEYS_REMEMBERED = 1 << 23


class WorkLimitError(Exception):
    pass


@cython.final
cdef class Clock:
    def __init__(self, deadline):
        self.deadline = deadline
        self.limit = LLONG_MAX

    cdef int look(self) except -1:
        self.deadline.spend(0x4000)
        if self.ticks > self.limit:
            raise WorkLimitError
        return 0


cdef inline int tick(Clock clock) except -1:
    clock.ticks += 1
    return 0 if clock.ticks & 0x3FFF else clock.look()


cdef inline int window_end(Instruction* at) noexcept:
    if at.window == ALL:
        return INT_MAX
    return (<Relation>at.relation).old_end if at.window == OLD else (<Relation>at.relation).new_end


@cython.final
cdef class Plan:
    def __init__(self, Clock clock, list instructions, list registers, int cut):
        cdef Instruction step
        cdef size_t widest = 2, total = 1
        self.clock = clock
        self.registers = registers
        self.owned = instructions
        self.forgetful = []
        for _, _, _, _, row, _ in instructions:
            widest = max(widest, <size_t>len(row))
            total += 4 * len(row)
        self.scratch.resize(widest)
        self.operands.reserve(total)  # so that pointers into it stay valid
        for operation, window, relation, demand, row, bound in instructions:
            step.operation, step.window = operation, window
            step.relation = <PyObject*>relation
            step.demand = step.index = NULL
            if demand is not None:
                step.demand = <PyObject*>demand
            if step.operation == LOOK_UP:
                index = relation.index(bound)
                step.index = <PyObject*>index
            elif step.operation == ONCE:
                self.forgetful.append(relation)
            lay_out(&step, self.operands, row, bound)
            self.program.push_back(step)
        self.cut = self.program.data() + cut
        self.heads = self.program.data()
        while self.heads.operation != EMIT:
            self.heads += 1

    def run(self, inputs=()):
        cdef vector[int] values = inputs
        assert values.size() <= self.registers.size()
        return self.start(values.data(), values.size()) != FULL

    cdef int start(self, const int* inputs, int count) except -1:
        cdef int i
        cdef Relation seen
        for i in range(count):
            self.registers[i] = inputs[i]
        for seen in self.forgetful:
            seen.clear()
        tick(self.clock)
        return self.execute(self.program.data())

    cdef int* gather(self, const int* registers, int count) noexcept:
        cdef int i
        for i in range(count):
            self.scratch[i] = self.registers[registers[i]]
        return self.scratch.data()

    cdef int execute(self, Instruction* at) except -1:
        cdef int* registers = self.registers.data()
        while True:
            if at.operation == LOOK_UP:
                return self.follow(at, self.look_up(at).newest - 1, at + 1)
            elif at.operation == EMIT:
                return self.emit()
            elif at.operation == SCAN:
                return self.scan(at)
            elif at.operation == INTERSECT:
                return self.intersect(at)
            elif at.operation == PRESENT or at.operation == ABSENT:
                if self.probe(at) != (at.operation == PRESENT):
                    return FAILED
            elif at.operation == SAME or at.operation == DIFFERENT:
                if (registers[at.row[0]] == registers[at.row[1]]) != (at.operation == SAME):
                    return FAILED
            elif at.operation == COPY:
                registers[at.row[0]] = registers[at.row[1]]
            elif not (<Relation>at.relation).add(self.gather(at.row, at.width)):
                return FAILED
            at += 1

    cdef int emit(self) except -1:
        cdef Instruction* head = self.heads
        while head != self.program.data() + self.program.size():
            (<Relation>head.relation).add(self.gather(head.row, head.width))
            head += 1
        return FULL if (<Relation>self.heads.relation).size >= (<Relation>self.heads.relation).limit else EMITTED

    cdef int probe(self, Instruction* at) except -1:
        cdef int* row = self.gather(at.row, at.width)
        if at.window != ALL:
            return 0 <= (<Relation>at.relation).find(row) < window_end(at)
        if (<Relation>at.relation).contains(row):
            return True
        if at.demand == NULL or (<Demand>at.demand).settled:
            return False
        return (<Demand>at.demand).ensure(row) and (<Relation>at.relation).contains(row)

    cdef Group look_up(self, Instruction* at) except *:
        cdef int* key = self.gather(at.key, at.key_count)
        if at.demand != NULL and not (<Demand>at.demand).settled:
            (<Demand>at.demand).ensure(key)
        if (<Index>at.index).older.size() < <size_t>(<Relation>at.relation).size:
            (<Index>at.index).extend(<Relation>at.relation)
        return (<Index>at.index).group(key)

    cdef bint accepts(self, Instruction* at, int row) noexcept:
        """Load the row into the registers, and say whether its repeated variables agree."""
        cdef const int* cells = (<Relation>at.relation).cells.data() + <size_t>row * at.width
        cdef int i
        for i in range(at.bind_count):
            self.registers[at.binds[2 * i + 1]] = cells[at.binds[2 * i]]
        for i in range(at.check_count):
            if self.registers[at.checks[2 * i + 1]] != cells[at.checks[2 * i]]:
                return False
        return True

    cdef int scan(self, Instruction* at) except -1:
        cdef int row = (<Relation>at.relation).old_end if at.window == NEW else 0
        cdef int end = window_end(at), result, outcome = FAILED
        while row < end:
            if row >= (<Relation>at.relation).size:
                if at.demand == NULL or (<Demand>at.demand).settled:
                    break
                (<Demand>at.demand).view.grow()
                continue
            tick(self.clock)
            if self.accepts(at, row):
                result = self.execute(at + 1)
                if result == FULL or (result and at >= self.cut):
                    return result
                outcome |= result
            row += 1
        return outcome

    cdef int follow(self, Instruction* at, int row, Instruction* after) except -1:
        """Loop over the rows of one key, from `row` back to the oldest."""
        cdef int end = window_end(at), result, outcome = FAILED
        while row >= 0:
            tick(self.clock)
            if row < end and self.accepts(at, row):
                result = self.execute(after)
                if result == FULL or (result and at >= self.cut):
                    return result
                outcome |= result
            row = (<Index>at.index).older[row]
        return outcome

    cdef int intersect(self, Instruction* at) except -1:
        """The next `width` look-ups bind the same variable: loop over the shortest and probe the others.

        Choosing for each key, not once for the plan, is what keeps a cyclic join within its worst-case size.
        """
        cdef Instruction* after = at + 1 + at.width
        cdef Instruction* shortest = NULL
        cdef Instruction* other = at + 1
        cdef Group group, best = Group(0, INT_MAX)
        cdef int row, end, result, outcome = FAILED
        while other != after:
            group = self.look_up(other)
            if not group.count:
                return FAILED
            if group.count < best.count:
                best, shortest = group, other
            other += 1
        row, end = best.newest - 1, window_end(shortest)
        while row >= 0:
            tick(self.clock)
            if row < end and self.accepts(shortest, row):
                other = at + 1
                while other != after and (other == shortest or is_stored(other, self.gather(other.row, other.width))):
                    other += 1
                if other == after:
                    result = self.execute(after)
                    if result == FULL or (result and at >= self.cut):
                        return result
                    outcome |= result
            row = (<Index>shortest.index).older[row]
        return outcome


cdef inline bint is_stored(Instruction* at, const int* row) noexcept:
    if at.window == ALL:
        return (<Relation>at.relation).contains(row)
    return 0 <= (<Relation>at.relation).find(row) < window_end(at)


cdef int lay_out(Instruction* step, vector[int]& operands, tuple row, tuple bound) except -1:
    """Sort the columns into the key, those that bind a register, and those that repeat one."""
    cdef vector[int] binds, checks
    cdef int column, cell
    step.row, step.width = operands.data() + operands.size(), len(row)
    for cell in row:
        operands.push_back(cell)
    step.key, step.key_count = operands.data() + operands.size(), len(bound)
    for column in bound:
        operands.push_back(step.row[column])
    if step.operation == SCAN or step.operation == LOOK_UP:
        known = {row[column] for column in bound}
        for column in range(step.width):
            if row[column] not in known:
                known.add(row[column])
                binds.push_back(column)
                binds.push_back(step.row[column])
            elif step.operation == SCAN or column not in bound:
                checks.push_back(column)
                checks.push_back(step.row[column])
    step.binds, step.bind_count = operands.data() + operands.size(), binds.size() // 2
    operands.insert(operands.end(), binds.begin(), binds.end())
    step.checks, step.check_count = operands.data() + operands.size(), checks.size() // 2
    operands.insert(operands.end(), checks.begin(), checks.end())
    return 0


@cython.final
cdef class Demand:
    def __init__(self, Clock clock, view, tuple columns):
        self.clock = clock
        self.view = view
        self.columns = columns
        self.asked = Relation(len(columns))
        self.plans = []
        self.patience = 50_000

    cdef int ensure(self, const int* key) except -1:
        """Have the view hold all its rows for this key; 0 if it did already."""
        cdef long long before = self.clock.ticks
        cdef Py_ssize_t number = 0
        cdef int width = self.asked.arity
        cdef bint is_test
        if self.asked.contains(key):
            return 0
        while True:
            if number == len(self.plans):
                self.plans.append(self.view.plan(number, self.columns))
            plan = self.plans[number]
            if plan is None:
                break
            is_test = (<Plan?>plan).heads.width == width
            if (<Plan>plan).start(key, width) and is_test:
                break
            number += 1
        if self.asked.size >= MOST_KEYS_REMEMBERED:
            self.asked.clear()
        self.asked.add(key)  # last, so that an interrupted key is computed again
        self.work += self.clock.ticks - before
        if self.work > self.patience:
            self.patience = 4 * self.work
            self.view.consider_filling(self.work)
        return 1
