"""Edge lists and CSV files: a row for each edge."""

from __future__ import annotations

import itertools
import re
from typing import Any

import numpy as np

from ...._base.types import Array
from ...._core.scan import Kind
from ...._graph import labels_from, unit_capacities
from ...files.csv_cell import unguarded
from ...files.decode import Text, clean, quoted
from ...files.ids import read_ids
from ...files.numbers import with_column, with_signed_column
from ...files.options import Options
from ...files.scanning import Row, Shape, scan_table
from ...files.text_table import TextTable
from ...tables import (
    UNSTATED,
    Direction,
    Edges,
    choose_capacity,
    choose_ends,
    named_ends,
    with_stated_direction,
)
from .attributes import attribute_column
from .delimiter import find_syntax
from .doubts import check_comments, check_counts, check_first_row, check_not_repeated
from .header import Top, divide, header_in_comment
from .signature import signature_of

_DIRECTED = re.compile(
    r"\b(?P<before>un-?|non[- ]?|not (?:an? )?|bi-?)?directed\b"
    r"(?P<after>\W{0,3}[:=]\W{0,3}(?:false|no|0)\b)?",
    re.IGNORECASE,
)
_MAX_COLUMNS = 10_000
_TYPES = ("undirected", "directed")


def read(text: Text, options: Options) -> Edges:
    signature = signature_of(text)
    options = signature.complete(options)
    syntax, rows = find_syntax(text, options)
    if not rows:
        raise text.error(
            None, "there are no edges; if lines that start with # or % are edges, pass comments=''"
        )
    if too_wide := next((row for row in rows if len(row.cells) > _MAX_COLUMNS), None):
        raise text.error(
            too_wide.offset, f"there are more columns than the limit of {_MAX_COLUMNS:,}"
        )
    top = divide(text, syntax, rows, options)
    first = top.header or top.body[0]
    preamble = list(itertools.takewhile(lambda line: line[0] < first.offset, text.lines()))
    shape = _shape(text, first, top.body)
    header = top.header
    if header is None and options.header is None and preamble and not syntax.braces:
        header = header_in_comment(text, syntax, preamble[-1][0], shape.max_width)
    columns = TextTable(text, syntax, header, top.body, shape.max_width)
    if not top.body:
        _report_no_edges(columns, top, options)

    capacity: int | None
    if syntax.braces:
        ends = list(choose_ends(columns, options)) if options.columns else [0, 1]
        capacity = None if options.capacity is None else 2
    else:
        tail, head = choose_ends(columns, options)
        ends, capacity = [tail, head], choose_capacity(columns, options, (tail, head))
    start = first.end if top.header else first.offset
    others = [] if capacity is None else [capacity]
    shape = shape._replace(min_width=max(shape.min_width, max(ends + others) + 1))
    table = scan_table(text, syntax, start, shape, ends, others)

    if top.header:
        check_not_repeated(top.header, table)
    trust_delimiter = options.delimiter is not None
    labels, tails, heads = read_ids(
        *table.columns[:2], trust_delimiter=trust_delimiter, as_text=signature.quotes_ids
    )
    if signature.guards_text and len(labels) and isinstance(labels.at(0), str):
        labels = labels_from(unguarded(list(labels.sequence)))
    details: dict[str, Any] = {
        "delimiter": syntax.delimiter,
        **text.details(header.offset if header else None, (row.offset for row in top.titles)),
        "columns": tuple(map(columns.label, ends)),
    }
    direction = signature.direction or _direction_in(text, preamble)
    units = unit_capacities(len(tails))
    edges = Edges(labels, tails, heads, units, direction, details, opposites=signature.opposites)
    if capacity is not None and not syntax.braces:
        edges = with_column(edges, table.columns[2:], options.decimal, columns.label(capacity))
    elif capacity and len(tails) and (found := attribute_column(table.columns[2], options)):
        edges = with_column(edges, found[:1], ".", found[1])

    if syntax.braces and options.extras(None):
        raise text.error(None, "cost= and lower= need columns; load the dicts with networkx")
    for option, position in columns.extras(options).items():
        wide = shape._replace(min_width=max(shape.min_width, position + 1))
        (column,) = scan_table(text, syntax, start, wide, [], [position]).columns
        edges = with_signed_column(edges, option, column, options.decimal)

    if not top.is_certain:
        check_first_row(text, top, table, edges, options)
    if options.comments is None:
        has_names = len(labels) > 0 and isinstance(labels.at(0), str)
        comments = [offset for offset, _ in preamble if not header or offset != header.offset]
        check_comments(text, syntax, comments, table, shape, has_names)
    check_counts(text, preamble, edges)

    def factors_of(position: int) -> tuple[list[Any], Array]:
        wide = shape._replace(min_width=max(shape.min_width, position + 1))
        (column,) = scan_table(text, syntax, start, wide, [position], []).columns
        is_word, codes = column.has_kind(Kind.TEXT), column.values.copy()
        integers, inverse = np.unique(codes[~is_word], return_inverse=True)
        codes[~is_word] = inverse + len(column.words)
        return [*map(clean, column.words), *integers.tolist()], codes

    return with_stated_direction(edges, columns, options, factors_of, table.columns[0].error)


def _report_no_edges(columns: TextTable, top: Top, options: Options) -> None:
    """A plain header alone may be a table that a filter has emptied. All else is a misreading."""
    if top.titles or not (options.header or named_ends(columns.names or (), allow_short=False)):
        raise columns.error(
            "this line was taken for a header, and no edges follow; pass header=False if it is one"
        )
    if options.header is None:
        columns.warn("there are no edges below this header; pass header=True if that is right")


def _shape(text: Text, first: Row, body: list[Row]) -> Shape:
    """Every row is as wide as the first, whose last cells may be empty."""
    width = len(first.cells)
    widest = max(width, min(first.n_cells, max((len(row.cells) for row in body), default=0)))
    if widest < 2 and first.n_cells:
        raise text.error(
            first.offset,
            f"{quoted(text.line(first.offset))} has one field, but an edge needs two; "
            "pass delimiter=, or skip_lines= if this line is a title",
        )
    line = text.line_number(first.offset)
    return Shape(
        max(width, 2),
        max(widest, 2),
        f"line {line} has {widest}; correct the line or quote its cells, pass delimiter=, "
        f"or pass skip_lines={line} if the table starts later",
    )


def _direction_in(text: Text, preamble: list[tuple[int, str]]) -> Direction:
    """What the first comment or title to speak of direction says."""
    for offset, line in preamble:
        if match := _DIRECTED.search(line):
            directed = bool(match["before"]) == bool(match["after"])
            reason = f"line {text.line_number(offset)} says {_TYPES[directed]}"
            return Direction(directed, reason)
    return UNSTATED
