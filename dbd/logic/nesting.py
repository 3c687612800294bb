"""Room to recurse. Formulas may nest 20,000 deep, and walking one takes several frames for each level.

A program that calls dbd keeps its own recursion limit and stacks: deep work moves to a thread of its own.
"""

from __future__ import annotations

import _thread
import sys
from collections.abc import Callable
from contextlib import suppress

from dbd.logic.deadline import Deadline
from dbd.logic.hints import TypeVar

FRAMES = 250_000
STACK_BYTES = 1 << 29

Value = TypeVar("Value")
_starting = _thread.allocate_lock()  # the size of a new thread's stack is one setting for the process


class _Room(_thread._local):
    is_made = False


_room = _Room()


def has_room() -> bool:
    """Whether a RecursionError in this thread is final."""
    return _room.is_made


def make_room() -> None:
    """For the main thread of a process that is dbd's own, on Linux."""
    import resource

    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_STACK, (resource.getrlimit(resource.RLIMIT_STACK)[1],) * 2)
    sys.setrecursionlimit(FRAMES)
    if sys.version_info >= (3, 12):
        from dbd.logic._stack import allow_frames

        allow_frames(FRAMES)
    _room.is_made = True


def with_room(work: Callable[[], Value], deadline: Deadline) -> Value:
    """Do the work in this thread, and if it nests too deeply, start it afresh in a roomy one."""
    try:
        return work()
    except RecursionError:
        if has_room():
            raise
    return in_roomy_thread(work, deadline)


def in_roomy_thread(work: Callable[[], Value], deadline: Deadline) -> Value:
    """Wait for the work. If the caller is interrupted, the deadline that the work watches passes at once."""
    import threading
    from concurrent.futures import Future

    from dbd.logic._stack import allow_frames

    future: Future[Value] = Future()

    def run() -> None:
        _room.is_made = True
        allow_frames(FRAMES)
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)
        finally:
            allow_frames(-FRAMES)

    thread = threading.Thread(target=run, daemon=True)
    with _starting:
        usual = threading.stack_size(STACK_BYTES)
        try:
            thread.start()
        except RuntimeError:
            raise MemoryError from None
        finally:
            threading.stack_size(usual)
    try:
        return future.result()
    finally:
        if not future.done():
            deadline.at = 0.0
            future.exception()
