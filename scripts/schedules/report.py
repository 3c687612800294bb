"""What each option is worth, by the trials of a search."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from schedules.trials import Records


def _options(strategy: str) -> set[str]:
    """Those that are not at their defaults. Prices and layers count by their names."""
    words = [part for word in strategy.split() for part in word.removeprefix("queue=").split(",")]
    return {
        word.replace(":", "=") if word.startswith("layer") else word.replace(":", "=").partition("=")[0]
        for word in words
    }


def option_rows(records: Records) -> Iterator[str]:
    """An option adds a problem if several strategies solved that, all with the option, and one without it failed."""
    added, tried, found = Counter[str](), Counter[str](), 0
    for trials in records.by_problem.values():
        solving = [_options(trial.strategy) for trial in trials if trial.is_solved]
        found += bool(solving)
        if len(solving) > 1:
            added.update(set.intersection(*solving) - set.intersection(*(_options(t.strategy) for t in trials)))
    strategies = {strategy for own in records.by_shape.values() for strategy in own}
    tried.update(option for strategy in strategies for option in _options(strategy))
    yield f"{len(strategies)} strategies solved {found} of {len(records.by_problem)} problems.\n"
    yield "| Option | Strategies with it | Problems that it adds |\n|---|--:|--:|"
    yield from (f"| {option} | {count} | {added[option]} |" for option, count in sorted(tried.items()))
