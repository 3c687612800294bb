"""`cached_property` without a lock.

That of Python 3.11 holds one lock for all instances of a class. Threads would wait for each other's analyses, and a
worker that is forked meanwhile would wait for ever.
"""

from __future__ import annotations

from collections.abc import Callable

from dbd.logic.hints import TYPE_CHECKING

__all__ = ["cached_property"]

if TYPE_CHECKING:
    from functools import cached_property
else:

    class cached_property:
        def __init__(self, compute: Callable[[object], object]) -> None:
            self._compute = compute
            self.__doc__ = compute.__doc__

        def __get__(self, instance: object, owner: type | None = None) -> object:
            if instance is None:
                return self
            value = instance.__dict__[self._compute.__name__] = self._compute(instance)
            return value
