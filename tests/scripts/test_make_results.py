import re
import sys
from importlib import import_module
from pathlib import Path

SMALL = ["--largest-side", 6, "--workload-size", "small", "--every", 2, "--tptp-time", 60, "--jobs", 2]
PEERS = ["--grids-peers", "absent=./absent {file}", "--workloads-peers", "--tptp-peers", "echo=cat {file}"]


def test_the_page_shows_losses_names_no_path_and_resumes(run_script, tmp_path):
    tptp, out = tmp_path / "tptp", tmp_path / "results"
    (tptp / "Problems").mkdir(parents=True)
    texts = {
        "a": "fof(g,conjecture,p|~p).",
        "b": "",
        "c": "% SZS status Theorem\nfof(",
        "d": "fof(g,conjecture,$true).",
    }
    for name, text in texts.items():
        (tptp / "Problems" / f"{name}.p").write_text(f"% Status : Theorem\n{text}")
    (tptp / "index.tsv").write_text("name\tkind\na.p\tplain\nb.p\tplain\nc.p\tplain\nd.p\tother\n")

    run = run_script("make_results.py", tptp, "--out", out, *SMALL, *PEERS)
    assert run.returncode == 0, run.stderr
    page = (out / "README.md").read_text()
    assert "| Workloads | 44 | 44 | not run |" in page
    assert "| other | 1 | 1 | 0 |\n| plain | 2 | 1 | 1 |" in page
    assert re.search(r"\| c\.p \| echo \| [\d.]+ \| SyntaxError \|", page)
    assert "Not installed, so not run: absent" in page
    assert "scripts/make_results.py TPTP --jobs 2 --every 2 --largest-side 6" in page
    links = re.findall(r"\]\(([^.].*?)\)", page)
    assert len(links) == 4
    assert all((out / link).is_file() for link in links)

    files = {path: path.read_bytes() for path in out.rglob("*.*")}
    assert not [path for path, data in files.items() if bytes(tmp_path) in data or sys.executable.encode() in data]
    assert run_script("make_results.py", tptp, "--out", out, *SMALL, *PEERS).returncode == 0
    assert {path: path.read_bytes() for path in out.rglob("*.*")} == files


def test_a_folder_that_is_not_tptp(run_script, tmp_path):
    run = run_script("make_results.py", tmp_path, "--out", tmp_path / "results")
    assert (run.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "no index.tsv" in run.stderr


def test_without_an_index_the_first_order_problems_are_grouped_by_class(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "scripts")
    (tmp_path / "Problems" / "SYN").mkdir(parents=True)
    classes = ["FOF_THM_RFO_SEQ", "CNF_UNS_EPR_NEQ_HRN", "FOF_CSA_RFO_NEQ", "TH0_THM_EQU_NAR", "FOF_SAT_RFO_NEQ"]
    for number, name in enumerate(classes):
        (tmp_path / "Problems" / "SYN" / f"{number}.p").write_text(f"% SPC      : {name}\n")
    _, kinds, total = import_module("make_results").tptp_slice(tmp_path, every=2)
    assert (kinds, total) == ({"CNF EPR": ["1.p"], "FOF RFO": ["0.p", "4.p"]}, 4)
