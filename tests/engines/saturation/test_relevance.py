"""The compiled SInE against a plain twin."""

import random
from array import array
from collections import Counter

from theories import seeds

from dbd.engines.saturation._relevance import Occurrences


def plain_levels(items, goals, tolerance, depth):
    counts = Counter(symbol for item in items for symbol in item)
    levels = dict.fromkeys(goals, 0)
    for level in range(1, 1 + (depth or len(items))):
        seen = {symbol for number in levels for symbol in items[number]}
        for number, item in enumerate(items):
            if any(counts[symbol] <= tolerance * min(map(counts.get, item)) for symbol in item & seen):
                levels.setdefault(number, level)
    return {number: 1 for number, item in enumerate(items) if not item} | levels


def test_levels_are_those_of_the_definition():
    sizes = set()
    for seed in seeds(200):
        rng, occurrences = random.Random(seed), Occurrences()
        sentences = [rng.choices(range(25), k=rng.randint(0, 4)) for _ in range(20)]
        rows = rng.choices(range(15), k=2 * rng.randint(0, 6))
        for symbols in sentences:
            occurrences.add(symbols)
        occurrences.add_rows([24], array("i", rows), 2)
        items = [*map(set, sentences), *({24, *rows[i : i + 2]} for i in range(0, len(rows), 2))]
        question = rng.sample(range(20), 2), rng.choice([1, 1.5, 3]), rng.choice([0, 1, 2])
        assert occurrences.levels(*question) == plain_levels(items, *question), seed
        sizes.add(len(occurrences.levels(*question)))
    assert len(sizes) > 10
