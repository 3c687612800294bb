"""Recursive predicates, kept up to date while the tables under them change.

Delete and rederive: drop each row that has a derivation through something lost, then add what the rest and the gains
derive. Both steps are least fixpoints, of rules that start from the changes and so never read a whole table.
"""

from __future__ import annotations

from array import array
from collections.abc import Mapping
from math import prod

from dbd.analysis.assumptions.rules import Rule
from dbd.analysis.numbers.rules import Body, least_rows
from dbd.datalog.numbers.builtins import UnboundError, UnspecifiedError
from dbd.datalog.numbers.database import NumberDatabase
from dbd.datalog.numbers.stock import GAINED, LOST, UNTOLD, Changes, Least
from dbd.logic.compounds import content
from dbd.logic.formulas import FALSE, TRUE, And, Atom, Exists, Forall, Formula, Not, OneOf, Or, Rows, conjoin, disjoin
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Symbol, Variable
from dbd.logic.traversal import Vocabulary, replace_atoms

MOST_CASES = 200  # combinations of changed conjuncts in one rule


class _UntoldError(Exception):
    """What has changed in a formula cannot be told from what has changed in its tables."""


def least_tables(
    bodies: Mapping[Symbol, Body], first: Rule, database: NumberDatabase, context: object
) -> dict[Symbol, Body]:
    """Of recursive completions. Rows of an earlier query serve if they were found in an equal `context`."""
    stock = database.planner.stock
    kept = {p: least for p in bodies if (least := stock.least.pop(p, None)) and least.context == context}
    rows = {predicate: least.rows for predicate, least in kept.items()}
    if len(kept) < len(bodies) or not _updated(bodies, kept, first, database):
        rows = least_rows(bodies, first, database)
        for predicate in bodies:
            stock.tell(predicate, UNTOLD, array("i"))
    if all(predicate.arity for predicate in bodies):
        stock.least |= {predicate: Least(rows[predicate], context) for predicate in bodies}
    return {predicate: _table(bodies[predicate][0], rows[predicate]) for predicate in bodies}


def _table(variables: tuple[Variable, ...], rows: Rows) -> Body:
    return variables, FALSE if not rows else OneOf(variables, rows) if variables else TRUE


def _updated(bodies: Mapping[Symbol, Body], kept: dict[Symbol, Least], first: Rule, database: NumberDatabase) -> bool:
    differences = _Differences(next(iter(kept.values())).pending, bodies, database)
    if not any(differences.touches(body) for _, body in bodies.values()):
        return True
    stock, program = database.planner.stock, database.program

    def step(sign: int, dropped: Mapping[Symbol, Rows]) -> dict[Symbol, Rows]:
        rules: dict[Symbol, Body] = {}
        for predicate, (variables, _) in bodies.items():
            program.define(_before(predicate, sign), *_table(variables, kept[predicate].rows))
        for predicate, (variables, body) in bodies.items():
            own, body = Atom(_before(predicate, sign), variables), negation_normal_form(body)
            cases = differences.of(body, sign)
            if dropped.get(predicate):
                cases.append(conjoin([OneOf(variables, dropped[predicate]), differences.present(body, sign)]))
            guard = own if sign == LOST else Not(own)
            rules[_difference(predicate, sign)] = variables, disjoin(conjoin([case, guard]) for case in cases)
        found = least_rows(rules, first, database, is_apart=True)
        for predicate in bodies:
            stock.change(predicate, kept[predicate].rows, sign, found[_difference(predicate, sign)])
        return {predicate: found[_difference(predicate, sign)] for predicate in bodies}

    try:
        step(GAINED, step(LOST, {}))
    except (_UntoldError, UnboundError, UnspecifiedError):
        return False
    return True


def _before(predicate: Symbol, sign: int) -> Symbol:
    """A recursive predicate as it is when the step begins."""
    return Symbol(f"{predicate.name} before {sign}", predicate.arity)


def _difference(predicate: Symbol, sign: int, reader: str = "") -> Symbol:
    return Symbol(f"{predicate.name} {sign} {reader}", predicate.arity)


class _Differences:
    """LOST: at least what held and holds no more. GAINED: at least what is new, and only what holds."""

    def __init__(self, changes: Changes, own: Mapping[Symbol, Body], database: NumberDatabase) -> None:
        self._changes = changes
        self._changed = {predicate for predicate, _ in changes}
        self._own = own
        self._program = database.program
        self._touched: dict[Symbol, bool] = {}
        self._made: dict[Symbol, bool] = {}

    def touches(self, formula: Formula) -> bool:
        vocabulary = Vocabulary([formula])
        return bool(self._changed) and any(map(self._is_touched, [*vocabulary.predicates, *vocabulary.functions]))

    def _is_touched(self, symbol: Symbol) -> bool:
        if symbol not in self._touched:
            definition, compound = self._program.definitions.get(symbol), self._program.compounds.get(symbol)
            body = definition[1] if definition else content(compound) if compound else TRUE
            self._touched[symbol] = symbol not in self._own and (symbol in self._changed or self.touches(body))
        return self._touched[symbol]

    def present(self, formula: Formula, sign: int) -> Formula:
        return replace_atoms(
            formula, lambda a: Atom(_before(a.predicate, sign), a.arguments) if a.predicate in self._own else a
        )

    def of(self, formula: Formula, sign: int) -> list[Formula]:
        """Cases, each of which has a change for a conjunct. The formula is in negation normal form."""
        vocabulary = Vocabulary([formula])
        if any(map(self._is_touched, vocabulary.functions)):
            raise _UntoldError
        if not any(predicate in self._own or self._is_touched(predicate) for predicate in vocabulary.predicates):
            return []
        if isinstance(formula, Or):
            return [case for part in formula.parts for case in self.of(part, sign)]
        if isinstance(formula, Exists):
            return [Exists(formula.variables, case) for case in self.of(formula.body, sign)]
        if isinstance(formula, And):
            return self._of_conjunction(formula, sign)
        if isinstance(formula, Atom) and formula.predicate in self._own:
            return [Atom(_difference(formula.predicate, sign), formula.arguments)]
        if isinstance(formula, Atom):
            cases = self._of_atom(formula, sign)
        elif isinstance(formula, (Not, Forall)):
            cases = self.of(negation_normal_form(formula, False), -sign)
        else:
            raise _UntoldError
        return cases if sign == LOST else [conjoin([case, formula]) for case in cases]

    def _of_conjunction(self, formula: And, sign: int) -> list[Formula]:
        """The conjuncts before the first that has changed are as they were."""
        changed = [self.of(part, sign) for part in formula.parts]
        now = [self.present(part, sign) for part in formula.parts]
        either = [disjoin([part, *cases]) for part, cases in zip(now, changed, strict=True)]
        if prod(len(cases) + 1 for cases in changed) > MOST_CASES:
            raise _UntoldError
        return [conjoin([case, *now[:at], *either[at + 1 :]]) for at, cases in enumerate(changed) for case in cases]

    def _of_atom(self, atom: Atom, sign: int) -> list[Formula]:
        predicate = atom.predicate
        if (predicate, UNTOLD) in self._changes or predicate not in self._program.definitions:
            raise _UntoldError
        symbol = _difference(predicate, sign, next(iter(self._own)).name)
        if symbol not in self._made:
            variables, body = self._program.definitions[predicate]
            cases = self.of(negation_normal_form(body), sign)
            cases += [OneOf(variables, rows)] if (rows := self._changes.get((predicate, sign))) else []
            self._made[symbol] = bool(cases)
            self._program.define(symbol, variables, disjoin(cases))
        return [Atom(symbol, atom.arguments)] if self._made[symbol] else []
