"""The private modules that pickles of format 1 name. Their stand-ins are loaded on first use."""

from __future__ import annotations

import sys
import types
from functools import partial
from typing import Any

_MODULES = (
    *("_graph", "_errors", "_labels", "_terminals", "_scaling", "_tree_file", "_cut_tree", "_cut"),
    *("_flow", "_solution", "_overlay", "_node_capacities", "_dynamic", "_dynamic._static"),
)


def register() -> None:
    """Pickle loads pyflow, and then looks in `sys.modules`. Only ``_graph`` is still there."""
    for module in _MODULES:
        found = sys.modules.setdefault(f"pyflow.{module}", types.ModuleType(f"pyflow.{module}"))
        vars(found)["__getattr__"] = partial(_stand_in, module)


def _stand_in(module: str, name: str) -> Any:
    if not name.startswith("__"):  # Tools ask every module for such names.
        from ._old_pickles import STAND_INS

        if name in STAND_INS[module]:
            return STAND_INS[module][name]
    raise AttributeError(f"module 'pyflow.{module}' has no attribute {name!r}")
