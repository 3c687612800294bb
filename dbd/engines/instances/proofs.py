"""Refutations with arithmetic: instances of the problem's clauses, and one step in which they contradict each other.

The search is the engine's, over the sentences as they stand: what the analysis of definitions concludes has no steps.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import reduce

from dbd.analysis.numbers.folding import Folding
from dbd.analysis.numbers.theory import NumberTheory
from dbd.datalog.numbers.stock import Stock
from dbd.engines.instances.bank import Kind
from dbd.engines.instances.clauses import Clauses
from dbd.engines.instances.ground import Ground
from dbd.engines.instances.search import Search
from dbd.logic.arithmetic import PRODUCT, SUM, base_sort
from dbd.logic.budget import MILLISECOND, Budget
from dbd.logic.derivation import Step, TypedProof
from dbd.logic.formulas import FALSE, Forall
from dbd.logic.normal_forms import negation_normal_form, without_tables
from dbd.logic.problem import Problem, TypedProblem
from dbd.logic.terms import Application, Constant, Symbol, Term, Variable, variable_sort
from dbd.logic.traversal import substitute, universal_closure

CORE_WORK = 1000 * MILLISECOND


class Proving(Search):
    """`model` returns None once there is a `proof`. The problem has no compound term."""

    def __init__(self, typed: TypedProblem, sentences: list[Step], budget: Budget) -> None:
        signature, declarations = typed.signature, typed.declarations[:]
        clauses = [clause for step in sentences for clause in Clauses(signature, declarations, budget).of(step)]
        bare = Problem(signature)
        bare.typed = TypedProblem(Problem(signature), declarations, {})
        super().__init__(NumberTheory(bare, Stock(signature.names), budget, False, None), budget)
        self._folding = Folding(self.theory.sorts, self.theory.numerals, self._exposed)
        self._origins: dict[int, tuple[Step, dict[int, Variable], list[tuple[int, int]]]] = {}
        self.bank.trail = []
        for clause in clauses:
            self._add_clause(clause)

    def _exposed(self, term: Constant | Application) -> Term:
        names = self.theory.sorts.names
        is_plain = (
            isinstance(term, int) and not names.is_distinct_object(term) and self.theory.numerals.value(term) is None
        )
        return Application(Symbol(names.spelling(term), 0), ()) if is_plain and isinstance(term, int) else term

    def _add_clause(self, clause: Step) -> None:
        bank, formula = self.bank, clause.formula
        variables, matrix = (formula.variables, formula.body) if isinstance(formula, Forall) else ((), formula)
        scope = {variable: bank.variable(base_sort(variable_sort(variable))) for variable in variables}
        bank.trail = []
        body = self.encoding.formula(negation_normal_form(self._folding.formula(without_tables(matrix))), scope)
        root = bank.forall(scope.values(), body)
        origin = clause, {node: variable for variable, node in scope.items()}, bank.trail
        for node in bank.below(root):
            if node == root or bank.nodes[node].kind is Kind.FORALL:
                self._origins.setdefault(node, origin)
        self.ground.add(root)
        bank.trail = []

    def _made(self, quantifier: int, root: int) -> None:
        clause, variables, before = self._origins[quantifier]
        trail, self.bank.trail = self.bank.trail or [], []
        self._origins.setdefault(root, (clause, variables, before + [pair for pair in trail if pair[0] in variables]))

    def proof(self) -> TypedProof:
        self.bank.trail = None
        parents = tuple(map(self._instance, self._core()))
        return TypedProof(Step(FALSE, "arithmetic", parents), list(self.theory.sorts.declarations))

    def _core(self) -> Iterator[int]:
        """Those that were asserted and are needed, less the quantifiers themselves."""
        ground, roots = Ground(self.theory, self.bank, self._budget), list(self.ground.roots)
        ground.core.lines.append("(set-option :produce-unsat-cores true)")
        for root in roots:
            ground.declare(root)
            ground.core.lines.append(f"(assert (! t{root} :named n{root}))")
        if len(roots) > 1 and ground.core.check(CORE_WORK) is False:
            roots = sorted(map(int, re.findall(r"n(\d+)", ground.core.ask("(get-unsat-core)"))))
        return (root for root in roots if self.bank.nodes[root].kind is not Kind.FORALL)

    def _instance(self, root: int) -> Step:
        clause, variables, trail = self._origins[root]
        values: dict[int, int] = {}
        for variable, term in reversed(trail):
            values[variable] = self.bank.substituted(term, values)
        terms = {variables[v]: self._term(term) for v, term in values.items() if not self.bank.free[term]}
        if not isinstance(clause.formula, Forall):
            return clause
        return Step(universal_closure(substitute(clause.formula.body, terms)), "instantiate_variables", (clause,))

    def _term(self, number: int) -> Term:
        kind, sort, detail, parts = self.bank.nodes[number]
        numeral = self.theory.numerals.constant
        if kind in (Kind.NUMBER, Kind.NAME):
            return numeral(detail, sort) if kind is Kind.NUMBER else Constant(detail)
        if kind is Kind.CHOICE:  # of a division, between the open value for zero and the operation
            return self._term(parts[2])
        terms = tuple(map(self._term, parts))
        if kind is Kind.SUM:
            multiples = [
                t if c == 1 else Application(PRODUCT, (numeral(c, sort), t))
                for c, t in zip(detail, terms, strict=False)
            ]
            return reduce(
                lambda left, right: Application(SUM, (left, right)),
                multiples + [numeral(detail[-1], sort)] * bool(detail[-1]),
            )
        name = detail.name if kind is Kind.CALL else detail
        if name.startswith("/"):
            name, terms = name[1:].partition(" ")[0], (*terms, numeral(0, self.bank.nodes[parts[0]].sort))
        return Application(Symbol(name, len(terms)), terms) if terms else self.theory.sorts.names.intern(name)
