"""A long run shows how it is going on a terminal, and nowhere else."""

import os
import pty
import subprocess
from contextlib import suppress

from proving import COMMAND

ENDLESS = b"fof(a,axiom,![X]: (~l(X,X) & l(X,s(X)))). fof(t,axiom,![X,Y,Z]: ((l(X,Y) & l(Y,Z)) => l(X,Z)))."


def test_progress_is_for_terminals():
    command, (ours, theirs) = [*COMMAND, "--engine", "finite", "-t", "1.6", "-"], pty.openpty()
    options = {"stdin": subprocess.PIPE, "env": os.environ | {"TERM": "xterm"}}
    with (
        subprocess.Popen(command, stdout=theirs, stderr=theirs, **options) as shown,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options) as piped,
    ):
        os.close(theirs)
        shown.stdin.write(ENDLESS)
        shown.stdin.close()
        output, errors = piped.communicate(ENDLESS)
    screen = b""
    with suppress(OSError), open(ours, "rb", buffering=0) as terminal:
        while more := terminal.read(4096):
            screen += more
    assert b" s: " in screen and screen.rpartition(b"\x1b[K")[2].startswith(b"% SZS status Timeout")
    assert (output.startswith(b"% SZS status Timeout"), b"\r" in output, errors) == (True, False, b"")
