"""What an engine is given: a problem, and the analyses of it that engines share."""

from __future__ import annotations

from dbd.analysis.definitions.reliance import assumptions_are_free
from dbd.analysis.definitions.split import Split, Splits
from dbd.analysis.domain.domain import DomainAxioms
from dbd.logic.budget import Budget
from dbd.logic.caching import cached_property
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step, facts_step, input_step, negated_conjecture_step
from dbd.logic.formulas import Formula
from dbd.logic.gathering import ClauseTable
from dbd.logic.hints import TYPE_CHECKING, Final
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.sentences import Sentence, goals_of, sentences_of

if TYPE_CHECKING:
    from dbd.analysis.numbers.theories import Theories
    from dbd.datalog.numbers.stock import Stock

MANY_CONSTANTS = 1000  # a problem with so many is mostly data: an engine cannot afford an object for each


class Task:
    """Each analysis runs when it is first needed. Engines read a task and change nothing in it but its budget.

    If `wants_evidence`, a verdict is to come with a proof or a model. A task that is given the budget of another
    shares it; one that is given `splits` has the same axioms as the task that they are from.
    """

    def __init__(
        self, problem: Problem, deadline: Deadline, wants_evidence: bool = False, splits: Splits | None = None
    ) -> None:
        self.problem: Final = problem
        self.budget: Final = deadline if isinstance(deadline, Budget) else Budget(deadline)
        self.wants_evidence: Final = wants_evidence
        self.has_numbers: Final = problem.numeric is not None
        self.stock: Stock | None = None  # tables and indexes from an earlier task over the same constants
        if splits is None:
            stated = DomainAxioms(problem, sentences_of(problem, gather=not wants_evidence), self.budget)
            splits = Splits(problem.signature, stated, self.budget)
        self.splits: Final = splits
        self.domain_axioms: Final = splits.domain_axioms
        self.sentences: Final = splits.domain_axioms.sentences

    def asking(self, conjecture: Formula, wants_evidence: bool = False) -> Task:
        """The same axioms and the analyses of them, with no objective and another conjecture over their constants."""
        problem = self.problem.copied(self.problem.signature)
        problem.conjectures = [Statement("query", "conjecture", conjecture)]
        if problem.typed:
            problem.typed.objective = None
        task = Task(problem, self.budget, wants_evidence, self.splits)
        task.stock = self.numbers.stock if self.has_numbers and self.numbers else None
        return task

    @cached_property
    def numbers(self) -> Theories | None:
        """The analyses of a problem that has numbers, or that spells counts out."""
        if not (self.has_numbers or self._spells_counts()):
            return None
        from dbd.analysis.numbers.theories import Theories, as_numeric

        return Theories(self.problem if self.has_numbers else as_numeric(self.problem), self.budget, self.stock)

    def _spells_counts(self) -> bool:
        formulas = [
            s.formula for s in (*self.sentences, *self.goals) if s.vocabulary.equations > 1 and s.vocabulary.predicates
        ]
        if not formulas or self.problem.signature.functions or not (self.cells or self.domain_axioms.closure):
            return False
        from dbd.analysis.numbers.counting import spells_count

        return any(map(spells_count, formulas)) and not self.problem.signature.names.has_numeral(
            self.domain_axioms.constant_count
        )

    @cached_property
    def cells(self) -> int:
        """The size of the data."""
        return sum(len(table.rows) for sentence in self.sentences for table in sentence.vocabulary.tables)

    @property
    def is_large(self) -> bool:
        return self.domain_axioms.constant_count >= MANY_CONSTANTS

    @cached_property
    def goals(self) -> list[Sentence]:
        return goals_of(self.problem)

    def step_for(self, sentence: Sentence) -> Step:
        """How one of `goals`, or a sentence of the axioms, comes from the input."""
        if sentence in self.goals:
            return negated_conjecture_step(self.problem.conjectures)
        source = sentence.source
        if isinstance(source, Facts):
            return facts_step(source)
        step = facts_step(source.clauses) if isinstance(source, ClauseTable) else input_step(source)
        return step if sentence.formula is source.formula else Step(sentence.formula, "split_conjunct", (step,))

    def is_faithful(self, split: Split) -> bool:
        """Whether the split is unsatisfiable only if the problem is."""
        return assumptions_are_free(split.theory, [sentence.formula for sentence in (*self.goals, *split.rest)])

    @cached_property
    def split(self) -> Split:
        """The faithful split that leaves the least to search."""
        assumed, stated = self.splits.with_unique_names, self.splits.stated
        if assumed and (self.is_large or assumed.table_count > stated.table_count) and self.is_faithful(assumed):
            return assumed
        return stated
