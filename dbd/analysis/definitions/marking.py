"""TO-BICONDS-MAX: find the predicates that the axioms define, bottom-up.

A sentence waits until all but one of its predicates are defined, and then joins the partition of that one. A
partition defines its predicate if its conditions leave no tuple undecided; where the syntax does not show that,
the datalog engine checks it. Each sentence is read once, and a partition is checked again only after it has
doubled or when nothing else is left to do. Last come recursive biconditionals; see `induction`.

Source: Hinrichs and Genesereth, Extensional Reasoning (2007), Algorithms 1 and 4.
"""

from __future__ import annotations

from array import array
from collections import deque
from contextlib import suppress
from itertools import chain

from dbd.analysis.definitions.conditions import Conditions, as_biconditional, biconditionals
from dbd.analysis.definitions.theory import CompleteTheory, Definition, Inductive
from dbd.datalog._join import WorkLimitError
from dbd.datalog.strata import strong_components
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import FALSE, TRUE, And, Formula, Not, Or, each_row, negate
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol, Variable
from dbd.logic.traversal import Vocabulary, replace_atoms, universal_closure

# The rows that all checks together may visit; past that, predicates are left to the other engines.
WORK = 300_000
WORK_FOR_A_CELL = 2000  # more, for each cell of the problem's tables


def find_definitions(
    theory: CompleteTheory, sentences: list[Sentence], deadline: Deadline, by_induction: bool = True
) -> set[Sentence]:
    """Add the definitions to the theory, and return the sentences that they make true."""
    if theory.closed:
        _add_function_tables(theory, sentences)
    marking = _Marking(theory, sentences)
    marking.run(deadline)
    # A solution rests on all that the domain says, so an assumed domain could never be shown to be free.
    while by_induction and theory.domain.is_stated and theory.names and marking.solve_recursion():
        marking.run(deadline)
    return marking.absorbed


def _add_function_tables(theory: CompleteTheory, sentences: list[Sentence]) -> None:
    """A function is defined by facts that give it a value for every tuple of names. They stay constraints."""
    for sentence in sentences:
        facts = sentence.source
        if isinstance(facts, Facts) and sentence.vocabulary.functions and theory.domain.are_names(facts.rows):
            (function,) = sentence.vocabulary.functions
            tuples = len(theory.names) ** function.arity
            if len(facts) >= tuples:
                graph = {row[:-1]: row for row in each_row(facts.rows, function.arity + 1)}
                if len(graph) == tuples:
                    rows = array("i", chain.from_iterable(graph.values()))
                    theory.program.functions[function] = theory.program.table(rows, function.arity + 1)
                    theory.function_tables[function] = sentence


class _Marking:
    def __init__(self, theory: CompleteTheory, sentences: list[Sentence]) -> None:
        self.theory = theory
        self.absorbed: set[Sentence] = set()
        self.undefined: dict[Sentence, int] = {}
        self.uses: dict[Symbol, list[Sentence]] = {}
        self.partitions: dict[Symbol, list[Sentence]] = {}
        self.conditions: dict[Symbol, Conditions] = {}
        self.checked: dict[Symbol, int] = {}  # the size of each partition when it was last checked
        self.due: deque[Symbol] = deque()
        self.grown: dict[Symbol, None] = {}
        self.unsolved: set[Symbol] = set()
        self.total: set[Symbol] = set()  # defined predicates that hold of every tuple
        cells = sum(len(table.rows) for sentence in sentences for table in sentence.vocabulary.tables)
        self.last_tick = theory.database.planner.clock.ticks + WORK + WORK_FOR_A_CELL * cells
        for sentence in sentences:
            vocabulary = sentence.vocabulary
            if vocabulary.predicates and theory.knows_terms(vocabulary) and not theory.domain.unknowns(vocabulary):
                self.undefined[sentence] = len(sentence.vocabulary.predicates)
                for predicate in sentence.vocabulary.predicates:
                    self.uses.setdefault(predicate, []).append(sentence)
                self._assign(sentence)

    def _assign(self, sentence: Sentence) -> None:
        if self.undefined[sentence] == 1:
            predicate = next(p for p in sentence.vocabulary.predicates if p not in self.theory.definitions)
            partition = self.partitions.setdefault(predicate, [])
            partition.append(sentence)
            self.grown[predicate] = None
            if len(partition) == 2 * self.checked.get(predicate, 0) + 1:
                self.due.append(predicate)

    def run(self, deadline: Deadline) -> None:
        while self.grown:
            deadline.check()
            predicate = self.due.popleft() if self.due else next(reversed(self.grown))
            if predicate in self.grown:
                del self.grown[predicate]
                if definition := self._reformulate(predicate):
                    self._add([definition])

    def _add(self, definitions: list[Definition]) -> None:
        touched: dict[Sentence, None] = {}
        for definition in definitions:
            self.theory.add(definition)
            for sentence in self.uses[definition.predicate]:
                self.undefined[sentence] -= 1
                touched[sentence] = None
        for sentence in touched:
            self._assign(sentence)

    def solve_recursion(self) -> bool:
        """Define some predicates whose biconditionals mention each other, and otherwise only defined ones."""
        known = self.theory.definitions
        stated: dict[Symbol, tuple[Sentence, tuple[Variable, ...], Formula]] = {}
        for sentence, count in self.undefined.items():
            for predicate, variables, body in biconditionals(sentence.formula) if count else ():
                if variables and predicate not in known:
                    stated.setdefault(predicate, (sentence, variables, body))
        needs = {p: [q for q in Vocabulary([body]).predicates if q not in known] for p, (*_, body) in stated.items()}
        for group in strong_components(needs):
            sentences = dict.fromkeys(stated[p][0] for p in group if p in stated)
            is_closed = len(sentences) == len(group) and all(needs[p] and set(needs[p]) <= set(group) for p in group)
            if is_closed and group[0] not in self.unsolved:
                self.unsolved.update(group)
                if found := self._solutions({p: stated[p][1:] for p in group}):
                    self._add([Inductive(p, stated[p][1], f, negate(f), list(sentences)) for p, f in found.items()])
                    self.absorbed.update(sentences)
                    return True
        return False

    def _solutions(self, bodies: dict[Symbol, tuple[tuple[Variable, ...], Formula]]) -> dict[Symbol, Formula] | None:
        from dbd.analysis.definitions.induction import solutions

        planner = self.theory.database.planner
        with suppress(WorkLimitError), planner.work_limit(self.last_tick - planner.clock.ticks):
            return solutions(bodies, self.theory)
        return None

    def _reformulate(self, predicate: Symbol) -> Definition | None:
        partition = self.partitions[predicate]
        fresh = partition[self.checked.get(predicate, 0) :]
        self.checked[predicate] = len(partition)
        for sentence in fresh:
            if found := as_biconditional(sentence.formula, predicate):
                self.absorbed.add(sentence)
                return Definition(predicate, *found, negate(found[1]), [sentence])
        conditions = self.conditions.setdefault(predicate, Conditions(predicate))
        for sentence in fresh:
            conditions.add(sentence)
        listed = conditions.listed_tuples()
        if listed is not None and not (self.theory.closed and listed >= len(self.theory.names) ** predicate.arity):
            return None
        sufficient, excluded = conditions.when(True), conditions.when(False)
        are_opposite = sufficient == negation_normal_form(excluded, False)
        if not are_opposite and not self._always(Or((sufficient, excluded))):
            return None
        if are_opposite or self._always(Not(And((sufficient, excluded)))):
            self.absorbed.update(conditions.captured)
        if excluded == FALSE:
            self.total.add(predicate)
        return Definition(predicate, conditions.variables, sufficient, excluded, conditions.sentences)

    def _always(self, formula: Formula) -> bool:
        if negation_normal_form(replace_atoms(formula, lambda a: TRUE if a.predicate in self.total else a)) == TRUE:
            return True
        planner = self.theory.database.planner
        if planner.clock.ticks < self.last_tick:
            with suppress(WorkLimitError), planner.work_limit(self.last_tick - planner.clock.ticks):
                return self.theory.is_valid(universal_closure(formula))
        return False
