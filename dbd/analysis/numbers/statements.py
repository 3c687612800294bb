"""The axioms of a problem with numbers in one form: folded, with names alone in tables, and ground facts in blocks.

A constant that is no name becomes a function without arguments.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable

from dbd.analysis.domain.differences import stated_group, stated_pairs
from dbd.analysis.numbers.constants import Constants
from dbd.analysis.numbers.folding import Folding
from dbd.analysis.sorts.sorting import Sorts, typed_variables
from dbd.datalog._relation import has_loop
from dbd.datalog.numbers.numerals import Numerals
from dbd.logic.arithmetic import OPERATIONS, RELATIONS
from dbd.logic.formulas import TRUE, Atom, Forall, Formula, Implies, Not, OneOf, Rows, equation
from dbd.logic.normal_forms import conjuncts, spelled_out
from dbd.logic.problem import Facts, Statement, TableAxiom
from dbd.logic.sentences import Sentence
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term
from dbd.logic.traversal import children, with_children


class Statements:
    """`formulas` has each sentence with its statement. `graphs` has the listed values of functions."""

    def __init__(
        self,
        sentences: list[Sentence],
        constants: Constants,
        sorts: Sorts,
        numerals: Numerals,
        rewrite: Callable[[Formula], Formula] | None,
    ) -> None:
        self._rewrite = rewrite
        self.formulas: list[tuple[Formula, Statement]] = []
        self.graphs: dict[Symbol, Rows] = {}
        self._unknowns = constants.unknowns
        self._sorts = sorts
        self.folding = Folding(sorts, numerals, self._exposed)
        self._blocks: dict[tuple[Symbol, bool], tuple[list[Rows], Statement]] = {}
        for sentence in sentences:
            if isinstance(source := sentence.source, TableAxiom):
                self.formulas.append((sentence.formula, source))
            elif isinstance(source, Facts):
                self._add_facts(source, bool(stated_pairs(sentence)))
            elif sentence not in constants.absorbed and not self._is_trivial(sentence):
                self._add(sentence.formula, source)
        for (symbol, sign), (pieces, statement) in self._blocks.items():
            rows = pieces[0] if len(pieces) == 1 else array("i", b"".join(map(bytes, pieces)))
            variables = typed_variables(sorts.arguments(symbol))
            atom = Atom(symbol, variables)
            self.formulas.append(
                (Forall(variables, Implies(OneOf(variables, rows), atom if sign else Not(atom))), statement)
            )

    def _exposed(self, term: Constant | Application) -> Term:
        is_unknown = isinstance(term, int) and term in self._unknowns
        return Application(Symbol(self._sorts.names.spelling(term), 0), ()) if is_unknown else term  # type: ignore[arg-type]

    def _is_trivial(self, sentence: Sentence) -> bool:
        group = stated_group(sentence)
        return bool(group and all(isinstance(term, int) and term not in self._unknowns for term in group))

    def normal(self, formula: Formula) -> Formula:
        formula = self.folding.formula(self._without_unknown_cells(formula) if self._unknowns else formula)
        return self._rewrite(formula) if self._rewrite else formula

    def _without_unknown_cells(self, formula: Formula) -> Formula:
        if isinstance(formula, OneOf):
            return formula if self._unknowns.isdisjoint(formula.rows) else spelled_out(formula)
        return with_children(formula, [self._without_unknown_cells(child) for child in children(formula)])

    def _add(self, formula: Formula, statement: Statement) -> None:
        for part in conjuncts(self.normal(formula)):
            atom = part.body if isinstance(part, Not) else part
            if isinstance(atom, Atom) and atom.predicate == EQUALITY and atom is part:
                call, value = sorted(atom.arguments, key=lambda side: isinstance(side, int))
                is_call = isinstance(call, Application) and call.arguments and call.function not in OPERATIONS
                if is_call and (row := _names((*call.arguments, value))):  # type: ignore[union-attr]
                    self.graphs.setdefault(call.function, array("i")).extend(row)  # type: ignore[union-attr]
                    continue
            elif (
                isinstance(atom, Atom)
                and atom.predicate not in (EQUALITY, *RELATIONS)
                and (row := _names(atom.arguments))
            ):
                self._blocks.setdefault((atom.predicate, atom is part), ([], statement))[0].append(row)
                continue
            self.formulas += [(part, statement)] if part != TRUE else []

    def _add_facts(self, facts: Facts, are_pairs: bool) -> None:
        has_unknowns, statement = bool(self._unknowns) and not self._unknowns.isdisjoint(facts.rows), facts.origin(0)
        if are_pairs and not has_unknowns and not has_loop(facts.rows):
            return
        if has_unknowns or not self._sorts.columns(facts):
            for fact in facts.instances():
                self._add(fact, statement)
            return
        atom = facts.pattern.body if isinstance(facts.pattern, Not) else facts.pattern
        assert isinstance(atom, Atom)
        if isinstance(call := atom.arguments[0], Application):
            self.graphs.setdefault(call.function, array("i")).extend(facts.rows)
        else:
            self._blocks.setdefault((atom.predicate, atom is facts.pattern), ([], statement))[0].append(facts.rows)


def graph_sentence(function: Symbol, graph: Rows, sorts: Sorts) -> Formula:
    variables = typed_variables((*sorts.arguments(function), sorts.result(function.name)))
    return Forall(
        variables, Implies(OneOf(variables, graph), equation(Application(function, variables[:-1]), variables[-1]))
    )


def _names(terms: tuple[Term, ...]) -> Rows | None:
    constants = [term for term in terms if isinstance(term, int)]
    return array("i", constants) if terms and len(constants) == len(terms) else None
