"""Fuzz the compiled reader with atheris: any bytes give a problem or a `ProblemError`, and nothing else.

What is read must also survive writing and reading again. Arguments go to libFuzzer. For coverage of the compiled
code and for memory errors, build a copy of the checkout with clang and run it under atheris's AddressSanitizer:

    pip install atheris cython
    FLAGS="-std=c++17 -O1 -fsanitize=address,fuzzer-no-link"  # older setuptools reads CFLAGS, newer CXXFLAGS
    CC=clang CXX=clang++ CFLAGS="$FLAGS" CXXFLAGS="$FLAGS" cythonize -3 -i -f \\
        dbd/logic/_names.pyx dbd/formats/tptp/*.pyx
    export PYTHONPATH=. PYTHONMALLOC=malloc ASAN_OPTIONS=detect_leaks=0
    LD_PRELOAD="$(python -c 'import atheris; print(atheris.path())')/asan_with_fuzzer.so" \\
        python scripts/fuzz_reader.py CORPUS -max_len=1000 -max_total_time=60

CORPUS is a directory of small problems, to which the fuzzer adds.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from dbd.formats.tptp import _parser
from dbd.formats.tptp.reader import parse_annotated, parse_formula, parse_problem
from dbd.formats.tptp.writer import format_formula
from dbd.logic.errors import ProblemError
from dbd.logic.signature import Signature


def read_arbitrary_bytes(text: bytes) -> None:
    if b"include" in text.replace(b"\0", b""):  # a fuzzer has no business opening files
        return
    with suppress(ProblemError):
        list(parse_annotated(text, Signature()))
    try:
        problem = parse_problem(text)
    except ProblemError:
        return
    origins = [facts.origin(row) for facts in problem.facts for row in range(len(facts))]
    names = problem.signature.names
    for statement in problem.axioms + problem.conjectures + origins:
        written = format_formula(statement.formula, names)
        assert format_formula(parse_formula(written, problem.signature), names) == written


def main() -> None:
    if b"__asan_init" not in Path(_parser.__file__).read_bytes():
        sys.exit(f"{_parser.__file__} was built without AddressSanitizer; see the top of {__file__}")
    atheris = import_module("atheris")
    atheris.Setup(sys.argv, atheris.instrument_func(read_arbitrary_bytes))
    atheris.Fuzz()


if __name__ == "__main__":
    main()
