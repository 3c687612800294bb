"""What bundled modules get in place of names from `contextlib`, `enum`, `functools`, `importlib` and `types`.

Importing those takes half as long as starting Python. Each stand-in does only what dbd asks of the original.
"""

from __future__ import annotations

import sys
from _functools import _lru_cache_wrapper  # type: ignore[import-not-found]
from collections import _tuplegetter  # type: ignore[attr-defined]
from collections.abc import Callable, Generator, Iterator

from dbd.logic.hints import Any

MappingProxyType = type(type.__dict__)
SimpleNamespace = type(sys.implementation)


def import_module(name: str) -> object:
    __import__(name)
    return sys.modules[name]


def cache(function: Callable[..., object]) -> object:
    return _lru_cache_wrapper(function, None, False, tuple)


class nullcontext:
    def __init__(self, value: object = None) -> None:
        self._value = value

    def __enter__(self) -> object:
        return self._value

    def __exit__(self, *_: object) -> None:
        return None


class suppress:
    def __init__(self, *kinds: type[BaseException]) -> None:
        self._kinds = kinds

    def __enter__(self) -> None:
        return None

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        return kind is not None and issubclass(kind, self._kinds)


class _Context:
    def __init__(self, steps: Generator[object]) -> None:
        self._steps = steps

    def __enter__(self) -> object:
        return next(self._steps)

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        try:
            next(self._steps) if error is None else self._steps.throw(error)
        except StopIteration:
            return True
        except RuntimeError as raised:  # which is what a StopIteration becomes on its way through a generator
            if isinstance(error, StopIteration) and raised.__cause__ is error:
                return False
            raise
        raise RuntimeError("generator didn't stop")


def contextmanager(function: Callable[..., Generator[object]]) -> Callable[..., _Context]:
    return lambda *arguments, **keywords: _Context(function(*arguments, **keywords))


class _Members(type):
    _by_name: dict[str, Any]
    _by_value: dict[object, Any]

    def __init__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> None:
        cls._by_name, cls._by_value = {}, {}
        for key, value in body.items():
            if not key.startswith("_") and not hasattr(value, "__get__"):
                if value not in cls._by_value:
                    made: Any = int.__new__(cls, value) if issubclass(cls, int) else object.__new__(cls)
                    made.name, made.value, cls._by_value[value] = key, value, made
                    if "__init__" in body:
                        made.__init__(*value if isinstance(value, tuple) else (value,))
                cls._by_name[key] = cls._by_value[value]
                setattr(cls, key, cls._by_value[value])

    def __call__(cls, value: object) -> Any:
        if value not in cls._by_value:
            raise ValueError(f"{value!r} is not a valid {cls.__name__}")
        return cls._by_value[value]

    def __getitem__(cls, name: str) -> Any:
        return cls._by_name[name]

    def __iter__(cls) -> Iterator[Any]:
        return iter(cls._by_value.values())

    def __len__(cls) -> int:
        return len(cls._by_value)


class Enum(metaclass=_Members):
    name: str
    value: object

    def __repr__(self) -> str:
        return f"<{type(self).__name__}.{self.name}: {self.value!r}>"

    def __str__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class IntEnum(int, Enum):
    __repr__ = Enum.__repr__
    __str__ = int.__repr__


class NamedTuple(tuple[Any, ...]):
    """A subclass brings its own `__new__`, whose parameters are the fields. `namedtuple` would compile it anew."""

    __slots__ = ()
    _fields: tuple[str, ...]

    def __init_subclass__(cls) -> None:
        if "__new__" in vars(cls):
            code, defaults = cls.__new__.__code__, cls.__new__.__defaults__ or ()
            cls._fields = cls.__match_args__ = code.co_varnames[1 : code.co_argcount]  # type: ignore[attr-defined, misc]
            cls._field_defaults = dict(zip(reversed(cls._fields), reversed(defaults), strict=False))  # type: ignore[attr-defined]
            for place, field in enumerate(cls._fields):
                setattr(cls, field, _tuplegetter(place, None))

    def _replace(self, /, **changes: object) -> NamedTuple:
        made = tuple.__new__(type(self), map(changes.pop, self._fields, self))
        if changes:
            raise ValueError(f"Got unexpected field names: {list(changes)!r}")
        return made

    def _asdict(self) -> dict[str, object]:
        return dict(zip(self._fields, self, strict=True))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in self._asdict().items())})"
