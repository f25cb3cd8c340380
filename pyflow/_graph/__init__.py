"""`Graph`, its labels, capacities and terminals.

Other packages make a graph with `assemble_graph`, and see into one only with `labels_of`,
`capacities_of`, `derived` and `derived_from_ends`.
"""

from .capacities import (
    Capacities,
    as_column,
    check_capacities,
    check_capacity,
    join_capacities,
    scaled_floats,
    unit_capacities,
)
from .graph import (
    Graph,
    assemble_graph,
    build_graph,
    capacities_of,
    derived,
    derived_from_ends,
    edge_namer,
    extras_of,
    labels_of,
    with_extras,
)
from .label_json import decode_labels, decode_value, encode_labels, encode_value
from .labels import (
    Labels,
    ObjectLabels,
    RangeLabels,
    check_label,
    distinct_integers,
    index_codes,
    index_integers,
    labels_from,
    unhashable,
    unknown_node,
)
from .mirror import mirrored_half, opposite_pairs, pair_keys
from .signed import Extras, check_signed, split_signs
from .sparse import cell_keys, nonzero_entries
from .terminals import Terminals, find_listed, find_nodes, find_pair, find_pairs, find_terminals
from .tuples import index_ends, list_rows, split_edges

__all__ = [
    "Capacities",
    "Extras",
    "Graph",
    "Labels",
    "ObjectLabels",
    "RangeLabels",
    "Terminals",
    "as_column",
    "assemble_graph",
    "build_graph",
    "capacities_of",
    "cell_keys",
    "check_capacities",
    "check_capacity",
    "check_label",
    "check_signed",
    "decode_labels",
    "decode_value",
    "derived",
    "derived_from_ends",
    "distinct_integers",
    "edge_namer",
    "encode_labels",
    "encode_value",
    "extras_of",
    "find_listed",
    "find_nodes",
    "find_pair",
    "find_pairs",
    "find_terminals",
    "index_codes",
    "index_ends",
    "index_integers",
    "join_capacities",
    "labels_from",
    "labels_of",
    "list_rows",
    "mirrored_half",
    "nonzero_entries",
    "opposite_pairs",
    "pair_keys",
    "scaled_floats",
    "split_edges",
    "split_signs",
    "unhashable",
    "unit_capacities",
    "unknown_node",
    "with_extras",
]
