"""`global_min_cut` and `all_min_cuts`."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.errors import InputError
from .._base.threads import thread_count
from .._base.types import Array, Mask, Number, frozen
from .._core import arrays
from .._engine import build_narrowest, rounded, scaled_capacities
from .._flows import (
    Cut,
    all_masks,
    capacity_leaving,
    check_bounded,
    check_tolerance,
    cut_of_mask,
    max_flow,
)
from .._graph import Graph, Terminals, capacities_of, derived
from .._input import as_graph
from .._trees import build_tree, class_roots, lightest_split, undirected_equivalent
from .parts import check_has_cut, renamed

if TYPE_CHECKING:
    from .._core import kernels


def global_min_cut(graph: Any) -> Cut:
    """A lightest of all cuts.

    Of a directed graph, its value is the capacity from its source side to its sink side. It is 0
    if the graph is not strongly connected, and ``inf`` if every cut is infinite.

    Examples
    --------
    >>> import pyflow
    >>> cut = pyflow.global_min_cut([("a", "b", 3), ("b", "c", 2), ("a", "c", 1), ("c", "d", 1)])
    >>> cut.value, cut.edges
    (1, [('d', 'c')])
    """
    graph = as_graph(graph)
    value, mask, _ = lightest_cut(graph)
    if not graph.directed and 2 * np.count_nonzero(mask) > len(mask):
        mask = ~mask
    return cut_of_mask(graph, derived(graph, scaled_capacities).scale.number(value), frozen(mask))


def lightest_cut(graph: Graph) -> tuple[int, Mask, int]:
    """Its value in the graph's units, its source side, and the arcs scanned."""
    check_has_cut(graph)

    def find(module: kernels.Cuts, edges: kernels.Edges) -> tuple[int, Mask, int]:
        return module.GlobalCut(edges).find()

    value, mask, scans = build_narrowest("cuts", graph, derived(graph, scaled_capacities), find)
    if value >= 0:
        return value, mask, scans
    tree = build_tree(graph, thread_count(None), lambda _: None)
    return *lightest_split(tree), scans + tree.counts["arcs_scanned"]


def all_min_cuts(
    graph: Any, source: Any = None, sink: Any = None, *, tolerance: float = 0
) -> Iterator[Cut]:
    """Every minimum cut, each once. They are found as they are asked for, as there may be 2**n.

    Cuts differ by their sides, so a node without edges doubles their number.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink
        As in `max_flow`. Without them, the cuts are the global ones of an undirected graph, with
        its first node on the source side.
    tolerance
        An arc with at most this much room counts as full. Pass one if the capacities come from a
        computation, such as an LP solver's, whose rounding has broken their ties. Every cut within
        it of the minimum is then listed, with its own value. No listed cut is above the minimum by
        more than `tolerance` for each edge between its sides, and once more.

    Examples
    --------
    >>> import pyflow
    >>> [cut.edges for cut in pyflow.all_min_cuts([(0, 1, 2), (1, 2, 2), (2, 3, 5)], 0, 3)]
    [[(0, 1)], [(1, 2)]]
    >>> sum(1 for _ in pyflow.all_min_cuts([(0, 1), (1, 2), (2, 3), (3, 0)]))
    6
    """
    graph = as_graph(graph)
    if (source is None) != (sink is None):
        raise InputError("give both a source and a sink, or neither")
    tolerance, integral = check_tolerance(tolerance), capacities_of(graph).integral
    if source is not None:
        flow = max_flow(graph, source, sink)
        value, masks = flow.value, all_masks(flow, tolerance)
    else:
        undirected = undirected_equivalent(graph, "all_min_cuts without a source and a sink")
        least, scaled = lightest_cut(undirected)[0], derived(undirected, scaled_capacities)
        limit = scaled.scale.infinity or 1 << scaled.total_bits
        if least >= limit:
            check_bounded(graph, Terminals([0], [1]))
        most = min(least + scaled.scale.units_within(tolerance), limit - 1)
        value, masks = scaled.scale.number(least), _global_masks(undirected, most, tolerance)

    def value_of(mask: Mask) -> Number:
        return rounded(capacity_leaving(graph, mask), integral) if tolerance else value

    return (cut_of_mask(graph, value_of(mask), mask) for mask in masks)


def _global_masks(graph: Graph, most: int, tolerance: Number) -> Iterator[Mask]:
    """After Karzanov and Timofeev (1986): a cut is listed with the first node that it parts from
    all before. In an order down the cut tree, each class has such a cut, so no flow is wasted.
    """
    names = _classes_in_tree_order(graph, most)
    classes = renamed(graph, names, names[graph.tails] != names[graph.heads])
    for sink in range(1, classes.n_nodes):
        for mask in all_masks(max_flow(classes, np.arange(sink), sink), tolerance):
            yield frozen(mask[names] == mask[names[0]])


def _classes_in_tree_order(graph: Graph, most: int) -> Array:
    """Numbers the classes that no cut of up to `most` units splits."""
    tree = build_tree(graph, thread_count(None), lambda _: None)
    roots, layout = class_roots(tree, most + 1), arrays.lay_out_subtrees(tree.parents)
    assert layout is not None
    earliest = np.full(graph.n_nodes, graph.n_nodes)
    np.minimum.at(earliest, roots, layout[0])
    return np.unique(earliest[roots], return_inverse=True)[1].astype(np.int32)
