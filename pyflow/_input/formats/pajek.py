"""Pajek files: ``*Vertices n``, then sections of edges and of arcs.

networkx is not used, because its reader drops weights and whole sections without a word.
"""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from ..._base.types import Number
from ..._graph import RangeLabels, check_capacities
from ..files.counted import Size, capacity_position, declared_size
from ..files.decode import UNDECODED, Text, quoted
from ..files.node_names import attribute_labels
from ..files.numbers import read_number
from ..files.options import Options
from ..tables import Direction, Edges, with_both_ways

_START = re.compile(r"\*(vertices|network|partition|vector|permutation)\b", re.IGNORECASE)
_KEYWORD = re.compile(r"\*[a-z]*", re.IGNORECASE)
# A vertex as networkx writes it. Some releases escape a name's quotation marks, and some do not.
_PLACE_AND_SHAPE = r"(?: [-+.0-9e]++){2} [a-z]+(?: .*)?"
_QUOTES_IN_VERTEX = re.compile(rf'(\S+) "(.*?)"(){_PLACE_AND_SHAPE}')
_ESCAPES_IN_VERTEX = re.compile(rf'(\S+) "((?:[^"\\]|\\["\\])*+)"(){_PLACE_AND_SHAPE}')
_ESCAPE = re.compile(r'\\(["\\])')
_CHARACTER = re.compile(r"&#([0-9]{1,5});")
_RELATION = re.compile(r"[0-9]++\s*+:\s*+")
_TIMES = re.compile(r"\[[-0-9*,\s]*+\]")
_VERTEX = re.compile(r'(\S+)(?:\s+(?:"([^"]*)"|([^"\s]\S*))(?:\s.*)?)?')
_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
# What a project holds beside its networks.
_NODE_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_OPTION = re.compile(r"(?!inf|nan)[a-z]+[12]?", re.IGNORECASE)
_COMMENTS = "%#"


def recognises(text: Text) -> bool:
    return bool(_START.match(next(text.lines(_COMMENTS), (0, ""))[1]))


def read(text: Text, options: Options) -> Edges:
    lines = _network_lines(text)
    size, n_first_mode = _read_size(text, lines)
    uses_weights = capacity_position(text, options, 3) is not None
    network = _Network(text, options, size, n_first_mode, uses_weights)
    section, opened_at, n_rows = "*vertices", size.offset, 0
    for offset, line in itertools.chain(lines, [(0, "*edges")]):  # This ends the last section.
        if line[0] != "*":
            network.add_line(section, n_rows, offset, line)
            n_rows += 1
            continue
        if section == "*matrix" and n_rows != (due := network.matrix_shape[0]):
            raise text.error(opened_at, f"the matrix has {n_rows:,} rows, not {due:,}")
        section, opened_at, n_rows = _keyword(line), offset, 0
        if section not in _SECTIONS:
            raise text.error(
                offset, f"{quoted(line)} is none of {', '.join(_SECTIONS)}; save one network alone"
            )
    return network.edges()


def _keyword(line: str) -> str:
    match = _KEYWORD.match(line)
    return match[0].lower() if match else ""


def _network_lines(text: Text) -> Iterator[tuple[int, str]]:
    """The lines without a project's partitions, vectors and the like."""
    is_skipping = False
    for (offset, line), (_, following) in itertools.pairwise(
        itertools.chain(text.lines(_COMMENTS), [(0, "")])
    ):
        if line[0] == "*":
            keyword = _keyword(line)
            is_data = keyword in _NODE_DATA and bool(following)
            is_skipping = is_data or (is_skipping and keyword in ("*vertices", "*cluster"))
        if not is_skipping:
            yield offset, line


def _read_size(text: Text, lines: Iterator[tuple[int, str]]) -> tuple[Size, int]:
    """Also the number of nodes of the first mode, or 0 if there is one mode."""
    offset, line = next(lines, (None, ""))
    if _keyword(line) == "*network":
        offset, line = next(lines, (None, ""))
    cells = line.split()
    if offset is None or len(cells) < 2 or cells[0].lower() != "*vertices":
        raise text.error(
            offset,
            "a Pajek network starts with '*Vertices NODES'; "
            "pass skip_lines= to pass over a title, or another format=",
        )
    size = declared_size(text, offset, cells[1], "0")
    is_two_mode = len(cells) > 2 and re.fullmatch("[0-9]{1,10}", cells[2])
    return size, int(cells[2]) if is_two_mode and int(cells[2]) < size.n_nodes else 0


@dataclass
class _Network:
    text: Text
    options: Options
    size: Size
    n_first_mode: int
    uses_weights: bool
    has_matrix: bool = False  # Which is undirected if it is symmetric.
    names: dict[int, str | None] = field(default_factory=dict)
    ends: list[int] = field(default_factory=list)
    weights: list[Number | None] = field(default_factory=list)
    is_arc: list[bool] = field(default_factory=list)

    @property
    def matrix_shape(self) -> tuple[int, int]:
        """With two modes, the rows are the nodes of the first and the columns the others."""
        return self.n_first_mode or self.size.n_nodes, self.size.n_nodes - self.n_first_mode

    def add_line(self, section: str, row: int, offset: int, line: str) -> None:
        if section != "*vertices":
            if ":" in line and (relation := _RELATION.match(line)):
                line = line[relation.end() :] or line
            line = (_TIMES.sub(" ", line).strip() or line) if "[" in line else line
        cells = line.split()
        if section == "*vertices":
            self._add_vertex(offset, line)
        elif section == "*matrix":
            self._add_matrix_row(row, offset, cells)
        elif section.endswith("list"):
            tail, *heads = (self.size.position(self.text, offset, cell) for cell in cells)
            for head in heads:
                self._add(tail, head, None, section == "*arcslist")
        elif len(cells) < 2:
            raise self.text.error(offset, f"{quoted(line)} is not 'TAIL HEAD [WEIGHT]'")
        else:
            # A word after the ends starts the drawing options, such as "c Blue".
            has_weight = len(cells) == 3 or (len(cells) > 3 and not _OPTION.fullmatch(cells[2]))
            given = self._weight(offset, cells[2]) if has_weight and self.uses_weights else None
            tail, head = (self.size.position(self.text, offset, cell) for cell in cells[:2])
            self._add(tail, head, given, section == "*arcs")

    def _add_matrix_row(self, row: int, offset: int, cells: list[str]) -> None:
        self.has_matrix = True
        if row == 0 and len(cells) == self.size.n_nodes:
            self.n_first_mode = 0  # Two modes may also be given as one square.
        if len(cells) != (due := self.matrix_shape[1]):
            raise self.text.error(offset, f"the row has {len(cells):,} entries, not {due:,}")
        for head, cell in enumerate(cells, self.n_first_mode):
            if cell != "0" and (weight := self._weight(offset, cell)):
                self._add(row, head, weight if self.uses_weights else None, not self.n_first_mode)

    def _add_vertex(self, offset: int, line: str) -> None:
        escaped = _ESCAPES_IN_VERTEX.fullmatch(line) if "\\" in line else None
        match = escaped or _VERTEX.fullmatch(line)
        if match is None or (not escaped and match[2] and line.count('"') % 2):
            match = _QUOTES_IN_VERTEX.fullmatch(line) or match
        if match is None:
            raise self.text.error(offset, "a quotation mark is not closed where the name ends")
        node = self.size.position(self.text, offset, match[1])
        if node in self.names:
            raise self.text.error(offset, f"node {node + 1} is listed twice")
        name = _ESCAPE.sub(r"\1", match[2]) if escaped else match[2] or match[3]
        self.names[node] = name and _CHARACTER.sub(lambda code: chr(int(code[1])), name)
        if name and self.text.encoding is None and "\ufffd" in name:
            raise self.text.error(offset, f"node {quoted(name)} {UNDECODED}")

    def _add(self, tail: int, head: int, weight: Number | None, is_arc: bool) -> None:
        self.ends += tail, head
        self.weights.append(weight)
        self.is_arc.append(is_arc)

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
        reason = "the file has arcs" if has_arcs else "the file has edges and no arcs"
        direction = Direction(has_arcs, reason, is_binding=not self.has_matrix)
        details = {**self.text.details(self.size.offset), "capacity": 2 if has_weights else None}
        ids = RangeLabels(n_nodes, 1)
        labels = attribute_labels(
            self.text, self.options.labels, "label", ids.sequence, self._names
        )
        edges = Edges(labels or ids, tails, heads, capacities, direction, details)
        if has_arcs if self.options.directed is None else self.options.directed:
            return replace(with_both_ways(edges, ~is_arc), direction=direction)
        return edges

    def _names(self, attribute: str) -> list[str | None]:
        """One more than there are, if some are missing: the count declared may be huge."""
        if attribute not in ("label", "name"):
            return [None]
        return [self.names.get(node) for node in range(min(self.size.n_nodes, len(self.names) + 1))]
