"""Builds the Cython modules, and copies the data that ships into the package.

All that is built stays in `build/`, so a later build takes only what has changed.
$WFST_TAGGER_FLAGS adds flags for the compiler and the linker, such as a sanitiser's.

A C++ exception, as from an allocation that fails, unwinds through Cython's functions up to the one
that Python called, which raises it. Cython by itself would catch some on the spot, drop those that
arise in a `noexcept` function, and let the rest abort the process.
"""

import gc
import os
import re
import shlex
from pathlib import Path

import Cython
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

BUILD = Path("build")
MORE_FLAGS = shlex.split(os.environ.get("WFST_TAGGER_FLAGS", ""))
# No -march and no fused multiply-add: a wheel runs, and rounds alike, on any CPU of its kind.
FLAGS = ["-g0", "-w", "-std=c++17", "-ffp-contract=off", "-fno-math-errno", "-fvisibility=hidden"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,  # plain built-in functions compile a seventh faster
}
# The functions that Python calls: wrappers, generators, constructors and a module's own code.
ENTRY = re.compile(
    r"^(static (?!void)[^\n(]*\b__pyx_(?:pw|gb|tp_new|pymod_exec)_\w+\([^;{]*)\{(.*?^\})$",
    re.MULTILINE | re.DOTALL,
)
# Not `catch (...)`: Python ends a daemon thread by unwinding it, and to catch that aborts.
GUARD = " catch (const std::exception&) { return raise_in_python(); }"

gc.set_threshold(1_000_000)  # Cython would spend half its time looking for garbage


def write_if_changed(path: Path, text: str) -> bool:
    if is_changed := not path.exists() or path.read_text("utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    return is_changed


def unwinding_declarations() -> str:
    """A folder with Cython's declarations of C++'s library, less the `except +` that catches."""
    folder = BUILD / "include"
    for path in Path(Cython.__file__).with_name("Includes").glob("libcpp/*.pxd"):
        text = re.sub(r" except *\+", "", path.read_text("utf-8"))
        write_if_changed(folder / "libcpp" / path.name, text)
    return str(folder)


def guard(path: Path) -> None:
    """Let each function that Python calls catch C++'s exceptions."""
    code = path.read_text("utf-8")
    if dropping := re.findall(r'__Pyx_WriteUnraisable\("(.*?)"', code):
        raise SystemExit(f"error: noexcept would drop the exceptions of {', '.join(dropping)}")
    if GUARD not in code:
        code, count = ENTRY.subn(rf"\1try {{ prepare_to_throw();\2{GUARD}", code)
        if not count:
            raise SystemExit(f"error: {path} is not as Cython is known to write it")
        path.write_text(code, "utf-8")


class BuildExtensions(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = os.cpu_count() or 1
        if self.inplace or self.editable_mode:  # pip would take a new folder each time
            self.build_lib, self.build_temp = str(BUILD / "extensions"), str(BUILD / "objects")

    def build_extensions(self) -> None:
        flags, header = [*FLAGS, *MORE_FLAGS], Path(self.build_temp, "prelude.h")
        command = [*self.compiler.compiler_so_cxx, *flags, *(f"-I{d}" for d in self.include_dirs)]
        write_if_changed(header, f"// {' '.join(command)}\n{Path('prelude.h').read_text()}")
        precompile = [*command, "-x", "c++-header", str(header), "-o", f"{header}.gch"]
        self.make_file(str(header), f"{header}.gch", self.spawn, [precompile])
        for extension in self.extensions:
            own = extension.extra_compile_args  # a module that is not hot asks for -O1
            extension.extra_compile_args = [*own, *flags, "-include", str(header)]
            extension.extra_link_args, extension.depends = MORE_FLAGS, [str(header)]
        super().build_extensions()


class BuildWithData(build_py):
    def run(self) -> None:
        super().run()
        for folder in ("designs", "grammars", "lexicons", "morphemes"):
            self.copy_tree(folder, str(Path(self.build_lib, "wfst_tagger", "data", folder)))


def extensions() -> list[Extension]:
    modules = [
        Extension(".".join(source.with_suffix("").parts), [source.as_posix()], language="c++")
        for source in sorted(Path("wfst_tagger").rglob("*.pyx"))
    ]
    if write_if_changed(BUILD / "cython" / "settings.txt", f"{DIRECTIVES}\n{GUARD}\n"):
        for outdated in (BUILD / "cython").rglob("*.cpp"):
            outdated.unlink()
    translated: list[Extension] = cythonize(
        modules,
        nthreads=os.cpu_count() or 1,
        build_dir=str(BUILD / "cython"),
        include_path=[".", unwinding_declarations()],
        compiler_directives=DIRECTIVES,
    )
    for extension in translated:
        guard(Path(extension.sources[0]))
    return translated


if __name__ == "__main__":  # Cython's worker processes may import this file
    setup(
        ext_modules=extensions(), cmdclass={"build_ext": BuildExtensions, "build_py": BuildWithData}
    )
