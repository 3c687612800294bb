"""The names of `typing` that the start-up path uses. At run time they are stand-ins.

Importing `typing`, and compiling the annotations of its named tuples, took a tenth of a short run.
"""

TYPE_CHECKING = False

__all__ = [
    "TYPE_CHECKING",
    "Any",
    "BinaryIO",
    "Final",
    "NamedTuple",
    "NewType",
    "NoReturn",
    "Protocol",
    "Self",
    "TypeAlias",
    "TypeVar",
    "cast",
]

if TYPE_CHECKING:
    from typing import Any, BinaryIO, Final, NamedTuple, NewType, NoReturn, Protocol, Self, TypeAlias, TypeVar, cast
else:
    from collections import namedtuple

    Any = BinaryIO = Final = NoReturn = Protocol = Self = TypeAlias = object

    def NewType(name: str, base: type) -> type:
        return base

    def TypeVar(name: str, bound: object = None) -> type:
        return object

    def cast(kind: object, value: object) -> object:
        return value

    class _Fields(type):
        def __new__(cls, name: str, bases: tuple[type, ...], members: dict[str, object]) -> type:
            if not bases:
                return super().__new__(cls, name, bases, members)
            fields = members["__annotations__"]
            defaults = [members.pop(field) for field in fields if field in members]
            made = namedtuple(name, fields, defaults=defaults, module=members["__module__"])
            for key, member in members.items():
                setattr(made, key, member)
            return made

    class NamedTuple(metaclass=_Fields):
        """For modules with `from __future__ import annotations`."""
