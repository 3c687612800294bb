"""Seeded random TPTP text, and damage to it."""

import re

WORDS = ["a", "b", "c", "'a'", "'A b'", "`Up", "'Up'", r"'it\'s'", r"'\\'", "fof", "all", "'é'"]
OBJECTS = ['"a"', '""', r'"\"x\""', "0", "-0", "+7", "7", "-12", "2/4", "1/2", "2.50", "25E-1", "3e0"]
ROLES = ["axiom"] * 6 + ["hypothesis", "plain", "conjecture", "question", "negated_conjecture", "lemma-x:y(1)"]
BLANKS = [""] * 12 + [" ", " ", "\n", "\r\n", "\t", "% note\n", "/* * / é */"]
DEBRIS = [
    *"()[],.:~!?=&|<>'\"\\$%*/-+`_ \n\r\x00é019eEXa",
    "!=",
    "=>",
    "<=>",
    "/*",
    "*/",
    "$true",
    "$$s",
    "fof",
    "$fot",
]
VARIABLES = ["X", "Y", "Z_1"]


class TextMaker:
    """With `plain`, it keeps to what every version of the BNF admits."""

    def __init__(self, random, plain=False):
        self.random = random
        self.plain = plain

    def some(self, make, separator, least=1, most=3):
        return separator.join(make() for _ in range(self.random.randint(least, most)))

    def constant(self):
        return self.random.choice(WORDS[:5] + OBJECTS[:1] if self.plain else WORDS + OBJECTS)

    def term(self, depth=2, variables=VARIABLES):
        draw = self.random.random()
        if draw < 0.3 and variables:
            return self.random.choice(variables)
        if draw < 0.8 or not depth:
            return self.constant()
        return f"{self.random.choice('fgp')}({self.some(lambda: self.term(depth - 1, variables), ',')})"

    def atom(self, variables=VARIABLES):
        arguments = self.some(lambda: self.term(1, variables), ",")
        equation = f"{self.term(1, variables)} = {self.term(1, variables)}"
        rare = self.random.choice(["$true", "$false", "r", f"$distinct({arguments})"])
        return self.random.choice([f"p({arguments})", f"'q'({arguments})", equation, rare])

    def literal(self, variables=VARIABLES):
        signs = ["{}", "{}", "~ {}"] if self.plain else ["{}", "{}", "~ {}", "~({})", "~ ~ {}"]
        if self.random.random() < 0.2:
            return f"{self.term(1, variables)} != {self.term(1, variables)}"
        return self.random.choice(signs).format(self.atom(variables))

    def chain(self, parts, connective):
        while len(parts) > 2 and self.random.random() < 0.6:
            at = self.random.randrange(len(parts) - 1)
            parts[at : at + 2] = [f"({parts[at]} {connective} {parts[at + 1]})"]
        return f"({f' {connective} '.join(parts)})"

    def row(self, width):
        pick = self.random.choices if self.random.random() < 0.2 else self.random.sample
        sides = [self.random.sample([variable, self.constant()], 2) for variable in pick(VARIABLES[:width], k=width)]
        return self.chain([" = ".join(pair) for pair in sides], "&")

    def formula(self, depth=3):
        kind = self.random.randrange(7) if depth else 0
        if kind == 0:
            return self.literal()
        parts = [self.formula(depth - 1) for _ in range(2 if kind == 3 else 1)]
        if kind == 1:
            return f"~ {parts[0]}"
        if kind == 2:
            variables = self.some(lambda: self.random.choice(VARIABLES), ",")
            return f"{self.random.choice('!?')} [{variables}] : {parts[0]}"
        if kind == 3:
            return self.chain(parts, self.random.choice(["=>", "<=", "<=>", "<~>", "~|", "~&"]))
        for _ in range(self.random.randint(1, 4)):
            parts.append(self.row(self.random.randint(1, 3)) if kind == 4 else self.formula(depth // 2))
        self.random.shuffle(parts)
        return self.chain(parts, "&" if kind == 5 else "|")

    def clause(self):
        parts = [self.literal() for _ in range(self.random.randint(1, 3))]
        if self.plain:
            return " | ".join(parts)
        return self.chain(parts + [self.row(1) for _ in range(self.random.randint(0, 3))], "|")

    def general_term(self, depth=2):
        kind = self.random.randrange(5) if depth else 0
        if kind == 0:
            return self.random.choice(WORDS + OBJECTS + VARIABLES)
        if kind == 1:
            return self.random.choice([f"$fot({self.term()})", f"$fof({self.formula(1)})", f"$cnf({self.clause()})"])
        if kind == 2:
            return f"{self.general_term(0)} : {self.general_term(depth - 1)}"
        terms = self.some(lambda: self.general_term(depth - 1), ",", least=int(kind == 3))
        return f"inference({terms})" if kind == 3 else f"[{terms}]"

    def statement(self):
        language, formula = self.random.choice(
            [
                lambda: ("fof", f"! [{','.join(VARIABLES)}] : {self.formula()}"),
                lambda: ("fof", self.chain([self.literal([]) for _ in range(self.random.randint(1, 3))], "&")),
                lambda: ("cnf", self.clause()),
                lambda: ("cnf", self.literal([])),
            ]
        )()
        if self.plain:
            return f"{language}(name,axiom,{formula})."
        extras = self.random.choice(["", "", f",{self.general_term()}", f",unknown,[{self.general_term()}]"])
        text = f"{language}({self.random.choice([*WORDS, '12'])},{self.random.choice(ROLES)},{formula}{extras})."
        return re.sub(r"(?<=[(),])", lambda _: self.random.choice(BLANKS), text)

    def damage(self, text):
        for _ in range(self.random.randint(1, 2)):
            at = self.random.randrange(len(text))
            text = text[:at] + self.random.choice(["", *DEBRIS]) + text[at + self.random.choice([0, 1, 1, 3]) :]
        return text
