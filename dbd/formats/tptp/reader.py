"""Reading TPTP problems, derivations and single formulas. Every fault of the input is a `ProblemError`."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp._statements import StatementReader
from dbd.formats.tptp.decoding import read_bytes, to_utf8
from dbd.formats.tptp.includes import FileWalk
from dbd.formats.tptp.syntax import TRUTH_VALUES, Annotated
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError, ProblemError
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
    problem = parse_untranslated(text, path, signature, deadline := deadline or Deadline())
    if problem.typed:
        from dbd.analysis.sorts.relativisation import relativise

        relativise(problem, deadline)
    return problem


def parse_untranslated(text: str | bytes, path: str, signature: Signature | None, deadline: Deadline) -> Problem:
    """If the problem is `typed`, it is of no use until that has been checked and translated."""
    problem = _parse(text, path, signature or Signature(), deadline, False)
    if problem.typed and not signature:
        from dbd.formats.tptp.typed import has_predicates_as_terms, is_well_typed

        if has_predicates_as_terms(problem.typed):  # as in `p = q`, which looks like an equation of constants
            with suppress(ProblemError):
                again = _parse(text, path, Signature(), deadline, True)
                return again if is_well_typed(again, deadline) else problem
    return problem


def _parse(text: str | bytes, path: str, signature: Signature, deadline: Deadline, is_extended: bool) -> Problem:
    problem, reader = Problem(signature), StatementReader(signature, bulk=True)
    reader.is_extended = is_extended
    walk = FileWalk(reader, deadline)
    for statement in walk.statements(text, path):
        (problem.conjectures if statement.role in CONJECTURE_ROLES else problem.axioms).append(statement)
    origins = _Origins(walk.lexers, signature)
    for pattern, width, rows, positions in reader.take_facts():
        problem.facts.append(Facts(pattern, width, rows, partial(origins.statement, positions)))
    if reader.has_types or reader.soft:
        from dbd.formats.tptp.typed import typed_problem

        problem.typed = typed_problem(problem, reader, {lexer.path: lexer.text for lexer in walk.lexers})
    if not problem.numeric:
        _check_numbers(reader, signature)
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


def parse_solution(
    text: bytes, problem: Problem, path: str, deadline: Deadline
) -> tuple[list[Annotated], TypedProblem | None]:
    """As `parse_annotated`, with the problem's types. If there is any TFF, the statements are also a typed problem."""
    reader, typed = StatementReader(problem.signature, annotated=True), problem.typed
    reader.declarations.extend(typed.declarations if typed else ())
    reader.is_extended = bool(typed) and any(TRUTH_VALUES in (*each[1], each[2]) for each in reader.declarations)
    if typed and typed.compounds:
        reader.extension().know(typed.compounds)
    steps = cast("list[Annotated]", list(FileWalk(reader, deadline).statements(text, path)))
    if not (reader.has_types or problem.numeric):
        _check_numbers(reader, problem.signature)
        return steps, None
    from dbd.formats.tptp.typed import absorb

    own = TypedProblem(Problem(problem.signature), reader.declarations, {path: text})
    own.axioms, own.has_numbers = list(steps), reader.has_numbers or bool(problem.numeric)
    own.cell_sorts, own.compounds = (typed.cell_sorts, typed.compounds) if typed else (frozenset(), {})
    if extension := reader.extension(False):
        absorb(own, extension)
    return steps, own


def _check_numbers(reader: StatementReader, signature: Signature) -> None:
    """Numbers count as distinct objects, which would be a guess for 1 and 1.0."""
    if not reader.fractions:
        return
    from dbd.formats.tptp.numerals import simpler_spellings

    for spelling, (lexer, offset) in reader.fractions.items():
        for twin in simpler_spellings(spelling):
            if signature.names.find(twin) is not None:
                cause = f"{spelling} and {twin} are one value in two kinds of number, and only tff has arithmetic"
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
