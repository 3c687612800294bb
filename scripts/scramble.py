#!/usr/bin/env python3
"""Write untyped problems again so that they mean the same and look different.

Axioms and operands are shuffled, symbols and variables renamed, and implications and equations turned round.
"""

from __future__ import annotations

import argparse
import re
from collections.abc import Iterable
from pathlib import Path
from random import Random

from dbd.formats.tptp.reader import read_problem
from dbd.logic.errors import ProblemError
from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Not, OneOf, negate
from dbd.logic.normal_forms import spelled_out
from dbd.logic.problem import Problem
from dbd.logic.terms import EQUALITY, Application, Term


class Scrambler:
    def __init__(self, problem: Problem, random: Random) -> None:
        self._problem = problem
        self._random = random
        self._words: dict[object, str] = {}
        self._taken: set[int] = set()

    def lines(self) -> list[str]:
        problem = self._problem
        formulas = [("axiom", fact) for facts in problem.facts for fact in facts.instances()]
        formulas += [(statement.role, statement.formula) for statement in problem.axioms + problem.conjectures]
        self._random.shuffle(formulas)
        return [f"fof(s{i}, {role}, {self._formula(formula)})." for i, (role, formula) in enumerate(formulas)]

    def _word(self, original: object, pattern: str) -> str:
        while original not in self._words:
            if (number := self._random.randrange(16 * (1 + len(self._taken)))) not in self._taken:
                self._taken.add(number)
                self._words[original] = pattern.format(number)
        return self._words[original]

    def _shuffled(self, texts: Iterable[str], separator: str) -> str:
        parts = list(texts)
        self._random.shuffle(parts)
        return separator.join(parts)

    def _term(self, term: Term) -> str:
        if isinstance(term, Application):
            return f"{self._word(term.function, 'f{:x}')}({','.join(map(self._term, term.arguments))})"
        if isinstance(term, str):
            return self._word(term, "V{:x}")
        return self._word(term, '"d{:x}"' if self._problem.signature.names.is_distinct_object(term) else "c{:x}")

    def _formula(self, formula: Formula) -> str:
        if isinstance(formula, Atom):
            return self._atom(formula)
        if isinstance(formula, OneOf):
            return self._formula(spelled_out(formula))
        if isinstance(formula, Distinct):
            return f"$distinct({self._shuffled(map(self._term, formula.arguments), ',')})"
        if isinstance(formula, Not):
            if isinstance(formula.body, Atom) and formula.body.predicate == EQUALITY:
                return self._shuffled(map(self._term, formula.body.arguments), " != ")
            return f"~ {self._formula(formula.body)}"
        if isinstance(formula, (Forall, Exists)):
            variables = self._shuffled(map(self._term, formula.variables), ",")
            return f"({'!' if isinstance(formula, Forall) else '?'}[{variables}]: {self._formula(formula.body)})"
        if isinstance(formula, Implies):
            return self._implication(formula)
        if isinstance(formula, Iff):
            return f"({self._shuffled(map(self._formula, (formula.left, formula.right)), ' <=> ')})"
        connective, empty = (" & ", "$true") if isinstance(formula, And) else (" | ", "$false")
        return f"({self._shuffled(map(self._formula, formula.parts), connective) or empty})"

    def _atom(self, atom: Atom) -> str:
        if atom.predicate == EQUALITY:
            return self._shuffled(map(self._term, atom.arguments), " = ")
        name = self._word((atom.predicate,), "p{:x}")
        return f"{name}({','.join(map(self._term, atom.arguments))})" if atom.arguments else name

    def _implication(self, formula: Implies) -> str:
        left, right = formula.left, formula.right
        first, connective, second = self._random.choice(
            [(right, "<=", left), (negate(right), "=>", negate(left)), (negate(left), "|", right)]
        )
        return f"({self._formula(first)} {connective} {self._formula(second)})"


def scrambled(path: Path, seed: int) -> str:
    """The text, with the status that the header states."""
    problem = read_problem(str(path))
    if problem.typed:
        raise ValueError(f"{path}: typed problems cannot be scrambled")
    status = re.findall(r"^% Status.*", path.read_text(errors="replace"), re.M)[:1]
    return "".join(f"{line}\n" for line in status + Scrambler(problem, Random(seed)).lines())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where to write; a program for clingo beside a problem is copied")
    parser.add_argument("problems", nargs="+", type=Path, metavar="problem")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        for path in options.problems:
            target = options.folder / path.name
            if target.resolve() == path.resolve():
                parser.error(f"{path} would be overwritten")
            target.write_text(scrambled(path, options.seed))
            if (program := path.with_suffix(".lp")).exists():
                target.with_suffix(".lp").write_bytes(program.read_bytes())
            print(target)
    except (OSError, ProblemError, ValueError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
