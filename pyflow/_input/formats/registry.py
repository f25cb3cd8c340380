"""The table of formats, and the choice among them."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ..files.decode import Text
from ..files.options import Options
from ..tables import Edges
from . import (
    adjacency_matrix,
    dimacs,
    gexf,
    gml,
    graphml,
    konect,
    matrix_market,
    metis,
    pajek,
    sif,
    tntp,
)
from .edge_list import reader as edge_list
from .edge_list.signature import is_own_edge_list
from .foreign import refuse_foreign

#: The options that describe a table, and that only some formats take.
TABLE_OPTIONS = ("columns", "header", "delimiter", "comments")


class Format(NamedTuple):
    read: Callable[[Text, Options], Edges] | None  # None for those that are not text.
    recognises: Callable[[Text], bool] | None = None
    suffixes: tuple[str, ...] = ()  # Consulted only if no format recognises the content.
    options: tuple[str, ...] = ()


#: In the order in which they are tried.
FORMATS = {
    "edgelist": Format(edge_list.read, is_own_edge_list, options=TABLE_OPTIONS),
    "csv": Format(edge_list.read, suffixes=(".csv", ".tsv"), options=TABLE_OPTIONS),
    "konect": Format(konect.read, konect.recognises, (".konect",)),
    "metis": Format(metis.read, metis.recognises, metis.SUFFIXES),
    "mtx": Format(matrix_market.read, matrix_market.recognises, (".mtx", ".mm")),
    "dimacs": Format(dimacs.read, dimacs.recognises, (".max", ".min", ".dimacs", ".dmx")),
    "pajek": Format(pajek.read, pajek.recognises, (".paj", ".pajek"), ("labels",)),
    "gml": Format(gml.read, gml.recognises, (".gml",), ("labels",)),
    "graphml": Format(graphml.read, graphml.recognises, (".graphml",), ("labels",)),
    "gexf": Format(gexf.read, gexf.recognises, (".gexf",), ("labels",)),
    "tntp": Format(tntp.read, tntp.recognises),
    "sif": Format(sif.read),
    "matrix": Format(adjacency_matrix.read, options=("header", "delimiter", "comments")),
    "npz": Format(None),
    "parquet": Format(None, options=("columns",)),
    "xlsx": Format(None),
}


def detect_format(text: Text, options: Options) -> str:
    """The format of the text. A format that has no reader is refused."""
    describes_table = any(getattr(options, name) is not None for name in TABLE_OPTIONS)
    for name, candidate in FORMATS.items():
        if candidate.recognises and candidate.recognises(text):
            return name
    refuse_foreign(text, options)
    by_suffix = next(
        (name for name in FORMATS if text.suffix in FORMATS[name].suffixes), "edgelist"
    )
    # These two are tables as well, and an option that only suits a list of edges says which.
    if by_suffix in ("edgelist", "csv") and not (options.names_capacity or options.extras(None)):
        if not describes_table and sif.recognises(text):
            return "sif"
        if options.columns is None and adjacency_matrix.recognises(text, options):
            return "matrix"
    return by_suffix
