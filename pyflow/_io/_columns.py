"""Choosing the columns of an edge list: by the caller's word, by name, or by position."""

from __future__ import annotations

import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import FormatError
from ._numbers import is_number
from ._records import Options
from ._table import Row
from ._text import Text, clean, normalised, quoted

_TAILS = {"source", "src", "from", "tail", "origin", "orig", "start", "sender"}
_HEADS = {"target", "tgt", "dst", "dest", "destination", "to", "head", "end", "sink", "receiver"}
_SHORT_PAIRS = ["u,v", "i,j", "s,t", "1,2", "a,b", "v 1,v 2", "n 1,n 2"]
_FILLERS = {"node", "vertex", "id", "nodeid", "name", "label", "index"}
_FILLER_ENDING = re.compile(r"(?<=[a-z]{2})(node|vertex|name)?(id)?$")
# The first group that any column matches is used.
_CAPACITY_WORDS = ({"capacity", "capacities", "cap"}, {"weight", "weights"})
_CAPACITY_NAMES = {"c", "w", "wt", "value"}
_ROW_NAMES = {"", "id", "index", "edge", "edge id", "unnamed 0"}
_QUANTITY = re.compile(r"[-+$€£]?[0-9.,' ]*[0-9]\s*[A-Za-z%/]*")


def _words(name: str) -> list[str]:
    """``FromNodeId`` and ``from_node_id`` give the same words."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", normalised("NFKC", name))
    return re.findall(r"[^\W\d_]+|\d+", spaced.casefold())


def _stem(name: str) -> str:
    stem = " ".join(word for word in _words(name) if word not in _FILLERS)
    return _FILLER_ENDING.sub("", stem, count=1)


def named_ends(names: Sequence[str], *, allow_short: bool) -> list[list[int]]:
    """The columns named as tails and those named as heads, or [] unless there are both."""
    stems = ["" if name.isdigit() else _stem(name) for name in names]
    pairs = [(_TAILS, _HEADS)]
    if allow_short:
        pairs += [({tail}, {head}) for tail, head in (pair.split(",") for pair in _SHORT_PAIRS)]
    for pair in pairs:
        found = [[i for i, stem in enumerate(stems) if stem in known] for known in pair]
        if all(found):
            return found
    return []


def named_capacities(names: Sequence[str], *, allow_short: bool) -> list[int]:
    for known in _CAPACITY_WORDS:
        if found := [i for i, name in enumerate(names) if known.intersection(_words(name))]:
            return found
    return [i for i, name in enumerate(names) if allow_short and name.lower() in _CAPACITY_NAMES]


@dataclass(frozen=True)
class Columns:
    """The columns of a table, as its header and its first rows show them."""

    text: Text
    offset: int  # Of the header, or else of the first row.
    width: int
    names: list[str] | None
    body: list[Row]

    def choose(self, options: Options) -> tuple[list[int], int | None]:
        """The positions of the two ends and of the capacity."""
        capacity = None
        if options.capacity is not None and options.capacity is not ...:
            capacity = self._find(options.capacity, "capacity")
        if options.columns is not None:
            ends = [self._find(column, "columns") for column in options.columns]
        else:
            ends = self._default_ends(capacity)
        if options.capacity is ...:
            capacity = self._default_capacity(ends)
        if len({*ends, capacity}) < 3:
            raise self._error(
                "one column is chosen twice; pass columns= and capacity= that name different ones"
            )
        return ends, capacity

    def label(self, position: int) -> str | int:
        return (self.names and self.names[position]) or position

    def _find(self, column: str | int, option: str) -> int:
        if not isinstance(column, str):
            if -self.width <= column < self.width:
                return operator.index(column) % self.width
            raise self._error(
                f"{option}= asks for column {column}, but the columns are 0..{self.width - 1}"
            )
        if self.names is None:
            raise self._error(
                f"{option}= asks for {column!r}, but no header names the columns; "
                "give a position, or pass header=True"
            )
        found = [
            i for i, name in enumerate(self.names) if name == clean(column.encode(errors="replace"))
        ]
        if not found and (words := _words(column)):
            found = [i for i, name in enumerate(self.names) if _words(name) == words]
        if len(found) != 1:
            raise self._error(
                f"{option}= asks for {column!r}, which names {len(found) or 'none'} of the "
                f"columns {self._listed(range(self.width))}"
            )
        return found[0]

    def _default_ends(self, capacity: int | None) -> list[int]:
        free = [position for position in range(self.width) if position != capacity]
        if self.names is None:
            return free[:2] if len(free) > 1 else [0, 1]
        if found := named_ends(self.names, allow_short=True):
            if len(found[0]) == len(found[1]) == 1:
                return [found[0][0], found[1][0]]
        else:
            weights = named_capacities(self.names, allow_short=self.width > 2)
            free = [i for i in free if i not in weights]
            if self.width > 2:
                free = [i for i in free if not self._is_empty(i)]
            if len(free) > 2:
                free = [i for i in free if not self._names_rows(i)]
            if len(free) == 2:
                first, second = (set(_words(self.names[position])) for position in free)
                return free[::-1] if first & _HEADS and second & _TAILS else free
        raise self._error(
            f"it is unclear which of the columns {self._listed(range(self.width))} hold the ends "
            "of an edge; pass columns=(tail, head), or skip_lines= if this line is a title"
        )

    def _default_capacity(self, ends: list[int]) -> int | None:
        free = [position for position in range(self.width) if position not in ends]
        if self.names is None:
            found = [position for position in free if not self._is_empty(position)] or free
            if self.width > 3 and len(found) > 1:
                found = [position for position in found if self._has_quantities(position)] or found
            is_clear = len(found) == 1
        else:
            found = [i for i in named_capacities(self.names, allow_short=True) if i in free]
            is_clear = len(found) == 1
            found = found or [
                i for i in free if self._has_quantities(i) and not self._names_rows(i)
            ]
        if is_clear or not found:
            return found[0] if found else None
        raise self._error(
            f"{'any of the columns' if len(found) > 1 else 'the column'} {self._listed(found)} "
            f"may or may not hold capacities; pass capacity={self.label(found[0])!r} to use "
            f"{'the first' if len(found) > 1 else 'it'}, or capacity=None for 1 each"
        )

    def _names_rows(self, position: int) -> bool:
        """Whether the column is an index of the rows, as data frames write one."""
        assert self.names is not None
        name = " ".join(_words(self.names[position]))
        return name in _ROW_NAMES and (position == 0 or name != "")

    def _is_empty(self, position: int) -> bool:
        return bool(self.body) and not any(row.cell(position) for row in self.body)

    def _has_quantities(self, position: int) -> bool:
        cells = (row.cell(position) for row in self.body)
        return any(is_number(cell) or _QUANTITY.fullmatch(cell[:100]) for cell in cells if cell)

    def _listed(self, positions: Sequence[int]) -> str:
        labels = [self.label(position) for position in positions[:12]]
        shown = [quoted(label) if isinstance(label, str) else str(label) for label in labels]
        return ", ".join(shown + ["..."] * (len(positions) > 12))

    def _error(self, message: str) -> FormatError:
        return self.text.error(self.offset, message)
