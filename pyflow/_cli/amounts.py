"""Files with a number for each of some nodes, for `--node-capacities` and `--supplies`."""

from __future__ import annotations

from typing import Any

from .._base.errors import InputError
from .._base.plural import counted
from .._base.types import Number
from .._input import Source, decode, load, read_signed
from .nodes import DELIMITERS, NodeFinder, filled_lines, split_cells


def read_amounts(
    source: Source, finder: NodeFinder, encoding: str | None, decimal: str | None
) -> dict[Any, Number]:
    """A node and a number a line, perhaps below a header."""
    text = decode(load(source), encoding, 0)
    lines = [row for row in filled_lines(text) if not finder.is_comment(row[1])]
    last = lines[-1][1] if lines else ""
    delimiter = next((mark for mark in DELIMITERS if len(split_cells(last, mark)) == 2), " ")
    amounts: dict[Any, Number] = {}
    for number, line in lines:
        try:
            if len(cells := split_cells(line, delimiter)) != 2:
                raise InputError(f"found {counted(len(cells), 'cell')}; give a node and a number")
            word, amount = cells[0], read_signed(cells[1], decimal)
            if isinstance(amount, str) and number == lines[0][0] and not finder.matches(word):
                continue
            if isinstance(amount, str):
                raise InputError(f"{cells[1]!r:.60} {amount}")
            if (node := finder.find(word)) in amounts:
                raise InputError(f"node {word!r} is listed twice")
            amounts[node] = amount
        except InputError as error:
            raise text.error_on_line(number, str(error)) from None
    return amounts
