"""`dbd explain FILE`: tell a person what was found about a problem, and why the answer is what it is."""

from __future__ import annotations

import signal
import sys

from dbd.evidence.explain.sections import section
from dbd.front.cli.inputs import INPUT_OPTIONS, LIMIT_OPTIONS, inputs_of, limits_of
from dbd.front.cli.options import Table, UsageError, parse_options
from dbd.front.cli.report import BAD_INPUT, Report, comment
from dbd.pipeline.request import Explanation, Request
from dbd.pipeline.result import DISPROVED, PROVED
from dbd.pipeline.subjects import WholeProblem
from dbd.pipeline.supervisor import SIGNALS

OPTIONS: Table = {
    **INPUT_OPTIONS,
    **LIMIT_OPTIONS,
    ("--dot",): {"action": "store_true", "help": "print only the predicates' dependency graph, for Graphviz"},
}
ABOUT = "Say what is known of a problem's domain and predicates, and why its conjecture holds or fails."
EXPLAINED = (*PROVED, *DISPROVED, "Success")


class _Report(Report):
    """A failure goes to standard error, to keep it out of a graph."""

    def __init__(self) -> None:
        super().__init__("")
        self.shows_input = True

    def note(self, text: str) -> None:
        self.result.notes.append(text)

    def explain(self, text: str) -> None:
        self.write((section("Input", self.result.notes) if self.shows_input else "") + text)
        self.shows_input = False

    def conclude(self, status: str, reason: str = "") -> None:
        if self.status is None or self.status in EXPLAINED:
            self.status = status
            if status not in EXPLAINED:
                sys.stderr.write(comment(f"{status}: {reason or 'no engine could decide the problem'}"))

    @property
    def exit_code(self) -> int:
        return 2 if self.status in BAD_INPUT else 0 if self.status in EXPLAINED and not self._is_lost else 1


def main(arguments: list[str]) -> int:
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    report = _Report()
    try:
        options = parse_options(arguments, OPTIONS, "dbd explain", ABOUT)
    except UsageError as error:
        report.conclude("UsageError", f"{error}; see dbd explain --help")
    else:
        report.shows_input, wanted = not options.dot, Explanation.GRAPH if options.dot else Explanation.WHOLE
        report.show(Request(WholeProblem(inputs_of(options)), limits_of(options), explanation=wanted))
    return report.exit_code
