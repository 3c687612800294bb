"""The files that a comparison is read from: Markdown with plots, and CSV."""

from __future__ import annotations

import csv
from collections.abc import Iterable, Sequence
from dataclasses import astuple, fields
from importlib.util import find_spec
from pathlib import Path

from dbd.front.bench import tables
from dbd.front.bench.records import Record
from dbd.front.bench.scores import Comparison, Score

MAX_TIMES_ROWS = 200
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "\n", "'")


def write_report(comparison: Comparison, folder: Path) -> Path:
    """Write report.md, its plots, runs.csv and scores.csv. Return the path of the first."""
    write_csv_files(comparison, folder)
    parts = ["# Comparison of provers", tables.conditions(comparison)]
    if comparison.entrants:
        parts += [tables.scores_table(comparison), *_images(comparison, folder)]
        parts += ["## Flagged verdicts", tables.flags_list(comparison)]
    if len(comparison.entrants) > 1:
        parts += ["## Wins and losses", tables.wins_and_losses(comparison)]
    is_short = len(comparison.rows) <= MAX_TIMES_ROWS
    parts += ["## Times", tables.times_table(comparison) if is_short else "See [runs.csv](runs.csv)."]
    parts += ["## Setup", tables.setup_section([comparison])]
    write_markdown(parts, folder / "report.md")
    return folder / "report.md"


def write_markdown(parts: Iterable[str], path: Path) -> None:
    path.write_text("\n\n".join(parts) + "\n", encoding="utf-8", errors="backslashreplace")


def _images(comparison: Comparison, folder: Path) -> list[str]:
    if not find_spec("matplotlib"):
        return ["There are no plots without Matplotlib: `pip install 'dbd[bench]'`."]
    from dbd.front.bench.plots import draw_cactus, draw_scaling

    draw_cactus(comparison, folder / "cactus.png")
    images = ["![Time against problems solved](cactus.png)"]
    if comparison.families():
        draw_scaling(comparison, folder / "scaling.png")
        images.append("![Time against size](scaling.png)")
    return images


def write_csv_files(comparison: Comparison, folder: Path) -> None:
    runs = (
        [*astuple(record), int(comparison.is_solved(record)), comparison.flags.get(record)]
        for record in comparison.records
    )
    _write_csv(folder / "runs.csv", [*(field.name for field in fields(Record)), "solved", "flag"], runs)
    scores = (astuple(comparison.score(prover)) for prover in comparison.provers)
    _write_csv(folder / "scores.csv", [field.name for field in fields(Score)], scores)


def _write_csv(path: Path, header: list[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8", errors="backslashreplace") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(value: object) -> object:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    if isinstance(value, float):
        return round(value, 4)
    return f"'{value}" if isinstance(value, str) and value.startswith(_FORMULA_STARTS) else value
