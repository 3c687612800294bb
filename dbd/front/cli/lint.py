"""`dbd lint FILE`: print the warnings about a problem, and decide nothing."""

from __future__ import annotations

from dbd.front.cli.inputs import INPUT_OPTIONS, inputs_of
from dbd.front.cli.options import UsageError, parse_options
from dbd.front.cli.report import Notes, comment
from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError
from dbd.logic.nesting import in_roomy_thread
from dbd.logic.words import counted
from dbd.pipeline.channel import write_all
from dbd.pipeline.loading import load

ABOUT = "Print the warnings about a problem, without solving it. Exit code: 0 none, 1 some, 2 bad input."


def main(arguments: list[str]) -> int:
    recorder, deadline = Notes(), Deadline()
    try:
        inputs = inputs_of(parse_options(arguments, INPUT_OPTIONS, "dbd lint", ABOUT))._replace(is_strict=False)
        in_roomy_thread(lambda: load(inputs, deadline, recorder), deadline)
        count = len(recorder.result.warnings)
        code, summary = int(count > 0), f"{counted(count, 'doubt') if count else 'No doubts'}."
    except UsageError as error:
        code, summary = 2, f"error: {error}; see dbd lint --help"
    except ProblemError as error:
        code, summary = 2, f"error: {error}"
    except (MemoryError, RecursionError):
        code, summary = 2, "error: the problem is too large, or nested too deeply"
    try:
        write_all(1, comment("\n".join([*recorder.result.notes, summary])).encode(errors="backslashreplace"))
    except OSError:
        return 2
    return code
