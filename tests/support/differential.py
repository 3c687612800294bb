"""One case of the differential fuzzer: engines against Z3, each other, a rewriting of the problem, and the checker."""

import random

from evidence import checked, solution_of
from oracles import z3_has_model
from proving import MODELLED, REFUTED, status_of
from theories import KINDS, clause_theory, complete_theory, mixed_theory
from variation import KEEP_STATUS, near_miss

from dbd.engines.registry import ENGINES


def case_of(seed):
    rng = random.Random(seed)
    kind = rng.choice([*KINDS, *["mixed"] * 6, "clauses", "clauses"])
    if kind in ("mixed", "clauses"):
        return (mixed_theory if kind == "mixed" else clause_theory)(seed)
    case = complete_theory(seed, kind)[0]
    return near_miss(case, rng) if rng.random() < 0.7 else case


def examine(case, seed, seconds=0.1):
    """What became of the case, and a complaint or None. The seed picks the engine to force and the rewriting."""
    rng = random.Random(seed)
    engine, rewriting = rng.choice(list(ENGINES)), rng.choice(KEEP_STATUS)
    has_model = z3_has_model(case.sentences, 100)
    try:
        solution = solution_of(case.text, None, 10 * seconds)
        statuses = {"schedule": solution.split()[3] if solution else None}
        forced_seconds = seconds / 10 if engine in ("finite", "models") and not has_model else seconds
        statuses[f"{engine} on {rewriting.__name__}"] = status_of(rewriting(case, rng).text, engine, forced_seconds)
        judgement = checked(case.text, solution) if solution else "no verdict"
    except Exception as error:
        return "failed", f"raised {error!r}"
    opinions = {status in MODELLED for status in statuses.values() if status in MODELLED + REFUTED}
    if len(opinions | {has_model} - {None}) > 1:
        return "failed", f"disagreement: Z3 has a model: {has_model}; {statuses}"
    if not judgement.startswith(("verified", "unchecked: a saturation", "no verdict")):
        return "failed", f"evidence {judgement}"
    return f"{judgement.split(':')[0]}, Z3 {'undecided' if has_model is None else 'decided'}", None
