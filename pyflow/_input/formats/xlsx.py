"""An xlsx sheet as the CSV text that it would be saved as, for the text readers to interpret."""

from __future__ import annotations

import bisect
import contextlib
import datetime
import io
import itertools
import re
import warnings
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..._base.errors import FormatError, damage_reported
from ..._base.optional import require
from ..files.csv_cell import quote
from ..files.decode import Text, quoted
from ..files.load import Content
from ..files.options import Options
from ..tables import Edges
from .xlsx_survey import Survey, survey

_MAX_ROWS = 1 << 24  # Of LibreOffice's largest sheets; Excel's have fewer.
_NEEDS_QUOTES = re.compile(r'[",\n]')
_ERROR = "an error; correct the cell, or remove the row"
_DATE = (
    "a date or a time, as a spreadsheet makes of names like SEPT2 and 1-2; enter it as text, or, "
    "if dates are the nodes, use as_graph(pandas.read_excel(path))"
)
_ROUNDED = "a number too long to be exact, so nodes may have merged; enter the ids as text"


class _Suspect(NamedTuple):
    """A cell that may stand beside the edges, but cannot name a node."""

    row: int
    coordinate: str
    complaint: str


@dataclass(frozen=True)
class Sheet(Text):
    """A line's number is that of its row, although a cell may hold line ends."""

    row_offsets: list[int]
    delimiter: str | None  # None for one column, whose cells are taken for lines of text.
    margin: int  # The number of empty columns on the left, which the text leaves out.
    suspects: dict[str, _Suspect]  # The first with each spelling.
    has_points: bool  # Whether a numeric cell is spelled with a decimal point.

    def line_number(self, offset: int) -> int:
        return bisect.bisect_right(self.row_offsets, offset)

    def error_on_line(self, number: int, message: str) -> FormatError:
        return FormatError(f"{self.name}, row {number}: {message}")

    def check(self, edges: Edges, layout: str) -> None:
        """Refuse `edges` if the text that they were read from hid what a cell is."""
        titles = edges.details.get("title_lines", ())
        if layout == "matrix" and not edges.details.get("header"):
            top = self.row_offsets[titles[-1]] if titles else self.start
            if self.margin or not self.line(top).strip(","):
                border = "column A" if self.margin else f"row {self.line_number(top)}"
                raise self.error(
                    None,
                    f"the empty {border} may or may not be part of the matrix; "
                    "delete it, or write 0 in the matrix's empty cells",
                )
        above = [edges.details.get("header_line"), *titles]
        nodes = set(map(str, edges.labels.sequence)) if self.suspects else set()
        for spelling, (row, coordinate, complaint) in self.suspects.items():
            if spelling in nodes or (complaint == _ERROR and row in above):
                raise self.error_on_line(row, f"{quoted(spelling)} in {coordinate} is {complaint}")
        if self.has_points and edges.details.get("decimal") == ",":
            raise self.error(
                None, "numbers stand beside text with decimal commas; pass decimal=','"
            )


def read_sheet(content: Content, options: Options) -> Sheet:
    """The sheet that is named, or the only one with cells, from its first column with any."""
    advice = "; if a spreadsheet program opens it, save the table as CSV"
    with damage_reported(f"{content.name}: the file is damaged, cut short or not xlsx", advice):
        found, cells = _read_cells(content, options)
        if found.uncomputed:
            raise FormatError(
                f"{content.name}: the formula in {found.uncomputed} has no saved result; open the "
                "workbook in a spreadsheet program, have it recalculated, and save it"
            )
        _check_merged(content.name, found.merged, cells.rows)

    margin = min(row.start for row in cells.rows.values())
    width = max(row.start + len(row.cells) for row in cells.rows.values()) - margin
    content.allowance.check(max(cells.rows) * width)
    lines = [b"," * (width - 1) + b"\n"] * max(cells.rows)
    for number, row in cells.rows.items():
        spelled = [""] * (row.start - margin) + [cells.quoted(cell, width) for cell in row.cells]
        lines[number - 1] = (",".join(spelled) + "," * (width - len(spelled)) + "\n").encode()
    offsets = [0, *itertools.accumulate(map(len, lines))]
    start = offsets[min(options.skip_lines, len(lines))]
    delimiter = "," if width > 1 else None
    facts = offsets[:-1], delimiter, margin, cells.suspects, cells.has_points
    return Sheet(content.name, ".csv", b"".join(lines), "utf-8", start, *facts)


class _Row(NamedTuple):
    start: int  # The column, from 0, of the first of `cells`.
    cells: list[str]  # From the first that is not empty to the last.


class _Cells:
    """The cells of a sheet, spelled."""

    def __init__(self, decimal: str) -> None:
        self.decimal = decimal
        self.rows: dict[int, _Row] = {}  # Those that are not empty, by their number from 1.
        self.suspects: dict[str, _Suspect] = {}
        self.has_points = False

    def add_row(self, number: int, cells: Any) -> int:
        """Returns the size of the row as text."""
        spelled = ["" if cell.value is None else self._spell(number, cell) for cell in cells]
        if filled := [column for column, cell in enumerate(spelled) if cell.strip()]:
            self.rows[number] = _Row(filled[0], spelled[filled[0] : filled[-1] + 1])
        return len(spelled) + sum(map(len, spelled))

    def quoted(self, cell: str, width: int) -> str:
        """An error such as #N/A is quoted too, or its row would pass for a comment."""
        is_bare = not _NEEDS_QUOTES.search(cell) if width > 1 else "\n" not in cell
        return cell if is_bare and cell not in self.suspects else quote(cell)

    def _spell(self, row: int, cell: Any) -> str:
        """With every digit of a number, whatever its format shows."""
        value, complaint = cell.value, None
        if isinstance(value, str):
            spelled = re.sub(r"(\r|_x000D_)\n?", "\n", value)
            complaint = _ERROR if cell.data_type == "e" else None
        elif isinstance(value, bool):
            spelled = str(value).upper()
        elif isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
            spelled = repr(value if abs(value) >= 2**63 else int(value))
            complaint = _ROUNDED if _may_be_rounded(value) else None
        elif isinstance(value, float):
            spelled = repr(value).replace(".", self.decimal)
            self.has_points |= "." in spelled
        else:
            is_day = isinstance(value, datetime.datetime) and value.time() == datetime.time()
            spelled, complaint = str(value.date() if is_day else value), _DATE
        if complaint and spelled not in self.suspects:
            self.suspects[spelled] = _Suspect(row, cell.coordinate, complaint)
        return spelled


def _may_be_rounded(number: float) -> bool:
    """A cell holds a double, and Excel turns each digit typed after the 15th into 0."""
    return abs(number) >= 2**53 or (abs(number) >= 10**15 and number % 10 == 0)


def _read_cells(content: Content, options: Options) -> tuple[Survey, _Cells]:
    openpyxl = require("openpyxl", "reading an xlsx file")
    surveys, read, n_bytes = survey(content), dict[str, tuple[Survey, _Cells]](), 0
    with warnings.catch_warnings(action="ignore"):  # On styles and extensions that it drops.
        file = io.BytesIO(content.data)
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with contextlib.closing(book):
            for sheet in _chosen(content.name, book.worksheets, options.sheet):
                sheet.reset_dimensions()  # Or it would stop where the sheet claims to end.
                cells, n_values = _Cells(options.decimal or "."), 0
                for number, row in enumerate(sheet.iter_rows(), 1):
                    if number > _MAX_ROWS:
                        raise ValueError(f"it has more than {_MAX_ROWS:,} rows")
                    if row:
                        n_values += sum(cell.value is not None for cell in row)
                        content.allowance.check(n_bytes := n_bytes + cells.add_row(number, row))
                found = surveys.pop(sheet._worksheet_path)
                if n_values != found.n_values:  # It passes over cells that are out of order.
                    raise ValueError(f"{n_values:,} of its {found.n_values:,} cells can be read")
                if cells.rows or found.uncomputed:
                    read[sheet.title] = found, cells
    if options.sheet is None and any(found.n_values for found in surveys.values()):
        raise ValueError("one of its sheets cannot be found")
    if len(read) > 1:
        raise FormatError(
            f"{content.name}: {len(read)} sheets are not empty: {list(read)[:12]}; "
            f"choose one, as in sheet={next(iter(read))!r}"
        )
    if not read:
        which = "every sheet" if options.sheet is None else "that sheet"
        raise FormatError(f"{content.name}: there are no edges, since {which} is empty")
    return read.popitem()[1]


def _chosen(name: str, sheets: list[Any], wanted: str | int | None) -> list[Any]:
    titles = [sheet.title for sheet in sheets]
    if wanted in titles:
        return [sheets[titles.index(wanted)]]
    if isinstance(wanted, str) or not -len(sheets) <= (wanted or 0) < max(len(sheets), 1):
        raise FormatError(f"{name}: there is no sheet {wanted!r} for sheet= among {titles[:12]}")
    return sheets if wanted is None else [sheets[wanted]]


def _check_merged(name: str, ranges: list[str], rows: dict[int, _Row]) -> None:
    """A merged value may be meant for each of its cells, unless it is alone there, as a title."""
    boundaries = require("openpyxl.utils", "reading an xlsx file").range_boundaries
    numbers = list(rows)
    for cells in ranges:
        left, top, _, bottom = boundaries(cells)
        row = rows.get(top)
        if row is None or not 0 <= left - 1 - row.start < len(row.cells):
            continue
        n_rows = bisect.bisect_right(numbers, bottom) - bisect.bisect_left(numbers, top)
        if row.cells[left - 1 - row.start] and (len(row.cells) > 1 or n_rows > 1):
            raise FormatError(
                f"{name}, row {top}: the cells {cells} are merged; unmerge them and fill in each, "
                "or, to repeat each value downwards, use as_graph(pandas.read_excel(path).ffill())"
            )
