"""`max_flow_values`: many pairs on one graph."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ._certified_sinks import build_tree
from ._convert import as_graph
from ._core import arrays
from ._cut_tree import falling_order
from ._engine import Engine
from ._graph import Graph
from ._max_flow import check_bounded
from ._methods import check_method
from ._progress import ProgressCallback, progress_callback
from ._terminals import Terminals, find_pairs
from ._threads import Poll, run_on_threads, thread_count
from ._types import Array, Indices
from ._widths import scaled_capacities

_ARCS_PER_CHUNK = 200_000  # Enough scans that taking the GIL between chunks does not show.
_CALL_ARCS = 50  # What a flow costs beside its scans.
_TREE_SCANS = 25  # A cut tree costs about as much as flows that scan each arc this often.


def max_flow_values(
    graph: Any,
    pairs: Iterable[Sequence[Any]] | Array,
    *,
    method: str = "auto",
    threads: int | None = None,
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
    threads
        The most threads to use; by default, the cores that the process may use.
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
    n_threads = thread_count(threads)
    graph = as_graph(graph)
    positions = find_pairs(graph._labels, pairs)
    with progress_callback(progress, "flows") as callback:
        limbs = _Batch(graph, positions, method, callback).solve(n_threads)
    scale = graph._derived(scaled_capacities).scale
    for source, sink in positions[scale.are_infinite(limbs)][:1].tolist():
        check_bounded(graph, Terminals([source], [sink]))
    values: Array = scale.numbers(limbs)
    return values


class _Batch:
    """Threads take chunks of pairs from one queue, sized by the work that pairs have taken."""

    def __init__(
        self, graph: Graph, pairs: Indices, method: str, callback: ProgressCallback | None
    ) -> None:
        self._graph, self._pairs, self._method, self._callback = graph, pairs, method, callback
        self._engine = graph._derived(Engine)
        self._values = np.zeros((len(pairs), self._engine.kernels.LIMBS), np.uint64)
        self._lock = threading.Lock()
        self._n_claimed = self._n_done = self._work = 0

    def solve(self, n_threads: int) -> Array:
        self._report()
        self._work_until(None, _ARCS_PER_CHUNK)  # A small batch ends here, without a thread.
        n_left = len(self._pairs) - self._n_claimed
        if n_left and not self._tree_is_cheaper():
            run_on_threads(self._work_until, min(n_threads, n_left), self._report)
        if self._n_claimed < len(self._pairs):
            self._finish_by_tree(n_threads)
        self._report()
        return self._values

    def _work_until(self, poll: Poll | None, work: float = math.inf) -> None:
        while self._work < work and (chunk := self._claim()):
            pairs, values = self._pairs[chunk], self._values[chunk]
            counts = self._engine.run(
                lambda ws: ws.max_flow_values(self._method, pairs, values),  # noqa: B023
                poll,
            )
            with self._lock:
                self._n_done += len(pairs)
                self._work += counts["arcs_scanned"] + _CALL_ARCS * len(pairs)
            if poll is not None:
                poll()

    def _claim(self) -> slice | None:
        with self._lock:
            start, n_left = self._n_claimed, len(self._pairs) - self._n_claimed
            if n_left == 0 or self._tree_is_cheaper():
                return None
            by_work = _ARCS_PER_CHUNK * self._n_done // (self._work + 1)
            self._n_claimed += max(1, min(by_work, self._n_done, n_left // 8))
            return slice(start, self._n_claimed)

    def _tree_is_cheaper(self) -> bool:
        if self._graph.directed or self._method != "auto" or self._n_done < 2:
            return False
        work_left = (len(self._pairs) - self._n_claimed) * self._work / self._n_done
        return work_left > _TREE_SCANS * (self._engine.network.n_arcs + self._graph.n_nodes)

    def _finish_by_tree(self, n_threads: int) -> None:
        parents, weights, _ = build_tree(self._graph, n_threads, lambda _: self._report())
        index = arrays.PathIndex(parents, falling_order(parents, list(weights.T)))
        rest = slice(self._n_claimed, None)
        self._values[rest] = weights[index.lightest_edges(self._pairs[rest])]
        self._n_done = len(self._pairs)

    def _report(self) -> None:
        if self._callback is not None:
            self._callback(self._n_done, len(self._pairs))
