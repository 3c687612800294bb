"""A TPTP problem as a network and a question.

An implication between literals is an if-needed rule in the direction in which it is written. Any other formula is
clausified, and a clause is used in every direction that has an access path. The last clause of the negated
conjecture is the question. Clauses with function symbols are left out, and equality is a relation like any other:
both only lose consequences.
"""

from __future__ import annotations

from functools import partial

from dbd.analysis.clausify.clause import Clause, Literal
from dbd.analysis.clausify.clausifier import Clausifier
from dbd.analysis.task import Task
from dbd.engines.access.network import Network
from dbd.engines.access.rules import ANSWER, Rule, if_needed_rule, is_flat, written_implication
from dbd.logic.problem import Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import term_variables


class Translation:
    """`question` is the path whose success refutes the problem. `goal_clauses` come from the conjecture."""

    def __init__(self, task: Task) -> None:
        signature = task.problem.signature
        self.network = Network(signature.names, task.problem.facts, task.budget)
        self.question: tuple[Literal, ...] = ()
        self._task = task
        self._clausifier = Clausifier(signature, None, task.budget)
        denials: list[Clause] = []
        for sentence in task.sentences:
            task.budget.check()
            if not isinstance(sentence.source, Statement):
                continue
            if sentence.source.role == "negated_conjecture":
                denials += self._clauses(sentence)
            else:
                self._add_axiom(sentence)
        self.goal_clauses = [clause for sentence in task.goals for clause in self._clauses(sentence)]
        denials += self.goal_clauses
        if denials:
            self.question = self._add_question(denials.pop())
        for clause in denials:
            self._add_clause(clause)
        if not len(signature.names):
            signature.fresh_constant()

    def _clauses(self, sentence: Sentence) -> list[Clause]:
        clauses = self._clausifier.clauses(self._task.step_for(sentence))
        return [clause for clause in clauses if all(map(is_flat, clause.literals))]

    def _add_axiom(self, sentence: Sentence) -> None:
        if implication := written_implication(sentence.formula):
            body, heads = implication
            for head in heads:
                literals = (*[literal.negated() for literal in body], head)
                self._add(if_needed_rule(head, body, Clause(literals, partial(self._task.step_for, sentence))))
        else:
            for clause in self._clauses(sentence):
                self._add_clause(clause)

    def _add_clause(self, clause: Clause) -> None:
        rules = [
            if_needed_rule(head, [other.negated() for other in clause.literals if other != head], clause)
            for head in sorted(clause.literals, key=lambda literal: not literal.positive)
        ]
        for rule in [rule for rule in rules if rule.is_limited] or rules[:1]:
            self._add(rule)
        if not rules:
            self._add_question(clause)

    def _add_question(self, clause: Clause) -> tuple[Literal, ...]:
        rule = if_needed_rule(ANSWER, [literal.negated() for literal in clause.literals], clause)
        self._add(rule)
        return rule.path

    def _add(self, rule: Rule) -> None:
        if rule.path or term_variables(rule.head.arguments):
            self.network.add_if_needed(rule)
        else:
            self.network.add_if_added(rule)
