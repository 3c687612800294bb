"""One line on a terminal that says how a long run is going. It is wiped before anything else is written."""

from __future__ import annotations

import os
from contextlib import suppress
from time import monotonic

QUIET_SECONDS, PULSE_SECONDS = 1.0, 0.25
WIPE = b"\r\x1b[K"


def is_watched() -> bool:
    """A reader of a pipe, such as a pager, has the terminal to itself."""
    return os.isatty(2) and os.environ.get("TERM") != "dumb" and (os.isatty(1) or os.path.isfile("/dev/fd/1"))


class Progress:
    def __init__(self) -> None:
        self._started = monotonic()
        self._due = self._started + QUIET_SECONDS
        self._is_shown = False

    def show(self, text: str) -> None:
        if (now := monotonic()) >= self._due:
            self._due, self._is_shown = now + PULSE_SECONDS / 2, True
            with suppress(OSError):
                line = "".join(filter(str.isprintable, f"{now - self._started:.0f} s: {text}"))
                os.write(2, WIPE + line[: (os.get_terminal_size(2).columns or 80) - 1].encode(errors="replace"))

    def wipe(self) -> None:
        if self._is_shown:
            self._is_shown = False
            with suppress(OSError):
                os.write(2, WIPE)
