"""Refutations by ground clauses. A fact that rests on assumptions is the clause: the fact, or one of them is false."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dbd.analysis.clausify.clause import Literal, clause_sentence
from dbd.engines.access.rules import ANSWER, instance
from dbd.engines.access.slots import Fact, Reader, Reductio, Slots
from dbd.logic.derivation import Step, input_step
from dbd.logic.formulas import FALSE, each_row


def support(facts: Iterable[Fact]) -> list[Fact]:
    """The facts and all that they rest on, premises first."""
    ordered: dict[Fact, None] = {}
    pending = list(facts)
    while pending:
        reason = pending[-1].reason
        missing = [premise for premise in reason.premises if premise not in ordered] if reason else []
        if missing:
            pending += missing
        else:
            ordered[pending.pop()] = None
    return list(ordered)


def refutation(conclusions: Sequence[Fact], slots: Slots) -> Step:
    """From ANSWER or from two contrary facts, which rest on no assumption."""
    facts = support(conclusions)
    assumed = {fact.reason.assumption for fact in facts if isinstance(fact.reason, Reductio)}
    steps = _table_steps([fact for fact in facts if not fact.reason and fact not in assumed], slots)
    needs: dict[Fact, dict[Fact, None]] = {}
    for fact in facts:
        reason = fact.reason
        needs[fact] = {fact: None} if fact in assumed else {}
        if reason is None:
            continue
        parents = [steps[premise] for premise in dict.fromkeys(reason.premises) if premise in steps]
        for premise in reason.premises:
            needs[fact] |= needs[premise]
        if isinstance(reason, Reductio):
            needs[fact].pop(reason.assumption, None)
        else:
            parents.insert(0, _rule_instance(reason))
        literals = [*[assumption.literal.negated() for assumption in needs[fact]], fact.literal]
        sentence = clause_sentence(literal for literal in literals if literal != ANSWER)
        rule = "reductio" if isinstance(reason, Reductio) else "modus_ponens"
        steps[fact] = next((p for p in parents if p.formula == sentence), None) or Step(sentence, rule, tuple(parents))
    last = [steps[fact] for fact in conclusions]
    return last[0] if len(last) == 1 else Step(FALSE, "contradiction", tuple(last))


def _rule_instance(reader: Reader) -> Step:
    clause = reader.rule.clause
    assert clause is not None
    if not reader.values:
        return clause.step
    ground = clause_sentence(instance(literal, reader.values) for literal in clause.literals)
    return Step(ground, "instantiate", (clause.step,))


def _table_steps(facts: list[Fact], slots: Slots) -> dict[Fact, Step]:
    """The statements behind the facts that come from tables, found in one pass over each."""
    wanted = {fact.literal: fact for fact in facts}
    steps = {}
    for relation in dict.fromkeys(literal[:2] for literal in wanted):
        for block in slots.tables.get(relation, ()):
            for position, row in enumerate(each_row(block.rows, len(block.variables))):
                if fact := wanted.pop(Literal(*relation, row), None):
                    step, formula = input_step(block.origin(position)), fact.literal.formula
                    steps[fact] = step if step.formula == formula else Step(formula, "split_conjunct", (step,))
    return steps
