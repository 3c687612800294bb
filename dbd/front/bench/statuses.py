"""What a prover said, and whether two things said can both be true.

Verdicts are compared by one bit: whether the axioms with the negated conjecture have a model. cvc5 1.0 and clingo
cannot tell Theorem from Unsatisfiable, and few provers tell it from ContradictoryAxioms.
"""

from __future__ import annotations

import re
from collections.abc import Iterable

REFUTED = ("Theorem", "Unsatisfiable", "ContradictoryAxioms")
MODELLED = ("Satisfiable", "CounterSatisfiable")
VERDICTS = REFUTED + MODELLED
OUT_OF_RESOURCES = ("Timeout", "MemoryOut", "ResourceOut")

SELF_CONTRADICTION = "SelfContradiction"
NOT_INSTALLED = "NotInstalled"
NO_TRANSLATION = "NoTranslation"
SKIPPED = "Skipped"

# Z3 puts BUG before a verdict that differs from a Status line it has read, even that of an included axiom file.
_SZS_LINE = re.compile(r"[%#\s]*SZS status (?:BUG )?(\w+)")
_UNINTERPRETED = "defined_functor '$"  # SPASS goes on with $distinct as an ordinary predicate
_OWN_WORDS = {
    "SPASS beiseite: Proof found.": "Unsatisfiable",
    "SPASS beiseite: Completion found.": "Satisfiable",
    "SPASS beiseite: Ran out of time.": "Timeout",
    "Unsupported feature!": "Inappropriate",  # SPASS
    "UNSATISFIABLE": "Unsatisfiable",  # clingo
    "SATISFIABLE": "Satisfiable",
    "timeout": "Timeout",  # Z3
}


def contradict(one: str | None, other: str | None) -> bool:
    return (one in REFUTED and other in MODELLED) or (one in MODELLED and other in REFUTED)


def read_status(output: Iterable[str]) -> str | None:
    """The first verdict in a prover's lines, or else its last status: a portfolio prints one for each strategy."""
    said: list[str] = []
    is_weakened = False
    for line in output:
        is_weakened |= line.startswith(_UNINTERPRETED)
        match = _SZS_LINE.match(line)
        if status := match[1] if match else _OWN_WORDS.get(line.strip()):
            said.append("Inappropriate" if is_weakened and status in MODELLED else status)
    verdicts = [status for status in said if status in VERDICTS]
    if any(contradict(verdicts[0], verdict) for verdict in verdicts):
        return SELF_CONTRADICTION
    return verdicts[0] if verdicts else said[-1] if said else None
