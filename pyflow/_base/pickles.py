"""The one entry point of all pickles, which thus name no module or class that could move.

A state holds built-in values, NumPy arrays and other public objects, and nothing of the kernels'.
To change one, raise `VERSION`, and bring older states up to date in `_restore`.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, TypeVar

from .errors import FormatError

# Version 1 named private classes: see pyflow/_old_pickles.py. Version 3 adds optional fields to 2.
VERSION = 3

_Builder = TypeVar("_Builder", bound=Callable[..., Any])
_BUILDERS: dict[str, Callable[..., Any]] = {}


def restores(kind: str) -> Callable[[_Builder], _Builder]:
    """Register a function that takes the state of a `kind` as keywords."""
    return lambda build: _BUILDERS.setdefault(kind, build)  # type: ignore[return-value]


def saved_as(kind: str, owner: object, /, **state: Any) -> tuple[Any, ...]:
    """The result of ``owner.__reduce__()``. It keeps the attributes that a user has added."""
    added = {
        name: value
        for name, value in getattr(owner, "__dict__", {}).items()
        if not name.startswith("_") and not hasattr(type(owner), name)
    }
    return _restore, (VERSION, kind, state), added or None


def _restore(version: int, kind: str, state: dict[str, Any]) -> Any:
    if version > VERSION:
        raise FormatError(
            f"this {kind} was pickled in format {version}, and this pyflow reads up to {VERSION}; "
            "a newer pyflow wrote it, so upgrade"
        )
    if kind not in _BUILDERS:  # Its package is imported on first use.
        getattr(sys.modules["pyflow"], kind)
    return _BUILDERS[kind](**state)


_restore.__module__ = "pyflow"
