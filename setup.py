"""Builds each ``csrc/NAME.pyx`` as ``pyflow._core.NAME``, against the stable ABI."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# The build that .ci/sanitize tests: bounds checks, AddressSanitizer and UndefinedBehaviorSanitizer.
IS_CHECKED = os.environ.get("PYFLOW_CHECKED") == "1"
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

DIRECTIVES = {
    "language_level": 3,
    "boundscheck": IS_CHECKED,
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or min(os.cpu_count() or 1, 8)

    def build_extension(self, extension: Extension) -> None:
        if self.compiler.compiler_type == "msvc":
            extension.extra_compile_args = ["/std:c++17", "/O2"]
        else:
            # -O2 buys the two widest builds little, and doubles their compile time.
            is_fast = not IS_CHECKED and not extension.name.endswith(("int256", "int2176"))
            level = "-O2" if is_fast else "-O1"
            extension.extra_compile_args = ["-std=c++17", level, "-g0", "-fvisibility=hidden"]
            if IS_CHECKED:
                extension.extra_compile_args += [*SANITIZERS, "-fno-wrapv", "-g1"]
                extension.extra_link_args = SANITIZERS
        super().build_extension(extension)


extensions = [
    Extension(
        f"pyflow._core.{source.stem}",
        [source.as_posix()],
        language="c++",
        include_dirs=["csrc"],
        depends=[header.as_posix() for header in Path("csrc").glob("*.h")],
        define_macros=[("Py_LIMITED_API", "0x030B0000")],
        py_limited_api=True,
    )
    for source in sorted(Path("csrc").glob("*.pyx"))
]

setup(
    ext_modules=cythonize(
        extensions, build_dir="build/cython", force=IS_CHECKED, compiler_directives=DIRECTIVES
    ),
    cmdclass={"build_ext": BuildKernels},
    options={"bdist_wheel": {"py_limited_api": "cp311"}},
)
