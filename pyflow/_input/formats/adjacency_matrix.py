"""A square table: the cell in row i and column j is the capacity from node i to node j."""

from __future__ import annotations

import contextlib
import dataclasses
import itertools
import re
import warnings
from collections import Counter

import numpy as np

from ..._base.errors import FormatError, warn
from ..._graph import Capacities, Labels, RangeLabels, scaled_floats, unit_capacities
from ..files.decode import Text, clean, quoted
from ..files.node_names import check_decoded, spelled_labels
from ..files.numbers import is_number, read_capacities
from ..files.options import Options
from ..files.scanning import Column, Row, Shape, scan_table, split_row
from ..tables import Direction, Edges, Opposites
from .matrix_layout import N_SAMPLED, WORDS, Layout, find_layout, find_top, is_count, is_entry

_TOTALS = ("all", "total", "totals", "grand total", "sum")
_MADE_UP_PREFIX = re.compile(r"^(V|X|column_?)", re.IGNORECASE)


def recognises(text: Text, options: Options) -> bool:
    """Whether the first rows start with names that the first line gives to columns."""
    top = find_top(text, options)
    if top is None or options.header is False or len(top.rows) < 3:
        return False
    first, *body = top.rows
    has_corner = first.n_cells == body[0].n_cells
    corner, names = (first.cells[0], first.cells[1:]) if has_corner else (None, first.cells)
    row_names = [row.cells[0] for row in body]
    if len(set(names)) < len(names) or len(set(row_names)) < len(body):
        return False
    if corner and is_entry(corner):
        return False
    if not any(map(is_number, row_names)):
        # Most suffice, so that a misspelt name or a missing row is reported as that.
        known = set(map(_simplified, names))
        n_known = sum(_simplified(name) in known for name in row_names)
        return n_known >= max(2, len(body) - 1) and len(body) <= len(names) + 1
    is_square = len(body) == min(len(names), N_SAMPLED - 1)
    if not is_square or not set(map(_simplified, row_names)) <= set(map(_simplified, names)):
        return False
    if all(map(is_number, row_names)) and not set(row_names) <= set(names):
        return False  # R numbers the rows of any table, and may name its columns X1, X2.
    if len(names) > 3 or not all(map(is_number, row_names)):
        return True
    if corner != "":
        return len(names) == 3 or corner is None  # Else it is like "s 1 2", "1 2 3", "2 1 4".
    return names != list("012")[: len(names)] or _is_not_a_frame_of_edges(text, body)


def lines_above_matrix(text: Text, options: Options) -> int:
    """How many to skip for a matrix to be recognised, or 0 if a few will not do."""
    for offset, _ in itertools.islice(text.lines(), 1, N_SAMPLED):
        with contextlib.suppress(FormatError), warnings.catch_warnings(action="ignore"):
            if recognises(dataclasses.replace(text, start=offset), options):
                return text.line_number(offset) - 1
    return 0


def _is_not_a_frame_of_edges(text: Text, body: list[Row]) -> bool:
    """pandas writes two or three edges without column names just as it writes a matrix."""
    cells = [[row.cell(1 + column) for column in range(len(body))] for row in body]
    if not all(re.fullmatch(r"[0-9]+(\.0)?", cell) for row in cells for cell in row[:2]):
        return True
    choice = "format='matrix', or columns=(1, 2) for the edges"
    if len(body) == 2:
        warn(f"{text.name} is read as two edges, but may be a matrix; pass {choice}")
        return False
    is_symmetric = cells == [list(column) for column in zip(*cells, strict=True)]
    if is_symmetric or not any(row[index].strip("0.") for index, row in enumerate(cells)):
        return True
    raise text.error(
        body[0].offset, f"this may be a matrix or a list of three edges; pass {choice}"
    )


def read(text: Text, options: Options) -> Edges:
    if options.names_capacity:
        raise text.error(
            None,
            f"capacity={options.capacity!r} names a column, but every cell of a matrix is a "
            "capacity; leave it out, or pass format='edgelist'",
        )
    layout = find_layout(text, options)
    labels, column_nodes = _nodes(text, layout)
    capacities, decimal = _entries(text, layout, options)
    _refuse_totals(text, layout, capacities)
    entries = np.flatnonzero(capacities.values)
    tails, heads = layout.filled_rows[entries // layout.n_nodes], entries % layout.n_nodes
    if column_nodes is not None:
        heads = np.array(column_nodes)[heads]
        order = np.argsort(tails * layout.n_nodes + heads, kind="stable")
        entries, tails, heads = entries[order], tails[order], heads[order]
    header, is_unit = layout.header, options.capacity is None
    details = {
        "delimiter": layout.top.syntax.delimiter,
        "decimal": decimal,
        **text.details(header.offset if header else None, (r.offset for r in layout.top.titles)),
        "capacity": None if is_unit else "cells",
    }
    return Edges(
        labels,
        tails.astype(np.int32),
        heads.astype(np.int32),
        unit_capacities(len(entries)) if is_unit else capacities.take(entries),
        Direction(not np.array_equal(tails, heads), "only a symmetric matrix is undirected"),
        details,
        opposites=Opposites.FOLDED_OR_DOUBTED,
    )


def _simplified(name: str) -> str:
    """One form for a name in any case, and for what R makes of it at the head of a column."""
    legal = name if re.match(r"[^\W\d_]|\.(?!\d)", name) else "X" + name
    return re.sub(r"[^\w.]", ".", legal).casefold()


def _check_names(text: Text, offset: int, noun: str, names: list[str]) -> None:
    advice = "give each a name of its own, or check header="
    for name, count in Counter(names).items():
        if not name:
            raise text.error(offset, f"a {noun} has no name; {advice}")
        if count > 1:
            raise text.error(offset, f"{count:,} {noun}s are named {quoted(name)}; {advice}")
        if "\ufffd" in name:
            check_decoded(text)


def _nodes(text: Text, layout: Layout) -> tuple[Labels, list[int] | None]:
    """The labels, in the order of the rows, and each column's node if names must tell it."""
    first, columns, rows = layout.top.rows[0], layout.column_names, layout.row_names
    _check_names(text, first.offset, "column", columns or [])
    _check_names(text, first.offset, "row", rows or [])
    if columns is None or rows is None:
        given = columns or rows
        return spelled_labels(given) if given else RangeLabels(layout.n_nodes), None
    for spell in (str, _simplified):
        positions = {spell(name): position for position, name in enumerate(rows)}
        if len(positions) == len(rows) and positions.keys() == set(map(spell, columns)):
            return spelled_labels(rows), [positions[spell(name)] for name in columns]
    is_made_up = is_count([_MADE_UP_PREFIX.sub("", name) for name in columns])  # As "V1", "V2".
    if is_made_up or is_count(rows):
        return spelled_labels(rows if is_made_up else columns), None
    stray = min(set(rows) - set(columns))
    raise text.error(
        first.offset,
        f"no column has the name of the row {quoted(stray)}; correct the name, or if rows and "
        "columns are different nodes, save a list of edges",
    )


def _refuse_totals(text: Text, layout: Layout, capacities: Capacities) -> None:
    """The margins of a pivot table would be a node joined to all others."""
    name = (layout.column_names or [""])[-1]
    if name.lower() in _TOTALS:
        cells = scaled_floats(capacities.values).reshape(-1, layout.n_nodes)
        if cells.any() and np.allclose(cells[:, :-1].sum(axis=1), cells[:, -1]):
            raise text.error(
                layout.top.rows[0].offset,
                f"the column {quoted(name)} holds the totals of the others; remove it and its row",
            )


@dataclasses.dataclass(frozen=True)
class _Entries(Column):
    """All the cells, row by row. `position` is that of the first in a row."""

    width: int

    def cell(self, row: int) -> str:
        found = split_row(self.text, self.syntax, int(self.offsets[row]))
        return found.cell(self.position + row % self.width)

    def error(self, row: int, message: str) -> FormatError:
        if "another column" in message:  # A matrix has no other to choose.
            message = f"{message.rpartition(';')[0]}; correct it, or leave it empty for no edge"
        return super().error(row, message)


def _entries(text: Text, layout: Layout, options: Options) -> tuple[Capacities, str | None]:
    """The cells of the filled rows, one row after another, and their decimal mark."""
    syntax, start, n_nodes = layout.top.syntax, layout.start, layout.n_nodes
    n_names = int(layout.row_names is not None)
    width = n_names + n_nodes
    expectation = f"the matrix's rows have {width:,}; correct the line, or pass delimiter="
    shape = Shape(width, width, expectation)
    scan_table(text, syntax, start, shape, [], [])  # So that a short file claims no room.
    columns, offsets, _ = scan_table(text, syntax, start, shape, [], range(n_names, width))
    words = [WORDS.get(clean(word).lower(), "").encode() or word for word in columns[0].words]
    values = np.stack([column.values for column in columns], axis=1).ravel()
    kinds = np.stack([column.kinds for column in columns], axis=1).ravel()
    if options.capacity is None:  # Then a negative cell is an edge like any other.
        words = [word.removeprefix(b"-") for word in words]
    entries = _Entries(
        text, syntax, n_names, offsets.repeat(n_nodes), values, kinds, words, n_nodes
    )
    return read_capacities(entries, options.decimal)
