"""Random problems with numbers, and their meaning by enumeration. It shares no code with dbd.

Every quantifier has a guard and every unknown has bounds, so the models can be listed. A formula or term is a pair:
its text, and a function from an environment to its value.
"""

import math
import operator
from fractions import Fraction
from itertools import product
from random import Random

COLOURS = ("red", "green", "blue")
NAMES = ('"ann"', '"bob"', '"cy"')
BASES = (0, 0, 0, 0, 2**31, 2**62, 2**63 - 2, -(2**63) + 1, 10**18 - 2, 2**64, -(10**30))
RELATIONS = {"$less": operator.lt, "$lesseq": operator.le, "$greater": operator.gt, "$greatereq": operator.ge}
QUOTIENTS = {
    "e": lambda a, b: math.floor(Fraction(a, b)) if b > 0 else math.ceil(Fraction(a, b)),
    "t": lambda a, b: math.trunc(Fraction(a, b)),
    "f": lambda a, b: math.floor(Fraction(a, b)),
}
ROUNDINGS = {"$floor": math.floor, "$ceiling": math.ceil, "$truncate": math.trunc, "$round": round}


class NoValueError(Exception):
    pass


def atom(text, truth):
    def value(env):
        try:
            return truth(env)
        except NoValueError:
            return False

    return text, value


class Generator:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.base = random.choice(BASES)
        self.is_linear = random.random() < 0.5
        self.variables = 0
        self.sizes = sorted({self.integer() for _ in range(3)})
        self.ages = sorted({(random.choice(NAMES), self.integer()) for _ in range(4)})
        self.weights = {colour: random.randint(-3, 4) for colour in COLOURS}
        low = self.integer()
        choices = {
            "a": range(low, low + 3),
            "b": range(-1, 3),
            "pick": COLOURS,
            "lit": [
                frozenset(c for c, on in zip(COLOURS, bits, strict=True) if on) for bits in product((0, 1), repeat=3)
            ],
            "has": [
                frozenset(n for n, on in zip(NAMES, bits, strict=True) if on) for bits in product((0, 1), repeat=3)
            ],
            "level": [dict(zip(COLOURS, values, strict=True)) for values in product((0, 1), repeat=3)],
        }
        self.open = {name: choices[name] for name in random.sample(list(choices), random.choice((0, 1, 2, 2)))}

    def integer(self):
        return self.random.choice((0, self.base)) + self.random.randint(-4, 4)

    def preamble(self):
        yield "tff(t,type-datatype,colour:$tType)."
        yield from (f"tff(t,type-datatype_constructor,{colour}:colour)." for colour in COLOURS)
        types = "size:$int>$o age:($i*$int)>$o weight:colour>$int a:$int b:$int pick:colour lit:colour>$o has:$i>$o"
        yield from (f"tff(t,type,{typing})." for typing in (*types.split(), "level:colour>$int"))
        facts = [f"![X:$int]:(size(X) <=> ({' | '.join(f'X={n}' for n in self.sizes)}))"]
        facts += [f"![N,X:$int]:(age(N,X) <=> ({' | '.join(f'(N={name} & X={n})' for name, n in self.ages)}))"]
        facts += [f"weight({colour}) = {weight}" for colour, weight in self.weights.items()]
        for name in {"a", "b"} & set(self.open):
            facts += [f"$lesseq({self.open[name][0]},{name}) & $less({name},{self.open[name].stop})"]
        facts += ["![C:colour]:(level(C) = 0 | level(C) = 1)"] * ("level" in self.open)
        facts += [f"![N]:(has(N) => ({' | '.join(f'N={name}' for name in NAMES)}))"] * ("has" in self.open)
        yield from (f"tff(f,axiom,{fact})." for fact in sorted(facts))

    def models(self):
        for values in product(*self.open.values()):
            yield dict(zip(self.open, values, strict=True))

    def of_sort(self, sort, scope, constants):
        name = self.random.choice([v for v, own in scope.items() if own == sort] * 3 + list(constants))
        return name, lambda env: env.get(name, name)

    def colour(self, scope):
        return self.of_sort("colour", scope, COLOURS + ("pick",) * 2 * ("pick" in self.open))

    def term(self, scope, depth):
        random, kind = self.random, self.random.randrange(14) if depth > 0 else self.random.randrange(4)
        if kind < 3:
            names = [v for v, sort in scope.items() if sort == "$int"] * 2 + [n for n in "ab" if n in self.open]
            if names and kind:
                name = random.choice(names)
                return name, lambda env: env[name]
            number = self.integer()
            return str(number), lambda env: number
        if kind == 3:
            text, colour = self.colour(scope)
            if "level" in self.open and random.random() < 0.7:
                return f"level({text})", lambda env: env["level"][colour(env)]
            return f"weight({text})", lambda env: self.weights[colour(env)]
        if kind >= 12:
            return self.aggregate(scope, depth)
        (s, left), (t, right) = self.term(scope, depth - 1), self.term(scope, depth - 1)
        if kind >= 6 and (self.is_linear or random.random() < 0.3) and kind < 9:
            number = random.choice((-3, -2, 2, 3))
            t, right = str(number), lambda env: number
        if kind < 7:
            name, operation = (("sum", operator.add), ("difference", operator.sub), ("product", operator.mul))[kind - 4]
            return f"${name}({s},{t})", lambda env: operation(left(env), right(env))
        if kind < 9:
            return self.division(s, left, t, right)
        if kind == 9:
            name, operation = random.choice((("uminus", operator.neg), ("abs", abs)))
            return f"${name}({s})", lambda env: operation(left(env))
        if kind == 10:
            name, rounding = random.choice(list(ROUNDINGS.items()))
            text = f"$to_int({name}($product($to_rat({s}),-3/2)))"
            return text, lambda env: rounding(left(env) * Fraction(-3, 2))
        text, condition = self.formula(scope, depth - 1)
        return f"$ite({text},{s},{t})", lambda env: left(env) if condition(env) else right(env)

    def division(self, s, left, t, right):
        way, is_quotient = self.random.choice("etf"), self.random.random() < 0.5

        def value(env):
            top, bottom = left(env), right(env)
            if not bottom:
                env["zero"]["met"] = True
                return env["zero"]["value"]
            return QUOTIENTS[way](top, bottom) if is_quotient else top - bottom * QUOTIENTS[way](top, bottom)

        return f"${'quotient' if is_quotient else 'remainder'}_{way}({s},{t})", value

    def guard(self, scope):
        """The sorts of new variables, a guard, and its rows."""
        self.variables += 1
        x, y, kind = f"X{self.variables}", f"Y{self.variables}", self.random.randrange(6)
        if kind == 0:
            return {x: "$int"}, f"size({x})", lambda env: [(n,) for n in self.sizes]
        if kind == 1:
            return {x: "$int", y: "$i"}, f"age({y},{x})", lambda env: [(n, name) for name, n in self.ages]
        if kind == 2:
            low = self.integer()
            guard = f"($less({low},{x}) & $less({x},{y}) & $lesseq({y},{low + 3}))"
            return {x: "$int", y: "$int"}, guard, lambda env: [(low + i, low + j) for i, j in ((1, 2), (1, 3), (2, 3))]
        if kind == 3 and "has" in self.open:
            return {x: "$i"}, f"has({x})", lambda env: [(name,) for name in env["has"]]
        return {x: "colour"}, "$true", lambda env: [(colour,) for colour in COLOURS]

    def aggregate(self, scope, depth):
        sorts, guard, rows = self.guard(scope)
        (text, body), kind = (
            self.formula(scope | sorts, depth - 1),
            self.random.choice(("count", "count", "sum", "min", "max")),
        )
        term, value = self.term(scope | sorts, 0)
        own = f"V{self.variables}"
        binder = ",".join([f"{own}:$int"] * (kind != "count") + [f"{v}:{sort}" for v, sort in sorts.items()])

        def result(env):
            inner = [env | dict(zip(sorts, row, strict=True)) for row in rows(env)]
            values = [value(each) for each in inner if body(each)]
            if kind in ("min", "max") and not values:
                raise NoValueError
            return {"count": len, "sum": sum, "min": min, "max": max}[kind](values)

        return f"$${kind}(?[{binder}]:({guard} & {text}{f' & {own} = {term}' * (kind != 'count')}))", result

    def formula(self, scope, depth):
        random, kind = self.random, self.random.randrange(12) if depth > 0 else self.random.randrange(6)
        if kind < 6:
            return self.atom(scope, depth, kind)
        if kind < 9:
            (s, left), (t, right) = self.formula(scope, depth - 1), self.formula(scope, depth - 1)
            sign, connect = random.choice(
                (("&", operator.and_), ("|", operator.or_), ("=>", operator.le), ("<=>", operator.eq))
            )
            return f"({s} {sign} {t})", lambda env: connect(left(env), right(env))
        if kind == 9:
            text, body = self.formula(scope, depth - 1)
            return f"~({text})", lambda env: not body(env)
        sorts, guard, rows = self.guard(scope)
        text, body = self.formula(scope | sorts, depth - 1)
        binder, test = ",".join(f"{v}:{sort}" for v, sort in sorts.items()), all if kind == 10 else any
        text = f"(![{binder}]:({guard} => {text}))" if kind == 10 else f"(?[{binder}]:({guard} & {text}))"
        return text, lambda env: test(body(env | dict(zip(sorts, row, strict=True))) for row in rows(env))

    def atom(self, scope, depth, kind):
        (s, left), (t, right) = self.term(scope, depth), self.term(scope, max(0, depth - 1))
        if kind == 0 and "lit" in self.open:
            text, colour = self.colour(scope)
            return f"lit({text})", lambda env: colour(env) in env["lit"]
        text, name = self.of_sort("$i", scope, NAMES)
        if kind == 1 and "has" in self.open:
            return f"has({text})", lambda env: name(env) in env["has"]
        if kind == 2:
            return atom(f"age({text},{s})", lambda env: (name(env), left(env)) in self.ages)
        if kind == 3:
            return atom(f"({s} = {t})", lambda env: left(env) == right(env))
        word, relation = self.random.choice(list(RELATIONS.items()))
        return atom(f"{word}({s},{t})", lambda env: relation(left(env), right(env)))


class Case:
    """`worlds` has, for two values of a division by zero, the environments in which the axioms hold."""

    def __init__(self, seed):
        self.generator = generator = Generator(seed)
        axioms = [generator.formula({}, 2) for _ in range(generator.random.randint(1, 2) if generator.open else 0)]
        self.axioms = "\n".join([*generator.preamble(), *(f"tff(f,axiom,{text})." for text, _ in axioms)])
        self._zeros = [{"value": value, "met": False} for value in (0, 7)]
        models = [[model | {"zero": zero} for model in generator.models()] for zero in self._zeros]
        self.worlds = [[env for env in world if all(holds(env) for _, holds in axioms)] for world in models]

    @property
    def divides_by_zero(self):
        return any(zero["met"] for zero in self._zeros)
