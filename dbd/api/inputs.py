"""From the arguments of the library to a problem."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from typing import TypeAlias, TypeVar

from dbd.data.closed_domain import close_domain
from dbd.data.suspicions import lookalike_warnings, table_warnings
from dbd.data.tables import add_table, add_table_file
from dbd.deadline import Deadline
from dbd.logic.problem import Problem
from dbd.logic.signature import Signature
from dbd.tptp.reader import parse_problem, read_problem

AnyProblem = TypeVar("AnyProblem", bound=Problem)
Source: TypeAlias = str | bytes | os.PathLike[str]
Tables: TypeAlias = Mapping[str, Iterable[Sequence[object]] | str | os.PathLike[str]]


def path_of(source: Source) -> str | None:
    """A string is a path if there is such a file, or if it could not be TPTP text."""
    if isinstance(source, os.PathLike):
        return os.fspath(source)
    if isinstance(source, bytes):
        return None
    if not isinstance(source, str):
        raise TypeError(f"expected TPTP text or a path, not {type(source).__name__}")
    could_be_text = not source.strip() or any(mark in source for mark in ("(", "%", "/*", "\n"))
    return None if could_be_text and not os.path.isfile(source) else source


def load(source: Source, tables: Tables | None, deadline: Deadline, notes: list[str]) -> Problem:
    if (path := path_of(source)) is not None:
        problem = read_problem(os.path.join(".", path) if path == "-" else path, deadline)
    else:
        assert isinstance(source, (str, bytes))
        problem = parse_problem(source, deadline=deadline)
    names = problem.signature.names
    count, loaded = len(names), []
    for name, rows in (tables or {}).items():
        if isinstance(rows, (str, os.PathLike)):
            loaded.append(add_table_file(problem, name, os.fspath(rows), deadline=deadline))
        else:
            loaded.append(add_table(problem, name, rows, deadline))
    warnings = [warning for table in loaded for warning in table_warnings(names, table)]
    warnings += lookalike_warnings(names, loaded, count) if loaded else []
    notes += [f"Warning: {warning}." for warning in warnings]
    return problem


def assume(problem: Problem, closed_domain: bool, complete: Sequence[str], deadline: Deadline) -> list[str]:
    """Make the assumptions, and return a note on each."""
    notes = [close_domain(problem, deadline)] if closed_domain else []
    if complete:
        from dbd.data.completion import complete_predicates

        notes += complete_predicates(problem, complete, deadline)
    return notes


def names_of(complete: Iterable[str]) -> list[str]:
    return [complete] if isinstance(complete, str) else list(complete)


def duplicate(problem: AnyProblem, signature: Signature) -> AnyProblem:
    """The same statements in lists of their own, over a signature that numbers their constants alike."""
    other = copy(problem)
    other.signature = signature
    other.axioms, other.facts, other.conjectures = problem.axioms[:], problem.facts[:], problem.conjectures[:]
    if problem.typed:
        other.typed = duplicate(problem.typed, signature)
    return other
