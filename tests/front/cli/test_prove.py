import os
import signal
import subprocess
import time

import psutil
import pytest
from proving import COMMAND, ENDLESS, NAMES, run_dbd

import dbd
from dbd.front.cli.report import Report

HUNGRY = f"{NAMES} fof(v,axiom,![X,Y,Z]: (v(X,Y,Z) <=> ?[W]: (W = X & X != Y & Y != Z & (X = Z | X != Z)))).\
    fof(g,conjecture,![X,Y,Z]: (v(X,Y,Z) => (X != Y | ?[W]: v(W,W,W))))."


def status_line(output):
    lines = output.splitlines()
    assert all(line.startswith("%") for line in lines)
    (line,) = [line for line in lines if "SZS status" in line]
    return line.removeprefix("% SZS status ")


def test_standard_input():
    run = run_dbd("-", stdin="fof(a,axiom,p). fof(g,conjecture,p).")
    assert (run.stdout, run.stderr, run.returncode) == ("% SZS status Theorem for stdin\n", "", 0)


def test_closed_domain_changes_the_logic_and_says_so():
    text = "fof(a,axiom,p(a) & p(b)). fof(g,conjecture,a != b & ![X]: p(X))."
    run = run_dbd("--closed-domain", "-", stdin=text)
    assert status_line(run.stdout) == "Theorem for stdin"
    assert "closed domain" in run.stdout
    assert "Theorem" not in run_dbd("-", stdin=text).stdout


def test_stats_name_the_engine():
    assert "% engine: datalog\n" in run_dbd("--stats", "-", stdin="fof(g,conjecture,$true).").stdout


def test_stats_say_why_an_engine_gave_up():
    text = "cnf(a,axiom,~p(X) | q(f(X))). cnf(b,axiom,~q(f(X)) | r(X))."
    output = run_dbd("--stats", "--engine", "local", "-", stdin=text).stdout
    assert status_line(output) == "GaveUp for stdin"
    assert "% gave up: local\n" in output
    assert "not local" in output


def test_version():
    run = run_dbd("--version")
    assert (run.stdout, run.stderr, run.returncode) == (f"dbd {dbd.__version__}\n", "", 0)


@pytest.mark.parametrize(
    ("text", "status", "code", "cause"),
    [
        ("fof(a,axiom,\n p & q | r).", "SyntaxError", 2, "my problem.p:2:8: "),
        ("include('missing.ax').", "InputError", 2, "missing.ax"),
        ("thf(a,axiom,$true).", "Inappropriate", 1, "my problem.p:1:1: "),
        ("", "Satisfiable", 0, "has no formula"),
    ],
)
def test_input_of_every_quality(tmp_path, text, status, code, cause):
    (tmp_path / "my problem.p").write_text(text)
    run = run_dbd(tmp_path / "my problem.p")
    assert (status_line(run.stdout), run.returncode, run.stderr) == (f"{status} for my problem", code, "")
    assert cause in run.stdout


@pytest.mark.parametrize("arguments", [[], ["-t", "0", "-"], ["-t", "nan", "-"], ["--engine", "none", "-"], ["a", "b"]])
def test_bad_usage(arguments):
    run = run_dbd(*arguments)
    assert (status_line(run.stdout + run.stderr), run.returncode) == ("UsageError for unknown", 2)


def test_a_directory_is_not_a_problem(tmp_path):
    assert status_line(run_dbd(tmp_path).stdout) == f"InputError for {tmp_path.name}"


@pytest.mark.parametrize(
    ("limit", "text", "status"),
    [(("-t", 0.3), ENDLESS, "Timeout"), (("--cpu-limit", 0.3), ENDLESS, "Timeout"), (("-m", 60), HUNGRY, "MemoryOut")],
    ids=["wall", "cpu", "memory"],
)
def test_limits_hold_inside_the_kernel(limit, text, status):
    run = run_dbd(*limit, "--engine", "datalog", "-", stdin=text)
    assert (status_line(run.stdout), run.returncode) == (f"{status} for stdin", 1)


def test_a_limit_after_the_verdict_is_reported_once(capfd):
    report = Report("p")
    report.conclude("Theorem")
    for _ in range(2):
        report.conclude("Timeout", "no time")
    assert capfd.readouterr().out == "% SZS status Theorem for p\n% stopped after the status line: no time\n"
    assert report.exit_code == 0


@pytest.fixture
def busy(tmp_path):
    """A run that will not end by itself, and its children."""
    (tmp_path / "endless.p").write_text(ENDLESS)
    command = [*COMMAND, "-t", "60", "--engine", "datalog", tmp_path / "endless.p"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        while not (children := psutil.Process(process.pid).children()) or sum(children[0].cpu_times()[:2]) < 0.15:
            time.sleep(0.01)
        yield process, children
        process.kill()


@pytest.mark.parametrize(
    ("number", "status"),
    [(signal.SIGXCPU, "Timeout"), (signal.SIGALRM, "Timeout"), (signal.SIGTERM, "User"), (signal.SIGINT, "User")],
)
def test_a_signal_gives_one_status_and_leaves_no_child(busy, number, status):
    process, children = busy
    process.send_signal(number)
    assert status_line(process.communicate()[0]) == f"{status} for endless"
    assert process.returncode == 1
    assert not any(child.is_running() for child in children)


@pytest.mark.parametrize(("number", "status"), [(signal.SIGKILL, "Error"), (signal.SIGXCPU, "Timeout")])
def test_a_killed_worker_gives_one_status(busy, number, status):
    process, children = busy
    children[0].send_signal(number)
    assert status_line(process.communicate()[0]) == f"{status} for endless"


def test_the_worker_dies_with_its_parent(busy):
    process, _ = busy
    process.kill()
    assert process.communicate(timeout=20)[0] == ""  # the pipe closes only when the worker is gone too


def test_a_closed_pipe_and_a_full_disk():
    reading, writing = os.pipe()
    os.close(reading)
    for output, cause in (writing, "Broken pipe"), (os.open("/dev/full", os.O_WRONLY), "No space left on device"):
        run = subprocess.run([*COMMAND, "-"], input="", stdout=output, stderr=subprocess.PIPE, text=True, check=False)
        os.close(output)
        assert (run.stderr, run.returncode) == (f"% cannot write the output: {cause}\n", 1)


@pytest.mark.parametrize("options", [["--engine", "datalog"], ["--cores", "2"]])
def test_a_hard_cpu_limit_is_a_timeout(tmp_path, options):
    (tmp_path / "endless.p").write_text(ENDLESS)
    command = ["sh", "-c", 'ulimit -t 2; exec "$@"', "sh", *COMMAND, *options, tmp_path / "endless.p"]
    assert status_line(subprocess.run(command, capture_output=True, text=True).stdout) == "Timeout for endless"


def test_a_stop_under_runsolver_is_a_limit(tmp_path):
    (tmp_path / "endless.p").write_text(ENDLESS)
    (harness := tmp_path / "runsolver").symlink_to("/bin/sh")
    command = [harness, "-c", '"$@"; true', "sh", *COMMAND, "--engine", "datalog", tmp_path / "endless.p"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while len(family := psutil.Process(process.pid).children(recursive=True)) < 2:
            time.sleep(0.01)
        family[0].terminate()
        assert status_line(process.communicate()[0]) == "ResourceOut for endless"


def test_the_role_unknown_is_an_axiom_with_a_warning():
    run = run_dbd("-", stdin="fof(a,axiom,q).\nfof(b,unknown,p(c)). fof(c,unknown,r). fof(g,conjecture,p(c)).")
    assert ":2: b has the role unknown, like 1 more," in run.stdout and "status Theorem" in run.stdout


@pytest.mark.parametrize(
    ("role", "atoms", "status"),
    [("conjecture", ["p"] * 18_000, "Theorem"), ("axiom", [f"p{n}" for n in range(18_000)], "Satisfiable")],
    ids=["one atom", "different atoms"],
)
def test_a_long_chain_of_equivalences(role, atoms, status):
    chain = "".join(f"({atom} <=> " for atom in atoms[1:]) + atoms[0] + ")" * (len(atoms) - 1)
    assert status_line(run_dbd("--cores", 1, "-", stdin=f"fof(g,{role},{chain}).").stdout) == f"{status} for stdin"
