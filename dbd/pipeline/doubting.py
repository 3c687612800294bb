"""Warnings about a problem and its questions, for every front end."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dbd.logic.errors import InputError
from dbd.logic.words import counted
from dbd.pipeline.result import WARNING, Recorder

UNUSED = f"{WARNING}the problem does not use the table "


def as_warnings(causes: Iterable[str]) -> list[str]:
    return [f"{WARNING}{cause}{'.' * (cause[-1] != '?')}" for cause in causes]


def warn(warnings: Sequence[str], recorder: Recorder, strict_path: str | None) -> None:
    """If there is a `strict_path`, a warning is an error in that file."""
    for warning in warnings:
        recorder.note(warning)
    if warnings and strict_path is not None:
        first = warnings[0].removeprefix(WARNING)
        raise InputError(strict_path, 0, 0, f"{counted(len(warnings), 'warning')}, which strict forbids: {first}")
