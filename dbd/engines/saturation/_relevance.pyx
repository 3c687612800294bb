# distutils: language = c++
"""SInE over numbered items and symbols. The stub has the contracts."""

from libcpp.vector cimport vector


cdef class Occurrences:
    cdef vector[int] symbols, counts, last_item, users
    cdef vector[size_t] starts, user_starts
    cdef vector[int] rarest

    def __cinit__(self):
        self.starts.push_back(0)

    cdef note(self, int symbol):
        cdef int item = self.starts.size()
        if <size_t>symbol >= self.counts.size():
            self.counts.resize(symbol + 1)
            self.last_item.resize(symbol + 1)
        if self.last_item[symbol] != item:
            self.last_item[symbol] = item
            self.counts[symbol] += 1
            self.symbols.push_back(symbol)

    def add(self, vector[int] symbols):
        for symbol in symbols:
            self.note(symbol)
        self.starts.push_back(self.symbols.size())

    def add_rows(self, vector[int] shared, const int[:] rows, int width):
        cdef Py_ssize_t row, column
        for row in range(rows.shape[0] // width):
            for symbol in shared:
                self.note(symbol)
            for column in range(width):
                self.note(rows[row * width + column])
            self.starts.push_back(self.symbols.size())

    cdef index(self):
        cdef size_t item, place, count = self.starts.size() - 1
        cdef int symbol
        self.user_starts.assign(1, 0)
        for symbol in self.counts:
            self.user_starts.push_back(self.user_starts.back() + symbol)
        cdef vector[size_t] free = self.user_starts
        self.users.resize(self.symbols.size())
        self.rarest.assign(count, count)
        for item in range(count):
            for place in range(self.starts[item], self.starts[item + 1]):
                symbol = self.symbols[place]
                self.rarest[item] = min(self.rarest[item], self.counts[symbol])
                self.users[free[symbol]] = item
                free[symbol] += 1

    def levels(self, vector[int] goals, double tolerance, int depth):
        cdef size_t place, use, count = self.starts.size() - 1, done = 0
        cdef int item, user, symbol
        if self.rarest.size() != count:
            self.index()
        cdef vector[int] level = vector[int](count, -1), reached = goals
        cdef vector[char] is_seen = vector[char](self.counts.size(), 0)
        for item in goals:
            level[item] = 0
        while done < reached.size() and (depth == 0 or level[reached[done]] < depth):
            item = reached[done]
            done += 1
            for place in range(self.starts[item], self.starts[item + 1]):
                symbol = self.symbols[place]
                if is_seen[symbol]:
                    continue
                is_seen[symbol] = True
                for use in range(self.user_starts[symbol], self.user_starts[symbol + 1]):
                    user = self.users[use]
                    if level[user] < 0 and self.counts[symbol] <= tolerance * self.rarest[user]:
                        level[user] = level[item] + 1
                        reached.push_back(user)
        for place in range(count):
            if level[place] < 0 and self.starts[place] == self.starts[place + 1]:
                level[place] = 1
        return {place: level[place] for place in range(count) if level[place] >= 0}
