"""What some rules say, in forms that the solver takes whole. Each speaks of an atom, wherever some guards hold."""

from __future__ import annotations

from dbd.logic.formulas import Atom, Formula
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.terms import Variable
from dbd.logic.traversal import free_variables


class AtMostOne(NamedTuple):
    """For each value of `key`, the guards and the atom hold for at most one value of `members`."""

    atom: Atom
    guards: list[Formula]
    key: list[Variable]
    members: list[Variable]

    @property
    def context(self) -> list[Variable]:
        """The part of the key that only the guards give, as the unit does in "each digit once in each unit"."""
        outside = [variable for variable in self.key if variable not in self.atom.arguments]
        return outside if len(outside) < len(self.key) else []

    @property
    def columns(self) -> tuple[Variable, ...]:
        return tuple(dict.fromkeys([*self.context, *self.key, *self.members, *free_variables(self.atom)]))


class Acyclic(NamedTuple):
    """The pairs of which the guards and the atom hold have no cycle."""

    atom: Atom
    guards: list[Formula]

    @property
    def columns(self) -> tuple[Variable, ...]:
        return free_variables(self.atom)


Constraint: TypeAlias = AtMostOne | Acyclic
