"""Cactus and scaling plots."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from dbd.front.bench.provers import KNOWN_PROVERS
from dbd.front.bench.records import Record
from dbd.front.bench.scores import Comparison
from dbd.front.bench.statuses import OUT_OF_RESOURCES

# The colours of Okabe and Ito, which stay apart for colour-blind readers, and two more.
COLOURS = ("#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#8C6D31", "#7F7F7F")
MARKERS = "os^Dv<>Pph"
SHORTEST = 0.001  # seconds; a logarithmic axis has no zero
PANEL_COLUMNS = 3
CROSS_SPACING = 1.35


def _styles(provers: list[str]) -> dict[str, dict[str, Any]]:
    """A known prover has the same style in every plot."""
    known = list(KNOWN_PROVERS)
    free = (index for index in range(len(known) + len(provers)) if index >= len(known) or known[index] not in provers)
    places = {prover: known.index(prover) if prover in known else next(free) for prover in provers}
    return {
        prover: {"color": COLOURS[place % len(COLOURS)], "marker": MARKERS[place % len(MARKERS)], "markersize": 4}
        for prover, place in places.items()
    }


def _time_axis(axes: Axes, limit: float) -> None:
    axes.axhline(limit, color="grey", linestyle=":", linewidth=1)
    axes.set_yscale("log")
    axes.set_ylabel("wall-clock seconds")
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 3), numticks=12))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.update_datalim([(0, limit), (0, limit / 10)], updatex=False)
    axes.autoscale_view(scalex=False)
    axes.grid(alpha=0.3)
    axes.spines[["top", "right"]].set_visible(False)


def draw_cactus(comparison: Comparison, path: Path) -> None:
    """For each prover, the time within which it solves its n easiest problems, one by one."""
    figure = Figure(figsize=(8, 4.2), layout="constrained")
    axes = figure.subplots()
    for prover, style in _styles(comparison.entrants).items():
        times = sorted(max(r.wall_seconds, SHORTEST) for r in comparison.of(prover) if comparison.is_solved(r))
        marked = list(range(len(times) - 1, -1, -max(1, len(times) // 25)))
        axes.plot(range(1, len(times) + 1), times, label=f"{prover} ({len(times)})", markevery=marked, **style)
    _time_axis(axes, max(record.wall_limit for record in comparison.records))
    axes.set_xlabel(f"problems solved, of {len(comparison.rows)}")
    axes.set_xlim(0, len(comparison.rows) * 1.02)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=110)


def draw_scaling(comparison: Comparison, path: Path) -> None:
    """A panel for each family that comes in several sizes: time against size."""
    families, styles = comparison.families(), _styles(comparison.entrants)
    columns = min(len(families), PANEL_COLUMNS)
    rows = -(-len(families) // columns)
    figure = Figure(figsize=(4 * columns + 1.8, 3.8 * rows), layout="constrained")
    first = None
    for index, (family, sizes) in enumerate(families.items(), 1):
        axes = figure.add_subplot(rows, columns, index, sharey=first)
        first = first or axes
        axes.set_title(family.encode(errors="replace").decode(), parse_math=False)
        crosses: Counter[int] = Counter()
        for prover, style in styles.items():
            runs = {size: row[prover] for size, row in sizes.items() if prover in row}
            _draw_series(axes, comparison, runs, style, crosses)
        _size_axis(axes, list(sizes))
    for axes in figure.axes:
        _time_axis(axes, max(record.wall_limit for record in comparison.records))
    handles = [Line2D([], [], label=prover, **style) for prover, style in styles.items()]
    handles.append(Line2D([], [], label="reached a limit", color="grey", marker="x", linestyle="--", linewidth=1))
    figure.legend(handles=handles, loc="outside right upper", frameon=False)
    figure.savefig(path, dpi=110)


def _draw_series(
    axes: Axes, comparison: Comparison, runs: dict[int, Record], style: dict[str, Any], crosses: Counter[int]
) -> None:
    """`crosses` counts those drawn at each size. They are stacked above the limit, so that none hides another."""
    times = {size: max(record.wall_seconds, SHORTEST) for size, record in runs.items() if comparison.is_solved(record)}
    axes.plot(list(runs), [times.get(size, float("nan")) for size in runs], **style)
    for before, (size, record) in zip([None, *runs], runs.items(), strict=False):
        if record.status in OUT_OF_RESOURCES:
            height = record.wall_limit * CROSS_SPACING ** crosses[size]
            crosses[size] += 1
            axes.plot(size, height, marker="x", markersize=7, markeredgewidth=2, color=style["color"])
            if before in times:
                axes.plot([before, size], [times[before], height], "--", linewidth=1, color=style["color"])


def _size_axis(axes: Axes, sizes: list[int]) -> None:
    axes.set_xlabel("size")
    if max(sizes) > 30 * min(sizes) > 0:
        axes.set_xscale("log")
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
