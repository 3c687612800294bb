from collections import Counter
from itertools import product

from calculi import agrees_with_z3, checked_status
from oracles import has_model_up_to, truth, z3_has_model
from steps import tree_of
from theories import Maker, seeds
from trees import Case, constants_of, show

from dbd.engines.evaluation.proper.knowledge_base import ProperKnowledgeBase
from dbd.engines.evaluation.proper.shapes import tabulated
from dbd.formats.tptp.reader import parse_formula
from dbd.logic.errors import InputError
from dbd.logic.signature import Signature

PREDICATES = [("p", 1), ("q", 2), ("r", 1)]


def knowledge(maker):
    """Triples of a condition, an atom with variables, and its value under the condition. Call it before any query."""
    entries = []
    for predicate, arity in PREDICATES:
        variables = ["X", "Y"][:arity]
        for value in True, False:
            condition = maker.formula(variables, 2, "~&&|")
            if entries and entries[-1][1][1] == predicate and maker.rng.random() < 0.9:
                condition = "&", [condition, ("~", entries[-1][0])]
            if maker.rng.random() < 0.85:
                entries.append((condition, ("atom", predicate, variables), value))
    maker.predicates = PREDICATES
    return entries


def axioms_of(entries):
    return [("!", atom[2], ("=>", condition, atom if value else ("~", atom))) for condition, atom, value in entries]


def defined_value(entries, formula, scope):
    """V as its source defines it: 0, 1/2 or 1. A quantifier tries the names so far, and a new one."""
    names = {*"abcd", *scope.values()}
    cells = {(name,): name for name in names}
    match formula:
        case ("atom", predicate, terms):
            row = dict(zip("XY", [scope.get(term, term) for term in terms], strict=False))
            found = (value for e, atom, value in entries if atom[1] == predicate and truth(e, (), cells, row))
            return next(found, 0.5)
        case ("=", _, _):
            return truth(formula, (), cells, scope)
        case ("~", body):
            return 1 - defined_value(entries, body, scope)
        case ("&" | "|" as connective, parts):
            return (min if connective == "&" else max)(defined_value(entries, part, scope) for part in parts)
        case ("=>", left, right):
            return defined_value(entries, ("|", [("~", left), right]), scope)
        case ("<=>", left, right):
            return defined_value(entries, ("&", [("=>", left, right), ("=>", right, left)]), scope)
        case (quantifier, [variable], body):
            choices = [*names, max(names) + "z"]
            values = (defined_value(entries, body, scope | {variable: name}) for name in choices)
            return (min if quantifier == "!" else max)(values)


def test_values_and_answers_are_those_of_the_definition(monkeypatch):
    seen = Counter()
    for seed in seeds(300):
        monkeypatch.setattr("dbd.engines.evaluation.proper.shapes.FEWEST_ALIKE", 1 + seed % 2)
        maker = Maker(seed)
        entries = knowledge(maker)
        try:
            base = ProperKnowledgeBase(Case(axioms_of(entries)).text)
        except InputError:
            assert not z3_has_model([*axioms_of(entries), ("$distinct", list("abcdef"))]), seed
            continue
        sentence, query = maker.formula([], 3), maker.formula(["X", "Y"], 2)
        value = base.value(show(sentence))
        seen[value] += 1
        assert (0.5 if value is None else value) == defined_value(entries, sentence, {}), seed
        answers = base.answers(show(query))
        for row in product("abcmn", repeat=len(answers.variables)):
            scope = dict(zip(answers.variables, row, strict=True))
            assert answers.include(*row) == (defined_value(entries, query, scope) == 1), seed
    assert min(seen[True], seen[False], seen[None]) > 20


def test_verdicts_agree_with_z3_and_normal_form_always_gets_one():
    seen = Counter()
    for seed in seeds(250):
        maker = Maker(seed, quoted=seed % 3 == 0)
        axioms = axioms_of(knowledge(maker))
        axioms += [("$distinct", maker.names)] if seed % 3 == 1 and len(maker.names) > 1 else []
        axioms += [maker.closure(maker.names)] if seed % 7 == 0 else []
        case = Case(axioms, maker.formula([], 3))
        status = checked_status(case.text, "proper")
        seen[status] += 1
        if status != "GaveUp":
            assert agrees_with_z3(case, status), seed
        elif seed % 3 < 2 or len(constants_of(case.sentences)) < 2:
            assert not ProperKnowledgeBase("").is_complete_for(show(case.conjecture)), seed
    assert min(seen["Theorem"], seen["CounterSatisfiable"]) > 40


def test_tabulating_keeps_the_meaning_of_a_condition(monkeypatch):
    monkeypatch.setattr("dbd.engines.evaluation.proper.shapes.FEWEST_ALIKE", 2)
    changed = 0
    for seed in seeds(40):
        maker, signature = Maker(seed), Signature()
        tree = "|", [maker.formula(["X0", "X1"], 1, "~&&") for _ in range(12)]
        condition = parse_formula(show(tree), signature, allow_free=True)
        result = tabulated(condition)
        changed += result != condition
        difference = "?", ["X0", "X1"], ("~", ("<=>", tree, tree_of(result, signature.names)))
        assert not has_model_up_to([difference], 3), seed
    assert changed > 20
