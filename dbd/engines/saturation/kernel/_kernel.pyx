# distutils: language = c++
"""The Python face of the C++ kernel. The stub has the contracts."""

from libc.stdint cimport int64_t, uint64_t
from libcpp cimport bool as boolean
from libcpp.memory cimport unique_ptr
from libcpp.vector cimport vector


cdef extern from "boundary.h" namespace "dbd":
    cdef struct Options:
        int selection
        int simplifiers
        int splitting
        int filler
        uint64_t horizon
        boolean has_equality
        boolean has_theory
        boolean shows_each_given
        boolean orders_by_paths
        boolean swaps_signs
        boolean uses_extensionality
        boolean selects_any_sign
        boolean set_of_support
        boolean matches_triggers
        boolean ages_by_level
        boolean condenses
        boolean joins_ground
        boolean skips_reducible
        boolean resolves_to_units
        boolean solves_variables
        boolean assumes_true

    cdef cppclass Effort:
        uint64_t work()
        void take(Effort&)

    Effort effort

    cdef cppclass Clause:
        int64_t tag
        boolean uses_conjecture

    cdef cppclass Splitter:
        size_t splits

    cdef cppclass Eliminator:
        void run(vector[Clause*]&, int, boolean, boolean, boolean) except +

    cdef cppclass Flattening:
        vector[boolean] is_monotonic

    cdef cppclass Finder:
        Flattening flat
        vector[int] too_small
        double cost(vector[int]) except +
        vector[int] bounds
        vector[boolean] is_free
        void begin(vector[int], boolean) except +
        int advance(uint64_t) except +

    void load "dbd::Cadical::load"(const char* path) except +

    cdef cppclass Boundary:
        unique_ptr[Finder] finder
        void start_finder(boolean) except +
        void follow_model() except +
        vector[vector[int]] model() except +
        Options options
        int sorts
        size_t generated
        size_t moves
        vector[Clause*] activated
        vector[Clause*] inputs
        Splitter splitter
        Eliminator eliminator
        boolean lost_clauses()
        void add_symbol(int, int, int, int, int, int, int) except +
        void add_queue(vector[int]) except +
        void add_coded_input(vector[int], int64_t, int, boolean, boolean) except +
        void add_coded_consequence(vector[int], int64_t, int) except +
        int run_for(uint64_t, uint64_t) except +
        vector[vector[int]] removed() except +
        boolean concerns_theory(Clause*)
        void postpone(Clause*) except +
        boolean split(Clause*) except +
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

    const int C_PAUSED "dbd::PAUSED"
    const int C_EXHAUSTED "dbd::EXHAUSTED"
    const int C_REFUTED "dbd::REFUTED"


PAUSED = C_PAUSED
EXHAUSTED = C_EXHAUSTED
REFUTED = C_REFUTED


cdef class Kernel:
    cdef Boundary* sets
    cdef Effort spent

    def __cinit__(self, queues, Options options, int sorts=1):
        self.sets = new Boundary()
        self.sets.sorts = sorts
        self.sets.options = options
        for queue in queues:
            self.sets.add_queue(queue)

    def __dealloc__(self):
        del self.sets

    def add_symbols(self, rows):
        for arity, kind, weight, precedence, level, distance, sort in rows:
            self.sets.add_symbol(arity, kind, weight, precedence, level, distance, sort)

    def add_input(self, code, int64_t tag, int level, bint is_goal, bint uses_conjecture):
        self.sets.add_coded_input(code, tag, level, is_goal, uses_conjecture)
        self.spent.take(effort)

    def eliminate(self, int unfolding, bint blocked, bint predicates, bint is_herbrand):
        self.sets.eliminator.run(self.sets.inputs, unfolding, blocked, predicates, is_herbrand)
        self.spent.take(effort)

    def removed(self):
        return self.sets.removed()

    def add_consequence(self, code, int64_t tag, int premise):
        self.sets.add_coded_consequence(code, tag, premise)
        self.spent.take(effort)

    def run(self, uint64_t work):
        cdef int stop = self.sets.run_for(self.spent.work(), work)
        self.spent.take(effort)
        return stop

    def moves(self):
        return self.sets.moves

    def concerns_theory(self, int clause):
        return self.sets.concerns_theory(self.sets.at(clause))

    def postpone(self, int clause):
        self.sets.postpone(self.sets.at(clause))
        self.spent.take(effort)

    def split(self, int clause):
        cdef bint is_split = self.sets.split(self.sets.at(clause))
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
        return self.sets.lost_clauses()

    def memory(self):
        return self.sets.memory()

    def work(self):
        return self.spent.work()

    def counts(self):
        cdef Boundary* sets = self.sets
        return {"generated": sets.generated, "activated": sets.activated.size(), "split": sets.splitter.splits}


cdef class ModelFinder:
    cdef Kernel kernel
    cdef Finder* finder

    def __cinit__(self, Kernel kernel, bytes library, bint with_goals):
        load(library)
        kernel.sets.start_finder(with_goals)
        kernel.spent.take(effort)
        self.kernel, self.finder = kernel, kernel.sets.finder.get()

    def monotonic(self):
        return self.finder.flat.is_monotonic

    def bounds(self):
        return self.finder.bounds

    def free(self):
        return self.finder.is_free

    def cost(self, sizes):
        cdef double literals = self.finder.cost(sizes)
        self.kernel.spent.take(effort)
        return literals

    def begin(self, sizes, bint is_steady):
        self.finder.begin(sizes, is_steady)
        self.kernel.spent.take(effort)

    def advance(self, uint64_t work):
        cdef int answer = self.finder.advance(work)
        self.kernel.spent.take(effort)
        return None if answer == 0 else answer == 10

    def too_small(self):
        return self.finder.too_small

    def model(self):
        tables = self.kernel.sets.model()
        self.kernel.spent.take(effort)
        return tables

    def guide(self):
        self.kernel.sets.follow_model()
        self.kernel.spent.take(effort)
