"""Child processes that cannot outlive their parent."""

from __future__ import annotations

import fcntl
import os
import signal
import sys
from collections.abc import Callable
from contextlib import suppress


class Child:
    """Runs `work` in a fork, whose exit code is what `work` returns.

    The child holds the reading end of a pipe that nobody writes to. If the parent dies, even by SIGKILL, the pipe
    closes, and that ends the child wherever it is.
    """

    def __init__(self, work: Callable[[], int]) -> None:
        lifeline, self._held = os.pipe()
        self.status: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            code = 1
            try:
                os.close(self._held)
                _hold(lifeline)
                code = work()
            finally:
                os._exit(code)
        os.close(lifeline)

    def wait(self) -> int:
        """The exit code, or minus the signal that ended the child."""
        if self.status is None:
            self.status = os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
            os.close(self._held)
        return self.status

    def stop(self, number: int = signal.SIGKILL) -> int:
        if self.status is None:
            os.kill(self.pid, number)
        return self.wait()


def _hold(lifeline: int) -> None:
    """Only on Linux is SIGIO fatal. It is preferred there, since a second thread makes every allocation take a lock."""
    if sys.platform == "linux":
        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
        with suppress(BlockingIOError):
            os.read(lifeline, 1)
            os._exit(1)  # the parent died before the signal was asked for
    else:
        from dbd.pipeline._lifeline import exit_when_closed

        exit_when_closed(lifeline)
