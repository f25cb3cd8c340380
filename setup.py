"""Builds the modules of ``pyflow._core`` from ``csrc/``, against the stable ABI where there is one.

Each file in ``csrc/`` says what it builds on, and a module is the closure of a few of them. A
module is compiled only if something that went into it has changed, by content.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import threading
from pathlib import Path

import Cython
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

SOURCES, CACHE = Path("csrc"), Path("build", "kernels")
WIDTHS = ["exact", "int128", "int64", "int32"]
#: The files at the top of each family of modules. A family is translated once, for all its widths.
FAMILIES = {
    "flows": ["solvers/overlay_calls", "solvers/studies"],
    "tree": ["tree/star_builder", "tree/forest", "tree/layout"],
    "dynamic": ["dynamic/changes"],
    "cuts": ["cuts/global_cut"],
    "small": ["small/tree"],
    "image": ["image/region"],
    "scan": ["scan/scanner", "scan/distinct"],
    "arrays": [
        *(f"arrays/{name}" for name in ("closed_sets", "floats", "peeling", "tree_index")),
        "cuts/fans",
    ],
    "pool": ["base/pool"],
    "views": [],  # Cython's code for memoryviews, which the others share.
}
#: The slowest to compile come first.
MODULES = [
    *(f"{family}_{width}" for width in WIDTHS for family in ("flows", "tree")),
    *(f"{family}_{width}" for width in WIDTHS[:-1] for family in ("dynamic", "cuts")),
    *("scan", "arrays", "small_int128", "image", "pool", "views"),
]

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
#: The functions that set up a module or an object, or take it down.
SET_UP = r"__pyx_(p[fw]_\w+_c?init__|tp_(new|dealloc|traverse|clear)\w+|pymod_exec\w+)"
UNOPTIMISED = '#if defined(__GNUC__) && !defined(__clang__)\n[[gnu::optimize("O0")]]\n#endif\n'
MACROS = [
    *[("Py_LIMITED_API", "0x030B0000")] * HAS_STABLE_ABI,
    *[("PYFLOW_CHECKED", "1")] * IS_CHECKED,
    # Or std::mutex crashes where an older Visual C++ runtime is already loaded.
    ("_DISABLE_CONSTEXPR_MUTEX_CONSTRUCTOR", "1"),
]


def in_order(tops: list[str], found: dict[str, str]) -> dict[str, str]:
    """The text of `tops` and of all that they build on, by file, each after what it needs."""
    for name in tops:
        if f"{name}.pxi" not in found:
            text = (SOURCES / f"{name}.pxi").read_text(encoding="utf-8")
            in_order(" ".join(re.findall(r"(?m)^# Builds on: (.*)", text)).split(), found)
            found[f"{name}.pxi"] = text
    return found


def included_texts(texts: list[str]) -> list[str]:
    """Those of the headers and the templates that `texts` include."""
    names = re.findall(r'(?m)^(?:#?include|cdef extern from) "(.*?)"', "\n".join(texts))
    found = [(SOURCES / name).read_text(encoding="utf-8") for name in sorted(set(names))]
    return found and found + included_texts(found)


class BuildKernels(build_ext):
    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or min(os.cpu_count() or 1, 8)
        self.force = True  # The cache decides.
        self.translating = {family: threading.Lock() for family in FAMILIES}
        self.translated: dict[str, Path] = {}

    def build_extensions(self) -> None:
        if not getattr(self.compiler, "initialized", True):  # MSVC does so without a lock.
            self.compiler.initialize()
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        name = extension.name.rpartition(".")[2]
        family, _, width = name.partition("_")
        files = in_order(FAMILIES[family], {})
        self.set_flags(extension)
        inputs = [
            *(files, included_texts(list(files.values())), DIRECTIVES, MACROS, SET_UP),
            *(extension.extra_compile_args, extension.extra_link_args),
            *(getattr(self.compiler, tool, None) for tool in ("compiler_so", "compiler_so_cxx")),
            *(getattr(self.compiler, tool, None) for tool in ("linker_so", "linker_so_cxx")),
            *(Cython.__version__, sys.version, self.plat_name),
        ]
        cached = CACHE / name / hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]
        target = Path(self.get_ext_fullpath(extension.name))
        if cached.exists():
            target.parent.mkdir(parents=True, exist_ok=True)
            target.unlink(missing_ok=True)  # A running program may have it mapped.
            shutil.copy(cached, target)
            return
        shutil.rmtree(cached.parent, ignore_errors=True)
        cached.parent.mkdir(parents=True)
        with self.translating[family]:
            if family not in self.translated:
                self.translated[family] = translate(family, list(files))
        # A source of its own gives the module an object file of its own.
        source = cached.with_name(f"{name}.cpp")
        macros = f"#define PYFLOW_WIDTH_{width}\n#define PyInit_{family} PyInit_{name}\n"
        source.write_text(f'{macros * bool(width)}#include "../{self.translated[family].name}"\n')
        extension.sources = [source.as_posix()]
        super().build_extension(extension)
        os.replace(shutil.copy(target, cached.with_suffix(".part")), cached)

    def set_flags(self, extension: Extension) -> None:
        if self.compiler.compiler_type == "msvc":
            extension.extra_compile_args = ["/std:c++17", "/O2"]
            return
        level = "-O1" if IS_CHECKED or extension.name.endswith("views") else "-O2"
        extension.extra_compile_args = ["-std=c++17", level, "-g0", "-fvisibility=hidden"]
        extension.extra_compile_args.append("-Wno-unused-function")  # Modules share base/.
        if not extension.name.endswith("scan"):  # Only its containers throw.
            extension.extra_compile_args.append("-fno-exceptions")
        if IS_CHECKED:
            extension.extra_compile_args += [*SANITIZERS, "-fno-wrapv", "-g1"]
            extension.extra_link_args = SANITIZERS


def translate(family: str, files: list[str]) -> Path:
    """Run Cython, in a process of its own so that families go in parallel. Returns the C++ file."""
    module, source = f"pyflow._core.{family}", CACHE / f"{family}.pyx"
    output = source.with_suffix(".cpp")
    command = [sys.executable, "-m", "cython", "--cplus", f"-I{SOURCES}"]
    command += [f"-X{name}={value}" for name, value in DIRECTIVES.items()]
    if files:
        source.write_text("".join(f'include "{file}"\n' for file in files), encoding="utf-8")
        command += ["--shared=pyflow._core.views", f"--module-name={module}", f"-o{output}", source]
    else:
        command.append(f"--generate-shared={output}")
    subprocess.run(command, check=True)
    output.write_text(quicker_to_compile(output.read_text(encoding="utf-8")), encoding="utf-8")
    return output


def quicker_to_compile(code: str) -> str:
    """Most of Cython's output only calls Python's API, and optimising that gains nothing."""

    def marked(function: re.Match[str]) -> str:
        has_loop = re.search(r"(?m)^ *(for|while) \(", function[0])
        return function[0] if has_loop else UNOPTIMISED + function[0]

    code = re.sub(r"(?m)^static CYTHON_INLINE (?!.*__pyx_f_)", "static ", code)
    return re.sub(rf"(?ms)^static [^\n(;]*?(?:{SET_UP})\([^\n;]*\)\s*\{{.*?^\}}", marked, code)


setup(
    ext_modules=[
        Extension(
            f"pyflow._core.{name}",
            [],
            language="c++",
            include_dirs=[SOURCES.as_posix()],
            define_macros=MACROS,
            py_limited_api=HAS_STABLE_ABI,
        )
        # The checks in .ci/ that need only some modules name them.
        for name in os.environ.get("PYFLOW_MODULES", "").split() or MODULES
    ],
    cmdclass={"build_ext": BuildKernels},
    options={"bdist_wheel": {"py_limited_api": "cp311"}} if HAS_STABLE_ABI else {},
)
