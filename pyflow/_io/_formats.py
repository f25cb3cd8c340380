"""The table of formats, and the choice among them."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from ._dimacs import read as read_dimacs
from ._dimacs import recognises as is_dimacs
from ._edge_list import read as read_edge_list
from ._matrix_market import read as read_matrix_market
from ._matrix_market import recognises as is_matrix_market
from ._records import Edges, Options
from ._text import Text

#: The options that describe a table, and that only some formats take.
TABLE_OPTIONS = ("columns", "header", "delimiter", "comments")


class Format(NamedTuple):
    read: Callable[[Text, Options], Edges]
    recognises: Callable[[Text], bool] | None = None
    suffixes: tuple[str, ...] = ()  # Consulted only if no format recognises the content.
    options: tuple[str, ...] = ()


FORMATS = {
    "edgelist": Format(read_edge_list, options=TABLE_OPTIONS),
    "csv": Format(read_edge_list, suffixes=(".csv", ".tsv"), options=TABLE_OPTIONS),
    "mtx": Format(read_matrix_market, is_matrix_market, (".mtx", ".mm")),
    "dimacs": Format(read_dimacs, is_dimacs, (".max", ".dimacs", ".dmx")),
}

# Formats without a reader, which could otherwise pass for an edge list: their start, and suffixes.
_FOREIGN = {
    "KONECT": (rb"%\s*(sym|asym|bip)\s+\w+\s*\n", ()),
    "METIS": (None, (".graph", ".metis")),
    "Pajek": (rb"(?i)\*(vertices|network)\b", ()),
    "GML": (rb"(Creator\s+\".*\s*)?graph\s+\[", (".gml",)),
    "XML": (rb"<(\?xml|graphml|gexf|!DOCTYPE|html)\b", ()),
    "JSON": (rb"\{\s*\"|\[\s*[\[{]", (".json",)),
    "DOT": (rb"(strict\s+)?(di)?graph\b[^\n{]*\{\s", ()),
}


def detect_format(text: Text) -> str:
    for name, candidate in FORMATS.items():
        if candidate.recognises and candidate.recognises(text):
            return name
    top = text.data[text.start : text.start + 1024].lstrip()
    for name, (start, suffixes) in _FOREIGN.items():
        if text.suffix in suffixes or (start and re.match(start, top)):
            raise text.error(
                None,
                f"this looks like {name}, which cannot be read; "
                "if it is a plain list of edges, pass format='edgelist'",
            )
    return next((name for name in FORMATS if text.suffix in FORMATS[name].suffixes), "edgelist")
