import signal
import subprocess

import pytest
from proving import COMMAND, run_dbd

from dbd.front.bench.records import read_records

# Answers at once, except that it hangs on c.p the first time.
HANGS_ONCE = """
case $1 in *c.p) [ -e pids ] || { echo $$ > pids; exec sleep 600; } ;; esac
echo '% SZS status Theorem'
"""


@pytest.mark.parametrize(("number", "code"), [(signal.SIGKILL, -9), (signal.SIGTERM, 130)])
def test_a_killed_batch_leaves_no_prover_and_resumes(bench, number, code):
    for name in "abcd":
        bench.problem(f"{name}.p", "Theorem")
    prover = bench.fake("fake", HANGS_ONCE)
    command = [*COMMAND, "bench", "-p", prover, "--out", bench.out, bench.problems]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as batch:
        bench.wait_until(lambda: bench.lines("pids") and len(bench.lines("out/runs.jsonl")) == 2)
        batch.send_signal(number)
        assert "Traceback" not in batch.communicate(timeout=60)[1]
    assert batch.returncode == code
    bench.wait_until(lambda: bench.is_gone(bench.lines("pids")[0]))

    bench.run(prover)
    assert sorted(bench.lines("calls")) == [f"fake {name}.p" for name in "abccd"]
    assert sorted((record.problem, record.status) for record in read_records(bench.out)) == [
        (f"{name}.p", "Theorem") for name in "abcd"
    ]


def test_a_contradiction_fails_the_batch_and_its_later_reports(bench):
    bench.problem("-a.p", "Theorem", "fof(goal, conjecture, p | ~p).")
    liar = bench.saying("liar", "CounterSatisfiable")
    run = run_dbd("bench", "-p", "dbd", "-p", liar, "-t", 60, "--out", bench.out, "--", "-a.p", cwd=bench.problems)
    assert (run.returncode, run.stderr) == (1, "")
    assert "dbd: solved 1 of 1, 1 unique" in run.stdout
    assert "FLAGGED: liar on '-a.p' says CounterSatisfiable, but the file says Theorem" in run.stdout
    (bench.out / "report.md").unlink()
    assert run_dbd("bench", "--out", bench.out).returncode == 1
    assert "liar on -a.p says" in (bench.out / "report.md").read_text()


def test_a_missing_prover_stops_the_batch_or_is_named_in_the_report(bench):
    bench.problem("a.p")
    provers = ["-p", f"absent='{bench.root}/absent' {{file}}", "-p", bench.saying("here", "Theorem")]
    run = run_dbd("bench", *provers, "--out", bench.out, bench.problems)
    assert (run.returncode, bench.lines("calls")) == (2, [])
    assert "not installed: absent" in run.stderr
    run = run_dbd("bench", *provers, "--allow-missing", "--out", bench.out, bench.problems)
    assert (run.returncode, bench.lines("calls")) == (0, ["here a.p"])
    assert "absent: not installed" in run.stdout
    assert "Not installed, so not run: absent" in (bench.out / "report.md").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--out", "out"], "holds no batch"),
        (["--out", "out", "-t", "0", "problems"], "--time-limit"),
        (["--out", "out", "-p", "dbd"], "give the problems"),
        (["--out", "problems/a.p", "problems"], "problems/a.p"),
    ],
)
def test_bad_usage(bench, arguments, cause):
    bench.problem("a.p")
    run = run_dbd("bench", *arguments, cwd=bench.root)
    assert run.returncode == 2
    assert cause in run.stderr.splitlines()[-1]
    assert "Traceback" not in run.stderr
