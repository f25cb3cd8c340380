"""What formats share that declare their size and number their nodes from 1."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..._base.errors import InputError
from ..._base.memory import check_nodes_fit
from ..._base.types import MAX_EDGES, MAX_NODES
from ..._graph import RangeLabels, unit_capacities
from ..tables import Direction, Edges
from .decode import Text, quoted
from .ids import read_numbered, stray_node
from .numbers import with_column
from .options import Options
from .scanning import Column, Table


class Size(NamedTuple):
    """What the line at `offset` declares."""

    offset: int
    n_nodes: int
    n_edges: int

    def position(self, text: Text, offset: int, cell: str) -> int:
        """That of the node numbered `cell`, on the line at `offset`."""
        node = int(cell) if cell.isdecimal() and len(cell) < 30 else 0
        if not 1 <= node <= self.n_nodes:
            raise text.error(offset, stray_node(text, cell, self.n_nodes, self.offset))
        return node - 1


def declared_size(text: Text, offset: int, nodes: str, edges: str) -> Size:
    counts = []
    for cell, noun, limit in ((nodes, "nodes", MAX_NODES), (edges, "edges", MAX_EDGES)):
        if not re.fullmatch("[0-9]+", cell):
            raise text.error(offset, f"{quoted(cell)} is not a number of {noun}")
        if len(cell) > 30 or int(cell) > limit:
            raise text.error(offset, f"{quoted(cell)} {noun} are more than the limit of {limit:,}")
        counts.append(int(cell))
    try:
        check_nodes_fit(counts[0])
    except InputError as error:
        raise text.error(offset, f"in {quoted(text.line(offset))}, {error}") from None
    return Size(offset, *counts)


def check_count(text: Text, size: Size, table: Table, noun: str) -> None:
    n_rows = len(table.offsets)
    if n_rows < size.n_edges:
        raise text.error(
            size.offset,
            f"{size.n_edges:,} {noun} are declared, but {n_rows:,} follow; "
            "the file is cut short, or the count needs correcting",
        )
    if n_rows > size.n_edges:
        raise text.error(
            int(table.offsets[size.n_edges]),
            f"there are {n_rows:,} {noun}, more than the {size.n_edges:,} that line "
            f"{text.line_number(size.offset)} declares; correct the count",
        )


def capacity_position(text: Text, options: Options, width: int) -> int | None:
    """Where the capacity is among `width` fields, of which the first two are the ends."""
    if options.capacity is None or (options.capacity is ... and width == 2):
        return None
    if width > 2 and options.capacity in (..., 2, -1, "capacity", "weight"):
        return 2
    offer = "the capacity is column 2" if width > 2 else "this file has no capacities"
    raise text.error(None, f"there is no column for capacity={options.capacity!r}: {offer}")


def numbered_edges(
    text: Text, options: Options, size: Size, columns: list[Column], direction: Direction
) -> Edges:
    """The edges in `columns`: tails, heads and perhaps capacities."""
    tails, heads = (read_numbered(column, size.n_nodes, size.offset) for column in columns[:2])
    labels, units = RangeLabels(size.n_nodes, 1), unit_capacities(len(tails))
    edges = Edges(labels, tails, heads, units, direction, text.details(size.offset))
    return with_column(edges, columns[2:], options.decimal)
