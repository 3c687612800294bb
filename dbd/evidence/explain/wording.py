"""Formulas and lists, cut to a length that a person will read."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

from dbd.analysis.task import Task
from dbd.evidence.explain.report import Node, node
from dbd.formats.tptp.writer import Verbatim, format_formula
from dbd.logic._names import Names
from dbd.logic.formulas import And, Atom, Distinct, Formula, OneOf, Or, conjoin
from dbd.logic.problem import Facts, Statement, TableRow
from dbd.logic.sentences import Sentence
from dbd.logic.terms import Symbol
from dbd.logic.traversal import children, with_children
from dbd.logic.words import cell_of, unquote

WIDTH = 100
FEW = 4


def clipped(text: str, width: int = WIDTH) -> str:
    return text if len(text) <= width else f"{text[: width - 4]} ..."


def show(formula: Formula, names: Names) -> str:
    short = _pruned(formula, WIDTH)
    text = format_formula(short, names)
    return clipped(text[1:-1] if text.startswith("(") else text)


def _pruned(formula: Formula, room: int) -> Formula:
    """The formula without parts that must lie beyond `room` characters."""
    if isinstance(formula, OneOf):
        return OneOf(formula.arguments, formula.rows[: WIDTH * len(formula.arguments)])
    if isinstance(formula, Distinct):
        return Distinct(formula.arguments[:WIDTH])
    if room <= 0:
        return Or(())
    parts = children(formula)[:room] if isinstance(formula, (And, Or)) else children(formula)
    return with_children(formula, [_pruned(part, room - 1 - position) for position, part in enumerate(parts)])


def listed(items: Iterable[str], total: int | None = None) -> str:
    """The first few items, and how many more there are. Without `total`, they are all read."""
    if total is None:
        items = list(items)
        total = len(items)
    first = [clipped(item, 40) for item in islice(items, FEW + 1 if total == FEW + 1 else FEW)]
    return ", ".join(first) + (f" and {total - len(first):,} more" if total > len(first) else "")


def label(symbol: Symbol) -> str:
    return f"{symbol.name}/{symbol.arity}"


def origins(sentences: Iterable[Sentence]) -> str:
    """The names of the statements that the sentences come from."""
    sources = dict.fromkeys(sentence.source for sentence in sentences)
    return listed(dict.fromkeys("its facts" if isinstance(source, Facts) else source.name for source in sources))


def conjecture_of(task: Task) -> Formula | None:
    conjectures = task.problem.conjectures
    return conjoin(conjecture.formula for conjecture in conjectures) if conjectures else None


def place_of(statement: Statement) -> str:
    """A table that was no file has rows, not lines."""
    path = statement.path or "assumed"
    if path.startswith("<table "):
        return f"row {statement.line} of the table" if statement.line else "in the table"
    return f"{path} line {statement.line}" if statement.line else path


def cited(kind: str, text: str, statement: Statement, formula: str) -> Node:
    name = None if isinstance(statement, TableRow) else statement.name
    return node(kind, text, formula=formula, name=name, file=statement.path, line=statement.line)


def in_words(atom: Atom) -> str | None:
    """A row of two cells, each given as its text, reads as a sentence."""
    cells = [unquote(cell_of(cell)) for cell in atom.arguments if isinstance(cell, Verbatim)]
    if len(cells) != 2 or len(atom.arguments) != 2 or not all(cells):
        return None
    return f"{clipped(cells[0], 60)} {unquote(atom.predicate.name)} {clipped(cells[1], 60)}"
