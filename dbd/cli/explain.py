"""`dbd explain FILE`: tell a person what was found about a problem, and why the answer is what it is."""

from __future__ import annotations

import signal
import sys

from dbd.cli.inputs import INPUT_OPTIONS, load
from dbd.cli.options import LIMIT_OPTIONS, Options, Table, UsageError, parse_options
from dbd.cli.report import BAD_INPUT, Report, comment
from dbd.cli.solving import concluding_on_failure
from dbd.cli.supervisor import SIGNALS, Channel, Limits, supervise
from dbd.deadline import Deadline
from dbd.explain.graph import dependency_graph
from dbd.explain.sections import analysis_sections, reason_text, section, verdict_heading
from dbd.prover.turns import prepare

OPTIONS: Table = {
    **INPUT_OPTIONS,
    **LIMIT_OPTIONS,
    ("--dot",): {"action": "store_true", "help": "print only the predicates' dependency graph, for Graphviz"},
}
ABOUT = "Say what is known of a problem's domain and predicates, and why its conjecture holds or fails."
EXPLAINED = "Success"


class _Report(Report):
    """A failure goes to standard error, to keep it out of a graph."""

    def conclude(self, status: str, reason: str = "") -> None:
        if self.status is None and status != EXPLAINED:
            sys.stderr.write(comment(f"{status}: {reason}"))
        self.status = self.status or status

    @property
    def exit_code(self) -> int:
        return 2 if self.status in BAD_INPUT else 0 if self.status == EXPLAINED and not self._is_lost else 1


def main(arguments: list[str]) -> int:
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    report = _Report("")
    try:
        options = parse_options(arguments, OPTIONS, "dbd explain", ABOUT)
        limits = Limits(Deadline(options.time_limit), options.cpu_limit, options.memory_limit)
        supervise(lambda channel: _explain(options, limits.deadline, channel), limits, report)
    except UsageError as error:
        report.conclude("UsageError", f"{error}; see dbd explain --help")
    except OSError as error:
        report.conclude("OSError", str(error))
    return report.exit_code


def _explain(options: Options, deadline: Deadline, channel: Channel) -> None:
    with concluding_on_failure(channel):
        notes: list[str] = []
        turns = prepare(load(options, deadline, notes.append), deadline, wants_evidence=True)
        if options.dot:
            channel.write(dependency_graph(turns.task))
            channel.conclude(EXPLAINED)
            return
        channel.write(section("Input", notes))
        for text in analysis_sections(turns.task):
            channel.write(text)
        if verdict := turns.run():
            channel.write(verdict_heading(verdict))
            channel.write(reason_text(verdict))
        channel.conclude(EXPLAINED if verdict else "GaveUp", "no engine could decide the problem")
