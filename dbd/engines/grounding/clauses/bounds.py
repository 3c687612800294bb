"""Grounding between bounds.

First the Horn rules run to their fixpoint: what they derive is certainly true, and a violated constraint ends the
matter. A predicate that only they conclude is then exact, and needs no SAT variables. Then every rule runs as if
all its conclusions held: what that derives is possibly true, any other atom can be taken to be false, and the
joins that did it are the instances to ground. A rule with too many instances is left to be checked lazily.
"""

from __future__ import annotations

from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal, Head
from dbd.datalog.strata import Derivation, Strata
from dbd.datalog.views import NO_LIMIT
from dbd.engines.grounding.clauses._clauses import Atoms
from dbd.engines.grounding.clauses.instances import Instances
from dbd.engines.grounding.clauses.options import exclusions
from dbd.engines.grounding.narrowing.demand import is_demand
from dbd.engines.grounding.translation.constraints import Acyclic
from dbd.engines.grounding.translation.rules import Rule, by_premise, row_of, variables_of
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.caching import cached_property
from dbd.logic.formulas import TRUE, And, Atom, Exists, Formula, Not, OneOf, Rows
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.terms import Symbol, Variable

if TYPE_CHECKING:
    from dbd.datalog.journal import Journal

MOST_CELLS = 300_000_000  # in one relation, counting its hash table; past that the engine reports lack of memory
MOST_INSTANCES = 1_500_000  # of one rule
ALL_INSTANCES = 20_000_000  # shared out among the rules
FEWEST_INSTANCES = 20_000
INSTANCES_A_ROW = 2  # of the largest table that the rule reads
ELEMENTS_A_LIMIT = 50_000  # the limit grows with the data: a rule that is linear in it is better ground at once


class Bounds:
    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        self.rules = rules
        self.atoms: dict[Symbol, Atoms] = {}
        self.planner = universe.database.planner
        self.is_horn = all(rule.is_horn for rule in rules)
        self.conflict = Relation(0)
        self.conflict.limit = 1
        self._translator = universe.database.translator
        self._stored = universe.stored
        self._certain_rows: dict[Symbol, Rows] = {}
        self.open = self._open_predicates()
        self.journal: Journal | None = None  # for the Horn rules, if it is set before they run

    def _open_predicates(self) -> set[Symbol]:
        return _open(self.rules)

    def _is_settled(self, rule: Rule) -> bool:
        """Whether what is certain leaves the rule nothing to say."""
        if isinstance(rule.constraint, Acyclic):
            return False
        return rule.is_horn and self.open.isdisjoint(atom.predicate for atom in rule.premises + rule.filters)

    def _may_exclude(self, rule: Rule) -> bool:
        """Whether it may take options from a choice."""
        return not rule.conclusions

    def _certain_rules(self) -> list[Rule]:
        return [rule for rule in self.rules if rule.is_horn and not rule.is_lazy]

    def _kept_variables(self, rule: Rule, literals: list[tuple[bool, Atom]]) -> list[Variable]:
        return rule.variables if rule.chosen else list(variables_of(atom for _, atom in literals))

    def atoms_of(self, predicate: Symbol) -> Atoms:
        if predicate not in self.atoms:
            self.atoms[predicate] = Atoms(predicate.arity)
            self.atoms[predicate].relation.limit = MOST_CELLS // (predicate.arity + 8)
        return self.atoms[predicate]

    def head(self, atom: Atom) -> Head:
        return self.atoms_of(atom.predicate).relation, row_of(atom)

    def goals(self, guards: list[Formula]) -> list[Goal]:
        return self._translator.goals(And(tuple(guards))) if guards else []

    def find_certain(self) -> None:
        """Run the Horn rules. `conflict` has a row afterwards if they refute the problem."""
        self._run(self._horn_strata)

    def find_possible(self) -> None:
        self._run(self._all_strata)

    def _run(self, strata: Strata) -> None:
        strata.run(self.conflict)
        if not self.conflict and any(len(a.relation) >= a.relation.limit for a in self.atoms.values()):
            raise MemoryError

    @cached_property
    def _horn_strata(self) -> Strata:
        return Strata(self.planner, list(map(self._plain, self._certain_rules())), self.journal)

    def _plain(self, rule: Rule) -> Derivation:
        heads = list(map(self.head, rule.conclusions)) or [(self.conflict, ())]
        reads = list(map(self.head, rule.filters + rule.premises))
        derivation = Derivation(heads, reads, self.goals(rule.guards), urgent=self.is_horn and not rule.conclusions)
        derivation.account = rule.account
        if rule.unites:
            from dbd.datalog.equivalence import Leaders

            assert rule.conclusions[0].predicate not in self.open
            derivation.action = Leaders(reads[0][0], heads[0][0])
        return derivation

    def _certainly(self, atom: Atom) -> Formula | None:
        """A guard that holds where the atom is certain; None if it never is."""
        atoms = self.atoms_of(atom.predicate)
        if not atoms.certain:
            return None
        if atom.predicate not in self._certain_rows:
            self._certain_rows[atom.predicate] = atoms.relation.rows()[: atoms.certain * atom.predicate.arity]
        return OneOf(atom.arguments, self._certain_rows[atom.predicate]) if atom.arguments else TRUE

    @cached_property
    def instances(self) -> list[Instances]:
        """One entry for each rule that gives clauses. Complete once `find_possible` has returned."""
        for atoms in self.atoms.values():
            atoms.certain = len(atoms.relation)
        constraints: dict[Symbol, dict[Rule, None]] = {}
        for rule in self.rules:
            for atom in rule.premises if self._may_exclude(rule) else ():
                constraints.setdefault(atom.predicate, {})[rule] = None
        found = [self._instances_of(rule) for rule in self.rules if not (self._is_own(rule) or self._is_settled(rule))]
        for instances in found:
            if instances.options is None:
                instances.rows.limit = self._most_instances(instances)
                continue
            instances.options.limit = MOST_CELLS // (instances.options.arity + 8)
            relevant = list(constraints.get(instances.rule.conclusions[0].predicate, ()))
            for guard, constraint in exclusions(instances.rule, relevant, self._certainly):
                instances.option_guards.append(guard)
                instances.excluders.append(constraint)
        return found

    def _most_instances(self, instances: Instances) -> int:
        if instances.rule.is_lazy or instances.rule.constraint:
            return 0 if instances.rule.is_lazy else NO_LIMIT
        limit = max(FEWEST_INSTANCES, min(MOST_INSTANCES, ALL_INSTANCES // len(self.rules)))
        tables = [len(goal.source.relation) for goal in instances.goals if goal.positive and goal.source]
        linear = INSTANCES_A_ROW * max(tables, default=0)
        return max(linear, limit * (1 + len(self.planner.elements) // ELEMENTS_A_LIMIT))

    def _is_own(self, rule: Rule) -> bool:
        """Whether it only serves the grounder, and gives no clause."""
        return any(is_demand(atom.predicate) for atom in rule.conclusions)

    def _instances_of(self, rule: Rule) -> Instances:
        literals = [(False, atom) for atom in rule.premises if atom.predicate in self.open]
        literals += [(True, atom) for atom in rule.conclusions]
        satisfied = [self._certainly(atom) for atom in rule.conclusions]
        if rule.chosen:
            satisfied = [Exists(rule.chosen, And((*rule.option_guards, option))) for option in filter(None, satisfied)]
        goals = self.goals([*rule.guards, *map(Not, filter(None, satisfied))])
        return Instances(rule, literals, self._kept_variables(rule, literals), goals)

    @cached_property
    def _all_strata(self) -> Strata:
        own = [rule for rule in self.rules if self._is_own(rule) and rule.conclusions[0].predicate in self.open]
        derivations = list(map(self._plain, own))
        for instances in self.instances:
            for derivation in self._derivations(instances):
                derivation.account = instances.rule.account
                derivations.append(derivation)
        return Strata(self.planner, derivations)

    def _may_assume(self, premise: Atom) -> bool:
        return not self.is_horn and premise.predicate in self.open and not variables_of([premise])

    def _derivations(self, instances: Instances) -> list[Derivation]:
        rule, log = instances.rule, (instances.rows, instances.columns)
        if rule.constraint:
            return [Derivation([log], [self.head(rule.constraint.atom)], self.goals(rule.constraint.guards))]
        heads, reads = list(map(self.head, rule.conclusions)), []
        for atom in rule.filters + rule.premises:
            relation, row = self.head(atom)
            if atom in rule.filters or not self._may_assume(atom):
                reads.append((relation, row))
            else:  # taking a ground premise to be possible saves a plan, or all of them
                relation.add_row([argument for argument in row if isinstance(argument, int)])
        if instances.options is not None:
            options = instances.options, instances.variables + rule.chosen
            choose = Derivation([options, *heads], [log], self.goals(instances.option_guards))
            return [Derivation([log], reads, instances.goals), choose]
        if self.is_horn and not heads:
            return [Derivation([log, (self.conflict, ())], reads, instances.goals, urgent=True)]
        if reads or instances.goals or instances.variables:
            return [Derivation([log, *heads], reads, instances.goals)]
        for relation, row in (log, *heads):
            relation.add_row([argument for argument in row if isinstance(argument, int)])
        return []


class RecordingBounds(Bounds):
    """Nothing is certain, and every instance that a refutation could use is kept whole."""

    def _may_exclude(self, rule: Rule) -> bool:
        """Not if it reads facts: each must be cited, by an instance of its own."""
        tables = (guard for guard in rule.guards if isinstance(guard, OneOf))
        return not rule.conclusions and not any(id(table.rows) in self._stored for table in tables)

    def _open_predicates(self) -> set[Symbol]:
        return {atom.predicate for rule in self.rules for atom in rule.conclusions}

    def _is_settled(self, rule: Rule) -> bool:
        return False

    def _certain_rules(self) -> list[Rule]:
        return []

    def _kept_variables(self, rule: Rule, literals: list[tuple[bool, Atom]]) -> list[Variable]:
        return rule.variables


def _open(rules: list[Rule]) -> set[Symbol]:
    """The predicates that the Horn rules do not settle."""
    reading = by_premise(rules)
    found: set[Symbol] = set()
    pending = [rule for rule in rules if not rule.is_horn]
    while pending:
        for atom in pending.pop().conclusions:
            if atom.predicate not in found:
                found.add(atom.predicate)
                pending += reading.get(atom.predicate, ())
    return found
