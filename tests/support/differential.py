"""Cases of the differential fuzzer: dbd against an oracle and the checker.

`theories` also holds one engine to Z3 on a rewriting of the problem. `small` and `numbers` are judged by enumeration.
"""

import random

import arithmetic
from evidence import checked, solution_of
from oracles import has_model_up_to, z3_has_model
from proving import MODELLED, REFUTED, status_of
from theories import KINDS, clause_theory, complete_theory, mixed_theory, small_theory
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


def _judged(text, has_model, oracle):
    """As `examine`, for the schedule alone."""
    try:
        solution = solution_of(text, None, 1)
        judgement = checked(text, solution) if solution else "no verdict"
    except Exception as error:
        return "failed", f"raised {error!r}"
    if solution and has_model not in (None, solution.split()[3] in MODELLED):
        return "failed", f"disagreement: {oracle} has a model: {has_model}; {solution.split()[3]}"
    if judgement.startswith("rejected"):
        return "failed", f"evidence {judgement}"
    return f"{judgement.split(':')[0]}, {oracle} {'undecided' if has_model is None else 'decided'}", None


def try_theory(seed):
    case = case_of(seed)
    return case.text, *examine(case, seed)


def try_small(seed):
    case, bound = small_theory(seed)
    text = case.text
    if (has_model := has_model_up_to(case.sentences, bound or 2)) or bound:
        return text, *_judged(text, has_model, "enumeration")
    return text, *_judged(text, z3_has_model(case.sentences, 100), "Z3")


def try_numbers(seed):
    """Arithmetic, counts and sums. The oracle abstains if the verdict depends on a division by zero."""
    case = arithmetic.Case(seed)
    goal, holds = case.generator.formula({}, 2)
    text, truths = f"{case.axioms}\ntff(g,conjecture,{goal}).", {all(map(holds, world)) for world in case.worlds}
    has_model = True if False in truths else None if case.divides_by_zero else False
    return text, *_judged(text, has_model, "enumeration")


FAMILIES = {"theories": try_theory, "small": try_small, "numbers": try_numbers}
"""Each takes a seed, and gives the problem's text, what became of it, and a complaint or None."""
