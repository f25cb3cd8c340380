"""Rows and columns of a text, as the compiled scanner finds them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._base.errors import FormatError
from ..._base.plural import counted
from ..._base.types import MAX_EDGES, Mask
from ..._core.scan import MAX_LINE_BYTES, Kind, Outcome, Scanner
from .decode import Text, clean, quoted

BLANKS = " "  # As a delimiter: any run of spaces and tabs.

_FAULTS = {
    Outcome.BAD_QUOTE: "a quotation mark is not closed where its cell ends; check delimiter=",
    Outcome.TOO_LONG: f"the line is longer than the limit of {MAX_LINE_BYTES:,} bytes for a row of "
    "a table; pass format= if the file is no table, or look for an open quotation mark",
    Outcome.TOO_MANY_ROWS: f"there are more edges than the limit of {MAX_EDGES:,}",
}


class Syntax(NamedTuple):
    delimiter: str
    comments: str
    braces: bool = False  # A cell that opens with a brace runs to the end of the line.

    def scanner(self, text: Text) -> Scanner:
        delimiter = b"" if self.delimiter == BLANKS else self.delimiter.encode()
        return Scanner(text.data, delimiter, self.comments.encode(), self.braces)


class Row(NamedTuple):
    offset: int
    end: int
    cells: list[str]  # Up to the last that is not empty.
    n_cells: int  # With the empty ones; 0 if the row cannot be split.

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


class Shape(NamedTuple):
    """What each row must look like."""

    min_width: int
    max_width: int  # Empty cells may follow.
    expectation: str  # Ends the message about a row that differs.
    tags: bytes = b""  # If any, a row that starts with none of these letters is set aside.


@dataclass(frozen=True)
class Column:
    """One cell of each row. See `Kind` for the meaning of a value."""

    text: Text
    syntax: Syntax
    position: int
    offsets: NDArray[np.int64]
    values: NDArray[np.int64]
    kinds: NDArray[np.uint8]
    words: list[bytes]  # Shared by the id columns, and by the others.

    def has_kind(self, kind: Kind) -> Mask:
        return np.equal(self.kinds, np.uint8(kind))

    def cell(self, row: int) -> str:
        return split_row(self.text, self.syntax, int(self.offsets[row])).cell(self.position)

    def error(self, row: int, message: str) -> FormatError:
        return self.text.error(int(self.offsets[row]), message)


class Table(NamedTuple):
    columns: list[Column]
    offsets: NDArray[np.int64]
    set_aside: list[int]  # Offsets of comments and of rows without a tag.


def split_row(text: Text, syntax: Syntax, offset: int) -> Row:
    outcome, raw_cells, end = syntax.scanner(text).split(offset)
    if outcome in _FAULTS:
        end = text.next_line(offset)
        return Row(offset, end, [clean(text.data[offset : min(end, offset + MAX_LINE_BYTES)])], 0)
    cells = [clean(cell) for cell in raw_cells]
    while cells and not cells[-1]:
        cells.pop()
    return Row(offset, end, cells, len(raw_cells))


def split_rows(text: Text, syntax: Syntax, offset: int) -> Iterator[Row]:
    """The rows from `offset` on, without comments and empty rows. For a few rows only."""
    scanner = syntax.scanner(text)
    while (offset := scanner.next_row(offset)) < len(text.data):
        row = split_row(text, syntax, offset)
        if row.cells:
            yield row
        offset = row.end


def count_lines(data: bytes) -> int:
    """Several times as fast as `bytes.count`, in pieces that stay in the cache."""
    pieces = np.array_split(np.frombuffer(data, np.uint8), 1 + len(data) // 2**18)
    return sum(int(np.count_nonzero(piece == ord("\n"))) for piece in pieces)


def scan_table(
    text: Text,
    syntax: Syntax,
    offset: int,
    shape: Shape,
    ids: Sequence[int],
    others: Sequence[int],
) -> Table:
    """The columns at the positions `ids` and `others`, from `offset` to the end of the text."""
    positions = [*ids, *others]
    scanner = syntax.scanner(text)
    # Room follows from the rows that are there, never from a count that the text claims.
    room = min(scanner.count_rows(offset), MAX_EDGES)
    offsets = np.empty(room, np.int64)
    values = np.empty((len(positions), room), np.int64)
    kinds = np.empty((len(positions), room), np.uint8)
    outcome, reached, n_rows, set_aside, id_words, other_words = scanner.scan(
        offset, shape.tags, *shape[:2], positions, len(ids), offsets, values, kinds
    )
    if outcome == Outcome.WRONG_WIDTH:
        width = len(split_row(text, syntax, reached).cells)
        line, remedy = text.line(reached), ""
        if re.search(rf"(^|{(mark := re.escape(syntax.delimiter))}) *'[^']*{mark}[^']*'", line):
            remedy = "; single quotes do not join cells, so make them double quotes"
        message = f"{quoted(line)} has {counted(width, 'field')}, but {shape.expectation}{remedy}"
        raise text.error(reached, message)
    if outcome != Outcome.ROW:
        raise text.error(reached, _FAULTS[outcome])
    offsets = offsets[:n_rows]
    columns = [
        Column(
            text,
            syntax,
            position,
            offsets,
            values[index, :n_rows],
            kinds[index, :n_rows],
            id_words if index < len(ids) else other_words,
        )
        for index, position in enumerate(positions)
    ]
    return Table(columns, offsets, set_aside)
