"""Seeded random TFF0 problems, written side by side in TPTP and, for Z3, in SMT-LIB."""

import random
from itertools import combinations, product
from typing import NamedTuple

import z3


class Both(NamedTuple):
    tptp: str
    smt: str


def join(connective, parts):
    word, empty = {"&": ("and true", "$true"), "|": ("or false", "$false")}[connective]
    parts = list(parts)
    tptp = f" {connective} ".join(part.tptp for part in parts) or empty
    return Both(f"({tptp})", f"({word} {' '.join(part.smt for part in parts)})")


def binary(connective, left, right):
    word = {"<=>": "=", "=>": "=>", "=": "=", "!=": "distinct"}[connective]
    return Both(f"({left.tptp} {connective} {right.tptp})", f"({word} {left.smt} {right.smt})")


def negated(formula):
    return Both(f"(~ {formula.tptp})", f"(not {formula.smt})")


def call(name, arguments=()):
    if not arguments:
        return Both(name, f"|{name}|")
    return Both(f"{name}({','.join(a.tptp for a in arguments)})", f"(|{name}| {' '.join(a.smt for a in arguments)})")


def quantified(quantifier, variables, body):
    typed = ",".join(name if sort == "$i" and name != "X" else f"{name}:{sort}" for name, sort in variables)
    smt = body.smt
    for name, sort in reversed(variables):
        smt = f"({'forall' if quantifier == '!' else 'exists'} ((|{name}| |{sort}|)) {smt})"
    return Both(f"({quantifier}[{typed}]: {body.tptp})", smt)


class TypedCase:
    def __init__(self, seed):
        self.rng = rng = random.Random(seed)
        self.sorts = rng.sample(["s", "t", "'u v'", "$i"], rng.choice([1, 2, 2, 2, 3]))
        self.constants = {}
        for number, sort in enumerate(self.sorts):
            names = [f"c{number}{i}" for i in range(rng.choice([0, 1, 1, 2, 2, 3]))]
            self.constants[sort] = [f'"{n}"' if sort == "$i" and rng.random() < 0.6 else n for n in names]
        self.predicates = {name: rng.choices(self.sorts, k=rng.choice([0, 1, 1, 2, 2])) for name in "pqr"}
        self.functions = {"f": rng.choices(self.sorts, k=rng.choice([2, 2, 3]))} if rng.random() < 0.35 else {}
        closing = rng.choice([0, 0.5, 1])
        self.axioms = [axiom for sort in self.sorts for axiom in self.about(sort, closing)]
        self.axioms += [self.definition(name) for name, sorts in self.predicates.items() if rng.random() < 0.4]
        self.axioms += [fact for name in self.functions if rng.random() < 0.5 for fact in self.function_table(name)]
        self.axioms += [self.formula({}, rng.randrange(4)) for _ in range(rng.randrange(4))]
        rng.shuffle(self.axioms)
        self.conjecture = self.formula({}, 3)

    def about(self, sort, closing):
        rng, names = self.rng, list(map(call, self.constants[sort]))
        if names and rng.random() < closing:
            listed = names if rng.random() < 0.7 else rng.sample(names, rng.randint(1, len(names)))
            yield quantified("!", [("X", sort)], join("|", [binary("=", call("X"), name) for name in listed]))
        elif rng.random() < 0.15:
            yield quantified("!", [("X", sort), ("Y", sort)], binary("=", call("X"), call("Y")))
        if len(names) > 1 and rng.random() < 0.35:
            yield Both(call("$distinct", names).tptp, f"(distinct {' '.join(name.smt for name in names)})")
        else:
            yield from (binary("!=", *pair) for pair in combinations(names, 2) if rng.random() < 0.6)

    def definition(self, name):
        rng, variables = self.rng, list(zip("XY", self.predicates[name], strict=False))
        arguments = [call(variable) for variable, _ in variables]
        if rng.random() < 0.5:
            body = self.formula(dict(variables), 2)
        else:
            rows = [row for row in product(*[self.constants[sort] for _, sort in variables]) if rng.random() < 0.6]
            body = join("|", [join("&", map(binary, "==", arguments, map(call, row))) for row in rows])
        definition = binary("<=>", *rng.sample([call(name, arguments), body], 2))
        return quantified("!", variables, definition) if variables else definition

    def function_table(self, name):
        *sorts, result = self.functions[name]
        for row in product(*[self.constants[sort] for sort in sorts]) if self.constants[result] else ():
            yield binary("=", call(name, list(map(call, row))), call(self.rng.choice(self.constants[result])))

    def term(self, sort, scope, nested=False):
        for name, (*sorts, result) in self.functions.items():
            if result == sort and not nested and self.rng.random() < 0.3:
                arguments = [self.term(argument, scope, True) for argument in sorts]
                if None not in arguments:
                    return call(name, arguments)
        choices = self.constants[sort] + 3 * [variable for variable in scope if scope[variable] == sort]
        return call(self.rng.choice(choices)) if choices else None

    def formula(self, scope, depth):
        rng = self.rng
        kind = rng.choice(["!", "?", "!", "?", "~", "&", "|", "=>", "<=>"]) if depth > 0 else "atom"
        if kind in "!?":
            variables = [(rng.choice("XYZ"), rng.choice(self.sorts)) for _ in range(rng.choice([1, 1, 2]))]
            return quantified(kind, variables, self.formula(scope | dict(variables), depth - 1))
        if kind == "~":
            return negated(self.formula(scope, depth - 1))
        if kind != "atom":
            parts = [self.formula(scope, depth - 1) for _ in range(2)]
            return join(kind, parts) if kind in "&|" else binary(kind, *parts)
        name = rng.choice([*self.predicates, "=", "!="])
        sorts = self.predicates.get(name, [rng.choice(self.sorts)] * 2)
        arguments = [self.term(sort, scope) for sort in sorts]
        if None in arguments:
            variables = list(zip("XY", sorts, strict=False))
            return quantified(rng.choice("!?"), variables, self.formula(scope | dict(variables), 0))
        return call(name, arguments) if name in self.predicates else binary(name, *arguments)

    def types(self):
        yield from ((name, [], sort) for sort, names in self.constants.items() for name in names)
        yield from ((name, sorts, "$o") for name, sorts in self.predicates.items())
        yield from ((name, sorts[:-1], sorts[-1]) for name, sorts in self.functions.items())

    @property
    def text(self):
        lines = [f"tff(sort, type, {sort}: $tType)." for sort in self.sorts if sort != "$i"]
        for name, sorts, result in self.types():
            if not name.startswith('"'):
                lines.append(f"tff(symbol, type, {name}: {'(' + ' * '.join(sorts) + ') > ' if sorts else ''}{result}).")
        lines += [f"tff(a{number}, axiom, {axiom.tptp})." for number, axiom in enumerate(self.axioms)]
        return "\n".join([*lines, f"tff(goal, conjecture, {self.conjecture.tptp})."])

    def has_model(self, with_goal=True, closed=False):
        """Z3's answer, or None. If `closed`, each sort is its own constants, or one element if it has none."""
        sentences = [*self.axioms, *([negated(self.conjecture)] if with_goal else [])]
        for sort, declared in self.constants.items():
            names = [call(name) for name in declared if not name.startswith('"') or name in self.text]
            distinct = [name for name in names if closed or name.tptp.startswith('"')]
            sentences += [binary("!=", *pair) for pair in combinations(distinct, 2)]
            if closed:
                closure = join("|", [binary("=", call("X"), name) for name in names or [call("Y")]])
                sentences.append(quantified("!", [("X", sort), ("Y", sort)], closure))
        script = [f"(declare-sort |{sort}| 0)" for sort in self.sorts]
        for name, sorts, result in self.types():
            arguments = " ".join(f"|{sort}|" for sort in sorts)
            script.append(f"(declare-fun |{name}| ({arguments}) {'Bool' if result == '$o' else f'|{result}|'})")
        solver = z3.SimpleSolver()
        solver.set("timeout", 1000)
        solver.from_string("".join(script + [f"(assert {sentence.smt})" for sentence in sentences]))
        answer = solver.check()
        return None if answer == z3.unknown else answer == z3.sat
