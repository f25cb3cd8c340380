"""A command's result, and its three styles: text, CSV and JSON."""

from __future__ import annotations

import itertools
import json
import math
import os
import sys
import unicodedata
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from .._base.atomic import atomic_write, descriptor_named
from .._base.digits import in_full, is_long
from .._base.spelling import printable, spelled
from .._input import csv_cell
from .files import STANDARD
from .messages import UsageError

_STYLES = {".json": "json", ".csv": "csv", ".txt": "text"}
_ROWS_FOR_PEOPLE = 20
_WIDEST_PADDING = 40
_LINES_A_WRITE = 4096
_ENCODER = json.JSONEncoder(allow_nan=False)

#: Columns of equal length, by name.
Table = dict[str, Sequence[Any]]


class Report(NamedTuple):
    """The parts that only one style needs are made on demand."""

    text: Callable[[], Iterable[str]]
    fields: Callable[[], dict[str, Any]]  # For JSON.
    table: Table  # All of the CSV.
    table_key: str | None  # Its place in the JSON.
    has_arcs: bool = False  # The CSV then says so in a last column, for whoever reads it back.


def choose_style(args: Namespace) -> str:
    if args.style or args.output in (None, STANDARD):
        return args.style or "text"
    suffix = os.path.splitext(args.output)[1].lower()
    if suffix in _STYLES:
        return _STYLES[suffix]
    is_file = os.path.isfile(args.output) and descriptor_named(args.output) is None
    if os.path.exists(args.output) and not is_file:
        return "text"
    other = {"tree": "; --save writes a tree for 'pyflow query'"}.get(args.command, "")
    raise UsageError(
        f"--output {args.output} needs --json or --csv, or a name that ends in "
        f".json, .csv or .txt{other}"
    )


def write_report(report: Report, style: str, path: str | None) -> None:
    """Files and CSV for a program are UTF-8. What people read is in their terminal's encoding."""
    if path is not None and path != STANDARD:
        with atomic_write(path) as stream:
            for block in _blocks(report, style, stream.isatty()):
                stream.write(block.encode("utf-8", "backslashreplace"))
        return
    out = sys.stdout
    if out is None:
        raise OSError("standard output is closed")
    is_exact = style == "csv" and not out.isatty()
    encoding = "utf-8" if is_exact else out.encoding or "utf-8"
    for block in _blocks(report, style, out.isatty()):
        data = block.encode(encoding, "backslashreplace")
        if is_exact and hasattr(out, "buffer"):
            out.buffer.write(data)
        else:
            out.write(data.decode(encoding))


def _blocks(report: Report, style: str, is_terminal: bool) -> Iterator[str]:
    if style == "text":
        lines: Iterator[str] = map(printable, report.text())
    elif style == "csv":
        kinds = {"type": ["Directed"] * len(report.table["from"])} if report.has_arcs else {}
        lines = _csv_lines({**report.table, **kinds})
        lines = map(printable, lines) if is_terminal else lines
    else:
        lines = _json_lines(report)
    while block := list(itertools.islice(lines, _LINES_A_WRITE)):
        yield "\n".join(block) + "\n"


def text_table(table: Table, *, is_whole: bool = False) -> Iterator[str]:
    """Aligned columns: the first rows, and a count of the rest."""
    n_rows = len(next(iter(table.values())))
    if not n_rows:
        return
    n_shown = n_rows if is_whole else min(n_rows, _ROWS_FOR_PEOPLE)
    columns = []
    for name, values in table.items():
        cells = [name, *(printable(spelled(value)) for value in values[:n_shown])]
        widths = list(map(_width, cells))
        widest = min(max(widths), _WIDEST_PADDING)
        is_numeric = all(isinstance(value, int | float) for value in values[:n_shown])
        pads = (" " * (widest - width) for width in widths)
        columns.append(
            [
                pad + cell if is_numeric else cell + pad
                for cell, pad in zip(cells, pads, strict=True)
            ]
        )
    yield from ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    if n_shown < n_rows:
        yield f"... and {n_rows - n_shown:,} more; --csv or --json lists all"


def _width(text: str) -> int:
    """In the cells of a terminal."""
    if text.isascii():
        return len(text)
    spacing = (char for char in text if not unicodedata.combining(char))
    return sum(1 + (unicodedata.east_asian_width(char) in "WF") for char in spacing)


def _csv_lines(table: Table) -> Iterator[str]:
    yield ",".join(table)
    for row in zip(*table.values(), strict=True):
        yield ",".join(map(_csv_cell, row))


def _csv_cell(value: Any) -> str:
    return csv_cell(value if isinstance(value, int | float) else spelled(value))


def _json_lines(report: Report) -> Iterator[str]:
    """One object in ASCII, with a line for each field and each row."""
    fields = [f"  {_json(key)}: {_json(_plain(value))}" for key, value in report.fields().items()]
    yield "{"
    if report.table_key is None:
        yield ",\n".join(fields)
    else:
        yield from (f"{field}," for field in fields)
        yield f"  {_json(report.table_key)}: ["
        columns = list(report.table.values())
        for number, row in enumerate(zip(*columns, strict=True), 1):
            record = dict(zip(report.table, map(_plain, row), strict=True))
            yield f"    {_json(record)}{',' * (number < len(columns[0]))}"
        yield "  ]"
    yield "}"


def _json(value: Any) -> str:
    """With every digit of the integers in a row or a field, which `json` may refuse."""
    if isinstance(value, dict) and any(map(is_long, value.values())):
        return "{" + ", ".join(f"{_json(key)}: {_json(item)}" for key, item in value.items()) + "}"
    return in_full(value) if is_long(value) else _ENCODER.encode(value)


def _plain(value: Any) -> Any:
    """What JSON has no form for, such as inf, becomes text."""
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    is_finite = isinstance(value, float) and math.isfinite(value)
    return value if is_finite or isinstance(value, int | str | None) else spelled(value)
