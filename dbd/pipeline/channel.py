"""A recorder's calls, carried over a pipe from a worker. Each arrives whole or not at all."""

from __future__ import annotations

import marshal
import os

from dbd.logic import errors
from dbd.pipeline.result import Recorder

HEADER = 8  # bytes that give the length of a message
REFUSAL = "refuse"


def write_all(descriptor: int, data: bytes) -> None:
    view = memoryview(data)
    while view:
        view = view[os.write(descriptor, view) :]


class Channel(Recorder):
    def __init__(self, descriptor: int) -> None:
        super().__init__()
        self._descriptor = descriptor

    def _send(self, *call: object) -> None:
        message = marshal.dumps(call)  # type: ignore[arg-type]
        write_all(self._descriptor, len(message).to_bytes(HEADER) + message)

    def refuse(self, error: errors.ProblemError) -> None:
        self._send(REFUSAL, type(error).__name__, *error.args)

    def enter(self, stage: str) -> None:
        self._send("enter", stage)

    def describe(self, text: str) -> None:
        self._send("describe", text)

    def note(self, text: str) -> None:
        self._send("note", text)

    def suspect(self, text: str) -> None:
        self._send("suspect", text)

    def conclude(self, status: str, reason: str = "") -> None:
        self._send("conclude", status, reason)

    def count(self, statistics: dict[str, object]) -> None:
        self._send("count", statistics)

    def present(self, solution: str) -> None:
        self._send("present", solution)

    def improve(self, numeral: str, shown: str, solution: str) -> None:
        self._send("improve", numeral, shown, solution)

    def tabulate(self, name: str, header: tuple[str, ...], rows: list[tuple[str, ...]]) -> None:
        self._send("tabulate", name, header, rows)

    def announce(self, names: list[str]) -> None:
        self._send("announce", names)

    def begin(self, name: str) -> None:
        self._send("begin", name)

    def confirm(self) -> None:
        self._send("confirm")

    def open_answers(self, variables: tuple[str, ...]) -> None:
        self._send("open_answers", variables)

    def answer(self, rows: list[tuple[str, ...]]) -> None:
        self._send("answer", rows)

    def answer_many(self, cells: bytes, width: int, spellings: dict[int, str]) -> None:
        self._send("answer_many", cells, width, spellings)

    def close_answers(self, ending: str) -> None:
        self._send("close_answers", ending)

    def explain(self, section: dict[str, object]) -> None:
        self._send("explain", section)


def deliver(received: bytearray, recorder: Recorder) -> None:
    """Take the whole messages from the front, and make their calls. A refusal raises its ProblemError."""
    while len(received) >= HEADER and len(received) >= (end := HEADER + int.from_bytes(received[:HEADER])):
        method, *arguments = marshal.loads(received[HEADER:end])
        del received[:end]
        if method == REFUSAL:
            raise getattr(errors, arguments[0])(*arguments[1:])
        getattr(recorder, method)(*arguments)
