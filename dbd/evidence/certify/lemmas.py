"""Retell the evaluation of a sentence as lemmas about the tuples that it used.

A ground literal follows from one sentence of its definition and a lemma for that sentence's condition. A disjunction
needs one true part, and an existential one witness. A universal sentence says that the search for a counterexample
finds nothing, which `CaseAnalysis` derives. Every step is valid in first-order logic: the database only chooses
which steps to take, so a theory over an assumed domain can at worst get stuck.

A claim that would take many lemmas gets one step, which the checker evaluates again.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.task import Task
from dbd.evidence.certify.cases import CaseAnalysis, TooLongError
from dbd.evidence.certify.evaluations import Evaluations
from dbd.evidence.certify.grounds import Grounds
from dbd.evidence.certify.queries import alternatives
from dbd.logic.derivation import Step, UnderivableError
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Leaf, Not, OneOf, Or, Row, each_row
from dbd.logic.normal_forms import negation_normal_form, spelled_out
from dbd.logic.terms import EQUALITY
from dbd.logic.traversal import LEAVES, Vocabulary, replace_constants, substitute, with_arguments

MOST_WITNESSES = 64  # to try in an open domain, where a witness must be one whatever the number of unnamed elements

MOST_QUERIES, ALL_QUERIES, FEWEST_QUERIES = 200, 600, 8  # for one claim, for the proof, and for each claim after that


class Lemmas:
    def __init__(self, task: Task, theory: CompleteTheory) -> None:
        self._theory = theory
        self._deadline = task.budget
        self._grounds = Grounds(task, theory)
        self._cases = CaseAnalysis(theory, self._grounds, self._reasons)
        self._known: dict[Formula, Step] = {}
        self._evaluations = Evaluations(task, theory, self._grounds)
        self._is_inside = False  # a claim that may yet be evaluated

    def derive(self, sentence: Formula) -> Step:
        """Derive a sentence from the input. Raises UnderivableError if the theory does not show how."""
        vocabulary = Vocabulary([sentence])
        if not self._theory.can_evaluate(vocabulary):
            raise UnderivableError
        unknowns = {constant: f"Unknown'{constant}" for constant in self._theory.domain.unknowns(vocabulary)}
        general = Forall(tuple(unknowns.values()), replace_constants(sentence, unknowns)) if unknowns else sentence
        normal = negation_normal_form(general)
        if not self._cases.is_valid(normal):
            raise UnderivableError
        self._cases.database = self._theory.frame(self._theory.sizes([normal])[-1])
        return Step(sentence, "instantiate" if unknowns else "evaluate", tuple(self._reasons(normal)))

    def _briefly(self, claim: Formula, spell_out: Callable[[], Step], is_positive: bool = False) -> Step:
        """A positive claim is spelled out however long that is, since it names the rows that matter."""
        cases = self._cases
        if self._is_inside:
            return spell_out()
        if not is_positive:
            cases.most_queries = cases.queries + (MOST_QUERIES if cases.queries < ALL_QUERIES else FEWEST_QUERIES)
        self._is_inside = not is_positive
        try:
            try:
                return spell_out()
            except (TooLongError, UnderivableError) as stop:
                cases.most_queries = inf
                try:
                    return self._evaluations.step(claim)
                except UnderivableError:
                    if isinstance(stop, UnderivableError):
                        raise
            return spell_out()
        finally:
            self._is_inside, cases.most_queries = False, inf

    def _reasons(self, sentence: Formula) -> list[Step]:
        """Steps from which a true sentence in negation normal form follows without any quantifier rule."""
        self._deadline.check()
        if isinstance(sentence, And):
            return [step for part in sentence.parts for step in self._reasons(part)]
        if isinstance(sentence, (Or, Iff)):
            return self._reasons(self._first_valid(sorted(alternatives(sentence), key=_is_compound)))
        if isinstance(sentence, (Forall, Exists)):
            if sentence not in self._known:
                self._known[sentence] = self._briefly(
                    sentence, lambda: self._quantified(sentence), isinstance(sentence, Exists)
                )
            return [self._known[sentence]]
        leaf = sentence.body if isinstance(sentence, Not) else sentence
        assert isinstance(leaf, LEAVES)
        reasons: list[Step] = []
        row = tuple([self._grounds.value(argument, reasons) for argument in leaf.arguments])
        return reasons + self._leaf_reasons(with_arguments(leaf, row), row, leaf is sentence)

    def _first_valid(self, sentences: Iterable[Formula]) -> Formula:
        for sentence in sentences:
            if self._cases.is_valid(sentence):
                return sentence
        raise UnderivableError

    def _leaf_reasons(self, leaf: Leaf, row: Row, positive: bool) -> list[Step]:
        if isinstance(leaf, Distinct) and positive and len(set(row)) == len(row):
            return self._grounds.all_differ(list(row))
        if isinstance(leaf, Distinct):
            return self._reasons(negation_normal_form(spelled_out(leaf), positive))
        if isinstance(leaf, OneOf):
            if self._cases.lists(leaf, row) != positive:
                raise UnderivableError
            return [] if positive else self._cases.mismatches(leaf)
        if leaf.predicate == EQUALITY:
            if (row[0] == row[1]) != positive:
                raise UnderivableError
            return [] if positive else self._grounds.difference(*row)
        literal = leaf if positive else Not(leaf)
        if literal not in self._known:
            self._known[literal] = self._briefly(
                literal, lambda: Step(literal, "apply_definition", self._literal_parents(leaf, row, positive)), positive
            )
        return [self._known[literal]]

    def _literal_parents(self, atom: Atom, row: Row, positive: bool) -> tuple[Step, ...]:
        support = self._grounds.support(atom.predicate, positive)
        if listing := support.listing(row):
            return (listing,)
        for rule in support.rules:
            condition = rule.condition_for(row)
            if support.is_biconditional or self._cases.is_valid(condition):
                return rule.step, *self._reasons(condition)
        raise UnderivableError

    def _quantified(self, sentence: Forall | Exists) -> Step:
        if isinstance(sentence, Forall):
            counterexample = negation_normal_form(sentence.body, False)
            return Step(sentence, "no_counterexample", tuple(self._cases.reasons(counterexample, ())))
        variables = sentence.variables
        query = self._theory.query(sentence.body, (), variables)
        rows = each_row(query.rows(limit=1 if self._theory.closed else MOST_WITNESSES), len(variables))
        instances = (substitute(sentence.body, dict(zip(variables, row, strict=True))) for row in rows)
        instance = self._first_valid(instances)
        example = Step(instance, "evaluate", tuple(self._reasons(negation_normal_form(instance))))
        return Step(sentence, "witness", (example,))


def _is_compound(formula: Formula) -> bool:
    return not isinstance(formula, (*LEAVES, Not))
