"""Files with a number for each of some nodes, for `--node-capacities` and `--supplies`."""

from __future__ import annotations

import re
from typing import Any

from .._base.errors import InputError
from .._base.plural import counted
from .._base.types import Number
from .._input import Source, decode, load, read_signed
from .nodes import DELIMITERS, NodeFinder, filled_lines, split_cells

_NODE_NAME = re.compile(r"\W*(node|vertex|bus|id|name|label)(\W|_|$)", re.IGNORECASE)
_AMOUNT_NAME = re.compile(r"suppl|capacit|limit|amount", re.IGNORECASE)


def read_amounts(
    source: Source, finder: NodeFinder, encoding: str | None, decimal: str | None
) -> dict[Any, Number]:
    """A node and a number a line, or a table whose header names the column of numbers."""
    text = decode(load(source), encoding, 0)
    lines = [row for row in filled_lines(text) if not finder.is_comment(row[1])]
    last = lines[-1][1] if lines else ""
    delimiter = next((mark for mark in DELIMITERS if len(split_cells(last, mark)) > 1), " ")
    columns, width = [0, 1], 2
    amounts: dict[Any, Number] = {}
    for number, line in lines:
        cells = split_cells(line.rstrip(delimiter), delimiter)
        try:
            is_words = all(isinstance(read_signed(cell, decimal), str) for cell in cells)
            if is_words and not amounts and not any(map(finder.matches, cells)):
                columns, width = _named_columns(cells) or columns, max(len(cells), 2)
                continue
            if not max(columns) < len(cells) <= width:
                raise InputError(f"found {counted(len(cells), 'cell')}; give a node and a number")
            word, cell = (cells[at] for at in columns)
            if isinstance(amount := read_signed(cell, decimal), str):
                raise InputError(f"{cell!r:.60} {amount}")
            if (node := finder.find(word)) in amounts:
                raise InputError(f"node {word!r} is listed twice")
            amounts[node] = amount
        except InputError as error:
            raise text.error_on_line(number, str(error)) from None
    if not amounts:
        raise text.error(None, "there is no line with a node and a number")
    return amounts


def _named_columns(header: list[str]) -> list[int] | None:
    """Of the nodes and of the numbers. None for a title."""
    if any(re.fullmatch(r"\W*(demand|load)s?\b.*", name, re.IGNORECASE) for name in header):
        raise InputError("a column holds demands; give them as negative numbers under 'supply'")
    numbers = [at for at, name in enumerate(header) if _AMOUNT_NAME.search(name)]
    others = [at for at in range(len(header)) if at not in numbers]
    nodes = [at for at in others if _NODE_NAME.match(header[at])] or others
    if len(numbers) == 1 and nodes:
        return [nodes[0], numbers[0]]
    if len(header) > 2:
        raise InputError("name one column 'node', and one 'supply' or 'capacity'")
    return None
