"""Resource limits and signals.

The work runs in a child process and this one only watches, so a limit holds whatever the child is doing, inside a
compiled loop or the SAT solver, and a child that crashes still leaves one status line.
"""

from __future__ import annotations

import marshal
import os
import select
import signal
import sys
from collections.abc import Callable
from contextlib import suppress

from dbd.cli.report import Report, write_all
from dbd.deadline import Deadline
from dbd.prover.processes import Child

SIGNALS: dict[int, str] = {
    signal.SIGXCPU: "Timeout",
    signal.SIGALRM: "Timeout",
    signal.SIGTERM: "User",
    signal.SIGINT: "User",
}
POLL_SECONDS = 0.03
HEADER = 8  # bytes that give the length of a message


class Channel:
    """The child's way to the output. A message is printed whole or not at all."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def conclude(self, status: str, reason: str = "") -> None:
        self._send(status, reason)

    def write(self, text: str) -> None:
        self._send(None, text)

    def _send(self, status: str | None, text: str) -> None:
        message = marshal.dumps((status, text))
        write_all(self._descriptor, len(message).to_bytes(HEADER) + message)


class Limits:
    def __init__(self, deadline: Deadline, cpu_seconds: float | None = None, memory_mib: float | None = None) -> None:
        self.deadline = deadline
        self.cpu_seconds = cpu_seconds
        self.memory_mib = memory_mib

    def patience(self) -> float:
        """How long to wait before looking again."""
        return max(0.0, min(self.deadline.remaining(), POLL_SECONDS if self.cpu_seconds or self.memory_mib else 3600))

    def exceeded(self) -> tuple[str, str] | None:
        if self.deadline.remaining() <= 0:
            return "Timeout", "the time limit was reached"
        if self.cpu_seconds or self.memory_mib:
            seconds, mib = _usage()
            if self.cpu_seconds and seconds >= self.cpu_seconds:
                return "Timeout", "the CPU limit was reached"
            if self.memory_mib and mib >= self.memory_mib:
                return "MemoryOut", "the memory limit was reached"
        return None


def _usage() -> tuple[float, float]:
    """The CPU seconds of this process and its descendants, and the resident MiB of the descendants."""
    import psutil  # only a run that outlasts the first poll pays for this import

    this = psutil.Process()
    seconds, resident = sum(this.cpu_times()[:4]), 0
    for process in this.children(recursive=True):
        with suppress(psutil.Error):
            seconds += sum(process.cpu_times()[:4])
            resident += process.memory_info().rss
    return seconds, resident / 2**20


def supervise(work: Callable[[Channel], None], limits: Limits, report: Report) -> None:
    """Run `work`, which must conclude, and relay what it sends. The caller has blocked `SIGNALS`."""
    reading, writing = os.pipe()
    child = Child(lambda: _run(work, reading, writing))
    os.close(writing)
    woken, waking = os.pipe()
    os.set_blocking(waking, False)
    signal.set_wakeup_fd(waking)
    for number in SIGNALS:
        signal.signal(number, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    try:
        if stop := _relay(reading, woken, limits, report):
            report.conclude(*stop)
        elif code := child.wait():
            cause = f"signal {signal.strsignal(-code)}" if code < 0 else f"exit code {code}"
            report.conclude(SIGNALS.get(-code, "Error"), f"the prover's process ended with {cause}")
    finally:
        child.stop(signal.SIGTERM)


def _run(work: Callable[[Channel], None], reading: int, writing: int) -> int:
    import gc
    import resource

    os.close(reading)
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # Formulas may nest 20,000 deep, and walking one takes several frames for each level.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_STACK, (resource.getrlimit(resource.RLIMIT_STACK)[1],) * 2)
    sys.setrecursionlimit(250_000)
    gc.set_threshold(200_000, 50, 100)  # nearly all that the prover allocates stays alive or has no cycle
    work(Channel(writing))
    return 0


def _relay(reading: int, woken: int, limits: Limits, report: Report) -> tuple[str, str] | None:
    """Print the child's messages until it is done; or return the status and reason for stopping it."""
    received = bytearray()
    while True:
        ready = select.select([reading, woken], [], [], limits.patience())[0]
        if woken in ready:
            number = signal.Signals(os.read(woken, 1)[0])
            return SIGNALS[number], f"stopped by {number.name}"
        if not ready:
            if exceeded := limits.exceeded():
                return exceeded
            continue
        data = os.read(reading, 1 << 20)
        if not data:
            return None
        received += data
        while len(received) >= HEADER and len(received) >= (end := HEADER + int.from_bytes(received[:HEADER])):
            status, text = marshal.loads(received[HEADER:end])
            del received[:end]
            if status is None:
                report.write(text)
            else:
                report.conclude(status, text)
