"""Giving the cells of a table the sorts that a declaration asks for."""

from __future__ import annotations

from array import array
from itertools import chain

from dbd.analysis.sorts.sorting import BOOLEAN, INDIVIDUAL, SORT
from dbd.analysis.table import Table
from dbd.datalog._relation import Relation, replaced
from dbd.formats.notation import SKIP, Notation
from dbd.formats.tables._cells import PADDING, text_cells
from dbd.logic._names import Names
from dbd.logic.arithmetic import NUMBERS, numeral_for
from dbd.logic.errors import TptpTypeError
from dbd.logic.formulas import Distinct, each_row
from dbd.logic.problem import Implied, Problem, TableAxiom, TypedProblem
from dbd.logic.terms import Constant, variable_sort
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import counted, double_quoted, quote, unquote


def declared_sorts(problem: Problem, predicate: str) -> tuple[str, ...] | None:
    for name, arguments, result, path, line in problem.typed.declarations if problem.typed else ():
        if name == predicate and result != SORT:
            if result != BOOLEAN or not arguments or "'$o'" in arguments:
                raise TptpTypeError(
                    path, line, 0, f"{name} has a table, so it must be a predicate with an argument for each column"
                )
            return arguments
    return None


def give_sorts(typed: TypedProblem, table: Table, sorts: tuple[str, ...], notation: Notation) -> None:
    """A cell of a user's sort is the constant of that sort and name if there is one, or else a distinct object."""
    names, skipped = typed.signature.names, []
    for column, sort in enumerate(sorts):
        if sort in NUMBERS:
            skipped += [column] if _read_numbers(names, table, column, sort, notation) else []
        elif sort != INDIVIDUAL:
            typed.cell_sorts |= {sort}
            own = [name for name, arguments, result, _, _ in typed.declarations if result == sort and not arguments]
            cells = {names.find(double_quoted(unquote(name))): names.intern(name) for name in own if name[0] != '"'}
            table.rows = replaced(
                table.rows, table.width, column, {cell: c for cell, c in cells.items() if cell is not None}
            )
    if skipped:
        count, empty = len(table), {c for n in skipped for c in text_cells(names, table.rows, table.width, n)}
        rows = list(each_row(table.rows, table.width))
        kept = array("i", [at for at, row in enumerate(rows) if not any(row[column] in empty for column in skipped)])
        table.rows, line_of = array("i", chain.from_iterable(map(rows.__getitem__, kept))), table.line_of
        table.line_of = lambda row: line_of(kept[row])
        table.remarks.append(f"skipped {counted(count - len(table), 'row')} with an empty cell")


def _read_numbers(names: Names, table: Table, column: int, sort: str, notation: Notation) -> bool:
    """Whether empty cells are left, for their rows to be skipped."""
    from dbd.formats.tables.values import CellError, values_of

    texts = {
        cell: unquote(names.spelling(cell), '"').strip(PADDING)
        for cell in text_cells(names, table.rows, table.width, column)
    }
    empty, title = [cell for cell, text in texts.items() if not text], table.title(column)
    meaning = dict(notation.empty).get(title, dict(notation.empty).get(""))
    if empty and meaning is None:
        advice = f"give --empty {title}=VALUE to say what it stands for, or --empty {title}={SKIP} to leave out its row"
        raise table.error(empty[0], column, f"the cell is empty, but the column has the type {sort}; {advice}")
    texts = {cell: text or str(meaning) for cell, text in texts.items() if text or meaning != SKIP}
    if not (
        table.has_own_notation or notation.decimal or any("," in text or text.count(".") > 1 for text in texts.values())
    ):
        notation = notation._replace(decimal="point")
    try:
        values = values_of(list(texts.values()), sort, notation)
    except CellError as fault:
        raise table.error(list(texts)[fault.position], column, fault.cause) from None
    if texts:
        numerals: dict[int, int] = {
            cell: names.intern(numeral_for(value, sort)) for cell, value in zip(texts, values, strict=True)
        }
        table.rows = replaced(table.rows, table.width, column, numerals)
    return bool(empty) and meaning == SKIP


def tell_cells_apart(typed: TypedProblem, sort: str) -> None:
    """Cells differ from each other, also where they are declared constants."""
    names, cells, name = typed.signature.names, Relation(1), quote(f"cells_of_{unquote(sort)}")
    if not any(
        result == sort and not arguments and own[0] != '"' for own, arguments, result, _, _ in typed.declarations
    ):
        return
    for table in Vocabulary(axiom.formula for axiom in typed.axioms if isinstance(axiom, TableAxiom)).tables:
        for column, variable in enumerate(table.arguments):
            if variable_sort(str(variable)) == sort:
                cells.add_rows(table.rows[column :: len(table.arguments)])
    typed.axioms = [axiom for axiom in typed.axioms if axiom.name != name or axiom.line]
    if len(cells) > 1 and not all(map(names.is_distinct_object, cells.rows())):
        typed.axioms.append(
            Implied(name, "axiom", Distinct(tuple(map(Constant, cells.rows()))), path=next(iter(typed.texts)))
        )
