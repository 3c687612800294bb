"""A process that runs one command at a time and holds its whole process tree to limits.

It reads a request a line from standard input and writes a measurement a line. Being a process of its own gives it
three things: all its descendants belong to the run, it can adopt those that a prover orphans, and it sees its input
close when the batch dies, even by SIGKILL, so that no prover is left running.
"""

from __future__ import annotations

import json
import os
import resource
import select
import signal
import subprocess
import sys
from contextlib import suppress
from time import monotonic
from typing import NamedTuple

import psutil

from dbd.front.bench.warm import WARM, Fork, warm_up

POLL_SECONDS = 0.05
MAX_OUTPUT_BYTES = 1 << 30
STACK_BYTES = 1 << 30
PR_SET_CHILD_SUBREAPER = 36
MIB = 1 << 20


class Limits(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    memory_mib: int


class Request(NamedTuple):
    command: list[str]
    folder: str
    environment: dict[str, str]
    output: str  # the file that takes stdout and stderr

    @property
    def is_warm(self) -> bool:
        return self.command[0] == WARM


class Measurement(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    memory_mib: float
    exit_code: int  # minus the signal, if one ended the command
    stopped: str | None  # the SZS status for the limit that stopped it


def _reaped_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _start(request: Request, output: int) -> Fork | subprocess.Popen[bytes]:
    if request.is_warm:
        return Fork(request.command[1:], request.folder, request.environment, output)
    return subprocess.Popen(
        request.command,
        cwd=request.folder,
        env=request.environment,
        stdin=subprocess.DEVNULL,
        stdout=output,
        stderr=output,
        start_new_session=True,
    )


class _Run:
    def __init__(self, request: Request) -> None:
        self._output = request.output
        self._cpu_before = _reaped_cpu_seconds()
        self._cpu_seconds = self._peak_mib = 0.0
        if request.is_warm:
            warm_up()
        with open(request.output, "wb") as output:
            self._started = monotonic()
            self._process = _start(request, output.fileno())

    def watch(self, limits: Limits, woken: int) -> Measurement:
        """`woken` becomes readable when a child ends."""
        try:
            stopped = self._wait(limits, woken)
            wall_seconds = monotonic() - self._started
        finally:
            self._kill_tree()
        cpu_seconds = max(self._cpu_seconds, _reaped_cpu_seconds() - self._cpu_before)
        assert self._process.returncode is not None
        return Measurement(wall_seconds, cpu_seconds, self._peak_mib, self._process.returncode, stopped)

    def _wait(self, limits: Limits, woken: int) -> str | None:
        while (left := self._started + limits.wall_seconds - monotonic()) > 0:
            ready = select.select([woken, sys.stdin.fileno()], [], [], min(left, POLL_SECONDS))[0]
            if sys.stdin.fileno() in ready:
                raise SystemExit
            if ready:
                os.read(woken, 4096)
            self._reap()
            if self._process.returncode is not None:
                return None
            if exceeded := self._exceeded(limits):
                return exceeded
        return "Timeout"

    def _exceeded(self, limits: Limits) -> str | None:
        cpu_seconds, resident = _reaped_cpu_seconds() - self._cpu_before, 0
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                cpu_seconds += sum(process.cpu_times()[:4])
                resident += process.memory_info().rss
        self._cpu_seconds = max(self._cpu_seconds, cpu_seconds)
        self._peak_mib = max(self._peak_mib, resident / MIB)
        if cpu_seconds >= limits.cpu_seconds:
            return "Timeout"
        if resident >= limits.memory_mib * MIB:
            return "MemoryOut"
        return "ResourceOut" if os.path.getsize(self._output) > MAX_OUTPUT_BYTES else None

    def _reap(self) -> bool:
        """Collect the children that have ended, and say whether any is left."""
        try:
            while (ended := os.wait4(-1, os.WNOHANG))[0]:
                pid, status, usage = ended
                self._peak_mib = max(self._peak_mib, usage.ru_maxrss / (MIB if sys.platform == "darwin" else 1024))
                if pid == self._process.pid:
                    self._process.returncode = os.waitstatus_to_exitcode(status)
        except ChildProcessError:
            return False
        return True

    def _kill_tree(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._process.pid, signal.SIGKILL)
        while self._reap():
            for process in psutil.Process().children(recursive=True):
                with suppress(psutil.Error):
                    process.kill()
            select.select([], [], [], 0.002)


def _prepare_process() -> int:
    """Return a descriptor that becomes readable when a child ends."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # A table of many rows is a deep formula, and no prover should lose for parsing it by recursion.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, resource.getrlimit(resource.RLIMIT_STACK)[1]))
    woken, waking = os.pipe()
    os.set_blocking(waking, False)
    signal.set_wakeup_fd(waking, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    return woken


def _serve() -> None:
    woken = _prepare_process()
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for line in sys.stdin:
        request, limits = json.loads(line)
        answer: Measurement | str
        try:
            answer = _Run(Request(*request)).watch(Limits(*limits), woken)
        except OSError as error:
            answer = str(error)
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    _serve()
