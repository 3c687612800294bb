import shutil
from pathlib import Path

import pytest
from proving import run_dbd

PROBLEMS = sorted((Path(__file__).parents[3] / "problems").glob("*.p"))
THEOREM = "fof(a, axiom, ![X]: (p(X) => q(X))). fof(b, axiom, p(c)). fof(g, conjecture, q(c))."


@pytest.fixture
def problem(tmp_path):
    path = tmp_path / "it's.p"
    path.write_text(THEOREM)
    return path


def check(problem, solution, *options):
    run = run_dbd("check", *options, problem, "-", stdin=solution)
    assert run.stderr == "" and run.stdout.count("\n") == 1
    return run.returncode, run.stdout


@pytest.mark.parametrize("path", PROBLEMS, ids=lambda path: path.stem)
def test_the_evidence_for_each_bundled_problem_is_verified(path):
    code, line = check(path, run_dbd("--proof", "-t", 60, path).stdout)
    assert (code, line[:11]) == (0, "% verified:")


def test_each_result_has_its_exit_code(problem):
    solution = run_dbd("--proof", problem).stdout
    assert check(problem, solution)[0] == 0
    code, line = check(problem, solution.replace("axiom,p(c)", "axiom,q(c)"))
    assert code == 1 and line.startswith("% rejected: step b ")
    assert check(problem, "% SZS status Theorem for x\n") == (3, "% unchecked: the solution has no proof or model\n")
    assert check(problem, "% SZS status Timeout for x\n")[0] == 3


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        ("% SZS output start Proof\nfof(a,axiom,p).\n", ":1:1: the output that starts here has no end"),
        ("\nfof(a,axiom,&).", ":2:13:"),
    ],
)
def test_a_faulty_solution_is_bad_input(problem, solution, message):
    code, line = check(problem, solution)
    assert code == 2 and message in line


@pytest.mark.parametrize("arguments", [[], ["missing.p", "missing.s"], ["-", "-"], ["--with", "nobody", "a", "b"]])
def test_bad_usage_is_one_line(arguments):
    run = run_dbd("check", *arguments, stdin="")
    assert (run.returncode, run.stderr) == (2, "") and run.stdout.startswith("% error: ")


def test_a_closed_domain_is_checked_only_on_request(tmp_path):
    path = tmp_path / "closed.p"
    path.write_text("fof(a, axiom, p(c)). fof(g, conjecture, ![X]: p(X)).")
    solution = run_dbd("--proof", "--closed-domain", path).stdout
    assert (check(path, solution)[0], check(path, solution, "--closed-domain")[0]) == (1, 0)


def test_deep_nesting_meets_no_recursion_limit(tmp_path):
    path = tmp_path / "deep.p"
    path.write_text(f"fof(a, axiom, {'(q | ~' * 1000}p{')' * 1000}). fof(b, axiom, ~q). fof(g, conjecture, p).")
    assert check(path, run_dbd("--proof", "--engine", "datalog", path).stdout)[0] == 0


@pytest.mark.skipif(not shutil.which("eprover"), reason="E is not installed")
def test_e_can_be_the_judge(problem):
    solution = run_dbd("--proof", problem).stdout
    assert check(problem, solution, "--with", "eprover")[0] == 0
    assert check(problem, solution.replace("negated_conjecture,~", "negated_conjecture,"), "--with", "eprover")[0] == 1
