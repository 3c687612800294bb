"""`dbd FILE`: decide one problem."""

from __future__ import annotations

import os
import signal
from typing import NoReturn

from dbd.cli.options import Options, UsageError, parse_options
from dbd.cli.report import Report, problem_name
from dbd.cli.supervisor import SIGNALS, Channel, Limits, supervise
from dbd.deadline import Deadline


def main(arguments: list[str]) -> NoReturn:
    # All output is written by now, and shutting the interpreter down would add a fifth to a short run.
    os._exit(_prove(arguments).exit_code)


def _prove(arguments: list[str]) -> Report:
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        options = parse_options(arguments)
    except UsageError as error:
        report = Report("unknown")
        report.conclude("UsageError", f"{error}; see dbd --help")
        return report
    report = Report(problem_name(options.file))
    limits = Limits(Deadline(options.time_limit), options.cpu_limit, options.memory_limit)
    try:
        supervise(lambda channel: _work(options, limits.deadline, channel), limits, report)
    except OSError as error:
        report.conclude("OSError", str(error))
    return report


def _work(options: Options, deadline: Deadline, channel: Channel) -> None:
    from dbd.cli.solving import solve  # in the child, so that the limits already hold

    solve(options, deadline, channel)
