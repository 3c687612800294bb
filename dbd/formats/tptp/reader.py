"""Reading TPTP problems, derivations and single formulas. Every fault of the input is a `ProblemError`."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from functools import partial

from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp._statements import StatementReader
from dbd.formats.tptp.decoding import read_bytes, to_utf8
from dbd.formats.tptp.includes import FileWalk
from dbd.formats.tptp.syntax import Annotated
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import Formula
from dbd.logic.hints import cast
from dbd.logic.problem import CONJECTURE_ROLES, Facts, Problem, Statement, TypedProblem
from dbd.logic.signature import Signature


def read_problem(path: str, deadline: Deadline | None = None) -> Problem:
    """The problem in a file; "-" is standard input."""
    return parse_problem(read_bytes(path), path, deadline=deadline)


def parse_problem(
    text: str | bytes, path: str = "<text>", signature: Signature | None = None, deadline: Deadline | None = None
) -> Problem:
    """The problem in `text`. Errors cite `path`, and includes are looked for beside it. Types become guards."""
    problem = Problem(signature or Signature())
    reader = StatementReader(problem.signature, bulk=True)
    walk = FileWalk(reader, deadline or Deadline())
    for statement in walk.statements(text, path):
        (problem.conjectures if statement.role in CONJECTURE_ROLES else problem.axioms).append(statement)
    _check_numbers(reader, problem.signature)
    origins = _Origins(walk.lexers, problem.signature)
    for pattern, width, rows, positions in reader.take_facts():
        problem.facts.append(Facts(pattern, width, rows, partial(origins.statement, positions)))
    if reader.has_types:
        from dbd.analysis.sorts.datatypes import datatype_axioms
        from dbd.analysis.sorts.relativisation import relativise

        problem.axioms += datatype_axioms(reader.subroles, problem.signature.names)
        problem.typed = TypedProblem(problem, reader.declarations, {lexer.path: lexer.text for lexer in walk.lexers})
        relativise(problem, deadline or Deadline())
    return problem


def parse_formula(text: str | bytes, signature: Signature, *, allow_free: bool = False) -> Formula:
    """One bare FOF formula. Its symbols join `signature`."""
    reader = StatementReader(signature)
    formula = reader.read_formula(Lexer(to_utf8(text, "<formula>"), "<formula>", 0, Deadline()), allow_free)
    _check_numbers(reader, signature)
    return formula


def parse_annotated(
    text: str | bytes, signature: Signature, path: str = "<text>", deadline: Deadline | None = None
) -> Iterator[Annotated]:
    """Every statement of the text and its includes in order, whatever its role, with its annotations.

    The symbols of formulas and of formula data join `signature`.
    """
    reader = StatementReader(signature, annotated=True)
    yield from cast("Iterator[Annotated]", FileWalk(reader, deadline or Deadline()).statements(text, path))
    _check_numbers(reader, signature)


def _check_numbers(reader: StatementReader, signature: Signature) -> None:
    """Numbers count as distinct objects, which would be a guess for 1 and 1.0."""
    if not reader.fractions:
        return
    from dbd.formats.tptp.numerals import simpler_spellings

    for spelling, (lexer, offset) in reader.fractions.items():
        for twin in simpler_spellings(spelling):
            if signature.names.find(twin) is not None:
                cause = f"{spelling} and {twin} are one value in two kinds of number, and arithmetic is not supported"
                raise lexer.error(InappropriateError, offset, cause)


class _Origins:
    """Reads the statement behind a fact again, from its position in the texts."""

    def __init__(self, lexers: list[Lexer], signature: Signature) -> None:
        self._lexers = lexers
        self._reader = StatementReader(signature)
        self._statements: dict[int, Statement] = {}
        for lexer in lexers:
            lexer.deadline = Deadline()  # the time for reading has no bearing on a proof printed later

    def statement(self, positions: array[int], row: int) -> Statement:
        position = positions[row]
        if position not in self._statements:
            lexer = next(lexer for lexer in reversed(self._lexers) if lexer.base <= position)
            lexer.seek(position - lexer.base)
            statement = self._reader.read_next(lexer)
            assert isinstance(statement, Statement)
            self._statements[position] = statement
        return self._statements[position]
