"""The file of `--positions`: a point for each node."""

from __future__ import annotations

import math
import re
from typing import NamedTuple

import numpy as np

from .._base.errors import FormatError, InputError
from .._base.plural import counted
from .._base.spelling import shortened, spelled
from .._base.types import Array
from .._graph import Labels
from .._input import Source, Text, decode, load
from .._pictures import point_columns
from .nodes import DELIMITERS, NodeFinder, filled_lines, split_cells

_NUMBER = re.compile(r"[-+]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][-+]?[0-9]+)?")
_DIMACS_POINT = re.compile(r"v\s+\S+\s+\S+\s+\S+")
_DIMACS_REMARK = re.compile(r"[cp](\s|$)")
_MOST_TITLE_LINES = 10
_ADVICE = "give 'node x y' on each line, or a header that names the columns 'node', 'x' and 'y'"

_Lines = list[tuple[int, str]]


class _Layout(NamedTuple):
    delimiter: str
    columns: list[int]  # Of the node, x and y.
    width: int
    other_nodes: tuple[int, ...] = ()  # Columns that may hold the nodes instead.


def read_coordinates(
    source: Source, labels: Labels, encoding: str | None, max_bytes: int | None
) -> Array:
    """An array over the nodes. Points of nodes that the graph lacks are passed over."""
    text, finder = decode(load(source, max_bytes), encoding, 0), NodeFinder(labels)
    layout, lines = _find_layout(filled_lines(text), finder)
    refusals = []
    for column in (layout.columns[0], *layout.other_nodes):  # The first that has every node.
        try:
            tried = layout._replace(columns=[column, *layout.columns[1:]])
            return _places(text, lines, tried, labels, finder)
        except FormatError as error:
            refusals.append(error)
    raise refusals[0]


def _places(
    text: Text, lines: _Lines, layout: _Layout, labels: Labels, finder: NodeFinder
) -> Array:
    points: dict[int, tuple[float, float]] = {}
    first_lines: dict[int, int] = {}
    marks = {"."} if layout.delimiter == "," else set()
    stranger = ""
    for number, line in lines:
        try:
            word, x, y = _cells(line, layout, finder)
            point = _number(x, marks), _number(y, marks)
            if not finder.matches(word):
                stranger = stranger or f"; line {number} has {_quoted(word)}, which is not a node"
                continue
            node = labels.position(finder.find(word))
            if points.setdefault(node, point) != point:
                raise InputError(f"node {word!r} has another point on line {first_lines[node]}")
            first_lines.setdefault(node, number)
        except InputError as error:
            raise text.error_on_line(number, str(error)) from None

    places = np.full((len(labels), 2), np.nan)
    places[list(points)] = np.reshape(list(points.values()), (-1, 2))
    if len(missing := np.flatnonzero(np.isnan(places[:, 0]))):
        name = _quoted(spelled(labels.at(missing[0])))
        more = f" or for {len(missing) - 1:,} more" * (len(missing) > 1)
        hint = "; pass encoding=" * (text.encoding is None)
        raise FormatError(f"{text.name}: there is no point for node {name}{more}{stranger}{hint}")
    return places


def _find_layout(lines: _Lines, finder: NodeFinder) -> tuple[_Layout, _Lines]:
    """How lines are split, and those that hold points."""
    is_comment = finder.is_comment
    rows = [row for row in lines if not is_comment(row[1])]
    first = next((line for _, line in rows if not _DIMACS_REMARK.match(line)), "")
    if _DIMACS_POINT.fullmatch(first.strip()):
        return _Layout(" ", [1, 2, 3], 4), [row for row in rows if not _DIMACS_REMARK.match(row[1])]
    for number, line in lines[:_MOST_TITLE_LINES]:
        if _delimiter_of_point(line) and not is_comment(line):
            break
        layout = _header(line.lstrip("#% "))
        if layout and (not is_comment(line) or (rows and _fits(rows[0][1], layout, finder))):
            return layout, [row for row in rows if row[0] > number]
    if not rows:
        return _Layout(" ", [0, 1, 2], 3), rows
    delimiter = next(filter(None, (_delimiter_of_point(line) for _, line in rows[:2])), None)
    delimiter = delimiter or next((mark for mark in "\t;|," if mark in rows[0][1]), " ")
    word, *others = split_cells(rows[0][1], delimiter)
    is_header = len(others) == 2 and not finder.matches(word) and not any(map(_is_number, others))
    return _Layout(delimiter, [0, 1, 2], 3), rows[is_header:]


def _fits(line: str, layout: _Layout, finder: NodeFinder) -> bool:
    """Whether a comment that reads like a header is one, to judge by the first point."""
    cells = split_cells(line, layout.delimiter)
    node, *axes = layout.columns
    is_point = len(cells) == layout.width and all(_is_number(cells[at]) for at in axes)
    return is_point and bool(finder.matches(cells[node]))


def _delimiter_of_point(line: str) -> str | None:
    for mark in DELIMITERS:
        cells = split_cells(line.rstrip(mark), mark)
        if len(cells) >= 3 and all(map(_is_number, cells[-2:])):
            return mark
    return None


def _header(line: str) -> _Layout | None:
    """If the line names x and y."""
    for mark in DELIMITERS:
        if (found := point_columns(cells := split_cells(line, mark))) and found[0]:
            return _Layout(mark, [found[0][0], *found[1]], len(cells), tuple(found[0][1:]))
    return None


def _cells(line: str, layout: _Layout, finder: NodeFinder) -> list[str]:
    cells = split_cells(line, layout.delimiter)
    while len(cells) > layout.width and not cells[-1].strip():
        cells.pop()
    if len(cells) > 3 and layout[:3] == (" ", [0, 1, 2], 3):
        name = line.rsplit(None, 2)[0]
        cells = [name, *cells[-2:]] if finder.matches(name) else cells  # A name with blanks.
    if not max(layout.columns) < len(cells) <= layout.width:
        raise InputError(f"found {counted(len(cells), 'cell')}, not {layout.width}; {_ADVICE}")
    return [cells[at] for at in layout.columns]


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip().replace("\u2212", "-")))


def _number(cell: str, marks: set[str]) -> float:
    """`marks` gathers the file's decimal marks. With both, one would be grouping thousands."""
    plain = cell.strip().replace("\u2212", "-").replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(number := float(plain)):
        raise InputError(f"the coordinate {_quoted(cell)} is not a finite number")
    if "." in plain:
        marks.add("," if "," in cell else ".")
        if len(marks) > 1:
            raise InputError(
                f"the coordinate {_quoted(cell)} is ambiguous, as ',' may group thousands; "
                "write numbers with a decimal point, and without separators of thousands"
            )
    return number


def _quoted(cell: str) -> str:
    return repr(shortened(cell, 60))
