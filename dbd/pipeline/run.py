"""The one way from a request to a result."""

from __future__ import annotations

from functools import partial
from time import monotonic

from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.pipeline.request import Request
from dbd.pipeline.result import Recorder, Result


def run(request: Request, recorder: Recorder | None = None, *, owns_process: bool = False) -> Result:
    """A spent resource is a status; bad input raises ProblemError. `recorder` hears of each piece as it comes.

    The work is done in the calling thread, unless the limits need a process that can be watched and stopped. A
    caller that `owns_process` always gets one, and its signals become statuses.
    """
    started, subject, limits = monotonic(), request.subject, request.limits
    if (result := subject.recall(request)) is None:
        recorder, deadline = recorder or Recorder(), Deadline(limits.time_limit)
        try:
            with subject.reserved(deadline):
                if owns_process or limits.need_a_process:
                    from dbd.pipeline.supervisor import supervise

                    supervise(partial(_work, request, deadline), limits, deadline, recorder, owns_process)
                else:
                    _work(request, deadline, recorder)
        except OutOfTimeError:  # while waiting for another thread's request
            recorder.conclude("Timeout")
        subject.remember(request, result := recorder.result)
    result.statistics["seconds"] = monotonic() - started
    return result


def _work(request: Request, deadline: Deadline, recorder: Recorder) -> None:
    from dbd.pipeline.stages import carry_out  # in the worker, so that the limits already hold

    carry_out(request, deadline, recorder)
