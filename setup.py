"""Builds the Cython modules, and copies the data that ships into the package."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

# No -march and no fused multiply-add: a wheel runs, and rounds alike, on any CPU of its kind.
FLAGS = [
    "-O3",
    "-g0",
    "-Wno-sign-compare",
    "-Wno-deprecated-declarations",
    "-std=c++17",
    "-ffp-contract=off",
    "-fno-math-errno",
]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,  # plain built-in functions compile a seventh faster
}


class BuildWithData(build_py):
    def run(self) -> None:
        super().run()
        for folder in ("designs", "grammars", "lexicons", "morphemes"):
            self.copy_tree(folder, str(Path(self.build_lib, "wfst_tagger", "data", folder)))


extensions = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        language="c++",
        extra_compile_args=FLAGS,
    )
    for source in sorted(Path("wfst_tagger").rglob("*.pyx"))
]
if __name__ == "__main__":  # Cython's worker processes may import this file
    cores = os.cpu_count() or 1
    setup(
        ext_modules=cythonize(
            extensions, nthreads=cores, build_dir="build/cython", compiler_directives=DIRECTIVES
        ),
        cmdclass={"build_py": BuildWithData},
        options={"build_ext": {"parallel": cores}},
    )
