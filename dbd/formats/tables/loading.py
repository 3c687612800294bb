"""Tables: a predicate holds of the given rows and of nothing else.

    ![X0,X1]: (p(X0,X1) <=> (X0 = "a" & X1 = "b") | ...)

The cells are distinct objects, so the sentence needs no unique names axioms beside it.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from dbd.analysis.assumptions.predicates import predicates_named, split_arity
from dbd.analysis.table import Table
from dbd.formats.notation import DETECTED, Layout, Notation
from dbd.formats.tables._cells import Records
from dbd.logic.arithmetic import INT
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import FALSE, Atom, Forall, Iff, OneOf
from dbd.logic.problem import Problem, TableAxiom
from dbd.logic.terms import Symbol, Variable, numbered_variables
from dbd.logic.words import counted, quote, unquote


def add_table(problem: Problem, name: str, rows: Iterable[Sequence[object]], deadline: Deadline | None = None) -> Table:
    """Declare the predicate complete, with these rows. In a table of one column a row may be a bare cell.

    If there are no rows and the problem does not use the predicate, write its arity too: `name/2`.
    After an error, discard the problem: its signature may hold cells of the table.
    """
    return _added(problem, name, rows, Layout(), deadline or Deadline())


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
    """Like `add_table`, from a file. `FILE:PART` picks a table or view of a database, or a sheet of a workbook.

    `skip` is the number of lines above the table. It and the `delimiter` are detected if they are not given.
    """
    return _added(problem, name, path, Layout(header, encoding, delimiter, skip), deadline or Deadline())


def _added(problem: Problem, name: str, source: object, layout: Layout, deadline: Deadline) -> Table:
    name, table = read_table(problem, name, source, layout, deadline)
    declare(problem, name, table)
    if problem.typed:
        from dbd.analysis.sorts.relativisation import relativise

        relativise(problem, deadline)
    return table


def read_table(
    problem: Problem, label: str, source: object, layout: Layout, deadline: Deadline, arities: Sequence[int] = ()
) -> tuple[str, Table]:
    """The label is a name, or `name(title, ...)` to pick columns. Returns the name, and the cells as text."""
    from dbd.formats.tables.sources import Wanted, read_source

    found = None if predicates_named(problem, label) else re.fullmatch(r"(.+?)\((.+)\)", label.strip())
    name, picks = (found[1].strip(), next(Records(found[2].encode(), 0, ",", True))) if found else (label, [])
    integers = [column for column, sort in enumerate(_sorts(problem, name) or ()) if sort == INT]
    wanted = Wanted(name, picks, arities or arities_of(problem, name), integers)
    return name, read_source(source, wanted, layout, problem.signature.names, deadline)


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
        cause += f", but {predicate.name} has {counted(arities[0], 'argument')}"
        if table.header and table.width > arities[0] > 0:
            cause += f"; pick columns by name, as in {name}({','.join(table.header[: arities[0]])})"
        raise InputError(table.path, 0, 0, cause)
    variables = numbered_variables(table.width)
    typed, sorts = problem.typed, _sorts(problem, name)
    for earlier in (typed or problem).axioms:
        if isinstance(earlier, TableAxiom) and earlier.predicate == predicate:
            raise InputError(table.path, 0, 0, f"{predicate.name} already has the table {earlier.path}")
    if typed and sorts:
        from dbd.analysis.sorts.sorting import typed_variables
        from dbd.formats.tables.columns import give_sorts

        give_sorts(typed, table, sorts, notation)
        variables = typed_variables(sorts)
    (typed or problem).axioms.append(table_axiom(predicate, variables, table))
    problem.signature.predicates[predicate] = None
    if typed and sorts:
        from dbd.formats.tables.columns import tell_cells_apart

        for sort in sorted(typed.cell_sorts.intersection(sorts)):
            tell_cells_apart(typed, sort)
    return table


def table_axiom(predicate: Symbol, variables: tuple[Variable, ...], table: Table) -> TableAxiom:
    formula = Forall(variables, Iff(Atom(predicate, variables), OneOf(variables, table.rows) if table.rows else FALSE))
    name = quote(f"table_{unquote(predicate.name)}")
    return TableAxiom(name, formula, table.path, predicate, table.rows, lambda row: table.line_of(row))
