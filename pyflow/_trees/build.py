"""`gomory_hu`: building the cut tree."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.progress import ProgressCallback, progress_callback
from .._base.threads import thread_count
from .._base.types import Indices
from .._engine import Engine, Method, check_method, scaled_capacities, tree_of_small
from .._graph import Graph, derived
from .._input import as_graph
from .certified_sinks import Report, build_tree
from .cut_tree import CutTree, tree_from_kernel
from .symmetry import undirected_equivalent
from .tree_data import TreeData

if TYPE_CHECKING:
    from .._core import kernels

_PROGRESS_STEPS = 1000


def gomory_hu(
    graph: Any,
    *,
    method: Method = "auto",
    threads: int | None = None,
    progress: bool | ProgressCallback = False,
) -> CutTree:
    """Build a Gomory-Hu tree, which holds a minimum cut for every pair of nodes.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. If directed, it must have the same capacity
        both ways between any two nodes.
    method
        ``"auto"`` is Gusfield's algorithm with certified sinks. One of `METHODS` means plain
        Gusfield with that solver, on one thread.
    threads
        The most threads to use; by default, the cores that the process may use. The tree is the
        same for any number.
    progress
        True for a tqdm bar, or a function that is called with ``(done, total)`` on the calling
        thread. The two count estimated work, not nodes.

    Examples
    --------
    >>> import pyflow
    >>> tree = pyflow.gomory_hu([("a", "b", 3), ("b", "c", 2), ("a", "c", 1), ("c", "d", 1)])
    >>> tree.min_cut_value("a", "b"), tree.min_cut("a", "d").edges
    (4, [('c', 'd')])
    """
    check_method(method)
    n_threads = thread_count(threads)
    graph = as_graph(graph)
    undirected = undirected_equivalent(graph, "a cut tree")
    if progress is False:
        return _build(graph, undirected, method, n_threads, lambda fraction: None)
    with progress_callback(progress, "cut tree") as callback:

        def report(fraction: float) -> None:
            if callback is not None:
                callback(int(fraction * _PROGRESS_STEPS), _PROGRESS_STEPS)

        report(0)
        tree = _build(graph, undirected, method, n_threads, report)
        report(1)
    return tree


def _build(graph: Graph, undirected: Graph, method: str, n_threads: int, report: Report) -> CutTree:
    stats: dict[str, Any] = {"method": method}
    if method == "auto" and (small := tree_of_small(undirected)):
        return CutTree(TreeData(graph, *small), {"method": "dinitz"})
    if graph.n_nodes == 0:
        parents, weights = np.empty(0, np.int32), derived(undirected, Engine).encode(np.empty(0))
    elif method == "auto":
        parents, weights, counts = build_tree(undirected, n_threads, report)
        stats = {"method": "certified_sinks", **counts}
    else:
        parents, weights = _plain_gusfield(undirected, method, report)
    scale = derived(undirected, scaled_capacities).scale
    return tree_from_kernel(graph, parents, weights, scale, stats)


def _plain_gusfield(graph: Graph, method: str, report: Report) -> tuple[Indices, kernels.Numbers]:
    engine = derived(graph, Engine)
    with engine.workspace(lambda: report(builder.n_finished / (graph.n_nodes + 1))) as space:
        builder: kernels.Gusfield = engine.kernels.Gusfield(space, method)
        return builder.run()
