"""Which predicates are tables, views or open, and what each open one lacks."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice

from dbd.analysis.definitions.conditions import Conditions, as_biconditional
from dbd.analysis.definitions.theory import Definition
from dbd.analysis.task import Task
from dbd.datalog._join import WorkLimitError
from dbd.evidence.explain.domain import missing_difference
from dbd.evidence.explain.wording import label, listed, origins, show
from dbd.logic.formulas import FALSE, Atom, Formula, Not, Or
from dbd.logic.problem import Facts
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Constant, Symbol
from dbd.logic.traversal import Vocabulary, leaves
from dbd.logic.words import counted

MOST_OF_A_KIND = 15
WORK_FOR_A_GAP = 10_000_000  # rows


class Predicates:
    """`kinds` has "table", "view" or "open" for each predicate of the input, and `uses` the axioms that mention it."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._names = task.problem.signature.names
        self.theory = task.split.theory
        self.kinds = {predicate: self._kind(predicate) for predicate in task.problem.signature.predicates}
        self.uses: dict[Symbol, list[Sentence]] = {}
        for sentence in task.split.constraints:
            for predicate in sentence.vocabulary.predicates:
                self.uses.setdefault(predicate, []).append(sentence)

    def _kind(self, predicate: Symbol) -> str:
        if predicate not in self.theory.definitions:
            return "open"
        return "view" if self.reads(predicate) or not self.theory.is_complete_for(predicate) else "table"

    def reads(self, predicate: Symbol) -> list[Symbol]:
        """The predicates in a definition."""
        return list(Vocabulary([self.theory.definitions[predicate].sufficient]).predicates)

    def lines(self) -> list[str]:
        rows: list[tuple[str, str, str]] = []
        for kind, describe in ("table", self._table), ("view", self._view), ("open", self._lack):
            chosen = [predicate for predicate in self.kinds if self.kinds[predicate] == kind]
            rows += [(kind, label(p), describe(p)) for p in chosen[:MOST_OF_A_KIND]]
            if len(chosen) > MOST_OF_A_KIND:
                rows.append((kind, "...", f"and {len(chosen) - MOST_OF_A_KIND:,} more"))
        width = min(30, max((len(name) for _, name, _ in rows), default=0))
        return [f"{kind:5}  {name:{width}}  {text}" for kind, name, text in rows]

    def size(self, predicate: Symbol) -> str:
        """How many rows a table has."""
        if not predicate.arity:
            return "true" if self.theory.database.holds(Atom(predicate, ())) else "false"
        view, positive = self.theory.database.translator.predicate_view(predicate)
        with suppress(WorkLimitError), self.theory.database.planner.work_limit(WORK_FOR_A_GAP):
            view.fill()
            return ("" if positive else "all but ") + counted(len(view.relation), "row")
        return "millions of rows"

    def _table(self, predicate: Symbol) -> str:
        return f"{self.size(predicate)}, by {origins(self.theory.definitions[predicate].sentences)}"

    def _view(self, predicate: Symbol) -> str:
        over = listed(other.name for other in self.reads(predicate)) or "equality"
        caveat = "" if self.theory.is_complete_for(predicate) else "; it depends on the elements without a name"
        return f"over {over}, by {origins(self.theory.definitions[predicate].sentences)}{caveat}"

    def _lack(self, predicate: Symbol) -> str:
        sentences, assumed = self.uses.get(predicate, []), self._task.splits.with_unique_names
        if not sentences:
            return "no axiom mentions it"
        if assumed and (definition := assumed.theory.definitions.get(predicate)):
            return self._lack_of_names(predicate, definition)
        for sentence in sentences:
            if as_biconditional(sentence.formula, predicate) and (obstacle := self._obstacle(predicate, [sentence])):
                return f"its definition, {origins([sentence])}, {obstacle}"
        stated = [s for s in sentences if isinstance(s.source, Facts) or s.source.role != "negated_conjecture"]
        own = [sentence for sentence in stated if not self._obstacle(predicate, [sentence])]
        if (conditions := _conditions(predicate, own)).sentences:
            return self._lack_of_conditions(conditions) + self._repetition(predicate, stated)
        if not (obstacle := self._obstacle(predicate, stated)):
            return f"nothing in {origins(sentences)} settles it for any one tuple"
        conditions = _conditions(predicate, stated)
        if conditions.sentences and conditions.when(False) == FALSE:
            return f"{self._lack_of_conditions(conditions)}; it also {obstacle}{self._repetition(predicate, stated)}"
        return f"what is said of it, in {origins(stated)}, {obstacle}"

    def _lack_of_names(self, predicate: Symbol, definition: Definition) -> str:
        vocabulary = Vocabulary(sentence.formula for sentence in definition.sentences)
        constants = [*vocabulary.constants, *(c for table in vocabulary.tables for c in table.rows)]
        if self.theory.domain.are_names(constants):
            if obstacle := self._obstacle(predicate, definition.sentences):
                return f"its definition, {origins(definition.sentences)}, {obstacle}"
            constants = list(range(self._task.domain_axioms.constant_count))
        return f"unique names would complete it, but {missing_difference(self._task, constants)}"

    def _obstacle(self, predicate: Symbol, sentences: list[Sentence]) -> str | None:
        """What keeps the sentences from being read as conditions on the predicate."""
        theory, vocabularies = self.theory, [sentence.vocabulary for sentence in sentences]
        others = {p.name: None for v in vocabularies for p in v.predicates if p != predicate and self._is_open(p)}
        if others:
            return f"involves the open {listed(others)}"
        if functions := {f.name: None for v in vocabularies for f in v.functions if f not in theory.function_tables}:
            return f"involves the function {listed(functions)}, which has no table"
        if unknowns := {self._names.spelling(c): None for v in vocabularies for c in theory.domain.unknowns(v)}:
            return f"involves {listed(unknowns)}, whose value is unknown"
        return None

    def _is_open(self, predicate: Symbol) -> bool:
        return predicate not in self.theory.definitions

    def _lack_of_conditions(self, conditions: Conditions) -> str:
        source = origins(conditions.sentences)
        if conditions.when(False) == FALSE:
            return f"no only-if direction: only said to hold, by {source} (see --complete)"
        if conditions.when(True) == FALSE:
            return f"no if direction: only said to fail, by {source}"
        return f"{self._gap(conditions)} ({source})"

    def _gap(self, conditions: Conditions) -> str:
        theory, variables = self.theory, conditions.variables
        undecided: Formula = Not(Or((conditions.when(True), conditions.when(False))))
        with suppress(WorkLimitError), theory.database.planner.work_limit(WORK_FOR_A_GAP):
            if variables and (row := theory.database.query(undecided, (), variables).rows(limit=1)):
                return f"nothing decides {show(Atom(conditions.predicate, tuple(map(Constant, row))), self._names)}"
            if variables and not theory.closed:
                return "no closure: it is decided for the names, but not for elements without one"
        return "its conditions leave some case undecided"

    def _repetition(self, predicate: Symbol, sentences: list[Sentence]) -> str:
        def atoms(sentence: Sentence) -> set[Atom]:
            return {leaf for leaf in leaves(sentence.formula) if isinstance(leaf, Atom) and leaf.predicate == predicate}

        repeating = list(islice((sentence for sentence in sentences if len(atoms(sentence)) > 1), MOST_OF_A_KIND))
        return f"; it occurs more than once in {origins(repeating)}" if repeating else ""


def _conditions(predicate: Symbol, sentences: list[Sentence]) -> Conditions:
    conditions = Conditions(predicate)
    for sentence in sentences:
        conditions.add(sentence)
    return conditions
