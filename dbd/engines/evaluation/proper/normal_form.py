"""A sufficient test for the normal form in which V is complete, and the model that shows why.

If no atom can occur both positively and negatively, each unknown tuple can be given the value that favours the
formula. In that one model the formula is true unless V says that it is false.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

from dbd.engines.evaluation.proper.tables import Tables, general_atom, replace_by_polarity
from dbd.logic.formulas import TRUE, Atom, Formula, conjoin, disjoin, equation, negate
from dbd.logic.terms import Constant, Symbol


class Occurrences:
    """The atoms of some formulas by polarity, each as a pattern: its names, and None for any other argument."""

    def __init__(self, formulas: Iterable[Formula]) -> None:
        self._patterns: dict[tuple[Symbol, bool], dict[tuple[Constant | None, ...], None]] = {}
        for formula in formulas:
            replace_by_polarity(formula, self._note)

    def _note(self, atom: Atom, positive: bool) -> Formula:
        pattern = tuple([argument if isinstance(argument, int) else None for argument in atom.arguments])
        self._patterns.setdefault((atom.predicate, positive), {})[pattern] = None
        return atom

    def are_separable(self) -> bool:
        """Whether each positive atom differs from each negative one in its predicate, or in a name."""
        return all(
            any(None not in pair and pair[0] != pair[1] for pair in zip(first, second, strict=True))
            for (predicate, positive), patterns in self._patterns.items()
            if positive
            for first, second in product(patterns, self._patterns.get((predicate, False), ()))
        )

    def favourable(self, predicate: Symbol, tables: Tables) -> Formula:
        """An extension that agrees with consistent tables, and has the unknown tuples that occur positively."""
        atom = general_atom(predicate)
        wanted = disjoin(
            conjoin(equation(v, name) for v, name in zip(atom.arguments, pattern, strict=True) if name is not None)
            for pattern in self._patterns.get((predicate, True), ())
        )
        allowed = negate(tables.known(atom, False))
        return allowed if wanted == TRUE else disjoin([tables.known(atom, True), conjoin([wanted, allowed])])
