"""Telling a limit that a harness or the system enforced from a stop by the user, and from a crash."""

from __future__ import annotations

import os
import resource
from contextlib import suppress

import psutil

SLACK = 0.1  # seconds by which the kernel's count of CPU time may fall short of the limit that it enforced


def is_under_runsolver() -> bool:
    """That sends SIGTERM at each of its limits, and does not say at which."""
    with suppress(psutil.Error):
        return any(each.name() == "runsolver" for each in psutil.Process().parents())
    return False


def has_reached_hard_limit() -> bool:
    """Whether the children that have ended used as much CPU time as the kernel allows a process."""
    limit, times = resource.getrlimit(resource.RLIMIT_CPU)[1], os.times()
    return limit != resource.RLIM_INFINITY and times.children_user + times.children_system >= limit - SLACK
