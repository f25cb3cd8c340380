"""Exceptions. Each derives from `PyflowError` and from the built-in a caller would catch."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any


class PyflowError(Exception):
    """Base of every error that pyflow raises on purpose."""


class InputError(PyflowError, ValueError):
    """An argument has the right type but a value that cannot be used."""


class InputTypeError(PyflowError, TypeError):
    """An argument has the wrong type."""


class FormatError(InputError):
    """A file is damaged, ambiguous, or not in the format that it claims."""


class NotFoundError(InputError, KeyError):
    """A node or an edge is not in the graph."""

    def __str__(self) -> str:
        return Exception.__str__(self)  # KeyError would put the message in quotes.


class MissingDependencyError(PyflowError, ImportError):
    """An optional package is needed and not installed."""


class UnboundedFlowError(PyflowError, ValueError):
    """Edges of infinite capacity lead from a source to a sink, through the nodes in `path`."""

    def __init__(self, path: Iterable[Hashable]) -> None:
        self.path: list[Any] = list(path)
        steps = [repr(node) for node in self.path]
        if len(steps) > 10:
            steps[5:-4] = ["..."]
        super().__init__(
            f"the flow is unbounded: every edge of {' -> '.join(steps)} has infinite capacity"
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.path,)
