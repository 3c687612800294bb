"""A proper knowledge base as two problems that evaluation decides."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from dbd.analysis.task import Task
from dbd.engines.evaluation.engine import evaluate
from dbd.engines.evaluation.proper.normal_form import Occurrences
from dbd.engines.evaluation.proper.proofs import with_named_tables
from dbd.engines.evaluation.proper.tables import Tables, general_atom
from dbd.engines.outcome import Evidence, Finding, Outcome
from dbd.logic.caching import cached_property
from dbd.logic.derivation import Step
from dbd.logic.formulas import FALSE, Formula, Iff, Implies, Not, negate
from dbd.logic.problem import Facts, Problem, Source, Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol
from dbd.logic.traversal import universal_closure


def _refutation(evidence: Callable[[], Evidence], task: Task) -> Step:
    last = evidence()
    assert isinstance(last, Step)
    return with_named_tables(last, task)


class _DerivedTask(Task):
    """A task whose statements follow from steps of another, which `reasons` gives."""

    def __init__(self, problem: Problem, reasons: dict[Source, Callable[[], list[Step]]], original: Task) -> None:
        super().__init__(problem, original.budget)
        self._reasons = reasons
        # The signature may have gained constants since the problem was read, and they are not among its names.
        own, stated = self.domain_axioms, original.domain_axioms
        own.constant_count, own.closure, own.stated = stated.constant_count, stated.closure, stated.stated

    def step_for(self, sentence: Sentence) -> Step:
        if sentence.source not in self._reasons:
            return super().step_for(sentence)
        parents = self._reasons[sentence.source]()
        if len(parents) == 1 and parents[0].formula == sentence.formula:
            return parents[0]
        return Step(sentence.formula, "bound_by_tables", tuple(parents))


class Reduction:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._tables = tables = Tables(task.sentences, task.budget)
        self._facts = [s.source for s in tables.rest if isinstance(s.source, Facts)]
        self._others = [s for s in tables.rest if not isinstance(s.source, Facts)]
        self._consistency = {p: Statement("consistency", "axiom", tables.consistency(p)) for p in tables.sources}
        self._implications: dict[Symbol, list[Step]] = {}
        self.occurrences = Occurrences(s.formula for s in (*self._others, *task.goals))

    def outcome(self) -> Outcome:
        outcome = evaluate(self.bounds)
        if outcome.finding in (Finding.SATISFIED, Finding.UNKNOWN):
            outcome = evaluate(self.completion)
            if outcome.finding is not Finding.SATISFIED:
                outcome = Outcome(Finding.UNKNOWN)
        elif outcome.evidence:
            outcome.evidence = partial(_refutation, outcome.evidence, self._task)
        outcome.statistics.pop("defined predicates", None)
        outcome.statistics["normal form"] = "yes" if self.occurrences.are_separable() else "not shown"
        return outcome

    @cached_property
    def bounds(self) -> Task:
        """What the problem implies about equality alone."""
        task, tables = self._task, self._tables
        problem = self._problem([tables.possibly(sentence.formula) for sentence in self._others])
        problem.conjectures = [
            Statement("bound", "conjecture", negate(tables.possibly(goal.formula))) for goal in task.goals
        ]
        statements = zip(
            problem.axioms[len(self._consistency) :] + problem.conjectures, self._others + task.goals, strict=True
        )
        reasons: dict[Source, Callable[[], list[Step]]] = {
            s: partial(self._reasons, origin) for s, origin in statements
        }
        reasons |= {statement: partial(self._implied, p) for p, statement in self._consistency.items()}
        return _DerivedTask(problem, reasons, task)

    @cached_property
    def completion(self) -> Task:
        """A complete theory that implies the problem's axioms."""
        definitions = [
            universal_closure(Iff(general_atom(predicate), self.occurrences.favourable(predicate, self._tables)))
            for predicate in self._task.problem.signature.predicates
        ]
        problem = self._problem(definitions + [sentence.formula for sentence in self._others])
        problem.conjectures = self._task.problem.conjectures
        return _DerivedTask(problem, {}, self._task)

    def _problem(self, axioms: list[Formula]) -> Problem:
        problem = Problem(self._task.problem.signature)
        problem.facts = self._facts
        problem.axioms = [*self._consistency.values(), *[Statement("bound", "axiom", axiom) for axiom in axioms]]
        return problem

    def _reasons(self, sentence: Sentence) -> list[Step]:
        implications = [step for predicate in sentence.vocabulary.predicates for step in self._implied(predicate)]
        return [self._task.step_for(sentence), *implications]

    def _implied(self, predicate: Symbol) -> list[Step]:
        """That the predicate holds where it is known true, and fails where it is known false."""
        if predicate not in self._implications:
            atom = general_atom(predicate)
            parents = tuple(map(self._task.step_for, self._tables.sources.get(predicate, ())))
            halves = (self._tables.known(atom, True), atom), (self._tables.known(atom, False), Not(atom))
            self._implications[predicate] = [
                Step(universal_closure(Implies(known, literal)), "gather_table", parents)
                for known, literal in halves
                if known != FALSE
            ]
        return self._implications[predicate]
