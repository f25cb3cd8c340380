"""`write_graph` and `write_flow`."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import IO, Any

import numpy as np

from .._base.errors import InputError, InputTypeError
from .._costs import CostFlow, graph_of_flow
from .._flows import Flow, flows_by_position, graph_of
from .._graph import (
    Graph,
    assemble_graph,
    capacities_of,
    extras_of,
    find_terminals,
    labels_of,
    with_extras,
)
from .._input import as_graph
from .dimacs import write_problem, write_solution
from .npz import write_npz
from .numbers import check_readable
from .save import Path, save, split_name
from .tables import write_csv, write_edge_list

_WRITERS: dict[str, tuple[Callable[[Graph, IO[bytes]], None], tuple[str, ...]]] = {
    "dimacs": (write_problem, (".max", ".min", ".dimacs", ".dmx")),
    "edgelist": (write_edge_list, (".txt", ".edges", ".edgelist", ".el")),
    "csv": (write_csv, (".csv", ".tsv")),
    "npz": (write_npz, (".npz",)),
}


def write_graph(
    graph: Any, path: Path, *, format: str | None = None, source: Any = None, sink: Any = None
) -> None:
    """Write a graph as a DIMACS problem, an edge list, a CSV file or an npz archive.

    Edges keep their order, and capacities are exact. An npz archive keeps everything. A DIMACS file
    numbers the nodes ``1..n`` by position, with their labels in comments. Edge lists and CSV files
    keep labels, but not the order of the nodes, the source or the sink. Costs, lower bounds and
    supplies make a DIMACS file ``p min``; a CSV file holds the first two.

    Parameters
    ----------
    graph
        Anything that `as_graph` takes.
    path
        The file is replaced in one step, and compressed if its name ends with ``.gz``, ``.bz2``,
        ``.xz`` or ``.zip``.
    format
        ``"dimacs"``, ``"edgelist"``, ``"csv"`` or ``"npz"``. The default goes by the name:
        ``.max``, ``.txt``, ``.csv``, ``.npz`` and the like.
    source, sink
        A node, or a list or set of nodes, for DIMACS and npz. The default is the graph's own.

    Raises
    ------
    InputError
        If the format cannot hold the graph, as an edge list cannot hold an isolated node. An
        existing file is then left as it is.

    Examples
    --------
    >>> import pathlib, tempfile, pyflow
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "pipes.csv.gz")
    ...     pyflow.write_graph([("Bern", "Basel", 2.5)], path)
    ...     pyflow.read_graph(path).nodes
    ('Bern', 'Basel')
    """
    name = split_name(path)[0]
    suffix = os.path.splitext(name)[1].lower()
    if format is None:
        format = next((key for key, (_, suffixes) in _WRITERS.items() if suffix in suffixes), None)
    choices = ", ".join(map(repr, _WRITERS))
    if format is None:
        raise InputError(f"{name!r} names no format that can be written; pass format= as {choices}")
    if format not in list(_WRITERS):
        raise InputError(f"format must be one of {choices}, not {format!r}")
    graph = as_graph(graph)
    if source is not None or sink is not None:
        if format not in ("dimacs", "npz"):
            raise InputError(f"the format {format!r} has no place for a source or a sink")
        graph = _with_terminals(graph, source, sink)
    if format != "npz":
        for column in (capacities_of(graph), *extras_of(graph)):
            check_readable(abs(column.values) if column else np.empty(0))
    write = _WRITERS[format][0]
    if (format, suffix) == ("csv", ".tsv"):
        write = partial(write_csv, delimiter="\t")
    with save(path) as stream:
        write(graph, stream)


def write_flow(flow: Flow | CostFlow, path: Path) -> None:
    """Write a flow as a DIMACS solution: ``s VALUE``, then ``f TAIL HEAD AMOUNT`` for each arc.

    Nodes and arcs are those of the DIMACS problem that `write_graph` makes of the flow's graph, in
    the same order.

    Parameters
    ----------
    flow
        A result of `max_flow`, or of `min_cost_flow`, whose cost then stands for the value.
    path
        As for `write_graph`.

    Examples
    --------
    >>> import pathlib, tempfile, pyflow
    >>> graph = pyflow.Graph.from_edges([(1, 2, 5), (2, 3, 2)], directed=True)
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "flow.sol")
    ...     pyflow.write_flow(pyflow.max_flow(graph, 1, 3), path)
    ...     path.read_text().splitlines()
    ['s 2', 'f 1 2 2', 'f 2 3 2']
    """
    if isinstance(flow, Flow):
        parts = graph_of(flow), flows_by_position(flow), flow.value
    elif isinstance(flow, CostFlow):
        parts = graph_of_flow(flow), flow.edge_flows, flow.cost
    else:
        raise InputTypeError(
            f"flow must be a Flow from max_flow, or a CostFlow, not {type(flow).__name__}"
        )
    with save(path) as stream:
        write_solution(*parts, isinstance(flow.value, int), stream)


def _with_terminals(graph: Graph, source: Any, sink: Any) -> Graph:
    source, sink = graph.source if source is None else source, graph.sink if sink is None else sink
    if source is None or sink is None:
        raise InputError("give both source= and sink=, or neither")
    labels = labels_of(graph)
    source, sink = (
        [labels.at(position) for position in side] if len(side) > 1 else labels.at(side[0])
        for side in find_terminals(labels, source, sink)
    )
    edges = graph.tails, graph.heads, capacities_of(graph)
    return with_extras(
        assemble_graph(labels, *edges, graph.directed, source, sink), extras_of(graph)
    )
