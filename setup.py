"""Build the compiled inner loops, and the bundle of bytecode. The metadata is in setup.cfg."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

# `char` has no sign on arm64. Kernels have classes of the same name, which the loader must not take for one.
FLAGS = ["-std=c++17", "-O2", "-g0", "-pthread", "-fsigned-char", "-fvisibility=hidden"]


class BuildWithBundle(build_py):
    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            sys.path.append("scripts")
            from bundling.writing import write_bundle

            write_bundle(Path("dbd"), Path(self.build_lib, "dbd"))


def headers(source: Path) -> list[str]:
    """Those that a module may include: the join kernel's, the SAT solver's, and those of its own engine."""
    folders = Path("dbd/datalog"), Path(*source.parts[:3])
    return ["dbd/engines/cadical.h", *(str(h) for folder in folders for h in sorted(folder.rglob("*.h")))]


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=[str(source.parent), "."],
        depends=headers(source),
        extra_compile_args=FLAGS,
        extra_link_args=["-pthread"],
    )
    for source in sorted(Path("dbd").rglob("*.pyx"))
]
setup(
    ext_modules=cythonize(extensions, language_level=3),
    options={"build_ext": {"parallel": os.cpu_count()}},
    cmdclass={"build_py": BuildWithBundle},
)
