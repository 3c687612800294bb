"""Tables: a predicate holds of the given rows and of nothing else.

    ![X0,X1]: (p(X0,X1) <=> (X0 = "a" & X1 = "b") | ...)

The cells are distinct objects, so the sentence needs no unique names axioms beside it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Sized
from itertools import chain, islice

from dbd.analysis.assumptions.predicates import predicates_named, split_arity
from dbd.formats.tables._cells import RowError, intern_rows
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError, TptpTypeError
from dbd.logic.formulas import FALSE, Atom, Forall, Iff, OneOf, Rows
from dbd.logic.problem import Problem, Statement, TypedProblem
from dbd.logic.terms import Symbol, numbered_variables
from dbd.logic.words import counted, quote, unquote


class Table:
    """What was loaded. `header` has the titles of the columns, and `remarks` say how the file was read."""

    def __init__(self, path: str, width: int, rows: Rows) -> None:
        self.path = path
        self.width = width
        self.rows = rows
        self.header: list[str] | None = None
        self.remarks: list[str] = []

    def __len__(self) -> int:
        return len(self.rows) // self.width

    def description(self, name: str) -> str:
        header = f"header: {', '.join(self.header)}" if self.header else "no header"
        return "; ".join([f"Table {name}: {counted(len(self), 'row')} from {self.path}", *self.remarks, header])


def add_table(problem: Problem, name: str, rows: Iterable[Sequence[object]], deadline: Deadline | None = None) -> Table:
    """Declare the predicate complete, with these rows. In a table of one column a row may be a bare cell.

    If there are no rows and the problem does not use the predicate, write its arity too: `name/2`.
    After an error, discard the problem: its signature may hold cells of the table.
    """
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
        cells = intern_rows(problem.signature.names, chain(first, remaining), width, deadline or Deadline())
    except RowError as fault:
        raise InputError(path, fault.number, 0, fault.cause) from None
    return _declare(problem, name, Table(path, width, cells), deadline or Deadline())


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
    from dbd.formats.tables.sheets import Sheet
    from dbd.formats.tables.sqlite import locate_database, read_database

    names, deadline = problem.signature.names, deadline or Deadline()
    if database := locate_database(path):
        titles, rows, remarks = read_database(*database, unquote(split_arity(name)[0]), names, deadline)
        table = Table(path, len(titles), rows)
        table.header, table.remarks = titles, remarks
    else:
        sheet = Sheet(path, arities_of(problem, name), header, encoding, delimiter, skip)
        table = Table(path, sheet.width, sheet.intern(names, deadline))
        table.header, table.remarks = sheet.header, sheet.remarks
    return _declare(problem, name, table, deadline)


def arities_of(problem: Problem, name: str) -> list[int]:
    arity = split_arity(name)[1]
    return [predicate.arity for predicate in predicates_named(problem, name)] if arity is None else [arity]


def _declare(problem: Problem, name: str, table: Table, deadline: Deadline) -> Table:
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
    atom = Atom(predicate, variables)
    for earlier in problem.axioms:
        match earlier.formula:
            case Forall(_, Iff(head, _)) if earlier.name == label and head == atom and not earlier.line:
                raise InputError(table.path, 0, 0, f"{predicate.name} already has the table {earlier.path}")
    formula = Forall(variables, Iff(atom, OneOf(variables, table.rows) if table.rows else FALSE))
    statement = Statement(label, "axiom", formula, path=table.path)
    if problem.typed:
        from dbd.analysis.sorts.relativisation import relativise

        _check_declaration(problem.typed, predicate)
        problem.typed.axioms.append(statement)
        relativise(problem, deadline)
    else:
        problem.axioms.append(statement)
    problem.signature.predicates[predicate] = None
    return table


def _check_declaration(problem: TypedProblem, predicate: Symbol) -> None:
    for name, arguments, result, path, line in problem.declarations:
        if name == predicate.name and result != "$tType" and (arguments, result) != (("$i",) * predicate.arity, "$o"):
            cause = f"the cells of a table are distinct objects, so {name} must be a predicate"
            raise TptpTypeError(path, line, 0, f"{cause} with {counted(predicate.arity, 'argument')} of type $i")
