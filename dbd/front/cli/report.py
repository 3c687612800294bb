"""What a run prints: one SZS status line, and `%` comments."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import suppress

from dbd.logic.errors import ProblemError
from dbd.logic.hints import TYPE_CHECKING
from dbd.pipeline.channel import write_all
from dbd.pipeline.request import Request
from dbd.pipeline.result import DISPROVED, PROVED, RAN_OUT, Ending, Recorder
from dbd.pipeline.run import run

if TYPE_CHECKING:
    from dbd.front.cli.progress import Progress

SCHEDULE_COLUMNS = ("condition", "engine", "share", "reason", "work expected", "work done")
BAD_INPUT = ("SyntaxError", "SemanticError", "TypeError", "InputError", "UsageError")


def comment(text: str) -> str:
    """The text as comment lines, none of which a harness could take for a status."""
    return "".join(f"% {line}\n" for line in text.replace("SZS ", "SZS_").splitlines())


class Report(Recorder):
    """Prints each piece of a result as it comes; of statuses, the first and no other."""

    def __init__(self, name: str, has_statistics: bool = False) -> None:
        super().__init__()
        self.name = name
        self.status: str | None = None
        self._has_statistics = has_statistics
        self._is_lost = False
        self._reason = ""
        self._answers = 0
        self._best = ""
        self._prints_model = True
        self._questions: list[str] = []
        self._asked = 0
        self._statuses: list[str | None] = []  # of the questions but the present one
        self._stop = "GaveUp"
        self._stage = "reading"
        self._progress: Progress | None = None

    def enter(self, stage: str) -> None:
        self._stage = stage

    def pulse(self) -> None:
        if self._progress:
            parts = [f"{self._stage} ({self.name})", f"{self._answers:,} so far" * bool(self._answers), self.dearest]
            self._progress.show("; ".join(filter(None, parts)))

    def show(self, request: Request) -> None:
        if os.isatty(2):
            from dbd.front.cli.progress import PULSE_SECONDS, Progress, is_watched

            if is_watched():
                self._progress, self.pulse_seconds = Progress(), PULSE_SECONDS
        try:
            run(request, self, owns_process=True)
        except ProblemError as error:
            self.conclude(error.status, str(error))
        except OSError as error:
            self.conclude("OSError", str(error))
        self.write("")
        for name in self._questions[self._asked :]:  # the run was stopped before their turn
            self._statuses.append(self._stop)
            self.write(f"% SZS status {self._stop} for {name}\n")
        if self._best:
            self.note(f"Best value: {self._best}, {'proved' if self.result.is_optimal else 'not proved'} optimal.")
            self.write((self._prints_model and self.result.solution) or "")

    def describe(self, text: str) -> None:
        self.note(text)

    def note(self, text: str) -> None:
        self.write(comment(text))

    def announce(self, names: list[str]) -> None:
        self._questions = names

    def begin(self, name: str) -> None:
        self._statuses += [self.status] if self._asked else []
        self._asked += 1
        self.name, self.status, self._answers, self._reason = name, None, 0, ""
        self.start_over()

    def conclude(self, status: str, reason: str = "") -> None:
        self._stop = self._stop if status in PROVED + DISPROVED else status
        if self.status is None:
            self.status = status
            self.write(f"% SZS status {status} for {self.name}\n")
            self.write(comment(reason) + comment(self.dearest if status in RAN_OUT else ""))
        elif reason != self._reason:  # the prover and its supervisor may both see a limit
            self.write(comment(f"stopped after the status line: {reason}"))
        self._reason = reason

    def count(self, statistics: dict[str, object]) -> None:
        if self._has_statistics:
            self.write(comment("\n".join(_statistics_lines(statistics))))

    def present(self, solution: str) -> None:
        self.write(solution)

    def improve(self, numeral: str, shown: str, solution: str) -> None:
        super().improve(numeral, shown, solution)
        self._best = shown
        self.note(f"Value: {shown}")

    def open_answers(self, variables: tuple[str, ...]) -> None:
        super().open_answers(variables)
        if not variables and self.status in PROVED + DISPROVED:
            self.note("There are no answers to list: no conjecture begins with ?[...].")

    def answer(self, rows: list[tuple[str, ...]]) -> None:
        self._answers += len(rows)
        self.write("".join([f"% SZS answers Tuple [[{','.join(row)}]|_] for {self.name}\n" for row in rows]))

    def answer_many(self, cells: bytes, width: int, spellings: dict[int, str]) -> None:
        from dbd.formats.tptp._lines import lines_of

        rows, after = memoryview(cells).cast("i"), f"]|_] for {self.name}\n".encode(errors="backslashreplace")
        self._answers += len(rows) // width
        self.write(lines_of(rows, width, spellings, b"% SZS answers Tuple [[", after))

    def close_answers(self, ending: str) -> None:
        if not self._answers and Ending(ending) is Ending.COMPLETE:
            ending = "no one tuple of constants makes the conjecture a theorem"
        self.note(
            f"{self._answers} answer{'s' * (self._answers != 1)} for [{','.join(self.result.variables)}]; {ending}."
        )

    def write(self, text: str | bytes) -> None:
        if self._progress:
            self._progress.wipe()
        try:
            write_all(1, text if isinstance(text, bytes) else text.encode(errors="backslashreplace"))
        except OSError as error:
            if not self._is_lost:
                with suppress(OSError):
                    write_all(2, comment(f"cannot write the output: {error.strerror}").encode())
            self._is_lost = True

    @property
    def exit_code(self) -> int:
        statuses = [*self._statuses, self.status]
        if any(status in BAD_INPUT for status in statuses):
            return 2
        return 0 if all(status in PROVED + DISPROVED for status in statuses) and not self._is_lost else 1


def _statistics_lines(statistics: dict[str, object]) -> Iterator[str]:
    for name, value in statistics.items():
        if isinstance(value, dict):
            for key, details in value.items():
                yield from _statistics_lines({name: key, **details})
        elif isinstance(value, list):
            yield from (f"{name}: {' | '.join(map(str, row))}" for row in [SCHEDULE_COLUMNS, *value])
        else:
            yield f"{name}: {value:.3f}" if isinstance(value, float) else f"{name}: {value}"


class Notes(Recorder):
    """Keeps what loading has to say, for a command that decides nothing."""

    def describe(self, text: str) -> None:
        self.note(text)
