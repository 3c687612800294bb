"""Which engines to try on a problem, in what order, with what share of the work, and why."""

from __future__ import annotations

from enum import Enum
from functools import cache

from dbd.analysis.features import (
    ANONYMOUS,
    BOUNDED,
    CHOICES,
    CLOSED,
    COUNTS,
    DATA,
    FUNCTION_FREE,
    LARGE,
    LISTED,
    MERGING,
    NUMBERS,
    OPEN,
    RELATIONAL,
    TABLES,
    UNNAMED,
    Feature,
)
from dbd.analysis.task import Task
from dbd.logic.hints import NamedTuple


class Share(Enum):
    """Engines get work in proportion to their shares.

    Beside a rival of share 1, an engine of share s is slowed by a factor of 1 + 1/s, and slows the rival by 1 + s.
    """

    SURE = 30.0, "on so much data, only an engine that works in bulk has a chance"
    LIKELY = 20.0, "it works in bulk if it applies, and soon gives up if not"
    LEADING = 6.0, "it decides the problem, and the rivals are there for a bad grounding"
    STRONG = 3.0, "it solves the most problems of this shape, or as many as its rival"
    FAIR = 2.0, "it is quick if it applies, but that shows only by trying"
    BACKUP = 1.0, "it solves some of what the leader does not"
    FIRST_LOOK = 0.9, "a backup that goes first; below 1, its failure does not start the other cores"
    OUTSIDE = 0.5, "it seldom answers where the leader would not"
    GLANCE = 0.2, "it answers at once or hardly ever"

    def __init__(self, weight: float, why: str) -> None:
        self.weight = weight
        self.why = why


class Entry(NamedTuple):
    """A row of the schedule. It applies if the task has every feature of `when` and the engine makes an offer."""

    when: tuple[Feature, ...]
    engine: str
    share: Share
    reason: str

    @property
    def cells(self) -> tuple[str, str, str, str]:
        condition = ", ".join(feature.name for feature in self.when) or "any"
        return condition, self.engine, f"{self.share.weight:g}", self.reason


_CLOSED, _FREE = "the domain is closed", "there is no function symbol, even after Skolemisation"
_FEW, _STUCK = "with much data and few disjunctions", "but grounding had not answered"
_SMALL = "saturation had not answered, and a small model may exist"
_SMALLER = "grounding had not answered, and a smaller model may exist"

EVALUATION = Entry((), "datalog", Share.LIKELY, "the definitions cover the sentences that decide the problem")
"""It has the first turn, before any feature is measured, and ends at once unless there is something to evaluate."""

SCHEDULE = (
    EVALUATION,
    Entry((NUMBERS, CHOICES), "linear", Share.SURE, "tables may confine its quantifiers, and its terms may be linear"),
    Entry((NUMBERS,), "instances", Share.LEADING, "it has numbers, and quantifiers or terms of any kind"),
    Entry((NUMBERS,), "ctr", Share.OUTSIDE, "instances had not answered, and equations may matter more than numbers"),
    Entry((NUMBERS,), "linear", Share.GLANCE, "its quantifiers may be bounded, and its terms linear"),
    Entry((COUNTS,), "linear", Share.SURE, "its counts are better kept whole than ground as written"),
    Entry((), "proper", Share.BACKUP, "the axioms only say which atoms are known true or false"),
    Entry((), "local", Share.FAIR, "the axioms are shallow Horn rules, and the question is ground"),
    Entry((), "access", Share.GLANCE, "the rules are access paths, and the question starts from a name"),
    Entry((DATA, OPEN, ANONYMOUS), "chase", Share.LIKELY, "the rules are Horn, and invent or merge elements"),
    Entry((MERGING,), "finite", Share.FIRST_LOOK, "the constants of its tables may merge, so a tiny model may exist"),
    Entry((CLOSED, LARGE), "completion", Share.LEADING, f"{_CLOSED}, {_FEW}"),
    Entry((LARGE, FUNCTION_FREE), "completion", Share.LEADING, f"{_FREE}, {_FEW}"),
    Entry((CLOSED, LARGE), "sat", Share.SURE, _CLOSED),
    Entry((CLOSED,), "sat", Share.LEADING, _CLOSED),
    Entry((LARGE, FUNCTION_FREE), "sat", Share.SURE, _FREE),
    Entry((FUNCTION_FREE, TABLES), "sat", Share.LEADING, _FREE),
    Entry((FUNCTION_FREE,), "sat", Share.STRONG, _FREE),
    Entry((BOUNDED,), "sat", Share.STRONG, "the axioms limit the number of elements"),
    Entry((LISTED,), "sat", Share.LIKELY, "facts list the values of its functions"),
    Entry((RELATIONAL, TABLES), "sat", Share.LIKELY, "its tables may spare every Skolem function"),
    Entry((DATA,), "sat", Share.LIKELY, "tables may confine its functions, or few terms may matter"),
    Entry((TABLES,), "sat", Share.STRONG, "tables may confine its functions"),
    Entry((CLOSED,), "ctr", Share.BACKUP, f"{_CLOSED}, {_STUCK}"),
    Entry((LARGE, FUNCTION_FREE), "ctr", Share.BACKUP, f"{_FREE}, {_STUCK}"),
    Entry((FUNCTION_FREE, TABLES), "ctr", Share.BACKUP, f"{_FREE}, {_STUCK}"),
    Entry((FUNCTION_FREE,), "ctr", Share.STRONG, f"{_FREE}, {_STUCK}"),
    Entry((), "ctr", Share.STRONG, "the problem has functions, or needs Skolem functions"),
    Entry((CLOSED, UNNAMED), "finite", Share.OUTSIDE, _SMALLER),
    Entry((OPEN, FUNCTION_FREE), "finite", Share.OUTSIDE, _SMALLER),
    Entry((OPEN, TABLES), "finite", Share.BACKUP, _SMALL),
    Entry((OPEN, DATA), "finite", Share.BACKUP, _SMALL),
    Entry((OPEN, FUNCTION_FREE), "models", Share.GLANCE, _SMALLER),
    Entry((OPEN, TABLES), "models", Share.GLANCE, _SMALL),
    Entry((OPEN,), "models", Share.BACKUP, _SMALL),
    Entry((OPEN,), "finite", Share.GLANCE, _SMALL),
    Entry((RELATIONAL,), "sat", Share.FAIR, "miniscoping may spare every Skolem function"),
)
"""Of the rows of one engine, the first whose features hold counts. Engines start in the order of their rows.

A problem with numbers gets only evaluation and the rows that ask for them.
"""


def entries_for(task: Task) -> list[Entry]:
    has = cache(lambda feature: bool(feature.test(task)))
    chosen: dict[str, Entry] = {}
    for entry in SCHEDULE:
        if entry.engine not in chosen and (NUMBERS in entry.when) == task.has_numbers and all(map(has, entry.when)):
            chosen[entry.engine] = entry
    return list(chosen.values())
