"""The CPU time and memory that a request has used, held against its limits."""

from __future__ import annotations

from contextlib import suppress
from time import monotonic

from dbd.logic.deadline import Deadline
from dbd.pipeline.request import Limits

POLL_SECONDS = 0.03
MIB = 1 << 20


class Watch:
    """Over a worker and its descendants. What a calling program held before the request does not count."""

    def __init__(self, limits: Limits, deadline: Deadline, owns_process: bool) -> None:
        self._limits = limits
        self._deadline = deadline
        self._owns_process = owns_process
        self._polls = limits.cpu_limit is not None or limits.memory_limit is not None
        self._inherited = _private_bytes() if limits.memory_limit and not owns_process else 0
        self._due = monotonic() + POLL_SECONDS

    def patience(self) -> float:
        """How long to wait before looking again."""
        return max(0.0, min(self._deadline.remaining(), self._due - monotonic() if self._polls else 3600))

    def exceeded(self, worker: int) -> tuple[str, str] | None:
        """The status and the reason, if a limit has been reached."""
        if self._deadline.remaining() <= 0:
            return "Timeout", "the time limit was reached"
        if self._polls and monotonic() >= self._due:
            seconds, resident = self._usage(worker)
            self._due = monotonic() + POLL_SECONDS
            if self._limits.cpu_limit and seconds >= self._limits.cpu_limit:
                return "Timeout", "the CPU limit was reached"
            if self._limits.memory_limit and resident >= self._limits.memory_limit * MIB:
                return "MemoryOut", "the memory limit was reached"
        return None

    def _usage(self, worker: int) -> tuple[float, int]:
        import psutil  # only a run that outlasts the first poll pays for this import

        seconds, resident = sum(psutil.Process().cpu_times()[:2]) if self._owns_process else 0.0, 0
        with suppress(psutil.Error):
            first = psutil.Process(worker)
            for process in [first, *first.children(recursive=True)]:
                with suppress(psutil.Error):
                    seconds += sum(process.cpu_times()[:4])
                    resident += max(0, process.memory_info().rss - self._inherited)
        return seconds, resident


def deadline_within(limits: Limits) -> Deadline:
    """For work whose result must stay in this process: a check raises MemoryError once that has grown by the limit."""
    return _MemoryWatch(limits.time_limit, limits.memory_limit) if limits.memory_limit else Deadline(limits.time_limit)


class _MemoryWatch(Deadline):
    __slots__ = ("_due", "_most")

    def __init__(self, seconds: float | None, mib: float) -> None:
        super().__init__(seconds)
        self._most = _private_bytes() + mib * MIB
        self._due = 0.0

    def check(self) -> None:
        super().check()
        if monotonic() >= self._due:
            self._due = monotonic() + POLL_SECONDS
            if _private_bytes() >= self._most:
                raise MemoryError("the memory limit was reached")


def _private_bytes() -> int:
    import psutil

    memory = psutil.Process().memory_info()
    return int(memory.rss - getattr(memory, "shared", 0))
