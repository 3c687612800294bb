"""What the axioms say of each predicate: what gives it, and what can make it true or false."""

from __future__ import annotations

from collections.abc import Container, Iterator

from dbd.analysis.definitions.conditions import biconditionals
from dbd.analysis.numbers.polarity import signed_leaves
from dbd.logic.formulas import Atom, Forall, Formula, Implies, Not, Or, conjoin
from dbd.logic.hints import NamedTuple
from dbd.logic.problem import Statement
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Symbol, Term

MOST_READ = 200  # sentences of one predicate; one with more is not doubted
MOST_DEPTH = 4
MOST_PLAIN = 100  # predicates of a problem that looks like a policy, not like a library


class Rule(NamedTuple):
    """`head` holds of these arguments if `body` does; and only then, if it `is_definition`."""

    head: Symbol
    arguments: tuple[Term, ...]
    body: Formula
    is_definition: bool


def place_of(statement: Statement) -> str:
    return f"{statement.path}:{statement.line}: " if statement.path and statement.line else ""


class Sources:
    """`uses` has the sentences of each predicate. The `completed` ones hold only where their rules say so."""

    def __init__(self, sentences: list[Sentence], completed: Container[Symbol]) -> None:
        self.uses: dict[Symbol, list[Sentence]] = {}
        self.completed = completed
        self.has_data = any(sentence.vocabulary.tables and sentence.vocabulary.predicates for sentence in sentences)
        self._rules: dict[Sentence, Rule | None] = {}
        for sentence in sentences:
            for predicate in sentence.vocabulary.predicates:
                self.uses.setdefault(predicate, []).append(sentence)
        self.is_plain = len(self.uses) <= MOST_PLAIN and not any(each.vocabulary.functions for each in sentences)

    def rule_in(self, sentence: Sentence) -> Rule | None:
        if sentence not in self._rules:
            self._rules[sentence] = _rule(sentence.formula)
        return self._rules[sentence]

    def rules_for(self, predicate: Symbol) -> list[Rule]:
        """Its definition alone, if it has one."""
        found = [
            rule
            for rule in map(self.rule_in, self.uses.get(predicate, ())[:MOST_READ])
            if rule and rule.head == predicate
        ]
        return [rule for rule in found if rule.is_definition][:1] or found

    def is_crowded(self, predicate: Symbol) -> bool:
        return len(self.uses.get(predicate, ())) > MOST_READ

    def needs(self, question: Formula) -> dict[Symbol, set[int]]:
        """For each predicate that the question rests on, whether it helps to be true (1), false (-1), or both (0)."""
        found: dict[Symbol, set[int]] = {}
        pending = [(question, 1)]
        while pending:
            for leaf, sign in signed_leaves(*pending.pop()):
                if (
                    isinstance(leaf, Atom)
                    and leaf.predicate.name[0] not in "=$"
                    and sign not in found.setdefault(leaf.predicate, set())
                ):
                    found[leaf.predicate].add(sign)
                    is_whole = leaf.predicate in self.completed
                    pending += [
                        (r.body, sign)
                        for r in self.rules_for(leaf.predicate)
                        if r.is_definition or is_whole or sign > 0
                    ]
        return found

    def can_be(
        self,
        predicate: Symbol,
        sign: int,
        asked: frozenset[tuple[Symbol, int]] = frozenset(),
        without: Sentence | None = None,
    ) -> bool:
        """Whether some axiom, but for that one, could force it to be true (1) or false (-1)."""
        if (predicate, sign) in asked:
            return False
        if len(asked) > MOST_DEPTH or self.is_crowded(predicate) or (sign < 0 and predicate in self.completed):
            return True
        return any(
            self._forces(each, predicate, sign, asked | {(predicate, sign)})
            for each in self.uses.get(predicate, ())
            if each is not without
        )

    def _forces(self, sentence: Sentence, predicate: Symbol, sign: int, asked: frozenset[tuple[Symbol, int]]) -> bool:
        rule = self.rule_in(sentence)
        if rule is None:
            return any(own in (0, sign) for own in _signs(sentence.formula, predicate))
        if rule.head == predicate and (sign > 0 or rule.is_definition):
            return True
        if rule.is_definition:
            ways = {way for own in _signs(rule.body, predicate) for way in ((own * sign,) if own else (1, -1))}
            return any(self.can_be(rule.head, way, asked, sentence) for way in ways)
        return any(own * sign <= 0 for own in _signs(rule.body, predicate)) and (
            sign > 0 or self.can_be(rule.head, -1, asked)
        )

    def is_only_read(self, predicate: Symbol) -> bool:
        """Whether it stands only in the bodies of definitions and rules, whose heads nothing constrains."""
        rules = [self.rule_in(sentence) for sentence in self.uses.get(predicate, ())[:MOST_READ]]
        return all(rule and rule.head != predicate for rule in rules) and not self.can_be(predicate, 1)


def _signs(formula: Formula, predicate: Symbol) -> Iterator[int]:
    return (sign for leaf, sign in signed_leaves(formula) if isinstance(leaf, Atom) and leaf.predicate == predicate)


def _rule(sentence: Formula) -> Rule | None:
    for predicate, variables, body in biconditionals(sentence):
        return Rule(predicate, variables, body, True)
    premises: list[Formula] = []
    while isinstance(sentence, (Forall, Implies)):
        premises += [sentence.left] if isinstance(sentence, Implies) else []
        sentence = sentence.right if isinstance(sentence, Implies) else sentence.body
    if isinstance(sentence, Or) and len(heads := [part for part in sentence.parts if not isinstance(part, Not)]) == 1:
        premises, sentence = premises + [part.body for part in sentence.parts if isinstance(part, Not)], heads[0]
    if isinstance(sentence, Atom) and sentence.predicate != EQUALITY and sentence.predicate.name[0] != "$":
        return Rule(sentence.predicate, sentence.arguments, conjoin(premises), False)
    return None
