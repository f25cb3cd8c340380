"""METIS files: after the header, line i lists the neighbours of node i."""

from __future__ import annotations

import dataclasses
import re
from collections import Counter
from typing import NamedTuple

import numpy as np

from ..._base.digits import in_brief
from ..._base.errors import FormatError
from ..._base.plural import counted
from ..._base.types import Array, Indices
from ..._core.scan import Kind
from ..._graph import Capacities, RangeLabels, mirrored_half, unit_capacities
from ..files.counted import Size, capacity_position, declared_size
from ..files.decode import Text, clean, quoted
from ..files.ids import read_numbered
from ..files.numbers import with_column
from ..files.options import Options
from ..files.scanning import BLANKS, Column, Shape, Syntax, count_lines, scan_table
from ..tables import Direction, Edges

SUFFIXES = (".graph", ".metis")

_SYNTAX = Syntax(BLANKS, "")
_HEADER = re.compile(r"([0-9]+)\s+([0-9]+)(?:\s+([01]{1,3})(?:\s+([0-9]{1,9}))?)?")
_COMMENT = re.compile(rb"^[ \t]*+%.*", re.MULTILINE)
_ONE_NUMBER_A_LINE = bytes.maketrans(b' \t\f\v"', b"\n\n\n\n?")
_NUMBER = re.compile(rb"\S*")
_PIECE = 1 << 18
_OTHERWISE = "for a list of edges, pass format='edgelist'"


class _Header(NamedTuple):
    size: Size
    n_leading: int  # The node's size and weights, which open its line. No cut depends on them.
    has_weights: bool


class _Numbers(Column):
    """A row is one number, whose line may be longer than a table's."""

    def cell(self, row: int) -> str:
        match = _NUMBER.match(self.text.data, int(self.offsets[row]))
        return clean(match[0]) if match else ""


def recognises(text: Text) -> bool:
    """By being a sound METIS file, since its lines alone could be those of an edge list."""
    offset, line = next(text.lines("%"), (0, ""))
    match = _HEADER.fullmatch(line) if len(line) < 60 else None
    if match is None or int(match[2]) == 0 or int(match[1]) < 2:
        return False
    n_lines = count_lines(text.data)
    if n_lines < int(match[1]):
        return False
    try:
        header = _read_header(text)
        if not _may_have_size(text, header, n_lines):
            return False
        read(text, Options())
    except FormatError:
        return False
    widths = (len(row.split()) for _, row in text.lines("%"))
    if text.suffix not in SUFFIXES and all(width == len(line.split()) for width in widths):
        raise text.error(
            offset,
            "this may be a METIS file or a list of edges; pass format='metis' or format='edgelist'",
        )
    return True


def _may_have_size(text: Text, header: _Header, n_lines: int) -> bool:
    """Whether few enough lines start with a digit. This spares edge lists a full attempt."""
    if n_lines <= header.size.n_nodes + 1:
        return True
    starts = _line_starts(text.data, text.next_line(header.size.offset), 2 * header.size.n_nodes)
    firsts = np.frombuffer(text.data, np.uint8)[starts[:-1]]
    return int(np.count_nonzero(firsts >= ord("0"))) <= header.size.n_nodes


def read(text: Text, options: Options) -> Edges:
    header = _read_header(text)
    size, step = header.size, 1 + header.has_weights
    capacity = capacity_position(text, options, 1 + step)
    numbers, starts = _scan(text, size)
    firsts = numbers.offsets.searchsorted(starts)
    counts = np.diff(firsts, append=len(numbers.offsets))
    _check_lines(numbers, header, starts, counts)

    nodes = np.repeat(np.arange(len(starts), dtype=np.int32), counts)
    places = np.arange(len(nodes)) - firsts[nodes] - header.n_leading
    is_bad = (places < 0) & numbers.has_kind(Kind.TEXT)
    if is_bad.any():
        at = int(is_bad.argmax())
        raise numbers.error(at, f"{quoted(numbers.cell(at))} is not the size or weight of a node")
    arcs = np.flatnonzero((places >= 0) & (places % step == 0))
    neighbours = _part(numbers, arcs)
    is_bad = ~neighbours.has_kind(Kind.INTEGER)
    neighbours.values[is_bad] = 0  # Out of range, and so refused.
    tails = nodes[arcs]
    heads = read_numbered(dataclasses.replace(neighbours, words=[]), size.n_nodes, size.offset)

    direction = Direction(False, "a METIS graph is undirected", is_binding=True)
    labels, units = RangeLabels(size.n_nodes, 1), unit_capacities(len(arcs))
    edges = Edges(labels, tails, heads, units, direction, text.details(size.offset))
    if capacity is not None:
        edges = with_column(edges, [_part(numbers, arcs + 1)], options.decimal)
    if (kept := mirrored_half(tails, heads, edges.capacities)) is None:
        raise _one_way_error(neighbours, tails, heads, edges.capacities)
    if size.n_edges != len(kept) and 2 * size.n_edges != len(arcs):  # They differ only by loops.
        raise text.error(
            size.offset,
            f"{size.n_edges:,} edges are declared, but {len(kept):,} follow; correct the count",
        )
    edges = edges if options.directed else edges.take(kept)
    return dataclasses.replace(edges, folded_pairs=len(arcs) - len(edges.tails))


def _read_header(text: Text) -> _Header:
    offset, line = next(text.lines("%"), (None, ""))
    match = _HEADER.fullmatch(line)
    if offset is None or match is None:
        raise text.error(
            offset,
            "a METIS file starts with 'NODES EDGES [FMT [NCON]]', where FMT is up to three "
            f"binary digits; pass skip_lines= to pass over a title, or, {_OTHERWISE}",
        )
    size = declared_size(text, offset, match[1], match[2])
    has_sizes, has_node_weights, has_weights = map(int, (match[3] or "").zfill(3))
    n_node_weights = int(match[4] or 0)
    if n_node_weights and not has_node_weights:
        raise text.error(offset, f"NCON is {n_node_weights}, but FMT says nodes have no weights")
    return _Header(size, has_sizes + (n_node_weights or has_node_weights), bool(has_weights))


def _scan(text: Text, size: Size) -> tuple[Column, Array]:
    """Every number below the header, and the start of each node's line and of the line after."""
    start = text.next_line(size.offset)
    data, comments = text.data, []

    def blank_out(match: re.Match[bytes]) -> bytes:
        comments.append(match.start())
        return b" " * len(match[0])

    if data.find(b"%", start) >= 0:
        data = _COMMENT.sub(blank_out, data)
    starts = _line_starts(data, start, size.n_nodes + 1 + len(comments))
    starts = starts[~np.isin(starts, comments)][: size.n_nodes + 1]
    # With blanks turned into line ends, the numbers form one column and keep their offsets.
    flat = dataclasses.replace(text, data=data.translate(_ONE_NUMBER_A_LINE))
    (column,) = scan_table(flat, _SYNTAX, start, Shape(1, 1, ""), [], [0]).columns
    return _Numbers(**vars(dataclasses.replace(column, text=text))), starts


def _line_starts(data: bytes, start: int, n_wanted: int) -> Array:
    """The offsets of the lines from `start` on: all, or not many more than `n_wanted`."""
    previous = np.frombuffer(data, np.uint8)[:-1]
    found = []
    for at in range(start, len(data) + 1, _PIECE):
        found.append(np.flatnonzero(previous[at - 1 : at - 1 + _PIECE] == ord("\n")) + at)
        if (n_wanted := n_wanted - len(found[-1])) <= 0:
            break
    return np.concatenate(found)


def _check_lines(numbers: Column, header: _Header, starts: Array, counts: Array) -> None:
    text, size = numbers.text, header.size
    # An empty last line may lack its line end, and then cannot be seen.
    if len(starts) < size.n_nodes - (header.n_leading == 0):
        raise text.error(
            size.offset,
            f"{size.n_nodes:,} nodes are declared, but only {len(starts):,} have a line; "
            f"the file is cut short, or the count needs correcting; {_OTHERWISE}",
        )
    if counts[size.n_nodes :].any():
        raise text.error(
            int(numbers.offsets[-counts[-1]]),
            f"there are more lines than the {size.n_nodes:,} nodes that line "
            f"{text.line_number(size.offset)} declares (an empty line is a node too); {_OTHERWISE}",
        )
    n_listed = counts[: size.n_nodes] - header.n_leading
    is_bad = (n_listed < 0) | (n_listed % (1 + header.has_weights) != 0)
    if is_bad.any():
        node = int(is_bad.argmax())
        parts = [f"{counted(header.n_leading, 'number')} for the node"] * bool(header.n_leading)
        parts.append("pairs of a neighbour and a weight" if header.has_weights else "neighbours")
        raise text.error(
            int(starts[node]),
            f"node {node + 1} has {counted(int(counts[node]), 'number')}, but line "
            f"{text.line_number(size.offset)} declares {', then '.join(parts)}",
        )


def _part(column: Column, rows: Array) -> Column:
    return dataclasses.replace(
        column, offsets=column.offsets[rows], values=column.values[rows], kinds=column.kinds[rows]
    )


def _one_way_error(
    neighbours: Column, tails: Indices, heads: Indices, capacities: Capacities
) -> FormatError:
    arcs = list(zip(tails.tolist(), heads.tolist(), capacities.values.tolist(), strict=True))
    counts = Counter(arcs)
    at = next(at for at, (u, v, size) in enumerate(arcs) if counts[u, v, size] > counts[v, u, size])
    tail, head, weight = arcs[at]
    with_weight = "" if capacities.is_unit else f" with weight {in_brief(weight)}"
    return neighbours.error(
        at,
        f"node {tail + 1} lists node {head + 1}{with_weight}, but not the other way round; "
        f"METIS lists each edge at both ends; {_OTHERWISE}",
    )
