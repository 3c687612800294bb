import shlex
import sys

import pytest

PYTHON = shlex.quote(sys.executable)
SPIN = "sh -c 'echo $$ >> pids; while :; do :; done'"
SLEEP = "sh -c 'echo $$ >> pids; exec sleep 600'"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")


def run_script(bench, script, **limits):
    bench.problem("a.p")
    (record,) = bench.run(bench.fake("fake", script), **limits)
    assert all(map(bench.is_gone, bench.lines("pids")))
    return record


def test_the_wall_clock_limit_stops_a_prover_that_ignores_signals(bench):
    record = run_script(bench, f"trap '' TERM INT XCPU; {SLEEP}", wall=0.3)
    assert (record.status, record.exit_code) == ("Timeout", -9)
    assert record.wall_seconds >= 0.3 > record.cpu_seconds


@pytest.mark.parametrize(
    "script",
    [
        f"{SPIN} & {SPIN} & wait",
        "while :; do sh -c 'i=0; while [ $i -lt 3000 ]; do i=$((i+1)); done'; done",
        pytest.param(f"(setsid {SPIN} &); {SLEEP}", marks=on_linux),
    ],
    ids=["children", "children that have ended", "an orphan in another session"],
)
def test_the_cpu_limit_counts_the_whole_tree(bench, script):
    record = run_script(bench, script, cpu=0.3)
    assert record.status == "Timeout"
    assert record.cpu_seconds >= 0.3
    assert record.wall_seconds < record.wall_limit


def test_the_memory_limit_adds_up_the_tree(bench):
    hog = f"{PYTHON} -c 'import time; held = b\"x\" * (60 << 20); time.sleep(600)'"
    record = run_script(bench, f"{hog} & {hog} & wait", memory=120)
    assert record.status == "MemoryOut"
    assert record.memory_mib >= 120


@on_linux
def test_nothing_is_left_behind_a_prover_that_has_answered(bench):
    script = f"(setsid {SLEEP} &); until [ -s pids ]; do sleep 0.01; done; echo '% SZS status Theorem'"
    assert run_script(bench, script).status == "Theorem"
    assert len(bench.lines("pids")) == 1


def test_a_verdict_given_before_the_limit_counts(bench):
    assert run_script(bench, f"echo '% SZS status Theorem'; {SPIN}", cpu=0.2).status == "Theorem"


@pytest.mark.parametrize(
    ("script", "status", "code"), [("exit 0", "Unknown", 0), ("exit 3", "Error", 3), ("kill -SEGV $$", "Error", -11)]
)
def test_a_prover_that_says_nothing(bench, script, status, code):
    record = run_script(bench, script)
    assert (record.status, record.exit_code) == (status, code)
