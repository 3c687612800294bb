"""Entailment as query evaluation.

The models of a complete theory differ only in their number of unnamed elements and in the values of unknown
constants. The constraints and the negated conjecture are evaluated for each number that they can tell apart, with
the unknowns as existential variables, and a few open propositions tried both ways. If no number is left, the
problem is refuted; a domain that was only assumed must then be shown to be free. If one is left and every sentence
was evaluated, it is a model.

Source: Hinrichs and Genesereth, Extensional Reasoning (2007), Algorithm 3.
"""

from __future__ import annotations

from contextlib import nullcontext
from functools import partial

from dbd.analysis.definitions.reliance import assumptions_are_free
from dbd.analysis.definitions.split import Split
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.analysis.task import MANY_CONSTANTS, Task
from dbd.engines.outcome import Finding, Outcome
from dbd.engines.protocol import Engine, Offer
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import FALSE, TRUE, Atom, Exists, Formula, conjoin, disjoin, negate
from dbd.logic.normal_forms import negation_normal_form, without_tables
from dbd.logic.sentences import Sentence
from dbd.logic.structure import Structure
from dbd.logic.terms import Constant, Symbol
from dbd.logic.traversal import replace_constants, with_value

MOST_UNKNOWNS = 6  # more make a search problem, which the SAT solver does better
FEW_CELLS = 100  # so many may be spelled out as equations, to get at an unknown constant in a table
FEW_SENTENCES = 8  # for so few, trying the values of a proposition is quicker than loading the SAT solver


class Evaluation(Engine):
    """It keeps nothing between turns: what a query has computed stays in the theory's views."""

    KNOWS_NUMBERS = True

    def offer(self) -> Offer:
        return self._one_pass(cell=4, symbol=1)

    def _advance(self) -> Outcome:
        if not (theories := self.task.numbers):
            return evaluate(self.task)
        from dbd.engines.evaluation.numbers import evaluate_numbers

        outcome = evaluate_numbers(self.task, theories)
        return evaluate(self.task) if outcome.finding is Finding.UNKNOWN and not self.task.has_numbers else outcome


def evaluate(task: Task) -> Outcome:
    for split in task.splits:
        task.budget.check()
        checks, is_everything = _checks(task, split)
        # Any other engine would put the same queries, and start afresh.
        is_unavoidable = is_everything and split is task.splits.stated and _are_plain_queries(checks, split.theory)
        with task.budget.uninterrupted() if is_unavoidable else nullcontext():
            outcome = _decide(task, split.theory, checks, is_everything)
        if outcome.finding is not Finding.UNKNOWN:
            return outcome
    return Outcome(Finding.UNKNOWN)


class _Check:
    """Sentences that are evaluated together, as `formula`, because they share unknowns.

    `cases` has their conjunction, with variables for unknown constants, for each way to set the open propositions.
    `exposed` maps each sentence to its form with no unknown constant in a table.
    """

    def __init__(self, exposed: dict[Sentence, Sentence], theory: CompleteTheory) -> None:
        self.sentences = list(exposed)
        forms = list(exposed.values())
        self.variables = {c: f"Unknown'{c}" for form in forms for c in theory.domain.unknowns(form.vocabulary)}
        body = conjoin(form.formula for form in forms)
        self.cases: list[tuple[dict[Symbol, Formula], Formula]] = [
            ({}, replace_constants(body, self.variables) if self.variables else body)
        ]
        for proposition in {p: None for sentence in self.sentences for p in _open_predicates(sentence, theory)}:
            self.cases = [
                (values | {proposition: value}, with_value(case, Atom(proposition, ()), value))
                for values, case in self.cases
                for value in (FALSE, TRUE)
            ]
        if len(self.cases) > 1 and not self.variables:  # or each connective over truth values would become a view
            self.cases = [(values, negation_normal_form(case)) for values, case in self.cases]
        self.formula = disjoin(case for _, case in self.cases)
        if self.variables:
            self.formula = Exists(tuple(self.variables.values()), self.formula)
        # The theory knows no open proposition, and no table with an unknown in it.
        self.is_lemma = len(self.cases) == 1 and forms == self.sentences


def _with_unknowns_exposed(sentence: Sentence, theory: CompleteTheory) -> Sentence:
    """The reader takes `X = a | X = killer` for a table, and a variable cannot stand in a row of one."""
    tables = sentence.vocabulary.tables
    if sum(len(table.rows) for table in tables) > FEW_CELLS or all(theory.domain.are_names(t.rows) for t in tables):
        return sentence
    return Sentence(without_tables(sentence.formula), sentence.source)


def _open_predicates(sentence: Sentence, theory: CompleteTheory) -> list[Symbol]:
    return [predicate for predicate in sentence.vocabulary.predicates if predicate not in theory.definitions]


def _decide(task: Task, theory: CompleteTheory, checks: list[_Check], is_everything: bool) -> Outcome:
    possible = set(theory.sizes(check.formula for check in checks))  # the sizes that no sentence rules out
    unrefuted = set(possible)  # those that no sentence rules out without relying on an assumption
    used: list[_Check] = []
    for check in checks:
        is_free = assumptions_are_free(theory, [sentence.formula for sentence in check.sentences])
        if not is_free and not is_everything:
            continue
        with theory.database.planner.booking(check.sentences[-1].account):
            failing = _failing_sizes(theory, check.formula, unrefuted if is_free else possible)
        possible -= failing
        if is_free and failing:
            unrefuted -= failing
            used.append(check)
        if not unrefuted:
            finding = Finding.REFUTED if check.sentences[-1] in task.goals else Finding.AXIOMS_REFUTED
            is_lemma = all(check.is_lemma for check in used)
            return Outcome(finding, partial(_refutation, task, used) if is_lemma else None, _statistics(theory))
    if possible and is_everything:
        return Outcome(Finding.SATISFIED, partial(_model, theory, min(possible), checks), _statistics(theory))
    return Outcome(Finding.UNKNOWN)


def _are_plain_queries(checks: list[_Check], theory: CompleteTheory) -> bool:
    sentences = (sentence for check in checks for sentence in check.sentences)
    return len(theory.names) >= MANY_CONSTANTS and all(theory.covers(sentence.formula) for sentence in sentences)


def _failing_sizes(theory: CompleteTheory, sentence: Formula, sizes: set[int]) -> set[int]:
    most = theory.sizes([sentence])[-1]
    holds = {size: theory.holds(sentence, size) for size in sorted({min(size, most) for size in sizes})}
    return {size for size in sizes if not holds[min(size, most)]}


def _checks(task: Task, split: Split) -> tuple[list[_Check], bool]:
    """What can be evaluated, the axioms first; and whether that is every sentence."""
    theory = split.theory
    checks: list[_Check] = []
    linked: dict[Sentence, Sentence] = {}
    unknowns: set[Constant | Symbol] = set()
    is_everything = True
    for group in split.constraints, task.goals:
        already = len(linked)
        for sentence in group:
            predicates = _open_predicates(sentence, theory)
            if predicates and (len(task.sentences) > FEW_SENTENCES or any(p.arity for p in predicates)):
                is_everything = False
                continue
            form = _with_unknowns_exposed(sentence, theory)
            own: list[Constant | Symbol] = [*predicates, *theory.domain.unknowns(form.vocabulary)]
            if not theory.knows_terms(form.vocabulary) or _weight(unknowns.union(own)) > MOST_UNKNOWNS:
                is_everything = False
            elif own:
                linked[sentence] = form
                unknowns.update(own)
            else:
                checks.append(_Check({sentence: form}, theory))
        if len(linked) > already:
            checks.append(_Check(linked, theory))
    return checks, is_everything


def _weight(unknowns: set[Constant | Symbol]) -> int:
    return sum(1 if isinstance(unknown, int) else 2 for unknown in unknowns)  # a proposition doubles the formula


def _statistics(theory: CompleteTheory) -> dict[str, object]:
    return {"defined predicates": len(theory.definitions), "rows visited": theory.database.planner.clock.ticks}


def _refutation(task: Task, used: list[_Check]) -> Step:
    parents = [task.step_for(sentence) for check in used for sentence in check.sentences]
    return Step(FALSE, "evaluate", (*parents, theory_step(negate(conjoin(step.formula for step in parents)))))


def _model(theory: CompleteTheory, unnamed: int, checks: list[_Check]) -> Structure:
    database = theory.frame(unnamed)
    structure = theory.structure(database)
    for check in checks:  # a later check repeats the unknowns of an earlier one, with more conditions
        for values, case in check.cases if check.variables or check.cases[0][0] else ():
            query = database.query(case, (), list(check.variables.values()))
            if query.holds():
                structure.constants.update(zip(check.variables, map(Constant, query.rows(limit=1)), strict=True))
                structure.predicates |= values
                break
    return structure
