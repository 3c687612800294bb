"""Tables: a predicate holds of the given rows and of nothing else.

    ![X0,X1]: (p(X0,X1) <=> (X0 = "a" & X1 = "b") | ...)

The cells are distinct objects, so the sentence needs no unique names axioms beside it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Sized
from itertools import chain, islice

from dbd.analysis.assumptions.predicates import predicates_named, split_arity
from dbd.formats.notation import DETECTED, Notation
from dbd.formats.tables._cells import RowError, intern_rows
from dbd.formats.tables.table import Table
from dbd.logic.arithmetic import INT
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import FALSE, Atom, Forall, Iff, OneOf
from dbd.logic.problem import Problem, TableAxiom
from dbd.logic.terms import Symbol, numbered_variables
from dbd.logic.words import counted, quote, unquote


def add_table(problem: Problem, name: str, rows: Iterable[Sequence[object]], deadline: Deadline | None = None) -> Table:
    """Declare the predicate complete, with these rows. In a table of one column a row may be a bare cell.

    If there are no rows and the problem does not use the predicate, write its arity too: `name/2`.
    After an error, discard the problem: its signature may hold cells of the table.
    """
    return _translated(
        problem, declare(problem, name, read_rows(problem, name, rows, deadline or Deadline())), deadline
    )


def read_rows(problem: Problem, name: str, rows: Iterable[Sequence[object]], deadline: Deadline) -> Table:
    path, remaining = f"<table {name}>", iter(rows)
    first = list(islice(remaining, 1))
    arities = arities_of(problem, name)
    if first:
        width = len(first[0]) if isinstance(first[0], Sized) and not isinstance(first[0], (str, bytes)) else 1
    elif len(arities) == 1:
        width = arities[0]
    else:
        raise InputError(path, 0, 0, f"there are no rows to tell the arity by; write it as in {name}/2")
    try:
        cells = intern_rows(problem.signature.names, chain(first, remaining), width, deadline)
    except RowError as fault:
        raise InputError(path, fault.number, 0, fault.cause) from None
    return Table(path, width, cells)


def add_table_file(
    problem: Problem,
    name: str,
    path: str,
    *,
    header: bool = True,
    encoding: str | None = None,
    delimiter: str | None = None,
    skip: int | None = None,
    deadline: Deadline | None = None,
) -> Table:
    """Like `add_table`, from a CSV, TSV or SQLite file. `DATABASE:TABLE` picks a table or view of a database.

    `skip` is the number of lines above the table. It and the `delimiter` are detected if they are not given.
    """
    table = read_file(problem, name, path, deadline or Deadline(), header, encoding, delimiter, skip)
    return _translated(problem, declare(problem, name, table), deadline)


def _translated(problem: Problem, table: Table, deadline: Deadline | None) -> Table:
    if problem.typed:
        from dbd.analysis.sorts.relativisation import relativise

        relativise(problem, deadline or Deadline())
    return table


def read_file(
    problem: Problem,
    name: str,
    path: str,
    deadline: Deadline,
    header: bool,
    encoding: str | None,
    delimiter: str | None,
    skip: int | None,
) -> Table:
    from dbd.formats.tables.sheets import Sheet
    from dbd.formats.tables.sqlite import locate_database, read_database

    names = problem.signature.names
    if database := locate_database(path):
        titles, rows, remarks = read_database(*database, unquote(split_arity(name)[0]), names, deadline)
        table = Table(path, len(titles), rows)
        table.header, table.remarks = titles, remarks
    else:
        sheet = Sheet(path, arities_of(problem, name), header, encoding, delimiter, skip)
        integers = [column for column, sort in enumerate(_sorts(problem, name) or ()) if sort == INT]
        table = Table(path, sheet.width, sheet.intern(names, deadline, integers))
        table.header, table.remarks, table.line_of, table.places = (
            sheet.header,
            sheet.remarks,
            sheet.line_of,
            sheet.places,
        )
    return table


def _sorts(problem: Problem, name: str) -> tuple[str, ...] | None:
    if not problem.typed:
        return None
    from dbd.formats.tables.columns import declared_sorts

    return declared_sorts(problem, split_arity(name)[0])


def arities_of(problem: Problem, name: str) -> list[int]:
    arity = len(sorts) if (sorts := _sorts(problem, name)) else split_arity(name)[1]
    return [predicate.arity for predicate in predicates_named(problem, name)] if arity is None else [arity]


def declare(problem: Problem, name: str, table: Table, notation: Notation = DETECTED) -> Table:
    """A typed problem must then be translated anew."""
    if not name or not name.isprintable():
        raise InputError(table.path, 0, 0, f"{name!r} cannot be the name of a predicate")
    predicate, arities = Symbol(split_arity(name)[0], table.width), arities_of(problem, name)
    if not table.width:
        raise InputError(table.path, 0, 0, "a table needs at least one column")
    if arities and table.width not in arities:
        columns = f" ({', '.join(table.header)})" if table.header else ""
        cause = f"the table has {counted(table.width, 'column')}{columns}"
        raise InputError(table.path, 0, 0, f"{cause}, but {predicate.name} has {counted(arities[0], 'argument')}")
    label, variables = quote(f"table_{unquote(predicate.name)}"), numbered_variables(table.width)
    typed, sorts = problem.typed, _sorts(problem, name)
    for earlier in (typed or problem).axioms:
        if isinstance(earlier, TableAxiom) and earlier.predicate == predicate:
            raise InputError(table.path, 0, 0, f"{predicate.name} already has the table {earlier.path}")
    if typed and sorts:
        from dbd.analysis.sorts.sorting import typed_variables
        from dbd.formats.tables.columns import give_sorts

        give_sorts(typed, table, sorts, notation)
        variables = typed_variables(sorts)
    formula = Forall(variables, Iff(Atom(predicate, variables), OneOf(variables, table.rows) if table.rows else FALSE))
    (typed or problem).axioms.append(TableAxiom(label, formula, table.path, predicate))
    problem.signature.predicates[predicate] = None
    if typed and sorts:
        from dbd.formats.tables.columns import tell_cells_apart

        for sort in sorted(typed.cell_sorts.intersection(sorts)):
            tell_cells_apart(typed, sort)
    return table
