"""Random saturation strategies. They are drawn from the fields' types, so a new option is tested at once."""

from enum import IntEnum

from dbd.engines.saturation.options import INCOMPLETE, Layer, Queue, Strategy

NUMBERS = {"naming_limit": [1, 12], "tolerance": [0, 0, 0, 100, 200], "depth": [0, 1, 2], "horizon": [0, 0, 0, 1]}


def _value(rng, name, default):
    if isinstance(default, IntEnum):
        return rng.choice(list(type(default)))
    return rng.choice(NUMBERS[name]) if name in NUMBERS else rng.random() < (0.06 if name in INCOMPLETE else 0.45)


def random_strategy(rng):
    prices = {name: rng.choice([0, 0, 1, 3]) for name in Queue._field_defaults}
    light = Queue(rng.randint(1, 5), **prices)._replace(symbol=2, positive_percent=100, layer=rng.choice(list(Layer)))
    queues = Queue(1, symbol=1, variable=1, age=1000), light, Queue(2, symbol=2, variable=1)
    return Strategy(queues, **{name: _value(rng, name, value) for name, value in Strategy._field_defaults.items()})
