"""What a reader is given, what it returns, and the account of how a file was understood."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import EllipsisType
from typing import Any, NamedTuple

import numpy as np

from .._capacities import Capacities
from .._errors import InputError, InputTypeError
from .._graph import Graph
from .._labels import Labels
from .._types import Indices


@dataclass(frozen=True)
class Options:
    """The arguments of `read_graph` that readers use, checked."""

    directed: bool | None = None
    capacity: str | int | EllipsisType | None = ...
    columns: Sequence[str | int] | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comments: str | None = None
    skip_lines: int = 0
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name in ("directed", "header"):
            if not isinstance(getattr(self, name), bool | np.bool_ | None):
                raise self._wrong_type(name, "True, False or None")
        for name in ("delimiter", "decimal", "comments", "encoding"):
            if not isinstance(getattr(self, name), str | None):
                raise self._wrong_type(name, "a str or None")
        if not (self.capacity is ... or self.capacity is None or _is_column(self.capacity)):
            raise self._wrong_type("capacity", "a column's name or position, or None")
        if self.columns is not None and not (
            isinstance(self.columns, tuple | list)
            and len(self.columns) == 2
            and all(map(_is_column, self.columns))
        ):
            raise self._wrong_type("columns", "a pair of column names or positions")
        if not _is_integer(self.skip_lines):
            raise self._wrong_type("skip_lines", "an integer")

        if self.skip_lines < 0:
            raise InputError(f"skip_lines must not be negative, but is {self.skip_lines}")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.delimiter is not None and (
            len(self.delimiter) != 1 or not self.delimiter.isascii() or self.delimiter in '"\r\n\0'
        ):
            raise InputError(
                "delimiter must be one ASCII character (' ' for any run of blanks) "
                f"other than a quote or a line end, not {self.delimiter!r}"
            )
        if self.comments and not all("!" <= mark <= "~" for mark in self.comments):
            raise InputError(f"comments must be visible ASCII characters, not {self.comments!r}")

    def _wrong_type(self, name: str, expected: str) -> InputTypeError:
        return InputTypeError(f"{name} must be {expected}, not {getattr(self, name)!r}")


class Direction(NamedTuple):
    """What a file says of its direction."""

    directed: bool
    reason: str
    is_binding: bool = False  # Holds even if every edge is listed both ways.


UNSTATED = Direction(False, "nothing in the file says directed")


@dataclass(frozen=True)
class Edges:
    """A file's edges as listed."""

    labels: Labels
    tails: Indices
    heads: Indices
    capacities: Capacities
    direction: Direction
    details: dict[str, Any] = field(default_factory=dict)  # Optional fields of `Reading`.
    source: Any = None
    sink: Any = None
    folded_pairs: int | None = None  # Given by a reader whose edges are final, not to be folded.


def finished_edges(graph: Graph, reason: str, details: dict[str, Any]) -> Edges:
    """The edges of a graph that a reader has built whole."""
    direction = Direction(graph.directed, reason, is_binding=True)
    parts = graph._labels, graph.tails, graph.heads, graph._capacities
    return Edges(*parts, direction, details, graph.source, graph.sink, folded_pairs=0)


@dataclass(frozen=True)
class Reading:
    """How a file was understood. Every field is plain enough for JSON."""

    format: str
    compression: str | None
    encoding: str | None  # None if unknown and of no consequence.
    directed: bool
    direction_reason: str
    folded_pairs: int
    delimiter: str = " "  # A space stands for any run of blanks.
    decimal: str | None = None  # None if no capacity has a decimal or a thousands mark.
    header: str | None = None
    header_line: int | None = None
    title_lines: tuple[int, ...] = ()  # Passed over, above the table.
    columns: tuple[str | int, str | int] = (0, 1)
    capacity: str | int | None = None  # None for 1 each.


def _is_integer(value: Any) -> bool:
    try:
        operator.index(value)
    except TypeError:
        return False
    return not isinstance(value, bool)


def _is_column(value: Any) -> bool:
    return isinstance(value, str) or _is_integer(value)
