"""Build the compiled inner loops. The metadata is in setup.cfg."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup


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
        extra_compile_args=["-std=c++17", "-O2", "-g0", "-pthread"],
        extra_link_args=["-pthread"],
    )
    for source in sorted(Path("dbd").rglob("*.pyx"))
]
setup(ext_modules=cythonize(extensions, language_level=3), options={"build_ext": {"parallel": os.cpu_count()}})
