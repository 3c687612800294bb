# distutils: language = c++
"""The Python face of the C++ kernel. The stub has the contracts."""

from libc.stdint cimport int64_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.vector cimport vector


cdef extern from "boundary.h" namespace "dbd":
    cdef struct Options:
        int selection
        boolean has_equality
        boolean splits_early
        boolean swaps_signs
        boolean uses_extensionality
        boolean selects_any_sign
        boolean set_of_support
        boolean matches_triggers

    cdef cppclass Effort:
        uint64_t nodes, matches, terms, queued, watches
        void take(Effort&)

    Effort effort

    cdef cppclass Clause:
        int64_t tag
        boolean uses_conjecture

    cdef cppclass Splitter:
        size_t splits

    cdef cppclass Boundary:
        Options options
        size_t generated
        size_t activated
        boolean lost_clauses
        Splitter splitter
        void add_symbol(int, int, int, int, int, int) except +
        void add_queue(vector[int]) except +
        void add_coded_input(vector[int], int64_t, boolean, boolean) except +
        void add_coded_consequence(vector[int], int64_t, int) except +
        boolean catch_up() except +
        int select_handle() except +
        boolean concerns_theory(Clause*)
        void postpone(Clause*) except +
        boolean split(int) except +
        void activate(Clause*) except +
        Clause* refutation()
        Clause* at(int) except +
        int handle(Clause*) except +
        int rule(int) except +
        vector[int] literals(int) except +
        vector[int] component(int) except +
        vector[int] eligible(int) except +
        vector[int] assumptions(int) except +
        vector[int] parents(int) except +
        vector[int] rewrites(int) except +
        vector[int] active() except +
        size_t memory()

    const int C_NEEDLESS "dbd::NEEDLESS"
    const int C_EXHAUSTED "dbd::EXHAUSTED"


NEEDLESS = C_NEEDLESS
EXHAUSTED = C_EXHAUSTED


cdef class Kernel:
    cdef Boundary* sets
    cdef Effort spent

    def __cinit__(self, queues, Options options):
        self.sets = new Boundary()
        self.sets.options = options
        for queue in queues:
            self.sets.add_queue(queue)

    def __dealloc__(self):
        del self.sets

    def add_symbol(self, int arity, int kind, int weight, int precedence, int level, int distance):
        self.sets.add_symbol(arity, kind, weight, precedence, level, distance)

    def add_input(self, code, int64_t tag, bint is_goal, bint uses_conjecture):
        self.sets.add_coded_input(code, tag, is_goal, uses_conjecture)
        self.spent.take(effort)

    def add_consequence(self, code, int64_t tag, int premise):
        self.sets.add_coded_consequence(code, tag, premise)
        self.spent.take(effort)

    def catch_up(self):
        cdef bint is_done = self.sets.catch_up()
        self.spent.take(effort)
        return is_done

    def select(self):
        cdef int given = self.sets.select_handle()
        self.spent.take(effort)
        return given

    def concerns_theory(self, int clause):
        return self.sets.concerns_theory(self.sets.at(clause))

    def postpone(self, int clause):
        self.sets.postpone(self.sets.at(clause))
        self.spent.take(effort)

    def split(self, int clause):
        cdef bint is_split = self.sets.split(clause)
        self.spent.take(effort)
        return is_split

    def activate(self, int clause):
        self.sets.activate(self.sets.at(clause))
        self.spent.take(effort)

    def refutation(self):
        cdef Clause* clause = self.sets.refutation()
        return None if clause == NULL else self.sets.handle(clause)

    def active(self):
        return self.sets.active()

    def literals(self, int clause):
        return self.sets.literals(clause)

    def eligible(self, int clause):
        return self.sets.eligible(clause)

    def assumptions(self, int clause):
        return self.sets.assumptions(clause)

    def component(self, int number):
        return self.sets.component(number)

    def rule(self, int clause):
        return self.sets.rule(clause)

    def parents(self, int clause):
        return self.sets.parents(clause)

    def rewrites(self, int clause):
        return self.sets.rewrites(clause)

    def tag(self, int clause):
        return self.sets.at(clause).tag

    def uses_conjecture(self, int clause):
        return self.sets.at(clause).uses_conjecture

    def lost_clauses(self):
        return self.sets.lost_clauses

    def memory(self):
        return self.sets.memory()

    def work(self):
        cdef Effort* spent = &self.spent
        cdef uint64_t tenths = 2 * (spent.nodes + spent.matches) + 25 * spent.terms + 15 * spent.queued + 23 * spent.watches
        return tenths // 10 + 18 * self.sets.generated

    def counts(self):
        return {"generated": self.sets.generated, "activated": self.sets.activated, "split": self.sets.splitter.splits}
