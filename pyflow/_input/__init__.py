"""Every way in: `as_graph` and `read_graph`.

An adapter in `objects` or a reader in `formats` lists `Edges`. The interpreter in `tables` chooses
their columns and settles their direction. `files` holds what the readers share.
"""

from typing import TYPE_CHECKING

from .._base.lazy import import_on_use
from .any_graph import as_graph, priced_graph

if TYPE_CHECKING:
    from .files.csv_cell import csv_cell, quote, unguarded
    from .files.decode import Text, decode
    from .files.load import Source, load
    from .files.numbers import read_signed
    from .files.options import Options, Reading
    from .formats.dimacs import PAIRED_ARCS
    from .formats.edge_list.signature import EDGE_LIST_SIGNATURES, csv_header
    from .formats.npz import NPZ_FLOAT, NPZ_LARGE
    from .formats.registry import FORMATS
    from .read import read_and_describe, read_graph
    from .tables import USUAL_COST, named_ends
else:
    __getattr__ = import_on_use(
        __name__,
        {
            ".files.csv_cell": ["csv_cell", "quote", "unguarded"],
            ".files.decode": ["Text", "decode"],
            ".files.load": ["Source", "load"],
            ".files.numbers": ["read_signed"],
            ".files.options": ["Options", "Reading"],
            ".formats.dimacs": ["PAIRED_ARCS"],
            ".formats.edge_list.signature": ["EDGE_LIST_SIGNATURES", "csv_header"],
            ".formats.npz": ["NPZ_FLOAT", "NPZ_LARGE"],
            ".formats.registry": ["FORMATS"],
            ".read": ["read_and_describe", "read_graph"],
            ".tables": ["USUAL_COST", "named_ends"],
        },
    )

__all__ = [
    "EDGE_LIST_SIGNATURES",
    "FORMATS",
    "NPZ_FLOAT",
    "NPZ_LARGE",
    "PAIRED_ARCS",
    "USUAL_COST",
    "Options",
    "Reading",
    "Source",
    "Text",
    "as_graph",
    "csv_cell",
    "csv_header",
    "decode",
    "load",
    "named_ends",
    "priced_graph",
    "quote",
    "read_and_describe",
    "read_graph",
    "read_signed",
    "unguarded",
]
