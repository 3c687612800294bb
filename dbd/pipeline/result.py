"""What a request gives, and how the stages report it piece by piece."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum

from dbd.logic.arithmetic import Number, value_of
from dbd.logic.hints import TYPE_CHECKING, Any
from dbd.logic.words import cell_of

if TYPE_CHECKING:
    from dbd.evidence.explain.report import Explanation, Node

PROVED = ("Theorem", "ContradictoryAxioms", "Unsatisfiable")
DISPROVED = ("CounterSatisfiable", "Satisfiable")
RAN_OUT = ("Timeout", "MemoryOut")
WARNING = "Warning: "


class Ending(Enum):
    """Why a list of answers ends. The value completes a sentence that begins with their number."""

    COMPLETE = "there are no others"
    LIMIT = "the answer limit cut the list short"
    TIME = "the time limit cut the list short"
    GAVE_UP = "there may be others, which no engine could decide"
    CONTRADICTORY = "the axioms are contradictory, so every tuple is an answer"


class Result:
    """True if the conjecture was proved, or else the axioms refuted.

    `status`: the SZS status. `answers`: the certain values of `variables`, in TPTP's spelling; `has_all_answers` says
    that there are no others. `solution`: the proof or model, as `dbd --proof` prints it. `notes`: assumptions and
    warnings. `value`: the objective's value in the best model that was found, which is then the `solution`;
    `is_optimal` says that no model has a better one. `tables`: the header and the rows of each symbol that was to be
    shown, spelled like answers. `explanation`: the reason for the status, if it was asked for.
    """

    __slots__ = (
        "answers",
        "explanation",
        "has_all_answers",
        "is_optimal",
        "notes",
        "solution",
        "statistics",
        "status",
        "tables",
        "value",
        "variables",
    )

    def __init__(self, status: str = "GaveUp", notes: Sequence[str] = ()) -> None:
        self.status = status
        self.variables: tuple[str, ...] = ()
        self.answers: list[tuple[str, ...]] = []
        self.has_all_answers = False
        self.value: Number | None = None
        self.is_optimal = False
        self.tables: dict[str, tuple[tuple[str, ...], list[tuple[str, ...]]]] = {}
        self.solution: str | None = None
        self.explanation: Explanation | None = None
        self.statistics: dict[str, object] = {}
        self.notes = list(notes)

    def __bool__(self) -> bool:
        return self.status in PROVED

    def __repr__(self) -> str:
        return f"<Result {self.status}{f', {len(self.answers)} answers' if self.variables else ''}>"

    @property
    def is_decided(self) -> bool:
        return self.status in PROVED or self.status in DISPROVED

    @property
    def warnings(self) -> list[str]:
        """Those of the notes that doubt the input."""
        return [note for note in self.notes if note.startswith(WARNING)]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        """The answers as a table would hold them: `"Ann"` is the cell `Ann`."""
        return [tuple(map(cell_of, row)) for row in self.answers]

    def frame(self, name: str | None = None, library: str = "pandas") -> Any:
        """The answers, or the table of a symbol that was shown, sorted: for "pandas", "polars" or "pyarrow"."""
        from dbd.formats.tables.writing import Words, as_frame

        return as_frame(Words(self.variables, self.answers) if name is None else Words(*self.tables[name]), library)


class Recorder:
    """Builds the `result` from what the stages report. A front end that shows progress overrides these methods."""

    pulse_seconds = float("inf")

    def __init__(self) -> None:
        self.start_over()

    def pulse(self) -> None:
        """While a worker is watched, at least every `pulse_seconds`."""

    def enter(self, stage: str) -> None:
        """What the work has come to, in words."""

    def start_over(self) -> None:
        """Only work in the caller's own process ever does."""
        self.result = Result()
        self.sections: list[Node] = []
        self.dearest = ""
        self.is_whole = True  # nothing cut the work after the verdict short

    def describe(self, text: str) -> None:
        """How a table was read."""

    def note(self, text: str) -> None:
        self.result.notes.append(text)

    def suspect(self, text: str) -> None:
        """What has been dearest so far. It is shown only if time or memory runs out."""
        self.dearest = text

    def conclude(self, status: str, reason: str = "") -> None:
        """A status after the verdict says what cut the further work short."""
        if not self.result.is_decided:
            self.result.status = status
            if status in RAN_OUT and self.dearest:
                self.note(self.dearest)
                self.dearest = ""
        elif self.is_whole:
            self.is_whole = False
            self.note(f"The work after the verdict ended in {status}.")
        if status == "Error":
            self.note(reason)

    def count(self, statistics: dict[str, object]) -> None:
        self.result.statistics |= statistics

    def present(self, solution: str) -> None:
        self.result.solution = solution

    def improve(self, numeral: str, shown: str, solution: str) -> None:
        """A model with a better value. That of a date is `shown` as one."""
        self.result.value, self.result.solution = value_of(numeral), solution

    def tabulate(self, name: str, header: tuple[str, ...], rows: list[tuple[str, ...]]) -> None:
        """A symbol of the model. That of a better model replaces it."""
        self.result.tables[name] = header, rows

    def announce(self, names: list[str]) -> None:
        """These questions will each be decided on their own."""

    def begin(self, name: str) -> None:
        """What follows is about the next of them."""

    def confirm(self) -> None:
        """No model has a better value."""
        self.result.is_optimal = True

    def open_answers(self, variables: tuple[str, ...]) -> None:
        """No variables: answers were wanted, and the conjecture asks for none."""
        self.result.variables = variables

    def answer(self, rows: list[tuple[str, ...]]) -> None:
        self.result.answers += rows

    def answer_many(self, cells: bytes, width: int, spellings: dict[int, str]) -> None:
        """Rows of constants, as the bytes of an `array("i")`."""
        words = map(spellings.__getitem__, memoryview(cells).cast("i"))
        self.answer(list(zip(*[words] * width, strict=True)))

    def close_answers(self, ending: str) -> None:
        """With the value of an `Ending`."""
        result = self.result
        result.has_all_answers = Ending(ending) is Ending.COMPLETE
        if result.status == "Theorem" and not result.has_all_answers:
            self.note(f"{ending.capitalize()}.")
            result.status = "ContradictoryAxioms" if Ending(ending) is Ending.CONTRADICTORY else result.status

    def explain(self, section: Node) -> None:
        from dbd.evidence.explain.report import Explanation

        self.sections.append(section)
        self.result.explanation = Explanation(self.result.status, self.sections)
