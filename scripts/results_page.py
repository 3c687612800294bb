"""The page results/README.md, from the records of the three experiments."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from dbd.front.bench import tables
from dbd.front.bench.plots import draw_cactus, draw_scaling
from dbd.front.bench.report import write_csv_files, write_markdown
from dbd.front.bench.scores import Comparison


@dataclass(frozen=True)
class Results:
    grids: Comparison
    workloads: Comparison
    tptp: Comparison
    kinds: dict[str, list[str]]  # the names of the TPTP problems
    sample_size: int  # the number of problems of which they are a slice
    command: str
    jobs: int

    @property
    def experiments(self) -> dict[str, Comparison]:
        return {"grids": self.grids, "workloads": self.workloads, "tptp": self.tptp}


def write_page(results: Results, folder: Path) -> Path:
    for name, comparison in results.experiments.items():
        write_csv_files(comparison, folder / name)
    draw_scaling(results.grids, folder / "grids" / "scaling.png")
    draw_cactus(results.workloads, folder / "workloads" / "cactus.png")
    draw_cactus(results.tptp, folder / "tptp" / "cactus.png")
    parts = [*_opening(results), *_grids(results.grids), *_workloads(results.workloads), *_tptp(results)]
    parts += ["## Setup", tables.setup_section(list(results.experiments.values()))]
    write_markdown(parts, folder / "README.md")
    return folder / "README.md"


def _opening(results: Results) -> list[str]:
    return [
        "# Results",
        _solved_table("Solved", dict(zip(("Grids", "Workloads", "TPTP"), results.experiments.values(), strict=True))),
        "This page, and the records and CSV files in the folders beside it, are written by",
        f"```\n{results.command}\n```",
        f"Each figure is one run, with {results.jobs} running at a time. Times include start-up and reading. dbd is "
        "held to one core. [The manual](../docs/reference/bench.md) defines the scores and describes the workloads.",
    ]


def _solved_table(title: str, groups: dict[str, Comparison]) -> str:
    provers = list(dict.fromkeys(prover for group in groups.values() for prover in group.entrants))
    rows = [
        [
            tables.text(name),
            len(group.rows),
            *(group.score(prover).solved if prover in group.entrants else "not run" for prover in provers),
        ]
        for name, group in groups.items()
    ]
    return tables.table([title, "Problems", *map(tables.text, provers)], rows)


def _ending(comparison: Comparison) -> list[str]:
    duel = [tables.wins_and_losses(comparison)] if len(comparison.entrants) > 1 else []
    return [*duel, tables.flags_list(comparison)]


def _grids(comparison: Comparison) -> list[str]:
    return [
        "## The grid experiments",
        "The two experiments of the paper Extensional Reasoning. Two tables and four views describe a square grid, "
        "whose side is the size. `grid-pos` asks whether one cell is west of another. `grid-neg` asks whether one is "
        "not, and states that the names differ, pair by pair. clingo gets the question as a datalog program, not as "
        f"TPTP. {tables.conditions(comparison)}",
        "![Time against the side of the grid](grids/scaling.png)",
        tables.times_table(comparison),
        *_ending(comparison),
    ]


def _workloads(comparison: Comparison) -> list[str]:
    return [
        "## Workloads",
        "One problem of each generated family. dbd reads TPTP and has to find the tables and definitions. clingo gets "
        "a program that is in datalog form already, with no axioms for closure or unique names and with the constants "
        f"of a ground query pushed into the last rule. {tables.conditions(comparison)}",
        tables.times_table(comparison),
        "![Time against workloads solved](workloads/cactus.png)",
        *_ending(comparison),
    ]


def _tptp(results: Results) -> list[str]:
    comparison = results.tptp
    by_kind = {
        kind: Comparison(record for name in names for record in comparison.rows[name].values())
        for kind, names in results.kinds.items()
    }
    return [
        "## TPTP problems",
        f"{len(comparison.rows)} problems, evenly spaced within each kind, of a collection of {results.sample_size} "
        "from the TPTP Problem Library (Geoff Sutcliffe and Christian Suttner). They are listed in "
        "[runs.csv](tptp/runs.csv). Counts on this selection and under this limit do not predict a placing in CASC. "
        f"{tables.conditions(comparison)}",
        _solved_table("Solved, by kind", by_kind),
        tables.scores_table(comparison),
        "![Time against TPTP problems solved](tptp/cactus.png)",
        *_ending(comparison),
    ]
