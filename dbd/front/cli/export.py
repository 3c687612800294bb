"""`dbd export --to LANGUAGE FILE`: write the complete part and the query for another engine."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from itertools import islice

from dbd.formats.export.part import CompletePart
from dbd.formats.export.targets import TARGETS, export_lines
from dbd.front.cli.inputs import INPUT_OPTIONS, inputs_of
from dbd.front.cli.options import Table, UsageError, parse_options
from dbd.front.cli.report import Notes, comment
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError, ProblemError
from dbd.pipeline.channel import write_all
from dbd.pipeline.loading import load

ABOUT = "Write the complete part and the query for another engine. Exit code: 0 done, 1 not possible, 2 bad input."
OPTIONS: Table = {
    ("--to",): {"choices": list(TARGETS), "required": True, "metavar": "LANGUAGE", "help": "what to write"},
    **INPUT_OPTIONS,
}
LINES_PER_WRITE = 4096


def main(arguments: list[str]) -> int:
    sys.setrecursionlimit(10_000)
    recorder = Notes()
    notes = recorder.result.notes
    try:
        options, deadline = parse_options(arguments, OPTIONS, "dbd export", ABOUT), Deadline()
        part = CompletePart(load(inputs_of(options), deadline, recorder), deadline)
        _write(export_lines(part, options.to, notes))
    except UsageError as error:
        return _fail(2, f"{error}; see dbd export --help")
    except ProblemError as error:
        return _fail(1 if isinstance(error, InappropriateError) else 2, str(error), notes)
    except RecursionError:
        return _fail(1, "the problem is nested too deeply")
    except MemoryError:
        return _fail(1, "the system has no more memory to give")
    except (BrokenPipeError, KeyboardInterrupt):
        return 1
    except OSError as error:
        return _fail(1, f"cannot write the output: {error.strerror}")
    write_all(2, comment("\n".join(recorder.result.warnings + part.remarks)).encode(errors="backslashreplace"))
    return 0


def _write(lines: Iterator[str]) -> None:
    while batch := list(islice(lines, LINES_PER_WRITE)):
        write_all(1, "\n".join([*batch, ""]).encode())


def _fail(code: int, cause: str, notes: Sequence[str] = ()) -> int:
    write_all(2, comment("\n".join([*notes, f"error: {cause}"])).encode(errors="backslashreplace"))
    return code
