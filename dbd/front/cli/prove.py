"""`dbd FILE`: decide one problem."""

from __future__ import annotations

import os
import signal

from dbd import __version__
from dbd.engines.registry import ENGINES
from dbd.front.cli import COMMANDS
from dbd.front.cli.inputs import INPUT_OPTIONS, LIMIT_OPTIONS, inputs_of, limits_of, names
from dbd.front.cli.options import Table, UsageError, parse_options, positive_integer, whole_number
from dbd.front.cli.report import Report
from dbd.logic.hints import NoReturn
from dbd.pipeline.request import Request
from dbd.pipeline.subjects import WholeProblem
from dbd.pipeline.supervisor import SIGNALS

OPTIONS: Table = {
    **INPUT_OPTIONS,
    **LIMIT_OPTIONS,
    ("--engine",): {"choices": list(ENGINES), "help": "use only this engine"},
    ("--depth",): {"type": whole_number, "metavar": "N", "help": "most nested assumptions for the access engine"},
    ("--proof",): {"action": "store_true", "help": "print a proof or a model with the verdict"},
    ("--answers",): {"action": "store_true", "help": "print the certain answers to an existential conjecture"},
    ("--answer-limit",): {"type": positive_integer, "metavar": "N", "help": "as --answers, but at most N of them"},
    ("--minimize",): {"metavar": "TERM", "help": "find the model in which this number is least"},
    ("--maximize",): {"metavar": "TERM", "help": "or greatest"},
    ("--show",): {
        "action": "append",
        "type": names,
        "metavar": "PRED",
        "help": "print this symbol of the model as a table",
    },
    ("--each",): {"action": "store_true", "help": "decide each conjecture or question on its own, under its name"},
    ("-o", "--output"): {"metavar": "FILE", "help": "write the answers, or what is shown, to this file as a table"},
    ("--format",): {
        "choices": ("csv", "tsv", "json", "xlsx"),
        "help": "of tables (default: by the file's name, or csv)",
    },
    ("--stats",): {"action": "store_true", "help": "say which engine answered, why it was picked, and what it did"},
    ("--version",): {"action": "version", "version": f"dbd {__version__}", "help": "print the version"},
}


ABOUT = "Decide a TPTP problem and print its SZS status.\n" + "".join(
    f"\n  dbd {command + ' ...':14}{summary}" for command, summary in COMMANDS.items()
)


def main(arguments: list[str]) -> NoReturn:
    # All output is written by now, and shutting the interpreter down would add a fifth to a short run.
    os._exit(_prove(arguments).exit_code)


def _prove(arguments: list[str]) -> Report:
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    try:
        options = parse_options(arguments, OPTIONS, "dbd", ABOUT)
        subject = WholeProblem(inputs_of(options).seeking(options.minimize, options.maximize))
        if options.each and (options.minimize or options.maximize):
            raise UsageError("--each cannot go with --minimize or --maximize")
        report = Report(subject.name, options.stats)
        if options.show or options.output or options.format:
            from dbd.front.cli.tables import TableReport

            report = TableReport(subject.name, options)
    except ValueError as error:
        report = Report("unknown")
        report.conclude("UsageError", f"{error}; see dbd --help")
        return report
    shown = tuple([name for some in options.show or () for name in some])
    answers = options.answers or bool((options.output or options.format) and not shown)
    request = Request(subject, limits_of(options), options.engine, options.depth, options.proof, answers)
    report.show(request._replace(answer_limit=options.answer_limit, shown=shown, asks_each=options.each))
    return report
