"""Checks of an edge list as a whole against what its first rows suggested."""

from __future__ import annotations

import re

import numpy as np

from ...._base.types import Mask
from ...._core.scan import Kind
from ...._graph import mirrored_half
from ...files.decode import Text, quoted
from ...files.ids import SPREADSHEET_ERROR
from ...files.numbers import is_number
from ...files.options import Options
from ...files.scanning import BLANKS, Column, Row, Shape, Syntax, Table, split_row
from ...tables import Edges, named_ends
from .header import Top, is_set_apart

_SNAP_COUNTS = re.compile(r"\W*Nodes: *[0-9]+\s+Edges: *([0-9]{1,30})", re.IGNORECASE)


def _rows_with(column: Column, name: str) -> Mask:
    word = name.encode()
    rows = np.zeros(len(column.values), bool)
    if word in column.words:
        rows |= column.has_kind(Kind.TEXT) & (column.values == column.words.index(word))
    return rows


def check_not_repeated(header: Row, table: Table) -> None:
    """Files joined end to end repeat their header, which must not become an edge."""
    tails, heads = table.columns[:2]
    if not tails.words:
        return
    suspects = _rows_with(heads, header.cell(heads.position))
    if not suspects.any():
        suspects = _rows_with(tails, header.cell(tails.position))
    for row in np.flatnonzero(suspects)[:100].tolist():
        if split_row(tails.text, tails.syntax, int(table.offsets[row])).cells == header.cells:
            raise tails.error(row, "the header is repeated; remove this line, or pass header=False")


def check_first_row(text: Text, top: Top, table: Table, edges: Edges, options: Options) -> None:
    """Refuse if the whole file casts doubt on what the first row was taken for."""
    first = top.header or top.body[0]
    names = [first.cell(column.position) for column in table.columns[:2]]
    shown = quoted(text.line(first.offset))
    if top.header:
        is_doubtful = any(name.encode() in table.columns[0].words for name in names)
        is_doubtful |= len(first.cells) == 2 and (len(set(names)) == 1 or set(names) == {"s", "t"})
        if is_set_apart(text, first) and not named_ends(names, allow_short=True):
            is_doubtful |= any(isinstance(label, str) for label in edges.labels.sequence[:1])
    elif first.cells == list(map(str, range(len(first.cells)))) and _are_words(table):
        is_doubtful = True  # The columns of a data frame that has no names for them.
    elif any(map(is_number, names)):
        is_doubtful = False
        if not options.skip_lines and _may_be_counts(first, table):
            other = "format='mtx'" if len(first.cells) == 3 else None
            raise text.error(
                first.offset,
                f"{shown} may count the nodes and edges that follow, or be an edge; pass "
                f"{other or f'skip_lines={text.line_number(first.offset)}'} or header=False",
            )
    else:
        # A header or a title read as an edge would touch no other edge.
        may_be_names = not any(map(is_number, first.cells)) or named_ends(names, allow_short=False)
        is_doubtful = bool(may_be_names) and _is_first_edge_stray(edges, is_set_apart(text, first))
    if is_doubtful:
        raise text.error(
            first.offset,
            f"{shown} may be a header or an edge; pass header=True or header=False, "
            f"or skip_lines={text.line_number(first.offset)} if it is a title",
        )


def _are_words(table: Table) -> bool:
    """Whether all ends below the first row are text."""
    ends = table.columns[:2]
    return len(table.offsets) > 1 and all(end.has_kind(Kind.TEXT)[1:].all() for end in ends)


def _is_first_edge_stray(edges: Edges, is_apart: bool) -> bool:
    """Whether it touches no other edge, although most do or an empty row sets it apart."""
    degrees = np.bincount(np.concatenate([edges.tails, edges.heads]))
    is_alone = (degrees[edges.tails] == 1) & (degrees[edges.heads] == 1)
    return bool(len(is_alone) > 1 and is_alone[0] and (is_apart or is_alone[1:].mean() < 0.5))


def _may_be_counts(first: Row, table: Table) -> bool:
    """Whether `first` is ``n m`` or ``n n m`` for the rows below, beyond likely chance."""
    n_below = len(table.offsets) - 1
    tails, heads = table.columns[:2]
    if tails.words or n_below < 2 or first.cells[-1] != str(n_below):
        return False
    n_nodes = int(tails.values[0])
    highest = int(max(tails.values[1:].max(), heads.values[1:].max()))
    if len(first.cells) == 3:
        is_from_one = min(tails.values.min(), heads.values.min()) >= 1
        return bool(first.cells[0] == first.cells[1] and is_from_one and highest <= n_nodes)
    return (
        len(first.cells) == 2 and 0 <= n_nodes - highest <= 1 and n_below > min(max(n_nodes, 3), 20)
    )


def check_comments(
    text: Text, syntax: Syntax, above: list[int], table: Table, shape: Shape, has_names: bool
) -> None:
    """``#tag,alice`` among names may be an edge, and so may ``#N/A,7``. Neither is dropped."""
    words = table.columns[0].words
    if above and syntax.delimiter == BLANKS and not any(word[0] in b"#%" for word in words):
        # Otherwise any comment of two words would be refused.
        above = [offset for offset in above if SPREADSHEET_ERROR.match(text.line(offset))]
    for offset in above + table.set_aside:
        line = text.line(offset)
        if not (SPREADSHEET_ERROR.match(line) or (has_names and re.match(r"[#%]\w", line))):
            continue
        row = split_row(text, syntax._replace(comments=""), offset)
        if shape.min_width <= len(row.cells) <= shape.max_width and all(
            is_number(row.cell(column.position)) for column in table.columns[2:]
        ):
            raise text.error(
                offset,
                f"{quoted(line)} may be a comment or an edge; "
                f"pass comments={row.cells[0][0]!r} or comments=''",
            )


def check_counts(text: Text, preamble: list[tuple[int, str]], edges: Edges) -> None:
    """Hold the file to a comment ``Nodes: 5 Edges: 8``, which may count pairs of arcs once."""
    confirmed = {len(edges.tails)}
    for offset, line in preamble:
        if (match := _SNAP_COUNTS.fullmatch(line)) and int(match[1]) not in confirmed:
            confirmed.add(int(match[1]))
            kept = mirrored_half(edges.tails, edges.heads, edges.capacities)
            if kept is None or len(kept) != int(match[1]):
                raise text.error(
                    offset,
                    f"{int(match[1]):,} edges are declared, but {len(edges.tails):,} follow; if "
                    f"the file is as it should be, pass skip_lines={text.line_number(offset)} "
                    "to ignore the lines up to here, and directed= if they say so",
                )
