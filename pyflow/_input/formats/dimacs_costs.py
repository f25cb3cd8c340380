"""The lines of a DIMACS ``p min`` file: supplies, and arcs with bounds and costs."""

from __future__ import annotations

import dataclasses

import numpy as np

from ..._base.types import Array, Number
from ..._graph import check_signed
from ..files.counted import Size, check_count, numbered_edges
from ..files.decode import Text, quoted
from ..files.numbers import read_signed, with_signed_column
from ..files.options import Options
from ..files.scanning import Shape, Syntax, scan_table, split_row
from ..tables import Direction, Edges

_SHAPE = Shape(6, 6, "the edges of this file are 'a TAIL HEAD LOWER CAPACITY COST'", b"aA")


def read_costs(
    text: Text, options: Options, size: Size, syntax: Syntax, start: int, is_paired: bool
) -> Edges:
    """With `is_paired`, each undirected edge but a loop is an arc and then its opposite."""
    if options.capacity not in (..., None, "capacity"):
        raise text.error(None, f"there is no column for capacity={options.capacity!r} in 'p min'")
    table = scan_table(text, syntax, start, _SHAPE, [1, 2], [] if options.capacity is None else [4])
    check_count(text, size, table, "edges")
    direction = Direction(True, "'p min' is directed", is_binding=True)
    edges = numbered_edges(text, options, size, table.columns, direction)
    for option, position in (("lower", 3), ("cost", 5)):
        (column,) = scan_table(text, syntax, start, _SHAPE, [], [position]).columns
        edges = with_signed_column(edges, option, column, options.decimal)
    supplies = _supplies(text, options, size, syntax, table.set_aside)
    extras = edges.extras._replace(
        supplies=check_signed(supplies, size.n_nodes, lambda i: f"node {i + 1}", "supply")
    )
    edges = dataclasses.replace(edges, extras=extras, folded_pairs=0)
    return _folded(edges) if is_paired and not options.directed else edges


def _supplies(
    text: Text, options: Options, size: Size, syntax: Syntax, offsets: list[int]
) -> Array:
    given: dict[int, Number] = {}
    for offset in offsets:
        if cells := split_row(text, syntax, offset).cells:
            if len(cells) != 3 or cells[0].lower() != "n":
                raise text.error(offset, f"{quoted(text.line(offset))} is not 'n NODE SUPPLY'")
            node, supply = (
                size.position(text, offset, cells[1]),
                read_signed(cells[2], options.decimal),
            )
            if isinstance(supply, str):
                raise text.error(offset, f"the supply {quoted(cells[2])} {supply}")
            if node in given:
                raise text.error(offset, f"node {node + 1} is listed twice")
            given[node] = supply
    values = check_signed(
        list(given.values()), len(given), lambda i: f"node {list(given)[i] + 1}", "supply"
    ).values
    supplies = np.zeros(size.n_nodes, values.dtype)
    supplies[list(given)] = values
    return supplies


def _folded(edges: Edges) -> Edges:
    """As they are, if the arcs do not pair off after all."""
    links = np.flatnonzero(edges.tails != edges.heads)
    one, other = edges.take(links[0::2]), edges.take(links[1::2])
    columns = [(one.tails, other.heads), (one.heads, other.tails)]
    numbers = zip(*((half.capacities, *half.extras[:2]) for half in (one, other)), strict=True)
    columns += [(ours.values, theirs.values) for ours, theirs in numbers if ours and theirs]
    if not all(np.array_equal(*pair) for pair in columns):
        return edges
    kept = edges.take(np.delete(np.arange(len(edges.tails)), links[1::2]))
    direction = Direction(False, "the first line says undirected", is_binding=True)
    return dataclasses.replace(kept, direction=direction, folded_pairs=len(other.tails))
