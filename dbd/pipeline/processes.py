"""Child processes that cannot outlive their parent."""

from __future__ import annotations

import fcntl
import os
import signal
from collections.abc import Callable


class Child:
    """Runs `work` in a fork, whose exit code is what `work` returns.

    The child holds the reading end of a pipe that nobody writes to. If the parent dies, even by SIGKILL, the pipe
    closes and the kernel sends the child SIGIO, which ends it wherever it is.
    """

    def __init__(self, work: Callable[[], int]) -> None:
        lifeline, self._held = os.pipe()
        self.status: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            code = 1
            try:
                os.close(self._held)
                signal.signal(signal.SIGIO, signal.SIG_DFL)
                fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
                fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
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
