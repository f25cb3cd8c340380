"""Builds ``pyflow._core`` from ``csrc/*.pyx``, against the stable ABI where there is one.

Cython translates each ``.pyx`` once. Its C++ is compiled once for each width of numbers, which a
macro names. Compiled modules are kept in ``build/kernels``, under a hash of their inputs.
"""

import hashlib
import os
import re
import shutil
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES, CACHE = Path("csrc"), Path("build", "kernels")
WIDTHS = ["exact", "int128", "int64", "int32"]
#: A module is named for its ``.pyx`` and its width. The slowest to compile come first.
MODULES = [
    *(f"{family}_{width}" for width in WIDTHS for family in ("flows", "tree")),
    "studies_int32",
    *(f"{family}_{width}" for width in WIDTHS[:-1] for family in ("dynamic", "cuts")),
    *("costs_exact", "costs_int64"),
    *("scan", "arrays", "small_int128", "image", "pool", "views"),
]
#: It serves the papers' experiments, and is built only in a checkout.
STUDIES = "pyflow._core.studies_int32"
#: Cython's own code for memoryviews, which the others share. It has no source.
VIEWS = "pyflow._core.views"

# The build that .ci/sanitize tests: preconditions, bounds checks, ASan and UBSan.
IS_CHECKED = os.environ.get("PYFLOW_CHECKED") == "1"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
HAS_STABLE_ABI = not sysconfig.get_config_var("Py_GIL_DISABLED")

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": IS_CHECKED,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}
MACROS = [
    *[("Py_LIMITED_API", "0x030B0000")] * HAS_STABLE_ABI,
    *[("PYFLOW_CHECKED", "1")] * IS_CHECKED,
    # Or std::mutex crashes where an older Visual C++ runtime is already loaded.
    ("_DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR", "1"),
]


def kernel(name: str) -> Extension:
    family, _, width = name.partition("_")
    of_width = [(f"PYFLOW_WIDTH_{width}", "1"), (f"PyInit_{family}", f"PyInit_{name}")]
    return Extension(
        f"pyflow._core.{name}",
        [] if name == "views" else [f"{SOURCES}/{family}.pyx"],
        language="c++",
        include_dirs=[SOURCES.as_posix()],
        define_macros=MACROS + of_width * bool(width),
        py_limited_api=HAS_STABLE_ABI,
    )


def family_of(extension: Extension) -> str:
    return re.sub(r"_(exact|int\d+)$", "", extension.name)


def digest(*inputs: object) -> str:
    return hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]


def with_headers(path: Path) -> list[bytes]:
    """Its text, and that of the headers in ``csrc/`` that it includes."""
    text = path.read_bytes()
    names = sorted(set(re.findall(rb'(?m)^#include "(base/.*?)"', text)))
    return [text, *(more for name in names for more in with_headers(SOURCES / name.decode()))]


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or min(os.cpu_count() or 1, 8)
        self.force = True  # The cache decides.

    def run(self) -> None:
        if not self.inplace:
            self.extensions = [module for module in self.extensions if module.name != STUDIES]
        families = {family_of(module): module.sources for module in self.extensions}
        families[VIEWS] = ["views.cpp"]
        translated = cythonize(
            [Extension(name, sources) for name, sources in families.items()],
            build_dir=f"{CACHE}/cython-{digest(DIRECTIVES)}",  # It looks only at times.
            include_path=[SOURCES.as_posix()],
            compiler_directives=DIRECTIVES,
            shared_utility_qualified_name=VIEWS,
            nthreads=self.parallel,
            quiet=True,
        )
        self.translated = {family.name: Path(family.sources[0]) for family in translated}
        super().run()

    def build_extensions(self) -> None:
        if not getattr(self.compiler, "initialized", True):  # MSVC does so without a lock.
            self.compiler.initialize()
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        translated = self.translated[family_of(extension)]
        self.set_flags(extension)
        tools = "compiler_so", "compiler_so_cxx", "linker_so", "linker_so_cxx"
        key = digest(
            with_headers(translated),
            *(extension.define_macros, extension.extra_compile_args, extension.extra_link_args),
            *(getattr(self.compiler, tool, None) for tool in tools),
            *(sys.version, self.plat_name),
        )
        cached, target = CACHE / extension.name / key, Path(self.get_ext_fullpath(extension.name))
        if cached.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)  # A running program may have it mapped.
            shutil.copy(cached, target)
            return
        shutil.rmtree(cached.parent, ignore_errors=True)
        cached.parent.mkdir(parents=True)
        # A copy of its own gives each width an object file of its own.
        extension.sources = [Path(shutil.copy(translated, cached.parent)).as_posix()]
        super().build_extension(extension)
        os.replace(shutil.copy(target, cached.with_suffix(".part")), cached)

    def set_flags(self, extension: Extension) -> None:
        if self.compiler.compiler_type == "msvc":
            extension.extra_compile_args = ["/std:c++17", "/O2"]
            return
        level = "-O1" if IS_CHECKED or extension.name == VIEWS else "-O2"
        extension.extra_compile_args = ["-std=c++17", level, "-g0", "-fvisibility=hidden"]
        extension.extra_compile_args.append("-Wno-unused-function")  # Modules share base/.
        if not extension.name.endswith("scan"):  # Only its containers throw.
            extension.extra_compile_args.append("-fno-exceptions")
        if IS_CHECKED:
            extension.extra_compile_args += [*SANITIZERS, "-fno-wrapv", "-g1"]
            extension.extra_link_args = SANITIZERS


if __name__ == "__main__":  # Cython's worker processes may import this file.
    setup(
        # The checks in .ci/ that need only some modules name them.
        ext_modules=list(map(kernel, os.environ.get("PYFLOW_MODULES", "").split() or MODULES)),
        cmdclass={"build_ext": BuildKernels},
        options={"bdist_wheel": {"py_limited_api": "cp311"}} if HAS_STABLE_ABI else {},
    )
