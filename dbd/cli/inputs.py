"""The options that say what the problem is, shared by the commands that read one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dbd.cli.options import Options, Table
    from dbd.deadline import Deadline
    from dbd.logic.problem import Problem


def _table(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not name or not path:
        raise ValueError(f"expected PRED=FILE, not {text!r}")
    return name, path


def _names(text: str) -> list[str]:
    names = [text] if text.startswith("'") else [name.strip() for name in text.split(",")]
    if not all(names):
        raise ValueError(f"expected predicates with commas between them, not {text!r}")
    return names


def _delimiter(text: str) -> str:
    return "\t" if text in ("tab", "\\t") else text


def _line_count(text: str) -> int:
    if not text.isdecimal() or len(text) > 9:
        raise ValueError(f"expected a number of lines, not {text!r}")
    return int(text)


INPUT_OPTIONS: Table = {
    ("file",): {"metavar": "FILE", "help": "a TPTP problem, or - for standard input"},
    ("--closed-domain",): {"action": "store_true", "help": "assume that the constants are distinct and all there is"},
    ("--table",): {
        "action": "append",
        "type": _table,
        "metavar": "PRED=FILE",
        "help": "PRED holds of just the rows of a CSV or TSV file, or of an SQLite FILE[:TABLE]",
    },
    ("--no-header",): {"action": "store_true", "help": "the first row of each table file is data"},
    ("--delimiter",): {"type": _delimiter, "metavar": "CHAR", "help": "what separates cells (default: detected)"},
    ("--encoding",): {"metavar": "NAME", "help": "the code page of table files that are not Unicode, such as cp1252"},
    ("--skip-lines",): {"type": _line_count, "metavar": "N", "help": "lines above each table (default: detected)"},
    ("--complete",): {
        "action": "append",
        "type": _names,
        "metavar": "PRED",
        "help": "assume that the problem's facts and rules for PRED are all there is",
    },
}


def load(options: Options, deadline: Deadline, note: Callable[[str], None]) -> Problem:
    """The problem with all that the options add to it. `note` is told of each table, assumption and warning."""
    from dbd.tptp.reader import read_problem

    problem = read_problem(options.file, deadline)
    if not (problem.axioms or problem.facts or problem.conjectures):
        note("Warning: the problem has no formula.")
    if options.table:
        _load_tables(problem, options, deadline, note)
    if options.closed_domain:
        from dbd.data.closed_domain import close_domain

        note(close_domain(problem, deadline))
    if options.complete:
        from dbd.data.completion import complete_predicates

        for line in complete_predicates(problem, [name for names in options.complete for name in names], deadline):
            note(line)
    return problem


def _load_tables(problem: Problem, options: Options, deadline: Deadline, note: Callable[[str], None]) -> None:
    from dbd.data.predicates import predicates_named, suggestion
    from dbd.data.suspicions import lookalike_warnings, table_warnings
    from dbd.data.tables import add_table_file, counted

    names, tables = problem.signature.names, []
    constant_count = len(names)
    layout = {"encoding": options.encoding, "delimiter": options.delimiter, "skip": options.skip_lines}
    for name, path in options.table:
        if not predicates_named(problem, name):
            note(f"Warning: the problem does not use the table {name}{suggestion(problem, name) or '.'}")
        table = add_table_file(problem, name, path, header=not options.no_header, deadline=deadline, **layout)
        tables.append(table)
        header = f"header: {', '.join(table.header)}" if table.header else "no header"
        note("; ".join([f"Table {name}: {counted(len(table), 'row')} from {path}", *table.remarks, header]))
        for warning in table_warnings(names, table):
            note(f"Warning: {warning}.")
    for warning in lookalike_warnings(names, tables, constant_count):
        note(f"Warning: {warning}.")
