"""The SMT solver that the checker trusts with arithmetic: Z3, or on request cvc5."""

from __future__ import annotations

import subprocess

from dbd.evidence.checker.language import Language
from dbd.evidence.checker.steps.smt import Script
from dbd.formats.z3 import Context
from dbd.logic.caching import cached_property

RUN_SECONDS = 20
ATTEMPTS = (  # each with Z3's own measure of work, so that results repeat
    (1_000_000, "(check-sat)"),
    (1_000_000, "(check-sat-using smt)"),
    (1_000_000, "(check-sat-using (then (using-params simplify :som true) smt))"),
    (2_000_000, "(check-sat-using (then simplify qe smt))"),
    (100_000_000, "(check-sat)"),
)


class Solver:
    def __init__(self, language: Language) -> None:
        self._language = language

    @cached_property
    def _context(self) -> Context:
        return Context()

    def has_model(self, script: Script) -> bool | None:
        text, language = "\n".join(script.lines), self._language
        answer = self._by_cvc5(text) if language.judge == "cvc5" else self._by_z3(text)
        language.deadline.check()
        if answer == "unsat" and script.is_sound:
            language.trusted["cvc5" if language.judge == "cvc5" else "Z3"] += 1
            return False
        return True if answer == "sat" and script.is_exact and script.is_sound else None

    def _milliseconds(self) -> int:
        return max(1, int(1000 * min(RUN_SECONDS, self._language.deadline.remaining())))

    def _by_z3(self, text: str) -> str:
        for work, command in ATTEMPTS:
            self._language.deadline.check()
            self._context.answer("(set-option :rlimit 0)(set-option :timeout 4294967295)(reset)")
            if "(error" in (complaint := self._context.answer(text)):
                raise AssertionError(complaint[:200])
            limits = f"(set-option :rlimit {work})(set-option :timeout {self._milliseconds()})"
            if (answer := self._context.answer(limits + command).strip()) in ("sat", "unsat"):
                return answer
        return "unknown"

    def _by_cvc5(self, text: str) -> str:
        command = ["cvc5", "--lang=smt2", "--full-saturate-quant", f"--tlimit={self._milliseconds()}"]
        text = f"(set-logic ALL)\n{text}\n(check-sat)"
        return subprocess.run(command, input=text, capture_output=True, text=True, check=False).stdout.strip()
