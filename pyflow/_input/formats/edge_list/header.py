"""Telling the title and the header of an edge list from its first edge."""

from __future__ import annotations

import re
from collections import Counter
from typing import NamedTuple

from ...files.decode import Text
from ...files.ids import is_missing
from ...files.numbers import is_number
from ...files.options import Options
from ...files.scanning import BLANKS, Row, Syntax, split_row
from ...tables import named_capacities, named_ends

_MAX_TITLE_ROWS = 20
_LIKE_A_NUMBERED_NAME = re.compile(r"[^0-9][0-9]+$|[_ ][a-zA-Z]$|[a-z][A-Z]$")


class Top(NamedTuple):
    """The first rows of a table, divided."""

    titles: list[Row]
    header: Row | None
    body: list[Row]
    is_certain: bool  # If not, the rest of the file must bear this division out.


def divide(text: Text, syntax: Syntax, rows: list[Row], options: Options) -> Top:
    if syntax.braces and not options.header:  # Each row ends with its attributes.
        return Top([], None, rows, True)
    if options.header is not False:
        if _lacks_corner(text, rows):
            header = rows[0]._replace(cells=["", *rows[0].cells], n_cells=rows[0].n_cells + 1)
            return Top([], header, rows[1:], True)
        for index, row in enumerate(rows[: _MAX_TITLE_ROWS + 1]):
            titles, body = rows[:index], rows[index + 1 :]
            if _has_usual_names(row, body, options) and not _may_be_edges(text, titles, row, body):
                # With no third name, "source,sink" could be an edge.
                return Top(titles, row, body, len(row.cells) > 2 or bool(options.header))

    widths = Counter(_width(row, syntax) for row in reversed(rows))
    width = widths.most_common(1)[0][0]
    n_titles = 0
    while n_titles < min(len(rows) - 1, _MAX_TITLE_ROWS) and _is_title(
        text, rows[n_titles], rows[n_titles + 1 :], syntax, width
    ):
        n_titles += 1
    titles, (first, *rest) = rows[:n_titles], rows[n_titles:]
    is_stated = options.header is not None
    if options.header or (not is_stated and _looks_like_names(first, rest)):
        return Top(titles, first, rest, is_stated)
    return Top(titles, None, [first, *rest], is_stated)


def header_in_comment(text: Text, syntax: Syntax, offset: int, width: int) -> Row | None:
    """The comment at `offset` as a header, if it is like ``# FromNodeId ToNodeId``."""
    line = text.data[offset : text.next_line(offset)]
    marks = len(line) - len(line.lstrip(syntax.comments.encode() + b" \t"))
    row = split_row(text, syntax, offset + marks)
    if len(row.cells) != width or any(map(is_number, row.cells)):
        return None
    ends = named_ends(row.cells, allow_short=True)
    # "# from 2019 to today" is prose, and "# a b 1" an edge put out of use.
    return row._replace(offset=offset) if ends and abs(ends[0][0] - ends[1][0]) == 1 else None


def _lacks_corner(text: Text, rows: list[Row]) -> bool:
    """As R's ``write.table`` has it: quoted row numbers, with no name above them."""
    header, *body = rows
    return (
        len({row.cell(0) for row in body}) == len(body) > 0
        and len(header.cells) > 1
        and not any(map(is_number, header.cells))
        and all(row.n_cells == header.n_cells + 1 for row in body)
        and all(re.match(r'"[0-9]+"', text.line(row.offset)) for row in body)
    )


def _width(row: Row, syntax: Syntax) -> int:
    return len(row.cells) if syntax.delimiter == BLANKS else row.n_cells


def _has_usual_names(row: Row, body: list[Row], options: Options) -> bool:
    if len(row.cells) < 2:
        return False
    asked = [*(options.columns or ()), options.capacity, options.cost, options.lower]
    asked_names = {name.casefold() for name in asked if isinstance(name, str)}
    if asked_names and asked_names <= {cell.casefold() for cell in row.cells}:
        return True
    if any(map(is_number, row.cells)):
        return False
    if body and all(len(row.cells) > other.n_cells + 1 for other in body):
        return False
    if any(len(row.cells) != other.n_cells for other in body[:1]) and _is_names(body[0]):
        return False  # A title such as "Flights from Oslo to Rome", above the real header.
    if named_ends(row.cells, allow_short=False):
        return True
    return len(row.cells) > 2 and any(
        all(is_number(other.cell(position)) for other in body[:1])
        for position in named_capacities(row.cells, allow_short=False)
    )


def _is_names(row: Row) -> bool:
    return bool(named_ends(row.cells, allow_short=False)) and not any(map(is_number, row.cells))


def _may_be_edges(text: Text, titles: list[Row], header: Row, body: list[Row]) -> bool:
    """Whether dropping the rows above `header` could lose an edge."""
    below = {cell for row in body for cell in row.cells if cell}

    def may_be_edge(row: Row) -> bool:
        if all(map(is_number, row.cells)):
            return True
        if len(row.cells) != len(header.cells) or row.cells[0].endswith(":"):
            return False
        if len(row.cells) > 2:
            return is_number(row.cells[-1]) or not below.isdisjoint(row.cells)
        return not is_set_apart(text, titles[-1]) or not below.isdisjoint(row.cells)

    return any(map(may_be_edge, titles))


def is_set_apart(text: Text, row: Row) -> bool:
    """Whether an empty row follows `row`."""
    return row.end < len(text.data) and not re.search(r"[^,;|\s]", text.line(row.end))


def _is_title(text: Text, row: Row, below: list[Row], syntax: Syntax, width: int) -> bool:
    """Whether `row`, at the top of a table of `width` columns, cannot be an edge or a header."""
    if is_number(row.cells[0]) or (len(row.cells) == 2 and is_number(row.cells[1]) and width > 2):
        return False
    table = [other for other in below if _width(other, syntax) == width and len(other.cells) > 1]
    if not table or any(set(row.cells[:2]) & set(other.cells) - {""} for other in table):
        return False
    is_apart = is_set_apart(text, row)
    has_numeric_ids = all(all(map(is_number, other.cells[:2])) for other in table[1:] or table)
    if _width(row, syntax) == width and len(row.cells) > 1:
        if is_apart and _looks_like_names(table[0], table[1:]):
            return True
        is_prose = syntax.delimiter == BLANKS and not named_ends(row.cells, allow_short=True)
        return is_prose and is_apart and has_numeric_ids and not is_number(row.cells[1])
    if len(row.cells) == 1 and syntax.delimiter != BLANKS:
        # Unless it is an edge with another delimiter, such as "1 2".
        is_text = not re.fullmatch(r"[-0-9.,;|\s]+", row.cells[0])
        has_header = _looks_like_names(table[0], table[1:])
        return is_text and (is_apart or has_numeric_ids or has_header)
    return is_apart or (has_numeric_ids and not is_number(row.cell(1)))


def _looks_like_names(row: Row, body: list[Row]) -> bool:
    """Whether `row` has words where the rows below have numbers, or is a lone ``node1,node2``."""
    below = {cell for other in body for cell in other.cells}
    if not row.cells[0] and row.cells[1:] == [str(i) for i in range(len(row.cells) - 1)]:
        return True  # A data frame's index, then its unnamed columns.
    if not body or any(is_number(cell) or cell in below for cell in row.cells if cell):
        return False
    if not row.cells[0] and len(row.cells) > 2:
        return True  # No edge starts with an empty id.
    if named_ends(row.cells, allow_short=True) and min(map(len, row.cells[:2])) > 1:
        ends = (cell for other in body for cell in other.cells[:2])
        if not any(_LIKE_A_NUMBERED_NAME.search(cell) for cell in ends):
            return True
    return any(
        2 * sum(is_number(other.cell(position)) for other in body) > len(body)
        for position, cell in enumerate(row.cells)
        if cell and not is_missing(cell) and (position < 2 or not cell[0].isdigit())
    )
