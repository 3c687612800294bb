"""Derivations and saturated sets in TSTP's format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import count

from dbd.formats.tptp.writer import format_formula, format_term
from dbd.logic._names import Names
from dbd.logic.derivation import Step
from dbd.logic.formulas import Atom, Distinct, Exists, Forall, Formula, OneOf
from dbd.logic.normal_forms import disjuncts, spelled_out
from dbd.logic.problem import Statement
from dbd.logic.terms import Application, Variable, substitute_terms
from dbd.logic.traversal import LEAVES, children, fresh_variable, leaves, substitute, with_children

_VARIABLE = re.compile(r"[A-Z][A-Za-z0-9_]*")


def derivation_lines(last: Step, names: Names) -> list[str]:
    """One annotated formula for each step, parents first. Steps that repeat a parent or each other are merged."""
    steps = list(last.ancestry())
    printer = _Printer(steps, names)
    for step in steps:
        printer.add(step)
    return printer.lines


def saturation_lines(clauses: list[Step], names: Names) -> list[str]:
    spellings = _legal_spellings(step.formula for step in clauses)
    texts = [format_formula(_respelled(step.formula, spellings), names) for step in clauses]
    return [f"fof(c{number},plain,{text})." for number, text in enumerate(texts, 1)]


class _Printer:
    def __init__(self, steps: list[Step], names: Names) -> None:
        self.lines: list[str] = []
        self._names = names
        self._spellings = _legal_spellings(step.formula for step in steps)
        self._labels: dict[Step, str] = {}
        self._printed: dict[object, str] = {}
        self._unused = {step.statement.name for step in steps if step.statement}
        reserved = frozenset(self._unused)
        self._fresh = (label for label in map("s{}".format, count(1)) if label not in reserved)

    def add(self, step: Step) -> None:
        if step.statement:
            self._labels[step] = self._leaf(step.statement)
            return
        parents = list(dict.fromkeys([self._labels[parent] for parent in step.parents]))
        if step.status == "thm" and len(parents) == 1 and step.formula == step.parents[0].formula:
            self._labels[step] = parents[0]
            return
        role = {"cth": "negated_conjecture", "definition": "definition"}.get(step.status, "plain")
        formula = format_formula(_respelled(step.formula, self._spellings), self._names)
        text = f"{role},{formula},{self._source(step, parents)}"
        if text not in self._printed:
            self._printed[text] = next(self._fresh)
            self.lines.append(f"fof({self._printed[text]},{text}).")
        self._labels[step] = self._printed[text]

    def _leaf(self, statement: Statement) -> str:
        """A leaf keeps its name, unless an earlier one had the same."""
        key = statement.path, statement.name, statement.role, statement.formula
        if key not in self._printed:
            label = self._printed[key] = statement.name if statement.name in self._unused else next(self._fresh)
            self._unused.discard(statement.name)
            is_clause = statement.language == "cnf"
            text = (_format_clause if is_clause else format_formula)(statement.formula, self._names)
            self.lines.append(f"{statement.language}({label},{self._leaf_tail(statement, text)}).")
        return self._printed[key]

    def _leaf_tail(self, statement: Statement, text: str) -> str:
        if statement.path is not None:
            return f"{statement.role},{text},file({_quoted(statement.path)},{statement.name})"
        formula = statement.formula
        if isinstance(formula, Distinct) and all(
            isinstance(term, int) and self._names.is_distinct_object(term) for term in formula.arguments
        ):
            return f"plain,{text},introduced(tautology,[distinct_objects],[])"
        return f"assumption,{text},introduced(assumption,[],[])"

    def _source(self, step: Step, parents: list[str]) -> str:
        if step.status == "definition":
            head = next(leaves(step.formula))
            assert isinstance(head, Atom)
            return f"introduced(definition,[new_symbols(definition,[{head.predicate.name}])],[])"
        if not parents:
            return "introduced(tautology,[],[])"
        details = f"status({step.status})"
        if step.skolem:
            variable, term = substitute_terms(step.skolem, self._spellings)
            symbol = term.function.name if isinstance(term, Application) else format_term(term, self._names)
            details += f",new_symbols(skolem,[{symbol}]),skolemize({variable},{format_term(term, self._names)})"
        return f"inference({step.rule},[{details}],[{','.join(parents)}])"


def _format_clause(sentence: Formula, names: Names) -> str:
    parts = disjuncts(sentence.body if isinstance(sentence, Forall) else sentence)
    literals = [one for part in parts for one in (disjuncts(spelled_out(part)) if isinstance(part, OneOf) else (part,))]
    return " | ".join([format_formula(literal, names) for literal in literals]) or "$false"


def _quoted(path: str) -> str:
    printable = "".join([character if " " <= character <= "~" else "?" for character in path])
    return "'" + printable.replace("\\", "\\\\").replace("'", "\\'") + "'"


def _bound_variables(formula: Formula) -> Iterator[Variable]:
    pending = [formula]
    while pending:
        formula = pending.pop()
        if isinstance(formula, (Forall, Exists)):
            yield from formula.variables
        pending += children(formula)


def _legal_spellings(sentences: Iterable[Formula]) -> dict[Variable, Variable]:
    """New names for the variables that TPTP would not accept, such as the prover's own with a prime."""
    taken = {variable: None for sentence in sentences for variable in _bound_variables(sentence)}
    spellings = {}
    for variable in [variable for variable in taken if not _VARIABLE.fullmatch(variable)]:
        stem = re.sub(r"\W", "_", variable)
        spellings[variable] = fresh_variable(stem if _VARIABLE.fullmatch(stem) else "V", taken)
        taken[spellings[variable]] = None
    return spellings


def _respelled(formula: Formula, spellings: dict[Variable, Variable]) -> Formula:
    if not spellings:
        return formula
    if isinstance(formula, LEAVES):
        leaf = substitute(formula, spellings)
        is_illegal = isinstance(formula, Distinct) and leaf != formula  # `$distinct` is for constants only
        return spelled_out(leaf) if is_illegal and isinstance(leaf, Distinct) else leaf
    if isinstance(formula, (Forall, Exists)):
        variables = tuple([spellings.get(variable, variable) for variable in formula.variables])
        return type(formula)(variables, _respelled(formula.body, spellings))
    return with_children(formula, [_respelled(part, spellings) for part in children(formula)])
