"""The open part of a problem as clauses, choices and blocks of facts, before any universe is fixed."""

from __future__ import annotations

from collections import deque

from dbd.analysis.clausify.clause import Clause, written_literals
from dbd.analysis.clausify.clausifier import Clausifier
from dbd.analysis.clausify.complete_parts import without_complete_parts
from dbd.analysis.definitions.reliance import never_merges
from dbd.analysis.definitions.split import Split
from dbd.analysis.task import Task
from dbd.engines.grounding.translation.halving import halved
from dbd.engines.grounding.translation.rules import Rule
from dbd.engines.grounding.translation.witnesses import Witnesses
from dbd.logic.accounts import Account
from dbd.logic.budget import STEP, SYMBOL
from dbd.logic.deadline import Deadline
from dbd.logic.derivation import Step
from dbd.logic.gathering import ClauseTable
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Application, Constant, subterms


class Encoding:
    """`finish` must have returned before anything is read. With `unguarded`, see `Witnesses`."""

    def __init__(self, task: Task, split: Split, unguarded: bool, with_goal: bool = True) -> None:
        self.task = task
        self.split = split
        self.theory = split.theory
        self.facts = split.facts + [axiom.clauses for axiom in split.axioms if isinstance(axiom, ClauseTable)]
        self.clauses: list[Clause] = []
        self.accounts: dict[Clause, Account] = {}
        self.choices: list[Rule] = []
        self._unguarded = unguarded
        self._sentences = [*split.rest, *(task.goals if with_goal else ())]
        self.halved = halved(self._sentences, self.theory)
        self._waiting = deque(
            sentence for sentence in self._sentences if not isinstance(sentence.source, (Facts, ClauseTable))
        )

    def finish(self) -> Encoding:
        """Clausify what is left. After an interruption, another call goes on."""
        while self._waiting:
            with self.task.budget.uninterrupted():
                clauses, choices = self._translated(self._waiting[0], self.task.budget)
            account = self._waiting[0].account
            self.clauses += clauses
            self.accounts |= dict.fromkeys(clauses, account)
            self.choices += [choice.changed(account=account) for choice in choices]
            self.task.budget.pause(STEP + SYMBOL * self._waiting.popleft().vocabulary.size)
        return self

    def _translated(self, sentence: Sentence, deadline: Deadline) -> tuple[list[Clause], list[Rule]]:
        signature, step = self.task.problem.signature, self.task.step_for(sentence)
        if definition := self.halved.get(sentence):
            if (half := definition.half) is None:
                return [], []
            step = Step(half, "unfold_definition", (step,))
        clausifier = Clausifier(signature, self.theory, deadline)
        if written_literals(step.formula) is not None or not (self._unguarded or self.theory.names):
            return clausifier.clauses(step), []
        step = Step(negation_normal_form(step.formula), "negation_normal_form", (step,))
        if self.theory.names:
            step = without_complete_parts(step, self.theory, deadline)
        witnesses = Witnesses(signature, self.theory, self._unguarded)
        return [clause for piece in witnesses.pieces(step) for clause in clausifier.clauses(piece)], witnesses.choices

    def has_functions(self) -> bool:
        return bool(self.task.problem.signature.functions) or any(
            isinstance(argument, Application)
            for clause in self.clauses
            for literal in clause.literals
            for argument in literal.arguments
        )

    def unknowns(self) -> list[Constant]:
        """The constants of the input that are not names, and the Skolem constants."""
        count, domain = self.task.domain_axioms.constant_count, self.theory.domain
        found = {} if domain.names_all else {Constant(c): None for c in range(count) if not domain.is_name(c)}
        for clause in self.clauses:
            for literal in clause.literals:
                for term in subterms(literal.arguments):
                    if isinstance(term, int) and term >= count:
                        found[term] = None
        return list(found)

    def never_merges(self) -> bool:
        return never_merges(self.theory, [sentence.formula for sentence in self._sentences])
