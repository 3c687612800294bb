"""Build the compiled inner loops. The metadata is in setup.cfg."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SHARED_HEADERS = sorted(Path("dbd/datalog/kernel").glob("*.h"))

extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [str(source)],
        language="c++",
        include_dirs=[str(source.parent), "."],
        depends=[str(header) for header in [*source.parent.glob("*.h"), *SHARED_HEADERS]],
        extra_compile_args=["-std=c++17", "-O2", "-g0", "-pthread"],
        extra_link_args=["-pthread"],
    )
    for source in sorted(Path("dbd").rglob("*.pyx"))
]
setup(ext_modules=cythonize(extensions, language_level=3), options={"build_ext": {"parallel": os.cpu_count()}})
