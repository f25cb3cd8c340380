"""Modules that pickles name and that are not there. Stand-ins for ours are loaded on first use."""

from __future__ import annotations

import sys
import types
from functools import partial
from typing import Any

import numpy as np

_MODULES = (
    *("_graph", "_errors", "_labels", "_terminals", "_scaling", "_tree_file", "_cut_tree", "_cut"),
    *("_flow", "_solution", "_overlay", "_node_capacities", "_dynamic", "_dynamic._static"),
)


def register() -> None:
    """Pickle loads pyflow, and then looks in `sys.modules`. Only ``_graph`` is still there."""
    for module in _MODULES:
        found = sys.modules.setdefault(f"pyflow.{module}", types.ModuleType(f"pyflow.{module}"))
        vars(found)["__getattr__"] = partial(_stand_in, module)
    if np.__version__.startswith("1."):  # It lacks the names in the arrays that NumPy 2 pickled.
        for name in ("multiarray", "numeric"):
            sys.modules.setdefault(f"numpy._core.{name}", sys.modules[f"numpy.core.{name}"])


def _stand_in(module: str, name: str) -> Any:
    if not name.startswith("__"):  # Tools ask every module for such names.
        from ._old_pickles import STAND_INS

        if name in STAND_INS[module]:
            return STAND_INS[module][name]
    raise AttributeError(f"module 'pyflow.{module}' has no attribute {name!r}")
