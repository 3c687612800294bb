"""The search for a schedule, on a toy collection."""

import json
from pathlib import Path

from schedules.collection import Rated
from schedules.greedy import greedy_slices
from schedules.trials import Trial

from dbd.engines.saturation.options import Layer, read_strategy
from dbd.engines.saturation.schedule import LANES, PATH, SHAPES


def test_variants_of_a_problem_stay_together():
    def is_held_out(name):
        return Rated(Path(name), True, "fof-thm", None).is_held_out

    sides = []
    for number in range(100, 400):
        sides += {is_held_out(f"ABC{number}{suffix}.p") for suffix in ("+1", "-2", "_1", "-1.020")}
        sides += {is_held_out(f"MPTP-{form}-t{number}.p") for form in ("bushy", "chainy")}
    assert len(sides) == 600 and 160 < sum(sides) < 240


def test_the_cheapest_gain_goes_first_and_a_run_is_extended():
    works = {"quick": {"a": 1, "b": 2, "c": 300}, "other": {"d": 40, "a": 45}, "useless": {}}
    trials = {s: {p: Trial(s, p, "general", True, work, work) for p, work in own.items()} for s, own in works.items()}
    slices = list(greedy_slices(trials, 10))
    assert [each.strategy for each in slices] == ["quick", "other", "quick"]
    assert slices[0].work < 40 and slices[2].work > 300


def test_every_shape_has_strategies_that_can_be_read():
    rows = [line.split("\t") for line in Path(PATH).read_text().splitlines()[1:]]
    assert {row[0] for row in rows} == set(SHAPES)
    assert all(int(lane) < LANES and read_strategy(text).queues[0].layer is Layer.ALL for _, lane, _, text in rows)


def collection(folder):
    """Theorems that take saturation, on both sides of the split, and one about a table."""
    group = "cnf(a,axiom,m(m(X,Y),Z) = m(X,m(Y,Z))). cnf(e,axiom,m(e,X) = X). cnf(s,axiom,m(X,X) = e)."
    table = 'fof(t,axiom,![X]: (t(X) <=> (X = "a" | X = "b"))). fof(r,axiom,![X]: (t(X) => q(f(X)))).'
    texts = {
        f"GRP00{n}-1.p": ("Unsatisfiable", "ueq", group + "cnf(g,negated_conjecture,m(a,b) != m(b,a)).")
        for n in range(6)
    }
    texts["TAB001+1.p"] = "Theorem", "fof-thm", table + "fof(g,conjecture,?[X]: q(X))."
    texts |= {f"SAT00{n}-1.p": ("Satisfiable", "epr", "cnf(a,axiom,p(a) | q).") for n in range(6)}
    texts |= {f"EPR00{n}-1.p": ("Unsatisfiable", "epr", "cnf(a,axiom,p(X)). cnf(b,axiom,~p(a)).") for n in range(6)}
    (folder / "Problems").mkdir()
    for name, (status, _, text) in texts.items():
        (folder / "Problems" / name).write_text(f"% Status : {status}\n{text}")
    rows = [f"{name}\t{status}\t0.10\t{kind}\n" for name, (status, kind, _) in texts.items()]
    (folder / "index.tsv").write_text("name\tstatus\trating\tkind\n" + "".join(rows))
    return folder


def test_a_search_writes_a_schedule_that_its_trials_give_again(run_script, tmp_path):
    arguments = collection(tmp_path), tmp_path / "trials", "--jobs", 1, "--shapes", "equations", "--out"
    run = run_script("learn_schedule.py", *arguments, tmp_path / "first", "--minutes", 0.06, "--ablate")
    assert "| Instantiation | 0 |" in run.stdout, run.stderr
    assert (tmp_path / "first").read_text().splitlines()[1].startswith("equations\t0\t")
    tried = {json.loads(line)[1] for line in (tmp_path / "trials").read_text().splitlines()}
    assert tried and not any(Rated(Path(name), True, "", None).is_held_out for name in tried)
    run_script("learn_schedule.py", *arguments, tmp_path / "again", "--minutes", 0)
    assert (tmp_path / "again").read_text() == (tmp_path / "first").read_text()


def test_theory_resolution_is_counted(run_script, tmp_path):
    run = run_script("measure_theory.py", collection(tmp_path))
    assert "| theory | 1 | 1 | 1 | 1 | 0 | 0 |" in run.stdout, run.stdout + run.stderr


def test_the_race_has_a_section_for_each_part(run_script, tmp_path):
    run = run_script("measure_rated.py", collection(tmp_path), "idle=true {file}", "--out", tmp_path / "out")
    assert run.returncode == 0, run.stderr
    page = (tmp_path / "out" / "README.md").read_text()
    assert page.count("| all |") == 3 and "Only dbd solved these" in page
