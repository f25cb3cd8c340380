"""The layout that docs/architecture.md describes holds."""

import ast
import graphlib
import importlib.util
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text(encoding="utf-8")
    for path in (ROOT / "pyflow").rglob("*.py")
}
#: In the order of the manual's table.
PACKAGES = re.findall(
    r"(?m)^\| `(_\w+)/`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
)


def imported_by(module):
    """Also within functions, and for type checkers."""
    for node in ast.walk(ast.parse(MODULES[module])):
        if isinstance(node, ast.ImportFrom) and node.level:
            relative = "." * node.level + (node.module or "")
            base = importlib.util.resolve_name(relative, module.rpartition(".")[0])
            for alias in node.names:
                names = f"{base}.{alias.name}", f"{base}.{alias.name}.__init__", f"{base}.__init__"
                if f'"{alias.name}"' in MODULES.get(names[2], "") and not module.startswith(base):
                    names = names[2:]  # The package exports a function under its module's name.
                yield next((name for name in names if name in MODULES), base)


def test_the_manual_lists_every_package():
    assert sorted(PACKAGES) == sorted(
        path.parent.name for path in ROOT.glob("pyflow/*/__init__.py")
    )


def test_packages_import_one_way_and_through_their_front():
    for module in MODULES:
        package = module.split(".")[1]
        for imported in imported_by(module) if package in PACKAGES else ():
            other = imported.split(".")[1]
            if other != package and (package, other) != ("_cli", "__init__"):  # For the version.
                assert PACKAGES.index(other) < PACKAGES.index(package), (module, imported)
                assert other in ("_base", "_core") or imported == f"pyflow.{other}.__init__"


def test_no_modules_import_each_other():
    graphlib.TopologicalSorter({module: set(imported_by(module)) for module in MODULES}).prepare()


def test_only_its_own_module_reaches_into_a_graph():
    private = re.compile(r"(?<!self)\._(labels|capacities|cache|tails|heads|directed)\b")
    assert [name for name, text in MODULES.items() if private.search(text)] == [
        "pyflow._graph.graph"
    ]


def test_every_kernel_file_is_in_a_module():
    folder = ROOT / "csrc"
    texts = "".join(path.read_text(encoding="utf-8") for path in folder.rglob("*.p[xy][ix]"))
    files = {path.relative_to(folder).as_posix() for path in folder.rglob("*.pxi")}
    assert files == set(re.findall(r'(?m)^include "(.*pxi)"', texts))
