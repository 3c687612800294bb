"""Limits that do not rely on cooperation, and signals.

The work runs in a child process and this one only watches, so a limit holds whatever the child is doing, inside a
compiled loop or the SAT solver, and a child that crashes still leaves one status.
"""

from __future__ import annotations

import _thread
import os
import select
import signal
import sys
from collections.abc import Callable
from functools import cache

from dbd.logic.deadline import Deadline
from dbd.logic.errors import ProblemError
from dbd.pipeline.channel import Channel, deliver
from dbd.pipeline.processes import Child
from dbd.pipeline.request import Limits
from dbd.pipeline.result import Recorder
from dbd.pipeline.usage import Watch

SIGNALS: dict[int, str] = {
    signal.SIGXCPU: "Timeout",
    signal.SIGALRM: "Timeout",
    signal.SIGTERM: "User",
    signal.SIGINT: "User",
}
_forking = _thread.allocate_lock()  # or another thread's child could inherit the writing end, and hold it open


def supervise(
    work: Callable[[Recorder], None], limits: Limits, deadline: Deadline, recorder: Recorder, owns_process: bool
) -> None:
    """Run `work`, which must conclude, and relay what it reports. An owner of the process has blocked `SIGNALS`."""
    if not owns_process:
        import_stages()
    watch = Watch(limits, deadline, owns_process)
    with _forking:
        reading, writing = os.pipe()
        try:
            child = _start(lambda: _run(work, reading, writing), deadline, owns_process)
        except BaseException:
            os.close(reading)
            raise
        finally:
            os.close(writing)
    try:
        if stop := _relay(child, reading, _catch_signals() if owns_process else None, watch, recorder):
            recorder.conclude(*stop)
        elif code := child.wait():
            recorder.conclude(*_after_death(code))
    finally:
        child.stop(signal.SIGTERM)
        os.close(reading)


def _after_death(code: int) -> tuple[str, str]:
    from dbd.pipeline.harness import has_reached_hard_limit

    if code == -signal.SIGKILL and has_reached_hard_limit():
        return "Timeout", "the system's CPU limit was reached"
    cause = f"signal {signal.strsignal(-code)}" if code < 0 else f"exit code {code}"
    return _status_for(-code), f"the prover's process ended with {cause}"


def _status_for(number: int) -> str:
    from dbd.pipeline.harness import is_under_runsolver

    return "ResourceOut" if number == signal.SIGTERM and is_under_runsolver() else SIGNALS.get(number, "Error")


@cache
def import_stages() -> None:
    """Once for all workers. A worker would also wait for ever on an import that another thread had begun."""
    from importlib import import_module
    from pkgutil import walk_packages

    for stage in ("logic", "analysis", "formats.tables", "formats.tptp", "engines", "evidence", "pipeline"):
        for module in walk_packages(import_module(f"dbd.{stage}").__path__, f"dbd.{stage}."):
            if ".checker" not in module.name:
                import_module(module.name)


def _start(work: Callable[[], int], deadline: Deadline, owns_process: bool) -> Child:
    """A child has the stack of the thread that forked, and only a main thread's on Linux can be made to grow."""
    if owns_process and sys.platform == "linux":
        return Child(work)
    from dbd.logic.nesting import in_roomy_thread

    return in_roomy_thread(lambda: Child(work), deadline)


def _catch_signals() -> int:
    """A descriptor from which their numbers can be read."""
    woken, waking = os.pipe()
    os.set_blocking(waking, False)
    signal.set_wakeup_fd(waking)
    for number in SIGNALS:
        signal.signal(number, lambda *_: None)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    return woken


def _run(work: Callable[[Recorder], None], reading: int, writing: int) -> int:
    import gc
    import resource

    from dbd.logic.nesting import has_room, make_room

    os.close(reading)
    signal.set_wakeup_fd(-1)
    for number in SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if not has_room():
        make_room()
    gc.freeze()  # the parent's objects are not the child's to finalise
    gc.set_threshold(200_000, 50, 100)  # nearly all that the prover allocates stays alive or has no cycle
    gc.enable()
    channel = Channel(writing)
    try:
        work(channel)
    except ProblemError as error:
        channel.refuse(error)
    except Exception as error:
        channel.conclude("Error", f"internal error, please report it: {error!r}")
    return 0


def _relay(child: Child, reading: int, woken: int | None, watch: Watch, recorder: Recorder) -> tuple[str, str] | None:
    """Pass on the child's messages until it is done; or return the status and reason for stopping it."""
    received, descriptors = bytearray(), [reading] if woken is None else [reading, woken]
    while True:
        ready = _readable(descriptors, min(watch.patience(), recorder.pulse_seconds))
        recorder.pulse()
        if woken is not None and woken in ready:
            from signal import Signals

            number = Signals(os.read(woken, 1)[0])
            return _status_for(number), f"stopped by {number.name}"
        if ready:
            if not (data := os.read(reading, 1 << 20)):
                return None
            received += data
            deliver(received, recorder)
        elif exceeded := watch.exceeded(child.pid):
            return exceeded


def _readable(descriptors: list[int], seconds: float) -> list[int]:
    """`select` fails on large descriptors, and some builds for macOS have no `poll`."""
    if not hasattr(select, "poll"):
        return select.select(descriptors, [], [], seconds)[0]
    poll = select.poll()
    for descriptor in descriptors:
        poll.register(descriptor, select.POLLIN)
    return [descriptor for descriptor, _ in poll.poll(1000 * seconds)]
