"""Checking a refutation.

Take any model of the axioms in which the conjecture fails. The new symbols are each introduced once and none in terms
of itself, so they can be interpreted one after the other to make their steps true. Every other step is then true
because its parents are. So a step that is `$false` shows that there is no such model.
"""

from __future__ import annotations

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import chain

from dbd.evidence.checker.language import Language, Symbols
from dbd.evidence.checker.leaves import Leaves
from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.evidence.checker.rules.named import Rules
from dbd.evidence.checker.rules.skolemisation import declared_witness, skolemised
from dbd.evidence.checker.rules.symmetry import Symmetries
from dbd.evidence.checker.sources import Source
from dbd.evidence.checker.steps.judges import judge_of
from dbd.evidence.checker.steps.structural import as_definition
from dbd.formats.tptp.syntax import Annotated
from dbd.logic.formulas import FALSE, And, Atom, Forall, Formula, Not, conjoin, negate
from dbd.logic.problem import CONJECTURE_ROLES, Problem
from dbd.logic.terms import EQUALITY, Application, Symbol
from dbd.logic.traversal import Vocabulary


def _symbols(formulas: list[Formula]) -> Iterator[Symbol | int]:
    vocabulary = Vocabulary(formulas)
    rows = [table.rows for table in vocabulary.tables]
    return chain(vocabulary.predicates, vocabulary.functions, vocabulary.constants, *rows)


class Refutation:
    """A statement that no file holds may be introduced as an assumption."""

    def __init__(self, problem: Problem, symbols: Symbols, language: Language) -> None:
        self._language = language
        self._names = language.names
        self._symbols = symbols
        self._follows = judge_of(language)
        self._rules = Rules(language)
        self._leaves = Leaves(problem, judge_of(language, is_brief=True))
        self._goals = [conjecture.formula for conjecture in problem.conjectures]
        self._assumed = [axiom.formula for axiom in problem.axioms if axiom.path is None]
        self._introductions: dict[Symbol | int, tuple[Annotated, list[Formula]]] = {}  # and what each is made from
        self._steps: dict[str, Annotated] = {}
        self._sources: dict[str, Source] = {}
        self._symmetries = Symmetries(self._steps, self._sources, language)
        self._conjectures: set[str] = set()
        self._from_conjecture: set[str] = set()

    def check(self, steps: list[Annotated], may_use_conjecture: bool) -> None:
        """Raise RejectedError at the first bad step, or else UncheckedError for the first that is undecided."""
        undecided = []
        for step in self._ordered(steps):
            try:
                self._check_step(step, self._sources[step.name])
            except RejectedError as error:
                raise RejectedError(f"{_place(step)}: {error}") from None
            except UncheckedError as error:
                undecided.append(f"{_place(step)}: {error}")
        self._check_introductions()
        ends = [step.name for step in steps if _is_false(step.formula) and step.name not in self._conjectures]
        if not ends:
            raise RejectedError("no step derives $false")
        if not may_use_conjecture and self._from_conjecture.issuperset(ends):
            raise RejectedError("the status says that the axioms are contradictory, but the proof uses the conjecture")
        if undecided:
            raise UncheckedError(f"{undecided[0]} ({len(undecided)} of {len(steps)} steps are undecided)")

    def _ordered(self, steps: list[Annotated]) -> list[Annotated]:
        """Parents first: as they stand, if that will do."""
        is_ordered = True
        for step in steps:
            if step.name in self._steps:
                raise RejectedError(f"{_place(step)}: an earlier step has the same name")
            try:
                self._sources[step.name] = source = Source(step)
            except RejectedError as error:
                raise RejectedError(f"{_place(step)}: {error}") from None
            is_ordered = is_ordered and all(parent in self._steps for parent in source.parents)
            self._steps[step.name] = step
        for step in steps:
            if missing := [parent for parent in self._sources[step.name].parents if parent not in self._steps]:
                raise RejectedError(f"{_place(step)}: its parent {missing[0]} is missing")
        if is_ordered:
            return steps
        try:
            order = TopologicalSorter({name: source.parents for name, source in self._sources.items()}).static_order()
            return [self._steps[name] for name in order]
        except CycleError as cycle:
            raise RejectedError(f"{_place(self._steps[cycle.args[1][0]])}: it is among its own ancestors") from None

    def _check_step(self, step: Annotated, source: Source) -> None:
        if step.role in CONJECTURE_ROLES and (source.kind == "file" or self._conjectures.intersection(source.parents)):
            self._check_conjecture(step, source)
        elif source.kind == "file":
            self._leaves.check(step, source.original)
        elif source.kind == "inference":
            self._check_inference(step, source)
        elif source.kind == "definition":
            self._check_definition(step)
        elif source.kind == "tautology":
            self._require([], step.formula, "it is not a tautology")
        elif source.kind == "assumption":
            if not any(step.formula == given or self._follows([given], step.formula) for given in self._assumed):
                raise RejectedError("it is an assumption that no option allows; see --closed-domain and --complete")
        else:
            raise UncheckedError(f"formulas introduced as {source.kind} are not supported")

    def _require(self, premises: list[Formula], conclusion: Formula, fault: str) -> None:
        answer = self._follows(premises, conclusion)
        if answer is None:
            raise UncheckedError("it was neither proved nor refuted")
        if not answer:
            raise RejectedError(fault)

    def _check_conjecture(self, step: Annotated, source: Source) -> None:
        """One that is inferred can only be negated, and that step is held to the problem's own."""
        self._conjectures.add(step.name)
        self._from_conjecture.add(step.name)
        if source.kind == "file":
            self._leaves.check(step, source.original)
        else:
            self._require(self._premises(source), step.formula, "it does not follow from its parents")

    def _premises(self, source: Source) -> list[Formula]:
        return [*(self._steps[parent].formula for parent in source.parents), *map(self._leaves.cited, source.cited)]

    def _check_inference(self, step: Annotated, source: Source) -> None:
        parents = self._premises(source)
        if not self._from_conjecture.isdisjoint(source.parents):
            self._from_conjecture.add(step.name)
        if "cth" in source.statuses:
            if not parents or not self._conjectures.issuperset(source.parents):
                raise RejectedError("only the conjecture may be negated")
            self._require([negate(conjoin(self._goals))], step.formula, "it is not the negation of the conjecture")
        elif not self._conjectures.isdisjoint(source.parents):
            raise RejectedError("it uses the conjecture without negating it")
        elif "esa" not in source.statuses:
            if source.rule == "symmetry":
                self._symmetries.check(step.name, parents)
            elif not self._rules.show(source, parents, step.formula):
                self._require(parents, step.formula, "it does not follow from its parents")
        elif witness := declared_witness(source, self._names):
            variable, term = witness
            self._introduce(term.function if isinstance(term, Application) else int(term), step, parents)
            results = list(skolemised(parents[0], variable, term, self._language.sorts)) if len(parents) == 1 else []
            if step.formula not in results:
                self._require_one(results, step.formula, f"it is not its parent with a Skolem term for {variable}")
        elif not self._follows(parents, step.formula):
            raise UncheckedError("it is equisatisfiable by a Skolemisation that does not name one variable and term")

    def _require_one(self, alternatives: list[Formula], conclusion: Formula, fault: str) -> None:
        answers = [self._follows([premise], conclusion) for premise in alternatives]
        if not any(answers):
            raise UncheckedError("it was neither proved nor refuted") if None in answers else RejectedError(fault)

    def _check_definition(self, step: Annotated) -> None:
        definition = as_definition(step.formula)
        if definition is None:
            body = step.formula.body if isinstance(step.formula, Forall) else step.formula
            if isinstance(body, Atom) and body.predicate == EQUALITY:
                raise UncheckedError("definitions of functions are not supported")
            raise RejectedError("it is not an equivalence that defines one predicate without recursion")
        self._introduce(definition[0], step, [definition[2]])

    def _introduce(self, symbol: Symbol | int, step: Annotated, basis: list[Formula]) -> None:
        if symbol in self._symbols or symbol in self._introductions or symbol in _symbols(basis):
            raise RejectedError(f"the symbol {self._spelling(symbol)} is not new")
        self._introductions[symbol] = step, basis

    def _check_introductions(self) -> None:
        new = self._introductions
        try:
            TopologicalSorter({s: filter(new.__contains__, _symbols(basis)) for s, (_, basis) in new.items()}).prepare()
        except CycleError as cycle:
            symbol = cycle.args[1][0]
            fault = f"the symbol {self._spelling(symbol)} is introduced in terms of itself"
            raise RejectedError(f"{_place(new[symbol][0])}: {fault}") from None

    def _spelling(self, symbol: Symbol | int) -> str:
        return symbol.name if isinstance(symbol, Symbol) else self._names.spelling(symbol)


def _is_false(formula: Formula) -> bool:
    return formula == FALSE or formula == Not(And(()))


def _place(step: Annotated) -> str:
    return f"step {step.name} (line {step.line})"
