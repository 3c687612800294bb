"""Warnings about a problem and its questions, for every front end."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dbd.logic.errors import InputError
from dbd.logic.problem import Problem
from dbd.logic.words import counted
from dbd.pipeline.result import WARNING, Recorder

UNUSED = f"{WARNING}the problem does not use the table "


def as_warnings(causes: Iterable[str]) -> list[str]:
    return [f"{WARNING}{cause}{'.' * (cause[-1] != '?')}" for cause in causes]


def role_warnings(problem: Problem) -> list[str]:
    """The BNF calls the role `unknown` an error situation."""
    found = [each for each in (problem.typed or problem).axioms if each.role == "unknown"]
    more = f", like {len(found) - 1:,} more" * (len(found) > 1)
    cause = f"has the role unknown{more}, and is taken for an axiom; give it the role that is meant"
    return as_warnings(f"{each.path}:{each.line}: {each.name} {cause}" for each in found[:1])


def warn(warnings: Sequence[str], recorder: Recorder, strict_path: str | None) -> None:
    """If there is a `strict_path`, a warning is an error in that file."""
    for warning in warnings:
        recorder.note(warning)
    if warnings and strict_path is not None:
        first = warnings[0].removeprefix(WARNING)
        raise InputError(strict_path, 0, 0, f"{counted(len(warnings), 'warning')}, which strict forbids: {first}")
