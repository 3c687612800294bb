"""The options that say what the problem is and what it may use, shared by the commands that read one."""

from __future__ import annotations

import os

from dbd.formats.notation import DATE_ORDERS, DECIMALS, Layout, Notation
from dbd.front.cli.options import Options, Table, positive_integer, positive_number
from dbd.pipeline.request import Inputs, Limits


def _table(text: str) -> tuple[str, str]:
    name, _, path = text.partition("=")
    if not name or not path:
        raise ValueError(f"expected PRED=FILE, not {text!r}")
    return name, path


def names(text: str) -> list[str]:
    found = [text] if text.startswith("'") else [name.strip() for name in text.split(",")]
    if not all(found):
        raise ValueError(f"expected predicates with commas between them, not {text!r}")
    return found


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
        "help": "the rows of PRED, from a CSV, TSV, Parquet, xlsx or SQLite FILE[:PART]; PRED(A,B) picks columns",
    },
    ("--no-header",): {"action": "store_true", "help": "the first row of each table file is data"},
    ("--delimiter",): {"type": _delimiter, "metavar": "CHAR", "help": "what separates cells (default: detected)"},
    ("--encoding",): {"metavar": "NAME", "help": "the code page of table files that are not Unicode, such as cp1252"},
    ("--skip-lines",): {"type": _line_count, "metavar": "N", "help": "lines above each table (default: detected)"},
    ("--date-order",): {
        "choices": DATE_ORDERS,
        "metavar": "ORDER",
        "help": "of day and month in cells (default: detected)",
    },
    ("--decimal",): {
        "choices": DECIMALS,
        "metavar": "MARK",
        "help": "before the fraction in cells (default: detected)",
    },
    ("--empty",): {
        "action": "append",
        "type": lambda text: text.rpartition("=")[::2],
        "metavar": "[COLUMN=]VALUE",
        "help": "what an empty number or date cell stands for; skip leaves out its row",
    },
    ("--strict",): {"action": "store_true", "help": "a warning is an error"},
    ("--complete",): {
        "action": "append",
        "type": names,
        "metavar": "PRED",
        "help": "assume that the problem's facts and rules for PRED are all there is",
    },
}


LIMIT_OPTIONS: Table = {
    ("-t", "--time-limit"): {"type": positive_number, "metavar": "SECONDS", "help": "limit on wall-clock time"},
    ("--cpu-limit",): {"type": positive_number, "metavar": "SECONDS", "help": "limit on CPU time, of all processes"},
    ("-m", "--memory-limit"): {"type": positive_number, "metavar": "MIB", "help": "limit on memory, of all processes"},
    ("--cores",): {
        "type": positive_integer,
        "metavar": "N",
        "help": "engines to run side by side (default: all cores)",
    },
}


def inputs_of(options: Options) -> Inputs:
    layout = Layout(not options.no_header, options.encoding, options.delimiter, options.skip_lines)
    complete = [name for some in options.complete or () for name in some]
    notation = Notation(options.date_order, options.decimal, options.empty or ())
    return Inputs(
        options.file, None, options.table or (), layout, options.closed_domain, complete, notation, options.strict
    )


def limits_of(options: Options) -> Limits:
    available = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return Limits(options.time_limit, options.cpu_limit, options.memory_limit, options.cores or available)
