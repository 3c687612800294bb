"""From forbidding the wrong options of a choice to asking for a right one.

    A(Z) & c(Y,B) & ~t(Z,B) => false    becomes    A(Z) & due(Y) => ?[B]: (option(Y,B) & t(Z,B) & c(Y,B))

where only the choice `due(Y) => ?[B]: (option(Y,B) & c(Y,B))` concludes c. A model can be cut down to one B for each
Y, so that may be asked for, and then the two forms agree. The second has a literal for each row of the table, where
the first has a clause for each row that is missing, and unit propagation on it gives arc consistency.

Source: Gent, Arc Consistency in SAT (2002).
"""

from __future__ import annotations

from dbd.engines.grounding.translation.constraints import AtMostOne
from dbd.engines.grounding.translation.rules import Rule, by_conclusion, is_table, variables_of
from dbd.engines.grounding.translation.stages import Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import Atom, Not, equation
from dbd.logic.terms import Symbol, Term, Variable, substitute_terms
from dbd.logic.traversal import free_variables, substitute


def with_supports(rules: list[Rule], universe: Universe) -> Rewritten:
    choices = functional_choices(rules)
    result, single = [], {}
    for rule in rules:
        may_apply = choices and not (rule.conclusions or rule.constraint) and len(rule.premises) > 1
        for atom in rule.premises if may_apply else ():
            if atom.predicate in choices and (support := _support(rule, atom, choices[atom.predicate])):
                single[atom.predicate] = choices[atom.predicate]
                result += _narrow(support, universe)
                break
        else:
            result.append(rule)
    return Rewritten(result + list(map(_at_most_one, single.values())))


def functional_choices(rules: list[Rule]) -> dict[Symbol, Rule]:
    """The predicates that only one choice concludes, so that a model needs just one value for each key."""
    concluded = by_conclusion(rules)
    return {p: own[0] for p, own in concluded.items() if len(own) == 1 and _is_function(own[0], concluded)}


def _is_function(rule: Rule, concluded: dict[Symbol, list[Rule]]) -> bool:
    """Whether the rule picks one column of its atom for given others, wherever the tables alone say so."""
    if len(rule.chosen) != 1 or sorted(map(str, rule.conclusions[0].arguments)) != sorted(
        [*rule.variables, *rule.chosen]
    ):
        return False
    triggers = [other for atom in rule.premises for other in concluded.get(atom.predicate, ())]
    return all(other.is_horn and not other.premises for other in triggers)


def _support(rule: Rule, atom: Atom, choice: Rule) -> Rule | None:
    renaming: dict[Variable, Term] = dict(zip(map(str, choice.conclusions[0].arguments), atom.arguments, strict=True))
    value = renaming[choice.chosen[0]]
    others = [premise for premise in rule.premises if premise is not atom]
    about = [guard for guard in rule.guards if value in free_variables(guard)]
    tables = [guard.body for guard in about if isinstance(guard, Not) and is_table(guard.body)]
    if not 1 == len(tables) == len(about) == atom.arguments.count(value) or value in variables_of(others):
        return None
    guards = [guard for guard in rule.guards if guard not in about] + [substitute(g, renaming) for g in choice.guards]
    triggers = [Atom(trigger.predicate, substitute_terms(trigger.arguments, renaming)) for trigger in choice.premises]
    options = [*(substitute(guard, renaming) for guard in choice.option_guards), *tables]
    return rule.helper(guards, others + triggers, [atom]).changed(chosen=(value,), option_guards=options)


def _narrow(choice: Rule, universe: Universe) -> list[Rule]:
    """Instances that differ only in variables that the options do not mention share one list of them."""
    needed = tuple([v for v in variables_of([*choice.conclusions, *choice.option_guards]) if v not in choice.chosen])
    if len(needed) == len(choice.variables):
        return [choice]
    trigger = Atom(universe.signature.fresh_symbol("sP", len(needed)), needed)
    return [choice.helper(choice.guards, choice.premises, [trigger]), choice.changed(guards=[], premises=[trigger])]


def _at_most_one(choice: Rule) -> Rule:
    (atom,), (value,) = choice.conclusions, choice.chosen
    other = Atom(atom.predicate, substitute_terms(atom.arguments, {value: "Other'value"}))
    rule = Rule([Not(equation(value, "Other'value"))], [atom, other], [])
    return rule.changed(constraint=AtMostOne(atom, [], choice.variables, [value]))
