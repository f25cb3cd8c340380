"""Pajek files: ``*Vertices n``, then sections of edges and of arcs.

networkx is not used, because its reader drops weights and whole sections without a word.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from .._capacities import check_capacities
from .._labels import RangeLabels
from .._types import Number
from ._counted import Size, capacity_position, declared_size
from ._ids import distinct_names
from ._numbers import read_number
from ._records import Direction, Edges, Options
from ._text import Text, quoted

_START = re.compile(r"\*(vertices|network)\b", re.IGNORECASE)
_VERTEX = re.compile(r'(\S+)(?:\s+(?:"([^"]*)"|([^"\s]\S*))(?:\s.*)?)?')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_OPTION = re.compile(r"(?!inf|nan)[a-z]+[12]?", re.IGNORECASE)
_COMMENTS = "%#"


def recognises(text: Text) -> bool:
    return bool(_START.match(next(text.lines(_COMMENTS), (0, ""))[1]))


def read(text: Text, options: Options) -> Edges:
    lines = text.lines(_COMMENTS)
    size = _read_size(text, lines)
    network = _Network(text, options, size, capacity_position(text, options, 3) is not None)
    section, opened_at, n_rows = "*vertices", size.offset, 0
    for offset, line in itertools.chain(lines, [(0, "*edges")]):  # This ends the last section.
        if line[0] != "*":
            network.add_line(section, n_rows, offset, line)
            n_rows += 1
            continue
        if section == "*matrix" and n_rows != size.n_nodes:
            raise text.error(opened_at, f"the matrix has {n_rows:,} rows, not {size.n_nodes:,}")
        section, opened_at, n_rows = line.split()[0].lower(), offset, 0
        if section not in _SECTIONS:
            raise text.error(
                offset, f"{quoted(line)} is none of {', '.join(_SECTIONS)}; save one network alone"
            )
    return network.edges()


def _read_size(text: Text, lines: Iterator[tuple[int, str]]) -> Size:
    offset, line = next(lines, (None, ""))
    if line.lower().startswith("*network"):
        offset, line = next(lines, (None, ""))
    cells = line.split()
    if offset is None or len(cells) < 2 or cells[0].lower() != "*vertices":
        raise text.error(
            offset,
            "a Pajek file starts with '*Vertices NODES'; "
            "pass skip_lines= to pass over a title, or another format=",
        )
    return declared_size(text, offset, cells[1], "0")


@dataclass
class _Network:
    text: Text
    options: Options
    size: Size
    uses_weights: bool
    has_matrix: bool = False  # Which is undirected if it is symmetric.
    names: dict[int, str | None] = field(default_factory=dict)
    ends: list[int] = field(default_factory=list)
    weights: list[Number | None] = field(default_factory=list)
    is_arc: list[bool] = field(default_factory=list)

    def add_line(self, section: str, row: int, offset: int, line: str) -> None:
        cells = line.split()
        if section == "*vertices":
            self._add_vertex(offset, line)
        elif section == "*matrix":
            self.has_matrix = True
            if len(cells) != self.size.n_nodes:
                raise self.text.error(
                    offset, f"the row has {len(cells):,} entries, not {self.size.n_nodes:,}"
                )
            for column, cell in enumerate(cells):
                if cell != "0" and (weight := self._weight(offset, cell)):
                    self._add(row, column, weight if self.uses_weights else None, True)
        elif section.endswith("list"):
            tail, *heads = (self._node(offset, cell) for cell in cells)
            for head in heads:
                self._add(tail, head, None, section == "*arcslist")
        elif len(cells) < 2:
            raise self.text.error(offset, f"{quoted(line)} is not 'TAIL HEAD [WEIGHT]'")
        else:
            # A word after the ends starts the drawing options, such as "c Blue".
            has_weight = len(cells) == 3 or (len(cells) > 3 and not _OPTION.fullmatch(cells[2]))
            given = self._weight(offset, cells[2]) if has_weight and self.uses_weights else None
            tail, head = self._node(offset, cells[0]), self._node(offset, cells[1])
            self._add(tail, head, given, section == "*arcs")

    def _add_vertex(self, offset: int, line: str) -> None:
        match = _VERTEX.fullmatch(line)
        if match is None:
            raise self.text.error(offset, "a quotation mark is not closed where the name ends")
        node = self._node(offset, match[1])
        if node in self.names:
            raise self.text.error(offset, f"node {node + 1} is listed twice")
        self.names[node] = name = match[2] or match[3]
        if name and self.text.encoding is None and "\ufffd" in name:
            raise self.text.error(
                offset,
                f"node {quoted(name)} is neither UTF-8 nor Western European text; "
                "name the code page, as in encoding='cp1251'",
            )

    def _add(self, tail: int, head: int, weight: Number | None, is_arc: bool) -> None:
        self.ends += tail, head
        self.weights.append(weight)
        self.is_arc.append(is_arc)

    def _node(self, offset: int, cell: str) -> int:
        node = int(cell) if cell.isdecimal() and len(cell) < 30 else 0
        if not 1 <= node <= self.size.n_nodes:
            raise self.text.error(
                offset,
                f"node {quoted(cell)} is not among the nodes 1..{self.size.n_nodes} "
                f"that line {self.text.line_number(self.size.offset)} declares",
            )
        return node - 1

    def _weight(self, offset: int, cell: str) -> Number:
        number = read_number(cell, self.options.decimal)
        if isinstance(number, str):
            raise self.text.error(offset, f"the capacity {quoted(cell)} {number}")
        return number

    def edges(self) -> Edges:
        """Beside arcs, an edge becomes two arcs. An edge without a weight has Pajek's 1."""
        n_nodes, is_arc = self.size.n_nodes, np.array(self.is_arc, bool)
        tails, heads = np.array(self.ends, np.int32).reshape(-1, 2).T
        has_weights = any(weight is not None for weight in self.weights)
        weights = [1 if weight is None else weight for weight in self.weights]
        capacities = check_capacities(weights if has_weights else None, len(tails), str)
        has_arcs = bool(is_arc.any())
        if has_arcs if self.options.directed is None else self.options.directed:
            both_ways = np.flatnonzero(~is_arc & (tails != heads))
            capacities = capacities.take(np.concatenate([np.arange(len(tails)), both_ways]))
            tails, heads = np.append(tails, heads[both_ways]), np.append(heads, tails[both_ways])
        labels = None
        if len(self.names) == n_nodes:
            labels = distinct_names([self.names[node] for node in range(n_nodes)])
        reason = "the file has arcs" if has_arcs else "the file has edges and no arcs"
        direction = Direction(has_arcs, reason, is_binding=not self.has_matrix)
        details = {**self.size.details(self.text), "capacity": 2 if has_weights else None}
        return Edges(
            labels or RangeLabels(n_nodes, 1), tails, heads, capacities, direction, details
        )
