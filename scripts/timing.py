"""Running a command under a time limit, and measuring its whole process."""

from __future__ import annotations

import os
import signal
import subprocess
import sys
from tempfile import TemporaryFile
from threading import Timer
from time import monotonic
from typing import NamedTuple

DBD = [sys.executable, "-P", "-m", "dbd"]


class Measured(NamedTuple):
    """`mib` is the peak of the largest single process. It is never below this script's own."""

    seconds: float
    mib: float
    output: bytes
    has_ended: bool

    def __str__(self) -> str:
        return f"{self.seconds:.2f}" if self.has_ended else f"over {self.seconds:.0f}"


def measured(command: list[str], seconds: float) -> Measured:
    with TemporaryFile() as output:
        started = monotonic()
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL, start_new_session=True)
        timer = Timer(seconds, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        taken, process.returncode = monotonic() - started, os.waitstatus_to_exitcode(status)
        timer.cancel()
        output.seek(0)
        return Measured(taken, usage.ru_maxrss / 1024, output.read(), process.returncode >= 0)
