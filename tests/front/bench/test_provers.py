import pytest

from dbd.front.bench.errors import BenchError
from dbd.front.bench.provers import KNOWN_PROVERS, fill, identify, parse_provers
from dbd.front.bench.scores import Comparison
from dbd.front.bench.statuses import MODELLED, REFUTED, read_status


def installed(name):
    if identify(KNOWN_PROVERS[name]).version is None:
        pytest.skip(f"{name} is not installed")
    return name


@pytest.mark.parametrize("name", KNOWN_PROVERS)
def test_a_real_prover_is_read_rightly_whatever_the_status_lines_say(bench, name):
    bench.problem("Axioms/far.ax", "Satisfiable", "fof(far, axiom, p(a)).\n")
    bench.problem("A b/-proved.p", "Theorem", "include('Axioms/far.ax').\nfof(goal, conjecture, p(a)).\n")
    bench.problem("A b/-proved.lp", text="p(a). :- p(a).")
    bench.problem("A b/lies.p", "Theorem", "fof(fact, axiom, p(a)). fof(goal, conjecture, p(b)).\n")
    bench.problem("A b/lies.lp", text="p(a). :- p(b).")
    comparison = Comparison(bench.run(installed(name)))
    assert comparison.rows["-proved.p"][name].status in REFUTED
    assert comparison.rows["lies.p"][name].status in MODELLED
    assert [record.problem for record in comparison.flags] == ["lies.p"]


def test_z3_sees_no_status_line_but_finds_the_files_beside_the_problem(bench):
    bench.problem("near.ax", text="fof(near, axiom, p(a)).\n")
    bench.problem("lies.p", "CounterSatisfiable", "include('near.ax').\nfof(goal, conjecture, p(a)).\n")
    bench.run(installed("z3"))
    assert (bench.out / "output/z3/lies.p.txt").read_text() == "% SZS status Theorem\n"


def test_spass_is_not_blamed_for_a_model_that_ignores_distinct(bench):
    bench.problem("a.p", "Theorem", "fof(names, axiom, $distinct(a, b)). fof(goal, conjecture, a != b).\n")
    assert bench.statuses(installed("spass")) == {("a.p", "spass"): "Inappropriate"}


@pytest.mark.parametrize(
    ("output", "status"),
    [
        ("# SZS status ResourceOut\n# SZS status Theorem\n# SZS status GaveUp", "Theorem"),
        ("# SZS status GaveUp\n# SZS status ResourceOut", "ResourceOut"),
        ("% SZS status BUG Theorem (expected Satisfiable)", "Theorem"),
        ("% SZS status Theorem for a\n% SZS status Satisfiable for a", "SelfContradiction"),
        ("% SZS status Theorem\n% SZS status Unsatisfiable", "Theorem"),
        ("% SZS status Timeout for SZS status Theorem", "Timeout"),
        ("cannot open 'SZS status Theorem.p'", None),
        ("Solving...\nUNSATISFIABLE\n", "Unsatisfiable"),
        ("", None),
    ],
)
def test_reading_output(output, status):
    assert read_status(output.splitlines(keepends=True)) == status


def test_a_value_stays_one_word_and_is_not_filled_again():
    words = fill("./absent --in={file} '{print $1}' {other}", {"file": "/a b/'{seconds}\"; $(x).p", "seconds": 5})
    assert words == ["./absent", "--in=/a b/'{seconds}\"; $(x).p", "{print $1}", "{other}"]


@pytest.mark.parametrize(
    ("specifications", "cause"),
    [
        (["otter"], "unknown prover 'otter'"),
        (["x=cat {flie}"], "must contain"),
        (["x=cat '{file}"], "closing quotation"),
        (["../x=cat {file}"], "cannot name a prover"),
        (["dbd", "dbd=cat {file}"], "two different provers"),
    ],
)
def test_bad_provers(specifications, cause):
    with pytest.raises(BenchError, match=cause):
        parse_provers(specifications)
