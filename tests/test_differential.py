import random

import differential
import pytest
from differential import FAMILIES, case_of, examine
from proving import MODELLED, REFUTED, status_of
from theories import seeds
from trees import Case, subformulas
from variation import KEEP_STATUS, shrunk


def test_a_slice_of_the_fuzzer():
    outcomes = []
    for seed in seeds(300):
        outcome, complaint = examine(case_of(seed), seed)
        assert complaint is None, f"seed {seed}\n{case_of(seed).text}"
        outcomes.append(outcome)
    assert outcomes.count("verified, Z3 decided") > len(outcomes) // 2


@pytest.mark.parametrize("rewriting", KEEP_STATUS)
def test_rewriting_a_problem_keeps_its_verdict(rewriting):
    for seed in seeds(60):
        case = case_of(seed)
        before = status_of(case.text, seconds=0.3)
        if before in MODELLED + REFUTED:
            after = status_of(rewriting(case, random.Random(seed)).text)
            assert after in (MODELLED if before in MODELLED else REFUTED), seed


def test_the_fuzzer_notices_a_wrong_engine(monkeypatch):
    monkeypatch.setattr(differential, "status_of", lambda *_: "Unsatisfiable")
    assert examine(Case([("atom", "p", [])]), 0)[1].startswith("disagreement")


def test_shrinking_leaves_only_what_matters():
    p, q, r = (("atom", name, []) for name in "pqr")
    case = Case([q, ("&", [q, ("=>", r, ("|", [p, q]))])], r)
    assert shrunk(case, lambda c: any(p in subformulas(axiom) for axiom in c.axioms)) == Case([p])


@pytest.mark.parametrize("seed", [37375, 37557], ids=["a witness outside the model", "a proof from the last fallback"])
def test_cases_that_the_fuzzer_found(seed):
    assert examine(case_of(seed), seed, seconds=2) == ("verified, Z3 decided", None)


@pytest.mark.parametrize(("family", "count"), [("small", 500), ("numbers", 40)])
def test_a_slice_of_the_other_families(family, count):
    results = [FAMILIES[family](seed) for seed in seeds(count)]
    assert [(text, complaint) for text, _, complaint in results if complaint] == []
    assert sum(outcome == "verified, enumeration decided" for _, outcome, _ in results) > 0.8 * len(results)


@pytest.mark.parametrize("family", ["small", "numbers"])
def test_the_other_families_notice_a_wrong_verdict(family, monkeypatch):
    monkeypatch.setattr(differential, "solution_of", lambda *_: "% SZS status Theorem for toy")
    assert any((FAMILIES[family](seed)[2] or "").startswith("disagreement") for seed in range(10))


@pytest.mark.parametrize("seed", [515016, 880070])
def test_a_fact_that_rules_out_a_value_is_cited(seed):
    assert FAMILIES["small"](seed)[1:] == ("verified, enumeration decided", None)
