"""Derivations and saturated sets in TSTP's format."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

from dbd.analysis.sorts.sorting import SORT, stands_for_a_term
from dbd.formats.tptp.quoting import Quotations
from dbd.formats.tptp.typed_writer import declaration_lines, with_compounds_written
from dbd.formats.tptp.variables import legal_spellings, respelled
from dbd.formats.tptp.writer import format_formula, format_term
from dbd.logic._names import Names
from dbd.logic.compounds import content
from dbd.logic.derivation import GATHERED, Step, TypedProof
from dbd.logic.formulas import Atom, Distinct, Forall, Formula, Iff, OneOf
from dbd.logic.normal_forms import disjuncts, spelled_out
from dbd.logic.problem import CONJECTURE_ROLES, Declaration, Implied, Problem, Statement, TableAxiom, TableRow
from dbd.logic.terms import Application, substitute_terms, term_variables, variable_name
from dbd.logic.traversal import Vocabulary, leaves

MOST_COPIED_CELLS = 2000  # of a table in a formula; of a larger one, each row that is used is a leaf
MOST_ASSUMED_CELLS = 200  # a larger assumption is cited by its name, as a table is


def derivation_lines(proof: Step | TypedProof, problem: Problem) -> list[str]:
    """One annotated formula for each step, parents first. Steps that repeat a parent or each other are merged."""
    steps = list((proof if isinstance(proof, Step) else proof.last).ancestry())
    printer = Printer(steps, problem, None if isinstance(proof, Step) else proof.declarations)
    for step in steps:
        printer.add(step)
    return printer.lines


class Printer:
    """With `declarations` it writes TFF. `labels` has what stands for each step among parents."""

    def __init__(self, steps: list[Step], problem: Problem, declarations: list[Declaration] | None) -> None:
        self.lines: list[str] = []
        self.labels: dict[Step, str] = {}
        self._names = problem.signature.names
        self._typed = problem.typed if declarations is not None else None
        self._quotations = Quotations(self._typed.texts if self._typed else {})
        self._spellings = legal_spellings(step.formula for step in steps if not step.statement)
        self._printed: dict[object, str] = {}
        self._unused = {step.statement.name for step in steps if step.statement and step.statement.name != GATHERED}
        reserved = set(self._unused)
        if declarations is not None:
            self.lines += declaration_lines(self._used(declarations, steps), reserved)
        self._fresh = (label for label in map("s{}".format, count(1)) if label not in reserved)

    def _used(self, declarations: list[Declaration], steps: list[Step]) -> Iterator[Declaration]:
        formulas = [step.formula for step in steps if not isinstance(step.statement, TableAxiom)]
        vocabulary = Vocabulary([*formulas, *map(content, self._typed.compounds.values() if self._typed else ())])
        constants = set[int]().union(vocabulary.constants, *(table.rows for table in vocabulary.tables))
        used = {
            *(symbol.name for symbol in (*vocabulary.predicates, *vocabulary.functions)),
            *map(self._names.spelling, constants),
        }
        return (
            each for each in declarations if (each[0] in used or each[2] == SORT) and not stands_for_a_term(each[0])
        )

    def text(self, formula: Formula) -> str:
        formula = respelled(formula, self._spellings)
        if self._typed and self._typed.has_numbers:
            formula = with_compounds_written(formula, self._typed.compounds, self._names)
        return format_formula(formula, self._names)

    def add(self, step: Step) -> None:
        if step.statement:
            if not _is_large_table(step):
                self._label(step)
            return
        table = step.parents[0].statement if len(step.parents) == 1 and _is_large_table(step.parents[0]) else None
        if table and _is_row(step.formula, table.formula):
            self.labels[step] = self.line(self._leaf_tail(table, self.text(step.formula)))
            return
        parents = list(dict.fromkeys(map(self._label, step.parents)))
        if (
            step.status == "thm"
            and len(parents) == 1
            and step.formula == step.parents[0].formula
            and "(" not in parents[0]
        ):
            self.labels[step] = parents[0]
            return
        role = {"cth": "negated_conjecture", "definition": "definition"}.get(step.status, "plain")
        role = "conjecture" if step.rule == "conjoin_conjectures" else role
        self.labels[step] = self.line(f"{role},{self._text_of(step)},{self._source(step, parents)}")

    def _label(self, step: Step) -> str:
        if step.statement and step not in self.labels:
            self.labels[step] = self._leaf(step.statement)
        return self.labels[step]

    def line(self, text: str) -> str:
        """Print all that follows the name, unless it has been. Returns the name."""
        if text not in self._printed:
            self._printed[text] = next(self._fresh)
            self.lines.append(f"{'tff' if self._typed else 'fof'}({self._printed[text]},{text}).")
        return self._printed[text]

    def _text_of(self, step: Step) -> str:
        conjecture = step.parents[0].statement if step.status == "cth" else None
        quoted = conjecture and self._quoted_formula(conjecture)
        return f"~({quoted})" if quoted else self.text(step.formula)

    def _quoted_formula(self, statement: Statement) -> str | None:
        """A long `$let` has become a symbol, which only the formula names."""
        text = self._quotations.formula(statement) if statement.language == "tff" else None
        return None if text and "$let" in text and "'$let" in self.text(statement.formula) else text

    def _leaf(self, statement: Statement) -> str:
        """A leaf keeps its name, unless an earlier one had the same. A table is only ever cited."""
        if isinstance(statement.written, TableAxiom):
            return f"file({_quoted(statement.path or '')},{statement.name})"
        if (
            statement.path is None
            and sum(len(t.rows) for t in Vocabulary([statement.formula]).tables) > MOST_ASSUMED_CELLS
        ):
            return f"introduced(assumption,[{statement.name}],[])"
        key = statement.path, statement.name, statement.role, statement.formula
        if key not in self._printed:
            is_named = statement.name in self._unused and not isinstance(statement, TableRow)
            is_named &= ":" not in statement.name  # GDV would cut the name of a parent there
            label = self._printed[key] = statement.name if is_named else next(self._fresh)
            self._unused.discard(label)
            language = "cnf" if statement.language == "cnf" else "tff" if self._typed else "fof"
            if language == "cnf":
                text = _format_clause(statement.formula, self._names)
            else:
                text = self._quoted_formula(statement) or self.text(statement.formula)
            self.lines.append(f"{language}({label},{self._leaf_tail(statement, text)}).")
        return self._printed[key]

    def _leaf_tail(self, statement: Statement, text: str) -> str:
        if isinstance(statement.written, Implied):
            return f"axiom,{text},introduced(theory,[{statement.name}],[])"
        if statement.path is not None:
            role = "conjecture" if statement.role in CONJECTURE_ROLES else statement.role
            return f"{role},{text},file({_quoted(statement.path)},{statement.name})"
        formula = statement.formula
        if isinstance(formula, Distinct) and all(
            isinstance(term, int) and self._names.is_distinct_object(term) for term in formula.arguments
        ):
            return f"plain,{text},introduced(tautology,[distinct_objects],[])"
        return f"assumption,{text},introduced(assumption,[],[])"

    def _source(self, step: Step, parents: list[str]) -> str:
        if step.status == "definition":
            head = next(leaves(step.formula))
            assert isinstance(head, Atom)
            return f"introduced(definition,[new_symbols(definition,[{head.predicate.name}])],[])"
        if not parents:
            return "introduced(tautology,[],[])"
        details = f"status({step.status})"
        if step.skolem:
            spellings = {v: variable_name(self._spellings.get(v, v)) for v in term_variables(step.skolem)}
            variable, term = substitute_terms(step.skolem, spellings)
            symbol = term.function.name if isinstance(term, Application) else format_term(term, self._names)
            details += f",new_symbols(skolem,[{symbol}]),skolemize({variable},{format_term(term, self._names)})"
        if step.witness:
            rows = [",".join([format_term(term, self._names) for term in row]) for row in step.witness[1]]
            details += f",{step.witness[0]}([{','.join([f'[{row}]' for row in rows])}])"
        return f"inference({step.rule},[{details}],[{','.join(parents)}])"


def _is_large_table(step: Step) -> bool:
    statement = step.statement
    if not statement or statement.path is None or statement.original or isinstance(statement, (TableAxiom, Implied)):
        return False
    match statement.formula:
        case Forall(variables, Iff(Atom(_, arguments), OneOf(columns, rows))) if statement.role == "axiom":
            return (
                len(rows) > MOST_COPIED_CELLS
                and arguments == columns
                and sorted(variables) == sorted(map(str, columns))
            )
    return False


def _is_row(formula: Formula, table: Formula) -> bool:
    head = next(leaves(table))
    if not (isinstance(formula, Atom) and isinstance(head, Atom) and formula.predicate == head.predicate):
        return False
    return all(isinstance(term, int) for term in formula.arguments)


def _format_clause(sentence: Formula, names: Names) -> str:
    parts = disjuncts(sentence.body if isinstance(sentence, Forall) else sentence)
    literals = [one for part in parts for one in (disjuncts(spelled_out(part)) if isinstance(part, OneOf) else (part,))]
    return " | ".join([format_formula(literal, names) for literal in literals]) or "$false"


def _quoted(path: str) -> str:
    printable = "".join([character if " " <= character <= "~" else "?" for character in path])
    return "'" + printable.replace("\\", "\\\\").replace("'", "\\'") + "'"
