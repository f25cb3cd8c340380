"""Attributes that are computed, and names that are imported, on first access."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Callable
from typing import Any, Generic, TypeVar

_Value = TypeVar("_Value")


class lazy(Generic[_Value]):
    """Like `functools.cached_property`, without the lock that Python 3.11 shares between all
    instances, which would serialise threads and could be held across a fork.
    """

    def __init__(self, compute: Callable[[Any], _Value]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> _Value:
        if instance is None:
            return self  # type: ignore[return-value]
        value: _Value = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value


def import_on_use(package: str, names_by_module: dict[str, list[str]]) -> Callable[[str], Any]:
    """A package's ``__getattr__``. The modules are relative to it."""
    modules = {name: module for module, names in names_by_module.items() for name in names}

    def import_name(name: str) -> Any:
        if name not in modules:
            raise AttributeError(f"module {package!r} has no attribute {name!r}", name=name)
        found = getattr(importlib.import_module(modules[name], package), name)
        setattr(sys.modules[package], name, found)
        return found

    return import_name
