import re
import subprocess
import sys
from contextlib import suppress
from itertools import combinations
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="StarExec nodes run Linux")

PROBLEMS = Path(__file__).parents[2] / "problems"
# 31 pigeons in 30 holes, without a hint of the symmetry.
HARD = "".join(f"cnf(a,axiom,{'|'.join(f'p{i}_{h}' for h in range(30))})." for i in range(31)) + "".join(
    f"cnf(b,axiom,~p{i}_{h}|~p{j}_{h})." for h in range(30) for i, j in combinations(range(31), 2)
)


@pytest.fixture(scope="module")
def package(tmp_path_factory, run_script):
    archive = tmp_path_factory.mktemp("built") / "dbd.tgz"
    built = run_script("build_starexec", archive)
    assert built.returncode == 0, built.stderr
    folder = tmp_path_factory.mktemp("node") / "a solver: here"
    folder.mkdir()
    subprocess.run(["tar", "-xzf", archive], cwd=folder, check=True)
    subprocess.run(["chmod", "-R", "a-w", folder], check=True)
    files = sorted(folder.rglob("*"))
    yield folder
    subprocess.run(["chmod", "-R", "u+w", folder], check=True)
    assert sorted(folder.rglob("*")) == files  # root may write even to a read-only folder


def start(package, folder, text, configuration="default", **environment):
    (folder / "theBenchmark.p").write_text(text)
    command = [package / "bin" / f"starexec_run_{configuration}", folder / "theBenchmark.p", folder]
    return subprocess.Popen(
        command, cwd="/", env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def output(*arguments, **environment):
    return start(*arguments, **environment).communicate(timeout=120)[0]


@pytest.mark.parametrize(("configuration", "has_proof"), [("default", True), ("one_core", True), ("verdict", False)])
def test_each_configuration_runs_with_an_empty_environment(package, tmp_path, configuration, has_proof):
    printed = output(package, tmp_path, (PROBLEMS / "map_of_luxembourg.p").read_text(), configuration)
    assert printed.startswith("% SZS status Unsatisfiable for theBenchmark\n")
    assert ("% SZS output start" in printed) == has_proof


def test_the_node_s_own_python_settings_do_no_harm(package, tmp_path):
    (tmp_path / "dbd.py").write_text("raise SystemExit")
    printed = output(package, tmp_path, "fof(g,conjecture,p|~p).", "verdict", PYTHONHOME="/", PYTHONPATH=str(tmp_path))
    assert printed == "% SZS status Theorem for theBenchmark\n"


def test_includes_are_found_under_tptp_or_the_working_directory(package, tmp_path):
    library = tmp_path / "library"
    (library / "Axioms").mkdir(parents=True)
    (library / "Axioms" / "A.ax").write_text("fof(a,axiom,p).")
    text = "include('Axioms/A.ax'). fof(g,conjecture,p)."
    assert "status InputError" in output(package, tmp_path, text)
    assert "status Theorem" in output(package, tmp_path, text, TPTP=str(library))
    command = [package / "bin" / "starexec_run_verdict", tmp_path / "theBenchmark.p"]
    assert b"status Theorem" in subprocess.check_output(command, cwd=library, env={})


def test_a_configuration_runs_from_bin_as_on_a_node(package):
    command = ["./starexec_run_verdict", PROBLEMS / "sudoku.p"]
    assert subprocess.check_output(command, cwd=package / "bin", env={}) == b"% SZS status Theorem for sudoku\n"


@pytest.mark.parametrize(
    ("variable", "status", "cause"),
    [
        ("STAREXEC_WALLCLOCK_LIMIT", "Timeout", "time limit"),
        ("STAREXEC_CPU_LIMIT", "Timeout", "CPU limit"),
        ("STAREXEC_MAX_MEM", "MemoryOut", "memory limit"),
    ],
)
def test_limits(package, tmp_path, variable, status, cause):
    printed = output(package, tmp_path, HARD, **{variable: "1"})
    assert printed.startswith(f"% SZS status {status} for")
    assert cause in printed


def test_no_library_of_this_machine_is_loaded(package, tmp_path):
    mapped = set()
    with start(package, tmp_path, HARD, STAREXEC_CPU_LIMIT="60") as run:
        while run.poll() is None and not any("pysolvers" in path for path in mapped):
            for process in psutil.Process(run.pid).children(recursive=True):
                with suppress(OSError):
                    mapped |= set(re.findall(r" (/.*)", Path(f"/proc/{process.pid}/maps").read_text()))
        run.terminate()
    assert any("pysolvers" in path for path in mapped)
    assert [path for path in mapped if not path.startswith((str(package.resolve()), "/dev/"))] == []


def test_the_description_fits(package):
    assert 0 < len((package / "starexec_description.txt").read_text()) <= 1024


def test_a_target_that_cannot_be_written(run_script, tmp_path):
    built = run_script("build_starexec", tmp_path / "absent" / "dbd.tgz")
    assert built.returncode == 1
    assert built.stderr.startswith("build_starexec: ")


def test_a_container_s_limits_of_zero_are_none(package):
    limits = {"RLR_CPU_LIMIT": "0", "RLR_WC_LIMIT": "60", "RLR_MEM_LIMIT": "0"}
    printed = subprocess.check_output([package / "run_system"], env={"RLR_INPUT_FILE": PROBLEMS / "aunt.p", **limits})
    assert printed.startswith(b"% SZS status Theorem for aunt\n% SZS output start")
