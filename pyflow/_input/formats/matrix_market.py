"""Matrix Market files: the entry in row i and column j is an edge from node i to node j."""

from __future__ import annotations

import dataclasses
import itertools
import re
from typing import NamedTuple

import numpy as np

from ..._graph import RangeLabels, mirrored_half, unit_capacities
from ..files.counted import Size, capacity_position, check_count, declared_size, numbered_edges
from ..files.decode import Text, quoted
from ..files.numbers import read_capacities
from ..files.options import Options
from ..files.scanning import BLANKS, Row, Shape, Syntax, scan_table, split_rows
from ..tables import UNSTATED, Direction, Edges, with_both_ways

_SYNTAX = Syntax(BLANKS, "%#")
_BANNER = re.compile(r"%+\s*MatrixMarket\s+(?=matrix\b|vector\b)", re.IGNORECASE)
_COMMENTED_SIZE = re.compile(rb"(?m)^%[ \t]*([0-9]+)[ \t]+\1[ \t]+([0-9]+)\s*\Z")
_MAX_SIZE_BYTES = 200
_BANNER_WORDS = (
    ("matrix",),
    ("coordinate", "array"),
    ("real", "double", "integer", "unsigned-integer", "pattern"),
    ("general", "symmetric"),
)
_DIRECTIONS = {
    "general": Direction(True, "a general matrix that is not symmetric is directed"),
    "symmetric": Direction(False, "a symmetric matrix is undirected"),
    None: UNSTATED,
}


class _Banner(NamedTuple):
    layout: str = "coordinate"
    field: str | None = None
    symmetry: str | None = None


def recognises(text: Text) -> bool:
    """By the banner, or without one by a line ``n n m`` above a line of two ids."""
    if _banner_line(text):
        return True
    top = "\n".join(line for _, line in itertools.islice(text.lines(_SYNTAX.comments), 2))
    return bool(re.fullmatch(r"([0-9]+)[ \t]+\1[ \t]+[0-9]+\n[0-9]+[ \t]+[0-9]+", top))


def read(text: Text, options: Options) -> Edges:
    banner = _read_banner(text)
    rows = split_rows(text, _SYNTAX, text.start)
    first = next(rows, None)
    if banner.layout == "coordinate" and (commented := _size_in_comment(text, first)):
        first, rows = commented, split_rows(text, _SYNTAX, commented.end)
    form = "ROWS COLUMNS ENTRIES" if banner.layout == "coordinate" else "ROWS COLUMNS"
    if first is None or len(first.cells) != len(form.split()):
        raise text.error(
            first.offset if first else None,
            f"a Matrix Market file gives its size as '{form}'; "
            "for a file without that line, pass format='edgelist'",
        )
    size = declared_size(text, first.offset, first.cells[0], first.cell(2) or "0")
    if declared_size(text, first.offset, first.cells[1], "0").n_nodes != size.n_nodes:
        raise text.error(
            first.offset,
            f"a graph's matrix is square, but this is {first.cells[0]} by {first.cells[1]}; "
            "if the line is an edge, pass format='edgelist'",
        )
    if banner.layout == "array":
        edges = _read_array(text, options, banner, size, first.end)
    else:
        edges = _read_coordinates(text, options, banner, size, first.end, next(rows, None))
    if banner.symmetry == "general" and np.array_equal(edges.tails, edges.heads):
        return dataclasses.replace(edges, direction=_DIRECTIONS["symmetric"])
    is_triangle = options.directed and banner.symmetry == "symmetric"
    if is_triangle and mirrored_half(edges.tails, edges.heads, edges.capacities) is None:
        return with_both_ways(edges, edges.tails != edges.heads)
    return edges


def _size_in_comment(text: Text, first: Row | None) -> Row | None:
    """The line above `first` if it is ``% n n m``, and `first` is an entry and not the size."""
    end = first.offset if first else len(text.data)
    above = text.data[max(text.start, end - _MAX_SIZE_BYTES) : end]
    match = _COMMENTED_SIZE.search(above)
    if match is None:
        return None
    cells = [number.decode() for number in match.group(1, 1, 2)]
    if first and len(first.cells) == 3:
        n_rows = _SYNTAX.scanner(text).count_rows(end)
        is_square = first.cells[0] == first.cells[1]
        is_size = is_square and (first.cells == cells or first.cells[2] == str(n_rows - 1))
        if is_size or int(cells[2]) != n_rows:
            return None
    return Row(end - len(match[0]), end, cells, 3)


def _banner_line(text: Text) -> tuple[int, str] | None:
    comments = itertools.takewhile(lambda line: line[1][0] in _SYNTAX.comments, text.lines())
    return next((line for line in itertools.islice(comments, 100) if _BANNER.match(line[1])), None)


def _read_banner(text: Text) -> _Banner:
    found = _banner_line(text)
    if found is None:
        return _Banner()
    offset, line = found
    words = _BANNER.sub("", line).lower().split()
    for word, known in zip([*words, "", "", ""], _BANNER_WORDS, strict=False):
        if word not in known:
            raise text.error(
                offset, f"the banner has {quoted(word)} where a graph has {' or '.join(known)}"
            )
    return _Banner(*words[1:4])


def _read_coordinates(
    text: Text, options: Options, banner: _Banner, size: Size, start: int, example: Row | None
) -> Edges:
    width = 3 if example and len(example.cells) > 2 else 2
    remedy = ""
    if banner.field and (options.capacity is ... or example is None):
        width = 2 if banner.field == "pattern" else 3
        remedy = f"; to overrule the banner's {banner.field!r}, pass capacity="
        remedy += "2 or capacity=None" if width == 2 else "None"
    form = "ROW COLUMN VALUE" if width == 3 else "ROW COLUMN"
    shape = Shape(width, width, f"the entries of this file are '{form}'{remedy}")
    capacity = capacity_position(text, options, width)
    table = scan_table(text, _SYNTAX, start, shape, [0, 1], [] if capacity is None else [capacity])
    check_count(text, size, table, "entries")
    return numbered_edges(text, options, size, table.columns, _DIRECTIONS[banner.symmetry])


def _read_array(text: Text, options: Options, banner: _Banner, size: Size, start: int) -> Edges:
    """A dense matrix, listed column by column. Zeros are not edges."""
    n_nodes = size.n_nodes
    is_triangle = banner.symmetry == "symmetric"
    n_entries = n_nodes * (n_nodes + 1) // 2 if is_triangle else n_nodes**2
    table = scan_table(text, _SYNTAX, start, Shape(1, 1, "an array has one value a line"), [], [0])
    check_count(text, size._replace(n_edges=n_entries), table, "entries")
    capacities, decimal = read_capacities(table.columns[0], options.decimal)
    entries = np.flatnonzero(capacities.values)
    if is_triangle:
        heads, tails = (ends[entries] for ends in np.triu_indices(n_nodes))
    else:
        heads, tails = np.divmod(entries, max(n_nodes, 1))
    capacity = capacity_position(text, options, 3)
    return Edges(
        RangeLabels(n_nodes, 1),
        tails.astype(np.int32),
        heads.astype(np.int32),
        unit_capacities(len(entries)) if capacity is None else capacities.take(entries),
        _DIRECTIONS[banner.symmetry],
        {**text.details(size.offset), "decimal": decimal, "capacity": capacity},
    )
