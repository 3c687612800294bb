"""`dbd explain FILE`: tell a person what was found about a problem, and why the answer is what it is."""

from __future__ import annotations

import signal
import sys

from dbd.evidence.explain.report import Explanation, Node, node, notes, walk
from dbd.front.cli.inputs import INPUT_OPTIONS, LIMIT_OPTIONS, inputs_of, limits_of
from dbd.front.cli.options import Options, Table, UsageError, parse_options
from dbd.front.cli.report import BAD_INPUT, Report, comment
from dbd.pipeline.request import Extent, Request
from dbd.pipeline.result import DISPROVED, PROVED
from dbd.pipeline.subjects import WholeProblem
from dbd.pipeline.supervisor import SIGNALS

OPTIONS: Table = {
    **INPUT_OPTIONS,
    **LIMIT_OPTIONS,
    ("--dot",): {"action": "store_true", "help": "print only the predicates' dependency graph, for Graphviz"},
    ("--json",): {"action": "store_true", "help": "print the explanation as JSON"},
    ("--html",): {"action": "store_true", "help": "print it as one page, with a tree that folds"},
    ("--all",): {"action": "store_true", "help": "print the analysis even if rows clash, and longer trees"},
    ("--answer",): {"metavar": "CELL", "action": "append", "help": "explain this answer; once for each variable"},
}
ABOUT = "Say what is known of a problem's domain and predicates, and why its conjecture holds or fails."
EXPLAINED = (*PROVED, *DISPROVED, "Success")
MUCH_DATA = 500  # cells
LONG = 5000  # lines of one tree or list


class _Report(Report):
    """A failure goes to standard error, to keep it out of the output."""

    def note(self, text: str) -> None:
        self.result.notes.append(text)

    def explain(self, section: Node) -> None:
        self.sections.append(section)

    def conclude(self, status: str, reason: str = "") -> None:
        if self.status is None or self.status in EXPLAINED:
            self.status = status
            if status not in EXPLAINED:
                sys.stderr.write(comment(f"{status}: {reason or 'no engine could decide the problem'}"))

    def text(self, options: Options) -> str:
        """Where rows of much data clash, the text has only what the user assumed or should doubt beside them."""
        if options.dot or not self.sections:
            return "".join([section["text"] for section in self.sections])
        sections, said = self.sections, self.result.notes
        clashes = [each for each in sections[-1]["children"] if each["kind"] == "clash"]
        is_brief = not _is_long(options) and sections[-1].get("cells", 0) > MUCH_DATA
        if is_brief and any(line["kind"] in ("row", "absence") for _, line in walk(clashes)):
            sections, said = sections[-1:], [note for note in said if not note.startswith("Table ")]
        found = Explanation(self.status or "Error", [node("input", "Input", notes(said))] * bool(said) + sections)
        return found.json() if options.json else found.html() if options.html else found

    @property
    def exit_code(self) -> int:
        return 2 if self.status in BAD_INPUT else 0 if self.status in EXPLAINED and not self._is_lost else 1


def _is_long(options: Options) -> bool:
    return bool(options.all or options.json or options.html)


def main(arguments: list[str]) -> int:
    signal.pthread_sigmask(signal.SIG_BLOCK, SIGNALS)
    report = _Report("")
    try:
        options = parse_options(arguments, OPTIONS, "dbd explain", ABOUT)
        if options.dot + options.json + options.html > 1:
            raise UsageError("give only one of --dot, --json and --html")
    except UsageError as error:
        report.conclude("UsageError", f"{error}; see dbd explain --help")
        return report.exit_code
    subject = WholeProblem(inputs_of(options), tuple(options.answer or ()))
    request = Request(subject, limits_of(options), explanation=Extent.GRAPH if options.dot else Extent.WHOLE)
    report.show(request._replace(explanation_lines=LONG) if _is_long(options) else request)
    report.write(report.text(options))
    return report.exit_code
