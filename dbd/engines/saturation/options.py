"""The choices that steer a run, and which of them keep it complete."""

from __future__ import annotations

from enum import IntEnum

from dbd.analysis.clausify.clausifier import NAMING_LIMIT
from dbd.logic.hints import Any, NamedTuple


class Selection(IntEnum):
    """Which negative literal is selected. If none is, the maximal literals are eligible."""

    IF_MAXIMAL = 0  # a maximal one, if there is one
    UNLESS_ONE_MAXIMUM = 1  # any, but none if one literal is greater than all others
    GROUND_OR_LARGEST = 2  # the smallest ground one, else the largest
    LARGEST = 3
    AVOIDING_HEADS = 4  # maximal, ground or large; rather not of a predicate that is positive in the clause too
    FEWEST_PARTNERS = 5  # whichever leads to the fewest inferences with the active clauses
    NONE = 6
    MOST_SPECIFIC = 7  # with the most symbols that are no variables
    FEWEST_VARIABLES = 8


class Precedence(IntEnum):
    """Which symbols are the greater."""

    RARE = 0
    ARITY = 1
    EARLY = 2
    LATE = 3
    FAR_FROM_GOAL = 4
    FREQUENT = 5
    UNARY = 6
    LOW_ARITY = 7
    NEAR_GOAL = 8
    RARE_OF_ANY_ARITY = 9


class Weights(IntEnum):
    """Of functions in the Knuth-Bendix ordering."""

    ONE = 0
    RANK = 1
    ARITY = 2
    HEAVY_CONSTANTS = 3
    RARITY = 4


class Splitting(IntEnum):
    NEVER = 0
    WHEN_SELECTED = 1
    AT_ONCE = 2


class Simplifiers(IntEnum):
    """Which clauses rewrite and subsume others."""

    ACTIVE = 0
    PASSIVE_UNITS = 1
    ALL = 2


class Unfolding(IntEnum):
    """Which definitions of functions are eliminated."""

    NONE = 0
    UNUSED = 1
    ALL = 2


class Reading(IntEnum):
    """Which sentences are made into clauses."""

    THEORY = 0  # those that the complete theory leaves
    PLAIN = 1  # all, with nothing left to the theory
    SORTS = 2  # those of a typed problem as they are written, without guards; of any other, as PLAIN
    FACTS = 3  # all but the facts that taxonomies.py makes into tables


class Layer(IntEnum):
    """Which clauses a queue takes."""

    ALL = 0
    GOAL = 1
    NEAR_GOAL = 2  # from an input that is at most one step of relevance away
    FEW_CASES = 3
    HORN = 4
    GROUND = 5
    UNIT = 6
    FALSE_IN_MODEL = 7  # in a small model of the axioms, if one is found
    INPUT = 8


class Queue(NamedTuple):
    """A passive queue gives up `turns` clauses in each round. The other numbers are prices; the cheapest goes first."""

    turns: int
    symbol: int = 0
    variable: int = 0
    distance: int = 0  # more for a symbol that is not in the goal
    literal: int = 0
    positive_percent: int = 100  # of those four and `larger_side`, for a positive literal
    age: int = 0  # for each generating inference in the longest path to the clause
    not_goal: int = 0  # if it does not descend from the goal
    not_ground: int = 0
    novel: int = 0  # for each symbol outside the subterms that have a shape from the goal
    distinct: int = 0  # for each different subterm
    larger_side: int = 0  # for each symbol in the larger side of an equation, or in another atom
    level: int = 0  # for each step of relevance between the goal and its nearest input
    assumption: int = 0  # for each case that it rests on
    layer: Layer = Layer.ALL


class Strategy(NamedTuple):
    """A run may say Satisfiable only if no option in `INCOMPLETE` is on, and none in `LOSSY` took anything away."""

    queues: tuple[Queue, ...]  # the first takes all clauses
    selection: Selection = Selection.IF_MAXIMAL
    splitting: Splitting = Splitting.WHEN_SELECTED
    precedence: Precedence = Precedence.RARE
    weights: Weights = Weights.ONE
    orders_by_paths: bool = False  # LPO instead of KBO
    ranks_predicates: bool = False  # compare atoms by predicate before their arguments
    swaps_signs: bool = False  # select positive literals of predicates instead, and so reason backwards
    simplifiers: Simplifiers = Simplifiers.ACTIVE
    uses_extensionality: bool = True  # resolve the goal's disequations with clauses like `X = Y | C[X, Y]`
    defers_joins: bool = True  # let a clause with many instances in the theory make inferences as it is
    condenses: bool = False
    resolves_to_units: bool = False  # unit-resulting resolution, besides the other rules
    assumes_true: bool = False  # a new component, at first
    ages_by_level: bool = False  # an input is as old as it is far from the goal
    names_goal_terms: bool = False  # equate each ground term of the goal with a new, small constant
    aims_at_hypotheses: bool = False  # count them as part of the goal
    naming_limit: int = NAMING_LIMIT
    solves_variables: bool = False  # equality resolution with deletion on the inputs, for terms of any size
    unfolding: Unfolding = Unfolding.NONE
    removes_blocked: bool = False
    eliminates_predicates: bool = False
    reading: Reading = Reading.THEORY
    drops_definitions: bool = False  # of predicates, if they are unused; or the half that is
    opens_conditions: bool = False  # turn conditional equations that are written as units back into clauses
    tolerance: int = 0  # of SInE, in percent; 0 keeps all axioms
    depth: int = 0  # of SInE; 0 is no limit
    horizon: int = 0  # milliseconds: drop the passive clauses that cannot be reached by then
    joins_ground: bool = False  # drop equations that follow by associativity and commutativity, or ground joinability
    skips_reducible: bool = False  # no superposition where an argument of the unified term could be rewritten
    selects_any_sign: bool = False
    set_of_support: bool = False  # only inferences with a goal clause, but on any literal of an axiom
    matches_triggers: bool = False  # resolve only with ground literals, as SMT solvers instantiate
    instantiates: bool = False  # make instances for the SAT solver instead of inferences, if there is no equality

    @property
    def is_complete(self) -> bool:
        return not any(getattr(self, option) for option in INCOMPLETE)

    @property
    def needs_levels(self) -> bool:
        return self.ages_by_level or any(queue.level or queue.layer is Layer.NEAR_GOAL for queue in self.queues)

    def __str__(self) -> str:
        """The queues, then the options that differ from their defaults."""
        queues = ["queue=" + ",".join(_written(queue, ":")) for queue in self.queues]
        return " ".join([*queues, *_written(self, "=")])


INCOMPLETE = "skips_reducible", "selects_any_sign", "set_of_support", "matches_triggers", "instantiates"
LOSSY = "reading", "drops_definitions", "opens_conditions", "tolerance", "depth", "horizon", "joins_ground"


def _written(record: Strategy | Queue, sign: str) -> list[str]:
    return [
        f"{name}{sign}{value.name.lower() if isinstance(value, IntEnum) else int(value)}"
        for name, value in record._asdict().items()
        if name != "queues" and value != record._field_defaults.get(name)
    ]


def read_strategy(text: str) -> Strategy:
    """The inverse of `str`."""
    pairs = [word.split("=") for word in text.split()]
    queues = [
        _read(Queue(1), [part.split(":") for part in value.split(",")]) for name, value in pairs if name == "queue"
    ]
    options = _read(Strategy(()), [pair for pair in pairs if pair[0] != "queue"])
    return Strategy(**options)._replace(queues=tuple([Queue(**fields) for fields in queues]))


def _read(defaults: Strategy | Queue, pairs: list[list[str]]) -> dict[str, Any]:
    fields = defaults._asdict()
    for name, word in pairs:
        kind = type(fields[name])
        fields[name] = kind[word.upper()] if issubclass(kind, IntEnum) else kind(int(word))
    return fields
