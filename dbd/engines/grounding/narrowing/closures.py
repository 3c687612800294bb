"""Transitive predicates, without an instance for each triple.

The predicate keeps the rules that conclude it, and stands for single steps from then on. What becomes of its
recursion depends on the rules that read it:

    they only forbid cycles        the steps must be acyclic
    also, and it is total          likewise; and transitivity, which then follows, is only checked
    it is symmetric, and Horn      union-find; two elements are related if they share a leader
    otherwise                      they read paths that grow a step at a time; see `paths`

In each case the closure of the steps is a model of the rules before.
"""

from __future__ import annotations

from dbd.datalog.fixpoint import transitive_closure
from dbd.engines.grounding.narrowing.paths import Paths
from dbd.engines.grounding.narrowing.transitivity import Closure, closure_of
from dbd.engines.grounding.translation.constraints import Acyclic
from dbd.engines.grounding.translation.rules import Rule, by_conclusion, by_premise
from dbd.engines.grounding.translation.stages import Assignment, Extensions, Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import And, Atom, Exists, Formula, Not, OneOf, disjoin, equation
from dbd.logic.terms import Symbol
from dbd.logic.traversal import free_variables, substitute

FEW_ELEMENTS = 20  # their triples are few, and propagate better


class Closures(Rewritten):
    """Of Horn rules it keeps no model: that would take the whole closure, which the question may not need."""

    MAY_LOSE_MODELS = True

    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        super().__init__(rules)
        self._universe = universe
        self._is_horn = all(rule.is_horn for rule in rules)
        self._stepped: dict[Symbol, Closure] = {}
        self._leaders: dict[Symbol, Symbol] = {}
        concluded = by_conclusion(rules) if len(universe.elements) > FEW_ELEMENTS else {}
        for predicate in [p for p, own in concluded.items() if p.arity == 2 and closure_of(p, own)]:
            own = by_conclusion(self.rules).get(predicate, [])
            if closure := closure_of(predicate, own):
                self._rewrite(closure, [rule for rule in own if rule is not closure.recursion])

    def _rewrite(self, closure: Closure, base: list[Rule]) -> None:
        uses = [r for r in by_premise(self.rules)[closure.predicate] if r not in (closure.recursion, closure.symmetry)]
        if not uses or any(rule.constraint or rule.unites or rule.is_lazy for rule in uses):
            return
        if closure.symmetry and not closure.within and (cone := self._horn_cone(closure.predicate)):
            self._unite(closure, uses, [] if self._is_horn else cone)
            return
        added = [closure.symmetry] if closure.symmetry and closure.symmetry not in base else []
        if any(map(closure.forbids_cycles, uses)):
            added.append(_acyclic(closure))
            uses = [rule for rule in uses if not closure.is_about_cycles(rule)]
            if uses and closure.is_stated and any(_is_totality(rule, closure.predicate) for rule in base):
                self._replace({closure.recursion: [closure.recursion.changed(is_lazy=True), *added]})
                return
        changes = {closure.recursion: added}
        if uses and self._is_horn and not self.MAY_LOSE_MODELS and not closure.is_stated:
            return
        is_inlined = bool(uses) and self._is_horn and self.MAY_LOSE_MODELS
        paths = Paths(closure, base if is_inlined and not closure.symmetry else [], self._universe)
        changes |= {rule: [paths.read_by(rule)] for rule in uses}
        self._replace(changes)
        self.rules += paths.rules()
        if is_inlined:
            self.keeps_models = False
        else:
            self.rules = [_whole(rule, closure.predicate) for rule in self.rules]
            self._stepped[closure.predicate] = closure

    def _replace(self, changes: dict[Rule, list[Rule]]) -> None:
        self.rules = [new for rule in self.rules for new in changes.get(rule, (rule,))]

    def _horn_cone(self, predicate: Symbol) -> list[Rule] | None:
        """The rules on which the predicate depends, if they are all Horn."""
        concluded, seen, cone = by_conclusion(self.rules), {predicate}, []
        pending = [predicate]
        while pending:
            for rule in concluded.get(pending.pop(), ()):
                cone.append(rule)
                pending += [atom.predicate for atom in rule.premises if atom.predicate not in seen]
                seen.update(pending)
        return cone if all(rule.is_horn for rule in cone) else None

    def _unite(self, closure: Closure, uses: list[Rule], cone: list[Rule]) -> None:
        """Demand could make the rules of the `cone` depend on the search."""
        assert closure.symmetry is not None
        predicate = closure.predicate
        leader = self._leaders[predicate] = self._universe.signature.fresh_symbol("sP", 2)
        changes = {rule: [rule.changed(is_whole=True)] for rule in cone}
        for rule in uses:
            premises = [atom for atom in rule.premises if atom.predicate != predicate]
            for number, atom in enumerate(atom for atom in rule.premises if atom.predicate == predicate):
                premises += [Atom(leader, (end, f"{leader.name}'{number}")) for end in dict.fromkeys(atom.arguments)]
            changes[rule] = [changes.get(rule, [rule])[0].changed(premises=premises)]
        union = Rule([], [Atom(predicate, ("X", "Y"))], [Atom(leader, ("X", "Y"))]).changed(unites=True, is_whole=True)
        self._replace(changes | {closure.symmetry: [], closure.recursion: [union]})

    def restored(self, predicate: Symbol, after: Extensions, found: Assignment) -> Formula:
        if predicate in self._leaders:
            led = [substitute(after(self._leaders[predicate]), {"X0": end, "X1": "Leader"}) for end in ("X0", "X1")]
            return Exists(("Leader",), And(tuple(led)))
        if (closure := self._stepped.get(predicate)) is None:
            return after(predicate)
        database, ends = self._universe.database, ("X0", "X1")
        steps = database.query(And((after(predicate), *closure.confining(*ends))), (), ends).rows()
        paths = [OneOf(ends, transitive_closure(steps, database.planner))] if steps else []
        return disjoin([*paths, after(predicate)] if closure.within else paths)


class ClosuresForModels(Closures):
    MAY_LOSE_MODELS = False


def _whole(rule: Rule, predicate: Symbol) -> Rule:
    """A step that is not in demand would be taken to be true."""
    return rule.changed(is_whole=True) if any(atom.predicate == predicate for atom in rule.conclusions) else rule


def _acyclic(closure: Closure) -> Rule:
    step, back = Atom(closure.predicate, ("X", "Y")), Atom(closure.predicate, ("Y", "X"))
    guards = [Not(equation("X", "Y")), *closure.confining("X", "Y")]
    return Rule(guards, [step, back], []).changed(constraint=Acyclic(step, guards))


def _is_totality(rule: Rule, predicate: Symbol) -> bool:
    """Whether the rule concludes the predicate, one way round or the other, of pairs that no table links."""
    ends = [atom.arguments for atom in rule.conclusions if atom.predicate == predicate]
    links = [part for part in (*rule.guards, *rule.premises) if not isinstance(part, Not)]
    return len(ends) > 1 and ends[0] == ends[1][::-1] and all(len(free_variables(part)) < 2 for part in links)
