"""Predicates of a question that the axioms do not give, or give in the wrong direction."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from dbd.analysis.doubts.sources import Sources, place_of
from dbd.logic.formulas import Formula
from dbd.logic.problem import Facts, Statement, statement_of
from dbd.logic.terms import Symbol
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import counted


def predicate_doubts(question: Formula, statement: Statement, sources: Sources, has_tables: bool) -> Iterator[str]:
    """A predicate that helps the question both ways may be meant as open: the claim may hold whatever it is."""
    vocabulary, has_data = Vocabulary([question]), has_tables or sources.has_data
    if not (has_tables or statement.role == "question" or (sources.is_plain and not vocabulary.functions)):
        for predicate in vocabulary.predicates:  # in mathematics, only what looks like a slip is doubted
            if predicate not in sources.uses and any(_is_slip(predicate.name, other.name) for other in sources.uses):
                yield _not_given(predicate, statement, _nearest(predicate, sources))
        return
    asked, needs = vocabulary.predicates, sources.needs(question)
    is_lookup = not sources.uses and all(signs in ({1}, {-1}) for signs in needs.values())
    for predicate, signs in needs.items():
        is_one_sided = signs in ({1}, {-1})
        if predicate not in sources.uses:
            advice = _nearest(predicate, sources)
            if (advice and has_data) or (
                is_one_sided and (advice or has_tables or (predicate.arity and (has_data or is_lookup)))
            ):
                yield _not_given(predicate, statement, advice)
        elif (
            not is_one_sided or not predicate.arity or any(rule.is_definition for rule in sources.rules_for(predicate))
        ):
            continue
        elif sources.is_only_read(predicate) and not (predicate in asked and sources.can_be(predicate, -1)):
            if (
                has_data
                or statement.role == "question"
                or all(rule and rule.is_definition for rule in map(sources.rule_in, sources.uses[predicate]))
            ):
                yield _not_given(
                    predicate, statement_of(sources.uses[predicate][0].source), _nearest(predicate, sources)
                )
        elif has_data and not sources.can_be(predicate, sign := next(iter(signs))):
            yield from _one_way(predicate, sign, sources)


def _is_slip(name: str, other: str) -> bool:
    """Whether two words are equal but for two letters that are swapped, or one that is doubled."""
    if len(name) < 3 or abs(len(name) - len(other)) > 1 or not name.replace("_", "").isalpha():
        return False
    swaps = (name[:at] + name[at + 1] + name[at] + name[at + 2 :] for at in range(len(name) - 1))
    return other in swaps or [letter for letter, _ in groupby(name)] == [letter for letter, _ in groupby(other)]


def _not_given(predicate: Symbol, statement: Statement, advice: str | None) -> str:
    advice = advice or f"if a file has its rows, give --table {predicate.name}=FILE"
    return f"{place_of(statement)}no axiom or table gives {predicate.name}/{predicate.arity}; {advice}"


def _nearest(predicate: Symbol, sources: Sources) -> str | None:
    from difflib import get_close_matches

    others = [other for other in sources.uses if other != predicate]
    if same := [other for other in others if other.name == predicate.name]:
        return f"{predicate.name} has {counted(same[0].arity, 'argument')}"
    name, fitting = predicate.name.lower(), {p.name.lower(): p for p in others if p.arity == predicate.arity}
    swapped = [other for other in fitting if len(name) > 2 and sorted(other) == sorted(name)]
    close = (
        swapped or get_close_matches(name, fitting, 1, 0.7) or get_close_matches(name, [p.name for p in others], 1, 0.8)
    )
    return f"did you mean {fitting[close[0]].name if close[0] in fitting else close[0]}?" if close else None


def _one_way(predicate: Symbol, sign: int, sources: Sources) -> Iterator[str]:
    name, uses = predicate.name, sources.uses[predicate]
    if sign > 0:
        own = [
            each.source
            for each in uses
            if not isinstance(each.source, Facts) and each.vocabulary.size > predicate.arity + 1
        ]
        for statement in map(statement_of, own[:1]):
            cause = f"nothing makes {name} true: {statement.name} says only what follows from it"
            yield f"{place_of(statement)}{cause}; if that defines it, write <=> in place of =>"
        return
    ruling = [each.source for each in uses if (rule := sources.rule_in(each)) and rule.head == predicate]
    for statement in map(statement_of, ruling[:1]):
        cause = f"nothing makes {name} false: its facts and rules say only when it holds"
        yield f"{place_of(statement)}{cause}; if they are all there is, give --complete {name}, or define it with <=>"
