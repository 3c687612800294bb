"""The kinds of search, each a list of stages."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dbd.engines.grounding.clauses.bounds import Bounds, RecordingBounds
from dbd.engines.grounding.narrowing.closures import Closures, ClosuresForModels
from dbd.engines.grounding.narrowing.demand import demand_by_constants, demand_by_predicates
from dbd.engines.grounding.narrowing.exclusion import with_exclusions
from dbd.engines.grounding.narrowing.images import with_images
from dbd.engines.grounding.narrowing.inlining import inlined, with_shared_names
from dbd.engines.grounding.narrowing.sorts import with_sorts
from dbd.engines.grounding.narrowing.splitting import split
from dbd.engines.grounding.narrowing.supports import with_supports
from dbd.engines.grounding.narrowing.tabling import StoredPredicates, grouped_by_shape
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.existence import relativised
from dbd.engines.grounding.translation.flattening import flattened
from dbd.engines.grounding.translation.functions import with_partial_functions, with_total_functions
from dbd.engines.grounding.translation.merging import Merging
from dbd.engines.grounding.translation.ranges import with_confined_values, with_ranges
from dbd.engines.grounding.translation.stages import Rewritten, Stage
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.hints import NamedTuple


class Recipe(NamedTuple):
    """`translation` and `statement` give rules that say what the problem does. `narrowing` fits them for `bounds`."""

    translation: Callable[[Encoding, Universe], Rewritten]
    statement: tuple[Stage, ...]
    narrowing: tuple[Stage, ...]
    bounds: type[Bounds] = Bounds

    def replacing(self, changes: Mapping[Stage, Stage | None]) -> Recipe:
        """With other stages in place of some. None drops a stage."""
        statement, narrowing = (
            tuple([new for stage in stages if (new := changes.get(stage, stage))])
            for stages in (self.statement, self.narrowing)
        )
        return self._replace(statement=statement, narrowing=narrowing)

    def for_horn_proof(self) -> Recipe:
        """With only the stages that a proof can follow."""
        from dbd.engines.grounding.narrowing.linear_closures import with_linear_closures

        plain = self.replacing(dict.fromkeys(UNPROVABLE))
        return plain._replace(statement=(with_linear_closures, *plain.statement))

    def for_proof(self) -> Recipe:
        """Likewise, and with every instance kept. Rules are split while each is still one sentence."""
        from dbd.engines.grounding.clauses.terms import RecordingInventions

        plain = self.replacing(dict.fromkeys([*UNPROVABLE, split, *_TABLING]))
        tabling = [stage for stage in self.statement if stage in _TABLING]
        narrowing = (*(stage for stage in self.narrowing if stage is split), *tabling, *plain.narrowing)
        return plain._replace(
            narrowing=narrowing, bounds=RecordingBounds if self.bounds is Bounds else RecordingInventions
        )

    def for_model(self) -> Recipe:
        return self.replacing({Closures: ClosuresForModels})

    def for_lazy_rules(self) -> Recipe:
        """Demand is not kept up to date for instances that are found later."""
        return self.replacing({demand_by_constants: demand_by_predicates})


def _flat(encoding: Encoding, universe: Universe) -> Rewritten:
    return Rewritten(flattened(encoding, universe))


_RECOGNITION: list[Stage] = [Closures, with_images, with_exclusions, split, with_shared_names, with_supports, inlined]

_TABLING = grouped_by_shape, StoredPredicates

UNPROVABLE = [with_ranges, *(stage for stage in _RECOGNITION if stage is not split)]
"""The rules that these make have no justification."""

FIXED = Recipe(
    _flat,
    (grouped_by_shape, with_total_functions, StoredPredicates),
    (with_ranges, *_RECOGNITION, with_sorts, demand_by_constants),
)
"""Every element exists, and they all differ."""

LISTED = FIXED.replacing({with_total_functions: with_partial_functions})
"""Functions have only the values that the problem lists, so only failure says anything."""

CONFINED = LISTED._replace(statement=(grouped_by_shape, with_ranges, with_confined_values, *LISTED.statement[1:]))
"""Likewise, but a function has a value wherever a table confines it."""

OPTIONAL = Recipe(_flat, (grouped_by_shape, with_total_functions), (with_exclusions, split, relativised))
"""A model may leave out unnamed elements."""

MERGING = Recipe(Merging, (grouped_by_shape, with_total_functions), (with_exclusions, split))
"""Equality is an open predicate."""
