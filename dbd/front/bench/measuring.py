"""Measuring a command from any thread. Monitors are kept for the next command, since starting one takes longer than
many a proof."""

from __future__ import annotations

import atexit
import json
import subprocess
import sys
import threading
from contextlib import suppress

from dbd.front.bench.errors import BenchError
from dbd.front.bench.monitor import Limits, Measurement, Request


class _Monitor:
    def __init__(self) -> None:
        # In a session of its own, it outlives a signal to the batch's group for long enough to clear up.
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "dbd.front.bench.monitor"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

    def ask(self, question: str) -> str:
        """The answer, which is empty if the monitor has ended."""
        assert self._process.stdin and self._process.stdout
        with suppress(OSError, ValueError):
            print(question, file=self._process.stdin, flush=True)
            return str(self._process.stdout.readline())
        return ""

    def stop(self) -> None:
        assert self._process.stdin and self._process.stdout
        with suppress(OSError):
            self._process.stdin.close()
        self._process.wait()
        self._process.stdout.close()


_lock = threading.Lock()
_all: list[_Monitor] = []
_idle: dict[bool, list[_Monitor]] = {}  # by whether they are warm: their size would count towards any prover's peak


def measure(request: Request, limits: Limits) -> Measurement:
    with _lock:
        idle = _idle.setdefault(request.is_warm, [])
        if not idle:
            _all.append(_Monitor())
            idle.append(_all[-1])
        monitor = idle.pop()
    line = monitor.ask(json.dumps([request, limits]))
    if not line:
        raise BenchError("the process that watched the run was stopped")
    with _lock:
        if monitor in _all:
            idle.append(monitor)
    answer = json.loads(line)
    if isinstance(answer, str):
        raise BenchError(answer)
    return Measurement(*answer)


@atexit.register
def stop_measuring() -> None:
    """End the monitors, and the commands that they are running."""
    with _lock:
        _idle.clear()
        while _all:
            _all.pop().stop()
