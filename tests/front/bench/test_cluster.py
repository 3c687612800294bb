import json
import socket
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import psutil
import pytest
from proving import COMMAND

from dbd.front.bench import executors
from dbd.front.bench.errors import BenchError
from dbd.front.bench.records import read_records

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
# The first run hangs; its worker is the one that gets killed.
HANGS_ONCE = """
mkdir hung 2>/dev/null && { echo $$ > pids; exec sleep 600; }
echo '% SZS status Theorem'
"""


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def dask(role, *arguments):
    return running([sys.executable, "-P", "-m", f"distributed.cli.dask_{role}", *LOOPBACK, *arguments])


def test_a_batch_survives_a_killed_worker(bench, monkeypatch):
    monkeypatch.setenv("DASK_TEMPORARY_DIRECTORY", str(bench.root))
    names = [bench.problem(f"{name}.p", "Theorem").name for name in "abcdef"]
    contact = bench.root / "scheduler.json"
    with ExitStack() as stack:
        scheduler = stack.enter_context(dask("scheduler", "--port", "0", "--scheduler-file", contact))
        bench.wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        address = json.loads(contact.read_text())["address"]
        workers = [stack.enter_context(dask("worker", address, "--no-nanny", "--nthreads", "1")) for _ in range(2)]
        arguments = ["-p", bench.fake("fake", HANGS_ONCE), "--scheduler", address, "--out", bench.out, bench.problems]
        batch = stack.enter_context(running([*COMMAND, "bench", *arguments]))

        bench.wait_until(lambda: bench.lines("pids"))
        hung = psutil.Process(int(bench.lines("pids")[0]))
        (victim,) = [worker for worker in workers if worker.pid in [parent.pid for parent in hung.parents()]]
        sockets = [each for each in psutil.net_connections() if each.pid in (scheduler.pid, victim.pid)]
        assert {c.laddr.ip for c in sockets} == {"127.0.0.1"}
        victim.kill()

        assert batch.wait(timeout=90) == 0
    bench.wait_until(lambda: bench.is_gone(hung.pid))
    assert sorted((record.problem, record.status) for record in read_records(bench.out)) == [
        (name, "Theorem") for name in names
    ]


def test_a_scheduler_that_does_not_answer(monkeypatch):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(BenchError, match="cannot reach"), executors.cluster_executor(address):
            pass
