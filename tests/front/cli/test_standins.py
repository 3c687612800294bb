"""Each case runs on the original and on its stand-in."""

import contextlib
import enum
import functools
from types import SimpleNamespace

import pytest

from dbd.front.cli import standins

ORIGINALS = SimpleNamespace(**vars(contextlib) | vars(enum) | vars(functools))


@pytest.fixture(params=[ORIGINALS, standins], ids=["original", "stand-in"])
def kit(request):
    return request.param


def test_enumerations(kit):
    class Share(kit.Enum):
        BIG = 3.0, "much"
        SMALL = 1.0, "little"
        TINY = 1.0, "little"

        def __init__(self, weight, why):
            self.weight = weight

    assert [(each.name, each.weight) for each in Share] == [("BIG", 3.0), ("SMALL", 1.0)]
    assert Share.TINY is Share.SMALL is Share["TINY"] is Share((1.0, "little"))
    assert (str(Share.BIG), repr(Share.BIG), len(Share)) == ("Share.BIG", "<Share.BIG: (3.0, 'much')>", 2)
    assert Share.BIG.value != Share.BIG
    with pytest.raises(ValueError, match="not a valid"):
        Share(7)
    with pytest.raises(KeyError):
        Share["HUGE"]


def test_enumerations_of_integers(kit):
    class Kind(kit.IntEnum):
        NONE = 0
        SOME = 1

    assert (Kind.SOME + 1, bool(Kind.NONE), f"{Kind.SOME}", {1: "found"}[Kind.SOME]) == (2, False, "1", "found")
    assert Kind(Kind.SOME) is Kind(1) is Kind.SOME
    assert isinstance(Kind.SOME, kit.IntEnum) and not isinstance(1, kit.IntEnum)


def test_a_cache_calls_once(kit):
    calls = []
    note = kit.cache(calls.append)
    assert ([note(1), note(2), note(1)], calls) == ([None] * 3, [1, 2])


def test_only_the_named_errors_are_suppressed(kit):
    with kit.suppress(OSError, LookupError), kit.nullcontext(5) as given:
        raise KeyError
    with pytest.raises(TypeError), kit.suppress(LookupError), kit.nullcontext():
        raise TypeError
    assert given == 5


@pytest.mark.parametrize("error", [None, KeyError, OSError, StopIteration, RuntimeError, KeyboardInterrupt])
def test_a_context_sees_the_error_and_may_swallow_it(kit, error):
    events = []

    @kit.contextmanager
    def guarded(value):
        try:
            yield value
        except KeyError:
            events.append("swallowed")
        finally:
            events.append("left")

    escapes = error not in (None, KeyError)
    with pytest.raises(error) if escapes else contextlib.nullcontext(), guarded(value=3) as given:
        events.append(given)
        if error:
            raise error
    assert events == [3, *["swallowed"] * (error is KeyError), "left"]
