"""The first lines of the tables that `write_graph` makes, which leave a reader nothing to guess."""

from __future__ import annotations

import dataclasses
from typing import Any

from ._records import Options
from ._text import Text

EDGE_LIST_SIGNATURES = {
    False: "# pyflow edge list, undirected",
    True: "# pyflow edge list, directed",
}


def csv_header(delimiter: str, *, has_capacities: bool) -> str:
    names = ["source", "target", *["capacity"] * has_capacities, "type"]
    return delimiter.join(f'"{name}"' for name in names)


_CSV_DELIMITERS = {
    csv_header(delimiter, has_capacities=has_capacities): delimiter
    for delimiter in ",\t"
    for has_capacities in (False, True)
}


def _first_line(text: Text) -> str:
    return text.line(text.start) if text.start < len(text.data) else ""


def is_own_edge_list(text: Text) -> bool:
    return _first_line(text) in EDGE_LIST_SIGNATURES.values()


def is_own_csv(text: Text) -> bool:
    return _first_line(text) in _CSV_DELIMITERS


def with_signed_options(text: Text, options: Options) -> Options:
    """`options`, with those that a signature implies wherever the caller gave none."""
    implied: dict[str, Any] = {}
    if delimiter := _CSV_DELIMITERS.get(_first_line(text)):
        implied = {"delimiter": delimiter, "header": True, "comments": ""}
    elif is_own_edge_list(text):
        implied = {"delimiter": " ", "header": False, "comments": "#"}
    unset = {name: value for name, value in implied.items() if getattr(options, name) is None}
    return dataclasses.replace(options, **unset)
