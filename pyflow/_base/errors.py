"""Exceptions, each a `PyflowError` and the built-in that a caller would catch, and the warning."""

from __future__ import annotations

import contextlib
import sys
import warnings
from collections.abc import Hashable, Iterable, Iterator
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
    """Edges of infinite capacity lead from a source to a sink, through the nodes in `path`.

    If `path` ends where it starts, they form a cycle of negative cost.
    """

    def __init__(self, path: Iterable[Hashable]) -> None:
        self.path: list[Any] = list(path)
        steps = [repr(node) for node in self.path]
        if len(steps) > 10:
            steps[5:-4] = ["..."]
        is_cycle = len(steps) > 1 and self.path[0] == self.path[-1]
        super().__init__(
            f"the flow is unbounded: every edge of {' -> '.join(steps)} has infinite capacity"
            + ", and the cycle's cost is negative" * is_cycle
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.path,)


class InfeasibleError(PyflowError, ValueError):
    """No flow meets the supplies and bounds.

    The supply of `nodes` cannot all leave them, or their demand cannot all arrive, by `shortfall`.
    """

    def __init__(self, message: str, nodes: Iterable[Hashable], shortfall: float) -> None:
        super().__init__(message)
        self.nodes: set[Any] = set(nodes)
        self.shortfall = shortfall

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.nodes, self.shortfall)


class InputWarning(UserWarning):
    """The input was read in one of several plausible ways. It names the option that settles it."""


def warn(message: str) -> None:
    """Issue an `InputWarning` at the line that called pyflow."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "pyflow":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextlib.contextmanager
def damage_reported(complaint: str, advice: str = "") -> Iterator[None]:
    """Make a `FormatError` of whatever a decoder raises, since their errors share no class."""
    try:
        yield
    except (FormatError, ImportError, MemoryError):
        raise
    except Exception as error:
        raise FormatError(f"{complaint} ({' '.join(str(error).split()):.200}){advice}") from error


#: Their pickles, and tracebacks, name them by the public module.
PUBLIC_CLASSES = {
    name: cls
    for name, cls in dict(globals()).items()
    if isinstance(cls, type) and issubclass(cls, PyflowError | InputWarning)
}
for _class in PUBLIC_CLASSES.values():
    _class.__module__ = "pyflow"
