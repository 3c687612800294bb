"""A collection of rated problems, and the third of it that is kept out of tuning."""

from __future__ import annotations

import csv
import re
import zlib
from pathlib import Path
from typing import NamedTuple

THEOREMS = "Theorem", "Unsatisfiable", "ContradictoryAxioms"


class Rated(NamedTuple):
    path: Path
    is_theorem: bool
    kind: str
    rating: float | None

    @property
    def is_held_out(self) -> bool:
        """The variants of a problem differ in a suffix, or in the prefix MPTP-bushy or MPTP-chainy."""
        name = self.path.name
        family = re.sub(r"^MPTP-\w+-", "", name) if name.startswith("MPTP") else name[:6]
        return zlib.crc32(family.encode()) % 3 == 0


def rated_problems(folder: Path) -> list[Rated]:
    """Those of index.tsv, less the ones with arithmetic, for which there is no schedule to learn."""
    rows = csv.DictReader((folder / "index.tsv").read_text().splitlines(), delimiter="\t")
    return [
        Rated(
            folder / "Problems" / row["name"],
            row["status"] in THEOREMS,
            row["kind"],
            None if row["rating"] == "?" else float(row["rating"]),
        )
        for row in rows
        if row["kind"] != "tfa"
    ]
