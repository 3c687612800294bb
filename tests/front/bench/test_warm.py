from proving import ENDLESS, run_dbd

from dbd.front.bench.records import read_records


def test_warm_runs_give_what_cold_ones_do_and_say_that_they_were_warm(bench):
    (bench.root / "Axioms").mkdir()
    (bench.root / "Axioms" / "A.ax").write_text("fof(a,axiom,p).")
    bench.problem("included.p", "Theorem", "include('Axioms/A.ax'). fof(g,conjecture,p).")
    bench.problem("open.p", "CounterSatisfiable", "fof(g,conjecture,p).")
    bench.problem("torn.p", None, "fof(g,conjecture,")
    provers = ["-p", "dbd", "-p", "dbd-warm", "-p", "ctr={warm} --engine ctr --proof {file}"]
    assert run_dbd("bench", *provers, "--out", bench.out, bench.problems).returncode == 0
    records = read_records(bench.out)
    for prover in ("dbd", "dbd-warm", "ctr"):
        own = [record for record in records if record.prover == prover]
        assert {record.problem: (record.status, record.exit_code) for record in own} == {
            "included.p": ("Theorem", 0),
            "open.p": ("CounterSatisfiable", 0),
            "torn.p": ("SyntaxError", 2),
        }
        assert {record.command.startswith("{warm}") for record in own} == {prover != "dbd"}
    assert "SZS output start" in (bench.out / "output" / "ctr" / "included.p.txt").read_text()
    assert "without start-up: ctr, dbd-warm." in (bench.out / "report.md").read_text()


def test_a_warm_run_is_held_to_the_limits_and_the_next_is_unharmed(bench):
    bench.problem("a.p", None, ENDLESS)
    bench.problem("b.p", None, "fof(g,conjecture,p | ~p).")
    bench.problem("c.p", None, ENDLESS)
    bench.problem("d.p", None, "fof(g,conjecture,p).")
    statuses = bench.statuses("free={warm} --engine datalog {file}", wall=2)
    assert [statuses[f"{name}.p", "free"] for name in "abcd"] == ["Timeout", "Theorem", "Timeout", "CounterSatisfiable"]
