"""Whether a leaf of a proof is in the problem: as a formula, as a row of a table, or as what many facts say."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations

from dbd.evidence.checker.models.definitions import as_equivalence
from dbd.evidence.checker.results import RejectedError
from dbd.evidence.checker.steps.entailment import Judge
from dbd.logic.caching import cached_property
from dbd.logic.derivation import GATHERED
from dbd.logic.formulas import Atom, Distinct, Forall, Formula, Implies, Not, OneOf, each_row, equation
from dbd.logic.normal_forms import conjuncts
from dbd.logic.problem import CONJECTURE_ROLES, Facts, Problem, Statement, TableAxiom
from dbd.logic.rows import Positions
from dbd.logic.terms import Application, Term, Variable, numbered_variables, subterms
from dbd.logic.traversal import free_variables, replace_terms, substitute

DIFFERENCE = Not(equation("X0", "X1"))


class Leaves:
    """`plainly_follows` says when two spellings are one formula."""

    def __init__(self, problem: Problem, plainly_follows: Judge) -> None:
        self._problem = problem
        self._plainly_follows = plainly_follows
        self._statements: dict[str, list[Statement]] = {}
        for statement in chain(problem.axioms, problem.conjectures):
            self._statements.setdefault(statement.name, []).append(statement)
        self._tables = {
            each.predicate: each for axiom in problem.axioms if isinstance(each := axiom.written, TableAxiom)
        }
        self._positions: dict[int, Positions] = {}
        self._blocks: dict[Formula, list[Facts]] = {}
        for facts in problem.facts:
            self._blocks.setdefault(facts.pattern, []).append(facts)

    @cached_property
    def _facts(self) -> dict[str, dict[Statement, None]]:
        found: dict[str, dict[Statement, None]] = {}
        for statement in (facts.origin(row) for facts in self._problem.facts for row in range(len(facts))):
            found.setdefault(statement.name, {})[statement] = None
        return found

    def cited(self, name: str) -> Formula:
        """An axiom that a step names among its parents, without a copy."""
        found = [each.formula for each in self._statements.get(name, ()) if each.role not in CONJECTURE_ROLES]
        if not found:
            raise RejectedError(f"the problem has no table or axiom named {name}")
        return found[-1]

    def check(self, step: Statement, name: str) -> None:
        is_conjecture, formula = step.role in CONJECTURE_ROLES, step.formula
        named = self._statements.get(name, [])
        if any(each.formula == formula and (each.role in CONJECTURE_ROLES) == is_conjecture for each in named):
            return
        if not is_conjecture and (self._is_row(formula, name) or self._is_fact(formula, name)):
            return
        if not is_conjecture and any(self._is_listed(formula, each) for each in named):
            return
        if not is_conjecture and name == GATHERED and all(map(self._is_gathered, conjuncts(formula))):
            return
        if not (named := [*named, *self._facts.get(name, ())]):
            raise RejectedError(
                "the facts of the problem do not say this"
                if name == GATHERED
                else f"the problem has no formula named {name}"
            )
        originals = [each.formula for each in named if (each.role in CONJECTURE_ROLES) == is_conjecture]
        if not originals:
            raise RejectedError(f"in the problem, {name} is {'not ' * is_conjecture}a conjecture")
        if formula not in originals and not any(self._is_equivalent(formula, each) for each in originals):
            raise RejectedError(f"it is not the problem's formula {name}")

    def _is_equivalent(self, left: Formula, right: Formula) -> bool:
        return bool(self._plainly_follows([left], right) and self._plainly_follows([right], left))

    def _is_row(self, formula: Formula, name: str) -> bool:
        if not isinstance(formula, Atom) or (table := self._tables.get(formula.predicate)) is None:
            return False
        cells = tuple([argument for argument in formula.arguments if isinstance(argument, int)])
        row = table.row(cells) if cells == formula.arguments else None
        if name.isdecimal() and name not in self._statements and not (row and row.name == name):
            raise RejectedError(f"it is not line {name} of {table.path}")
        return row is not None and name in (row.name, table.name)

    def _is_listed(self, formula: Formula, statement: Statement) -> bool:
        """Whether it is a row of a table that the statement spells out."""
        if isinstance(formula, Atom) and statement.role not in CONJECTURE_ROLES:
            cells = [argument for argument in formula.arguments if isinstance(argument, int)]
            for predicate, variables, body in as_equivalence(statement.formula):
                if predicate == formula.predicate and isinstance(body, OneOf) and body.arguments == variables:
                    positions = self._positions.setdefault(id(body.rows), Positions(body.rows, len(variables)))
                    return len(cells) == len(variables) and positions.of(cells) is not None
        return False

    def _is_fact(self, formula: Formula, name: str) -> bool:
        """By its first row, which spares reading every fact of the problem again."""
        first = next(conjuncts(formula), None)
        leaf = first.body if isinstance(first, Not) else first
        if first is None or not isinstance(leaf, Atom):
            return False
        cells = [term for term in subterms(leaf.arguments) if isinstance(term, int)]
        places = iter(numbered_variables(len(cells)))
        for facts in self._blocks.get(replace_terms(first, lambda term: _lifted(term, places)), ()):
            if cells and (row := facts.find(cells)) is not None:
                return facts.origin(row).name == name and facts.origin(row).formula == formula
        return False

    def _rows(self, pattern: Formula) -> Iterator[tuple[int, ...]]:
        return (row for facts in self._blocks.get(pattern, ()) for row in each_row(facts.rows, len(facts.variables)))

    def _is_gathered(self, formula: Formula) -> bool:
        match formula:
            case Forall(_, Implies(OneOf(arguments, rows), claim)) if arguments == free_variables(formula.body):
                pattern = substitute(
                    claim, dict(zip(free_variables(formula.body), numbered_variables(len(arguments)), strict=True))
                )
                return set(self._rows(pattern)).issuperset(each_row(rows, len(arguments)))
            case Distinct(arguments):
                pairs = set(self._rows(DIFFERENCE))
                return all(pair in pairs or pair[::-1] in pairs for pair in combinations(arguments, 2))
        return False


def _lifted(term: Term, variables: Iterator[Variable]) -> Term:
    if isinstance(term, Application):
        return Application(term.function, tuple([_lifted(argument, variables) for argument in term.arguments]))
    return next(variables) if isinstance(term, int) else term
