"""`max_flow_values`: many pairs on one graph."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.progress import ProgressCallback, progress_callback
from .._base.threads import thread_count
from .._base.types import Array
from .._engine import Method, check_method, scaled_capacities
from .._flows import SplitGraph, check_bounded, check_node_capacities, original_path
from .._graph import Terminals, derived, find_pairs, labels_of
from .._input import as_graph
from .local import Batch


def max_flow_values(
    graph: Any,
    pairs: Iterable[Sequence[Any]] | Array,
    *,
    method: Method = "auto",
    node_capacities: Any = None,
    threads: int | None = None,
    executor: Any = None,
    progress: bool | ProgressCallback = False,
) -> Array:
    """The value of a maximum flow for each ``(source, sink)`` pair.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    pairs
        Pairs of nodes. An integer array with two columns is the fastest input.
    method
        ``"auto"`` or one of `METHODS`. On an undirected graph, ``"auto"`` switches to the cut
        tree when the flows so far show that it would be cheaper.
    node_capacities
        As in `max_flow`.
    threads
        The most threads to use; by default, the cores that the process may use. With an
        `executor`, the threads for each task; by default, one.
    executor
        A `concurrent.futures` executor or a Dask client, whose workers then compute the flows.
        Each worker receives the graph once. The cut tree is not used.
    progress
        True for a tqdm bar, or a function that is called with ``(pairs done, pairs in all)`` on
        the calling thread.

    Returns
    -------
    numpy.ndarray
        int64 for integer capacities (Python ints if a value is too large), and float64 for floats.

    Raises
    ------
    UnboundedFlowError
        If edges of infinite capacity join a pair.

    Examples
    --------
    >>> import pyflow
    >>> pyflow.max_flow_values([(0, 1, 3), (1, 2, 2)], [(0, 1), (0, 2)]).tolist()
    [3, 2]
    """
    check_method(method)
    n_threads = thread_count(1 if threads is None and executor is not None else threads)
    graph = given = as_graph(graph)
    positions = find_pairs(labels_of(graph), pairs)
    if node_capacities is not None:
        split = SplitGraph(graph, *check_node_capacities(graph, node_capacities))
        graph, positions = (
            split.graph,
            np.stack([positions[:, 0], split.exit_of[positions[:, 1]]], 1),
        )
    with progress_callback(progress, "flows") as callback:
        if executor is None:
            may_use_tree = method == "auto" and not graph.directed
            values = Batch(graph, positions, method, callback, may_use_tree).solve(n_threads)
        else:
            from .remote import solve_remotely  # Its imports would slow `import pyflow`.

            values = solve_remotely(executor, graph, positions, method, n_threads, callback)
    if derived(graph, scaled_capacities).scale.infinity is not None:
        for source, sink in positions[values == math.inf].tolist():  # Or it was rounded to that.
            try:
                check_bounded(graph, Terminals([source], [sink]))
            except UnboundedFlowError as error:
                path = original_path(given, labels_of(graph).positions(error.path))
                raise UnboundedFlowError(labels_of(given).take(path)) from None
    return values
