"""The kinds of search, each a list of stages."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from dbd.engines.grounding.clauses.bounds import Bounds, RecordingBounds
from dbd.engines.grounding.narrowing.closures import DirectedClosures
from dbd.engines.grounding.narrowing.demand import demand_by_constants, demand_by_predicates
from dbd.engines.grounding.narrowing.sorts import with_sorts
from dbd.engines.grounding.narrowing.splitting import split, split_but_exclusions
from dbd.engines.grounding.narrowing.tabling import StoredPredicates, grouped_by_shape
from dbd.engines.grounding.translation.encoding import Encoding
from dbd.engines.grounding.translation.existence import relativised
from dbd.engines.grounding.translation.flattening import flattened
from dbd.engines.grounding.translation.functions import with_partial_functions, with_total_functions
from dbd.engines.grounding.translation.merging import Merging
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

    def for_proof(self) -> Recipe:
        """Without any step that a proof could not follow."""
        changes: dict[Stage, Stage | None] = dict.fromkeys([grouped_by_shape, StoredPredicates, DirectedClosures])
        return self.replacing(changes | {split_but_exclusions: split})._replace(bounds=RecordingBounds)

    def for_model(self) -> Recipe:
        return self.replacing({DirectedClosures: None})

    def for_lazy_rules(self) -> Recipe:
        """Demand is not kept up to date for instances that are found later."""
        return self.replacing({demand_by_constants: demand_by_predicates})


def _flat(encoding: Encoding, universe: Universe) -> Rewritten:
    return Rewritten(flattened(encoding, universe))


FIXED = Recipe(
    _flat,
    (grouped_by_shape, with_total_functions, StoredPredicates),
    (split_but_exclusions, DirectedClosures, with_sorts, demand_by_constants),
)
"""Every element exists, and they all differ."""

LISTED = FIXED.replacing({with_total_functions: with_partial_functions})
"""Functions have only the values that the problem lists, so only failure says anything."""

OPTIONAL = Recipe(_flat, (grouped_by_shape, with_total_functions), (split_but_exclusions, relativised))
"""A model may leave out unnamed elements."""

MERGING = Recipe(Merging, (grouped_by_shape, with_total_functions), (split_but_exclusions,))
"""Equality is an open predicate."""
