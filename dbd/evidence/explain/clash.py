"""A minimal set of axioms and rows that clash.

A table says that its rows hold, and that nothing else does. A clash may need some rows, the lack of others, or both.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from dbd.evidence.explain.premises import Kind, Premise, Table, all_premises, is_background, table_in
from dbd.evidence.explain.trials import trial
from dbd.logic.formulas import Formula, Implies, Not, each_row, table_of
from dbd.logic.problem import Facts, Problem, Statement
from dbd.logic.terms import Constant
from dbd.logic.traversal import Vocabulary, substitute, universal_closure

Refutes = Callable[[Problem], bool | None]
"""None if that is not known."""

MOST_VALUES = 12  # to try a table's lack of rows for


class Clash:
    """The `premises` refute the problem. If it `is_minimal`, none of them can go."""

    def __init__(
        self, problem: Problem, conjectures: list[Statement], premises: list[Premise], refutes: Refutes
    ) -> None:
        self._problem, self._conjectures, self._refutes = problem, conjectures, refutes
        self._start_from(premises)
        self._are_known = True  # the answers for all smaller sets
        self.is_minimal = False

    def _start_from(self, premises: list[Premise]) -> None:
        self._background = [premise for premise in premises if _is_background(premise)]
        self.premises = [premise for premise in premises if not _is_background(premise)]

    def minimise(self) -> None:
        """It may be interrupted."""
        if self._clashes(self.premises) is False:  # a proof may use a distinct object without citing where it occurs
            self._start_from(all_premises(self._problem))
        self._shrink()
        if sum(map(self._split, [premise for premise in self.premises if premise.kind is Kind.TABLE])):
            self._shrink()
        self.is_minimal = self._are_known
        for premise in [premise for premise in self.premises if premise.kind is Kind.ABSENCE]:
            self._narrow(premise)

    def _clashes(self, premises: list[Premise]) -> bool | None:
        return self._refutes(trial(self._problem, self._background + premises, self._conjectures))

    def _shrink(self) -> None:
        """Drop runs of premises, halving those that cannot go. What is left refutes the problem at all times."""
        pending, self._are_known = [self.premises[:]] if self.premises else [], True
        while pending:
            dropped = set(map(id, run := pending.pop()))
            rest = [premise for premise in self.premises if id(premise) not in dropped]
            if answer := self._clashes(rest):
                self.premises = rest
            elif len(run) > 1:
                pending += run[: len(run) // 2], run[len(run) // 2 :]
            else:
                self._are_known &= answer is not None or run[0].kind is Kind.TABLE

    def _replace(self, old: Premise, new: list[Premise]) -> bool:
        premises = [premise for premise in self.premises if premise is not old] + new
        if is_enough := bool(self._clashes(premises)):
            self.premises = premises
        return is_enough

    def _split(self, whole: Premise) -> bool:
        assert isinstance(whole.source, Statement)
        table = table_in(whole.source)
        assert table is not None
        rows = [Premise(Kind.ROW, row, whole.source) for row in table.with_rows()]
        closure = [Premise(Kind.ABSENCE, table.closure, whole.source)]
        return any(self._replace(whole, new) for new in (rows, closure, closure + rows))

    def _narrow(self, absence: Premise) -> None:
        """The lack of rows may matter for one value of a column only."""
        table = table_in(absence.source) if isinstance(absence.source, Statement) else None
        if table is None or absence.formula != table.closure:
            return
        others = [premise.formula for premise in self.premises if premise is not absence]
        constants = list(Vocabulary([*others, *(each.formula for each in self._conjectures)]).constants)
        for formula in _slices(table, constants[:MOST_VALUES]):
            if self._replace(absence, [absence._replace(formula=formula)]):
                return


def _is_background(premise: Premise) -> bool:
    source = premise.source
    return is_background(source.origin(0) if isinstance(source, Facts) else source)


def _slices(table: Table, constants: list[Constant]) -> Iterator[Formula]:
    if table.rows is None or len(variables := table.rows.arguments) < 2:
        return
    rows = list(each_row(table.rows.rows, len(variables)))
    for column, variable in enumerate(variables):
        for constant in constants:
            head = substitute(table.head, {str(variable): constant})
            own = [row[:column] + row[column + 1 :] for row in rows if row[column] == constant]
            listed = table_of(variables[:column] + variables[column + 1 :], own)
            yield universal_closure(Implies(head, listed) if own else Not(head))
