import pytest

from dbd.front.bench.errors import BenchError
from dbd.front.bench.records import read_records
from dbd.front.bench.scores import Comparison


def test_a_second_batch_runs_only_what_has_changed(bench):
    bench.problem("a.p")
    bench.problem("b.p")
    one, two = bench.saying("one", "Theorem"), bench.saying("two", "GaveUp")

    def calls(*provers, **limits):
        before = len(bench.lines("calls"))
        assert len(bench.run(*provers, **limits)) == 2 * len(provers)
        return sorted(bench.lines("calls")[before:])

    assert calls(one) == ["one a.p", "one b.p"]
    assert calls(one) == []
    assert len(read_records(bench.out)) == 2
    assert calls(one, two) == ["two a.p", "two b.p"]
    bench.problem("b.p", text="% edited")
    assert calls(one) == ["one b.p"]
    assert list(Comparison(read_records(bench.out)).rows["b.p"]) == ["one"]
    assert calls(one, two) == ["two b.p"]
    assert calls(one, wall=59) == ["one a.p", "one b.p"]
    assert calls(one + " --other", wall=59) == ["one a.p", "one b.p"]


def test_larger_sizes_are_skipped_only_on_request_and_only_after_a_limit(bench):
    for name in ("f.2.p", "f.4.p", "f.10.p", "f.30.p", "g.50.p"):
        bench.problem(name)
    script = "case $1 in *f.2.p) s=GaveUp ;; *f.4.p) s=Timeout ;; *) s=Theorem ;; esac; echo SZS status $s"
    provers = bench.fake("weak", script), bench.saying("strong", "Theorem")
    for _ in range(2):
        statuses = bench.statuses(*provers, skips_larger=True)
        assert sorted(key for key, status in statuses.items() if status == "Skipped") == [
            ("f.10.p", "weak"),
            ("f.30.p", "weak"),
        ]
        assert (len(bench.lines("calls")), len(read_records(bench.out))) == (8, 10)
    assert bench.statuses(*provers)["f.30.p", "weak"] == "Theorem"
    assert len(bench.lines("calls")) == 10


def test_a_translation_is_used_once_it_exists(bench):
    bench.problem("a.p")
    assert bench.statuses("asp=cat {program}") == {("a.p", "asp"): "NoTranslation"}
    bench.problem("a.lp", text="SATISFIABLE\n")
    assert bench.statuses("asp=cat {program}") == {("a.p", "asp"): "Satisfiable"}


def test_a_prover_is_run_once_it_is_installed_and_its_runs_outlast_it(bench):
    bench.problem("a.p")
    program = bench.root / "late"
    prover = f"late='{program}' {{file}}"
    assert bench.statuses(prover) == {("a.p", "late"): "NotInstalled"}
    program.write_text("#!/bin/sh\necho SZS status Theorem\n")
    program.chmod(0o755)
    assert bench.statuses(prover) == {("a.p", "late"): "Theorem"}
    program.unlink()
    assert bench.statuses(prover) == {("a.p", "late"): "Theorem"}


def test_a_run_that_cannot_start_is_not_recorded_and_does_not_stop_the_others(bench):
    bench.problem("a.p")
    program = bench.root / "broken"
    program.write_bytes(b"\0")
    program.chmod(0o755)
    with pytest.raises(BenchError, match=r"broken on a\.p: .*format"):
        bench.run(f"broken='{program}' {{file}}", bench.saying("good", "Theorem"))
    assert [record.prover for record in read_records(bench.out)] == ["good"]


@pytest.mark.parametrize(
    ("expected", "one", "two", "flagged", "solved"),
    [
        ("Theorem", "ContradictoryAxioms", "Unsatisfiable", [], [1, 1]),
        ("CounterSatisfiable", "Satisfiable", "GaveUp", [], [1, 0]),
        ("Theorem", "Theorem", "Satisfiable", ["two"], [1, 0]),
        ("Satisfiable", "Unsatisfiable", "Unsatisfiable", ["one", "two"], [0, 0]),
        (None, "Theorem", "CounterSatisfiable", ["one", "two"], [0, 0]),
        ("Open", "Theorem", "CounterSatisfiable", ["one", "two"], [0, 0]),
        ("Open", "Theorem", "Timeout", [], [1, 0]),
    ],
)
def test_contradictions(bench, expected, one, two, flagged, solved):
    bench.problem("a.p", expected)
    comparison = Comparison(bench.run(bench.saying("one", one), bench.saying("two", two)))
    assert [record.prover for record in comparison.flags] == flagged
    assert [comparison.score(prover).solved for prover in ("one", "two")] == solved
