"""Writing edge lists and CSV files, or refusing a graph that they cannot hold."""

from __future__ import annotations

import io
import re
from collections.abc import Callable
from typing import IO, Any

import numpy as np

from .._base.errors import FormatError, InputError
from .._graph import Capacities, Graph, capacities_of, extras_of, labels_of, mirrored_half
from .._input import EDGE_LIST_SIGNATURES, csv_cell, csv_header, quote, read_graph
from .numbers import spell_numbers

_BARE = re.compile(r'[^\s"#%][^\s"#]*')
_REMEDY = "write an npz file, which keeps everything, or a DIMACS file, which numbers the nodes"


def write_edge_list(graph: Graph, stream: IO[bytes]) -> None:
    if not extras_of(graph).is_empty:
        raise InputError(f"an edge list cannot hold costs, lower bounds or supplies; {_REMEDY}")
    _write(graph, stream, EDGE_LIST_SIGNATURES[graph.directed], "\t", _list_cell, [])


def write_csv(graph: Graph, stream: IO[bytes], delimiter: str = ",") -> None:
    half = None if graph.directed else mirrored_half(graph.tails, graph.heads, capacities_of(graph))
    has_ids = half is not None and len(half) < graph.n_edges
    if graph.supplies is not None and graph.supplies.any():
        raise InputError(f"a CSV file cannot hold supplies; {_REMEDY}")
    header = csv_header(delimiter, list(_numbers(graph)), has_ids=has_ids)
    kinds = ["Directed" if graph.directed else "Undirected"] * graph.n_edges
    ids = [list(map(str, range(graph.n_edges)))] if has_ids else []
    _write(graph, stream, header, delimiter, csv_cell, [kinds, *ids])


def _numbers(graph: Graph) -> dict[str, Capacities]:
    """By the name of the column. Beside costs, no capacity would mean no limit."""
    extras = {name: it for name, it in zip(("cost", "lower"), extras_of(graph), strict=False) if it}
    return (
        {"capacity": capacities_of(graph), **extras}
        if extras or not capacities_of(graph).is_unit
        else {}
    )


def _list_cell(label: Any) -> str:
    return str(label) if _BARE.fullmatch(str(label)) else quote(label)


def _write(
    graph: Graph,
    stream: IO[bytes],
    header: str,
    delimiter: str,
    spell: Callable[[Any], str],
    last_columns: list[list[str]],
) -> None:
    labels = _checked_labels(graph)
    tails, heads = graph.tails, graph.heads
    cells = np.array([spell(label) for label in labels], object)
    columns = [cells[tails].tolist(), cells[heads].tolist()]
    columns += [spell_numbers(*column) for column in _numbers(graph).values()]
    rows = "\n".join(map(delimiter.join, zip(*columns, *last_columns, strict=True)))
    data = f"{header}\n{rows}\n".encode(errors="replace")

    # The reader tidies and interprets ids by many rules, so it is the judge of what survives.
    try:
        found = read_graph(io.BytesIO(data))
    except FormatError as error:
        reason = str(error).partition(": ")[2].partition("; ")[0]
        raise InputError(f"the labels would not read back ({reason}); {_REMEDY}") from None
    written, read_back = np.array(labels, object), np.array(found.nodes, object)
    for ends, found_ends in ((tails, found.tails), (heads, found.heads)):
        before, after = written[ends], read_back[found_ends]
        if len(before) != len(after):
            raise InputError(f"two labels would read back as one; {_REMEDY}")
        if (differs := before != after).any():
            at = differs.argmax()
            raise InputError(
                f"node {before[at]!r:.60} would read back as {after[at]!r:.60}; {_REMEDY}"
            )
    stream.write(data)


def _checked_labels(graph: Graph) -> list[Any]:
    if graph.n_edges == 0:
        raise InputError(f"a list of edges cannot hold a graph without edges; {_REMEDY}")
    is_used = np.zeros(graph.n_nodes, bool)
    is_used[graph.tails] = is_used[graph.heads] = True
    if not is_used.all():
        label = labels_of(graph).at(int(is_used.argmin()))
        raise InputError(f"a list of edges cannot hold the isolated node {label!r:.60}; {_REMEDY}")
    labels = [
        label.item() if isinstance(label, np.integer | np.str_) else label for label in graph.nodes
    ]
    for label in labels:
        if type(label) not in (int, str):
            raise InputError(f"node {label!r:.60} is neither an int nor a str; {_REMEDY}")
    return labels
