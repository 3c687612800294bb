"""Runs of dbd that are forked from a process which has loaded it already, and so pay nothing for start-up."""

from __future__ import annotations

import gc
import os
import signal
import sys
from collections.abc import Mapping
from functools import cache

WARM = "{warm}"
"""As the first word of a command, it stands for such a run. The other words are dbd's options."""


@cache
def warm_up() -> None:
    import dbd.front.cli.prove  # noqa: F401
    from dbd.pipeline.supervisor import import_stages

    import_stages()
    gc.freeze()


class Fork:
    """Like a `Popen` in a new session, with no input. The caller reaps it, and sets `returncode`."""

    def __init__(self, arguments: list[str], folder: str, environment: Mapping[str, str], output: int) -> None:
        from dbd.front.cli.prove import main

        self.returncode: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            code = 1
            try:
                _become_a_command(folder, environment, output)
                main(arguments)
            except SystemExit:  # after --help or --version
                sys.stdout.flush()
                code = 0
            finally:
                os._exit(code)


def _become_a_command(folder: str, environment: Mapping[str, str], output: int) -> None:
    os.setsid()
    signal.set_wakeup_fd(-1)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_IGN)
    for number, descriptor in enumerate([os.open(os.devnull, os.O_RDONLY), output, output]):
        os.dup2(descriptor, number)
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(environment)
    gc.disable()
