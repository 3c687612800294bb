"""The supervisor as it works where the system is not Linux. On Linux that is simulated."""

import os
import signal
import subprocess
import sys
import time

import psutil
import pytest
from proving import ENDLESS

# As on macOS: no poll, a main stack that cannot grow, and SIGIO ignored.
ELSEWHERE = """
import resource, select, signal, sys
import psutil
from dbd.front.cli import main
sys.platform = "darwin"
vars(select).pop("poll", None)
resource.setrlimit(resource.RLIMIT_STACK, (2**20, 2**20))
del signal.SIGIO, sys.modules["_signal"].SIGIO
main()
"""
COMMAND = [sys.executable, "-P", "-c", ELSEWHERE]
DEEP = f"fof(a,axiom,![X]:(p(X)|q(X))). fof(g,conjecture,{'(r => (s & ' * 4000}$false{'))' * 4000})."


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        (DEEP, [], "CounterSatisfiable"),
        (ENDLESS, ["--cores", "2", "-t", "1"], "Timeout"),
        (ENDLESS, ["--engine", "datalog", "--cpu-limit", "0.5"], "Timeout"),
    ],
    ids=["deep", "side by side", "CPU limit"],
)
def test_statuses(text, options, status):
    run = subprocess.run([*COMMAND, *options, "-"], input=text, capture_output=True, text=True, timeout=100)
    assert (run.stdout.splitlines()[0], run.stderr) == (f"% SZS status {status} for stdin", "")


@pytest.mark.parametrize(("number", "output"), [(signal.SIGKILL, ""), (signal.SIGINT, "% SZS status User for endless")])
def test_the_worker_ends_with_its_parent(tmp_path, number, output):
    (tmp_path / "endless.p").write_text(ENDLESS)
    command = [*COMMAND, "-t", "60", "--engine", "datalog", tmp_path / "endless.p"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while not (children := psutil.Process(process.pid).children()) or sum(children[0].cpu_times()[:2]) < 0.15:
            time.sleep(0.01)
        os.kill(process.pid, number)
        assert process.communicate(timeout=20)[0].partition("\n")[0] == output  # the worker holds the pipe too
