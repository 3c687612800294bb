"""Rows that join or leave a table of a store."""

from __future__ import annotations

import os
from collections.abc import Mapping

from dbd.analysis.assumptions.predicates import named_among, suggestion
from dbd.analysis.table import Table, look_of
from dbd.datalog.numbers.stock import GAINED, LOST
from dbd.formats.tables._cells import side_by_side
from dbd.formats.tables.frames import is_frame
from dbd.formats.tables.loading import read_table, table_axiom
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Forall
from dbd.logic.problem import TableAxiom
from dbd.logic.terms import Symbol
from dbd.logic.words import counted
from dbd.pipeline.loading import Loaded
from dbd.pipeline.theory.branches import Branches
from dbd.pipeline.theory.live import stock_of
from dbd.pipeline.theory.store import Store


def change(store: Store, label: str, source: object, adds: bool, deadline: Deadline) -> int:
    """How many rows made a difference. If it raises, none did."""
    loaded = store.loaded
    predicate, given = _read(loaded, label, source, deadline)
    if not given.rows:
        return 0
    if not store.is_changed and not loaded.problem.numeric:
        store.leave_analysis(Branches(loaded.problem, loaded.inputs.path, stock_of(store.analysis)))
    table, branches = loaded.tables[predicate], store.branches(deadline)
    was_empty, count = (
        not table.rows,
        branches.stock.change(predicate, table.rows, GAINED if adds else LOST, given.rows),
    )
    store.note_change()
    table.line_of = lambda _: 0  # the rows have moved
    if adds:
        loaded.doubts.columns.extend(table, given.rows)
    written = loaded.problem.typed or loaded.problem
    if was_empty or not table.rows:
        for at, axiom in enumerate(written.axioms):
            if isinstance(axiom, TableAxiom) and axiom.predicate == predicate and isinstance(axiom.formula, Forall):
                written.axioms[at] = table_axiom(predicate, axiom.formula.variables, table)
        branches.forget_tasks()
    if (typed := loaded.problem.typed) and typed.cell_sorts:
        from dbd.formats.tables.columns import tell_cells_apart

        for sort in sorted(typed.cell_sorts):
            tell_cells_apart(typed, sort)
    return count


def _read(loaded: Loaded, label: str, source: object, deadline: Deadline) -> tuple[Symbol, Table]:
    """Rows with titles have their columns picked as the table's were."""
    name = label if named_among(loaded.tables, label) else label.partition("(")[0].strip()
    if not (predicates := named_among(loaded.tables, name)):
        raise InputError(f"<table {name}>", 0, 0, f"there is no such table{suggestion(loaded.tables, name)}")
    if label == name and _has_titles(source):
        label = loaded.labels[predicates[0]]
    _, given = read_table(loaded.problem, label, source, loaded.inputs.layout, deadline, [p.arity for p in predicates])
    if "(" not in label:
        _align(given, loaded.tables[predicates[0]].header)
    predicate = Symbol(predicates[0].name, given.width)
    if predicate not in predicates:
        cause = (
            f"the rows have {counted(given.width, 'cell')}, but the table has {counted(predicates[0].arity, 'column')}"
        )
        raise InputError(given.path, 0, 0, cause)
    if typed := loaded.problem.typed:
        from dbd.formats.tables.columns import declared_sorts, give_sorts

        give_sorts(typed, given, declared_sorts(loaded.problem, predicate.name) or (), loaded.inputs.notation)
    return predicate, given


def _align(given: Table, header: list[str] | None) -> None:
    """If it has all these titles, it gets just those columns, in their order."""
    titles, wanted = [look_of(title) for title in given.header or ()], [look_of(title) for title in header or ()]
    if wanted and len(set(wanted)) == len(wanted) and all(titles.count(title) == 1 for title in wanted):
        columns = list(map(titles.index, wanted))
        given.rows = side_by_side([given.rows[column :: given.width] for column in columns])
        given.width, given.header, given.places = len(columns), header, [given.places[column] for column in columns]


def _has_titles(source: object) -> bool:
    if isinstance(source, (list, tuple)):
        return bool(source) and isinstance(source[0], Mapping)
    return isinstance(source, (str, os.PathLike)) or is_frame(source)
