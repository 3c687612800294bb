import re

from proving import status_of


def test_a_scrambled_problem_has_the_same_status_and_none_of_the_symbols(run_script, tmp_path):
    run_script("generate_workloads.py", tmp_path / "plain", "small")
    paths = sorted((tmp_path / "plain").glob("*.p"))
    assert run_script("scramble.py", tmp_path / "mixed", *paths).returncode == 0
    assert paths
    for path in paths:
        before, after = path.read_text(), (tmp_path / "mixed" / path.name).read_text()
        assert status_of(after) == re.match(r"% Status : (\w+)", before)[1], path.name
        assert set(re.findall(r"\b[g-z]{3,}\w*(?=\()", before)).isdisjoint(re.findall(r"\w+", after))


def test_it_overwrites_no_input_and_names_a_bad_one(run_script, tmp_path):
    (tmp_path / "bad.p").write_text("fof(")
    for folder, cause in (tmp_path, "would be overwritten"), (tmp_path / "out", "bad.p:1"):
        run = run_script("scramble.py", folder, tmp_path / "bad.p")
        assert (run.returncode, cause in run.stderr) == (2, True)
