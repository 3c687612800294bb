import json


def test_verdicts_are_counted_and_their_solutions_checked(run_script, tmp_path):
    for name, text in {"proved": "fof(g,conjecture,p | ~p).", "model": "fof(a,axiom,p).", "bad": "fof("}.items():
        (tmp_path / f"{name}.p").write_text(text)
    run = run_script("measure_evidence.py", tmp_path, "--records", tmp_path / "records")
    assert f"| {tmp_path.name} | 2 | 2 (100.0%) |" in run.stdout, run.stderr
    records = map(json.loads, (tmp_path / "records").read_text().splitlines())
    assert [record["form"] for record in records] == ["FiniteModel", "Refutation"]
