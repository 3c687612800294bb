"""A comparison as pieces of Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from dbd.front.bench.records import Record
from dbd.front.bench.scores import Comparison, Duel
from dbd.front.bench.statuses import SKIPPED
from dbd.front.bench.warm import WARM

SHOWN_LOSSES = 15
# An underscore between letters or digits means nothing to Markdown.
_MARKUP = re.compile(r"[\\`*\[\]<>&|~$\x00-\x1f\x7f]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])")


def text(value: object) -> str:
    """The value, such that Markdown and the HTML made from it show it as it is."""
    return _MARKUP.sub(lambda match: f"&#{ord(match[0])};", str(value))


def table(header: Sequence[str], rows: Iterable[Sequence[object]], left: int = 1) -> str:
    """Cells are Markdown already. The first `left` columns hold words, the others figures."""
    rule = ["---"] * left + ["--:"] * (len(header) - left)
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in (header, rule, *rows))


def _seconds(value: float) -> str:
    return f"{value:.3f}" if value < 1 else f"{value:.2f}"


def _cell(comparison: Comparison, record: Record | None) -> str:
    if record is None:
        return "not run"
    if record in comparison.flags:
        return f"**flagged: {text(record.status)}**"
    if not comparison.is_solved(record):
        return text(record.status)
    seconds = _seconds(record.wall_seconds)
    return f"**{seconds}**" if record is comparison.solvers(record.problem)[0] else seconds


def scores_table(comparison: Comparison) -> str:
    rows = [
        [text(s.prover), s.problems, s.solved, s.unique, s.flagged, "" if s.par2 is None else _seconds(s.par2)]
        for s in map(comparison.score, comparison.entrants)
    ]
    return table(["Prover", "Problems", "Solved", "Unique", "Flagged", "PAR-2 (s)"], rows)


def times_table(comparison: Comparison) -> str:
    rows = [
        [text(problem), *(_cell(comparison, row.get(prover)) for prover in comparison.entrants)]
        for problem, row in comparison.rows.items()
    ]
    note = "Wall-clock seconds of the whole process; the fastest is bold."
    if any(record.status == SKIPPED for record in comparison.records):
        note += f" {SKIPPED}: not run, because the prover reached a limit on a smaller size."
    return f"{table(['Problem', *map(text, comparison.entrants)], rows)}\n\n{note}"


def flags_list(comparison: Comparison) -> str:
    lines = [f"- {text(r.prover)} on {text(r.problem)} {text(fault)}." for r, fault in comparison.flags.items()]
    return "\n".join(lines) or "No verdict contradicts a file's Status line or another prover."


def wins_and_losses(comparison: Comparison) -> str:
    """The first prover against the fastest of the others, with its worst losses."""
    prover = comparison.entrants[0]
    duels = comparison.duels(prover)
    losses = sorted((duel for duel in duels if duel.is_lost), key=_loss_order)
    alone = sum(duel.rival is None for duel in duels)
    unsolved = sum(not duel.is_solved for duel in losses)
    counts = [alone, len(duels) - len(losses) - alone, len(losses) - unsolved, unsolved]
    name = text(prover)
    header = [f"Only {name} solves", f"{name} is fastest", "Another is faster", "Only others solve", "None solves"]
    parts = [table(header, [[*counts, len(comparison.of(prover)) - len(duels)]], left=0)]
    rows = [
        [
            text(duel.own.problem),
            text(duel.rival.prover),
            _seconds(duel.rival.wall_seconds),
            _cell(comparison, duel.own),
        ]
        for duel in losses[:SHOWN_LOSSES]
        if duel.rival
    ]
    if rows:
        which = "The losses" if len(rows) == len(losses) else f"The {len(rows)} worst of the {len(losses)} losses"
        parts += [f"{which} of {name}:", table(["Problem", "Fastest", "Its seconds", name], rows, left=2)]
    return "\n\n".join(parts)


def _loss_order(duel: Duel) -> tuple[bool, float]:
    assert duel.rival
    return duel.is_solved, duel.rival.wall_seconds - duel.own.wall_seconds


def conditions(comparison: Comparison) -> str:
    """The limits, and the provers that were asked for but could not run."""
    limits = dict.fromkeys((r.wall_limit, r.cpu_limit, r.memory_limit) for r in comparison.records)
    each = [f"{wall:g} s of wall clock, {cpu:g} s of CPU and {memory} MiB" for wall, cpu, memory in limits]
    sentences = [f"Limits for each run: {'; '.join(each)}."]
    if len(each) > 1:
        sentences.append("**The runs had different limits, so the scores do not compare.**")
    if warm := sorted({record.prover for record in comparison.records if WARM in record.command}):
        sentences.append(f"**Forked from a warm process, so without start-up: {text(', '.join(warm))}.**")
    if comparison.missing:
        sentences.append(f"**Not installed, so not run: {text(', '.join(comparison.missing))}.**")
    return " ".join(sentences)


def setup_section(comparisons: Iterable[Comparison]) -> str:
    """The provers, the machines and the dates."""
    records = [record for each in comparisons for prover in each.provers for record in each.of(prover)]
    rows = [
        [text(prover), "**not installed**" if version is None else text(version), text(command)]
        for prover, version, command in dict.fromkeys((r.prover, r.prover_version, r.command) for r in records)
    ]
    machines = dict.fromkeys(text(record.machine) for record in records if record.machine)
    days = sorted({text(record.finished[:10]) for record in records if record.finished})
    parts = [table(["Prover", "Version", "Command"], rows, left=3)]
    if days:
        parts.append(f"Run on {' to '.join(dict.fromkeys([days[0], days[-1]]))}. Machine: {'; '.join(machines)}.")
    return "\n\n".join(parts)
