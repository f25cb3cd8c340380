"""`k_edge_subgraphs` and `cut_clustering`."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError
from .._base.threads import thread_count
from .._base.types import Array, Mask, frozen
from .._core import arrays
from .._core.pool import dense_empty
from .._engine import scaled_capacities
from .._graph import (
    Capacities,
    Graph,
    RangeLabels,
    assemble_graph,
    capacities_of,
    check_capacities,
    derived,
    join_capacities,
    labels_of,
)
from .._input import as_graph
from .._trees import (
    as_sets,
    build_tree,
    check_number,
    class_roots,
    cut_from_root,
    undirected_equivalent,
)
from .parts import induced, renamed


def k_edge_subgraphs(graph: Any, k: float) -> list[set[Any]]:
    """The largest sets that no cut lighter than `k` splits, counting only their own edges.

    They partition the nodes, and come largest first. Unlike in `CutTree.components`, paths that
    leave a set do not count.

    Examples
    --------
    >>> import pyflow
    >>> triangles = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
    >>> sorted(map(sorted, pyflow.k_edge_subgraphs(triangles, 2)))
    [[0, 1, 2], [3, 4, 5]]
    """
    k, graph = check_number(k, "k"), as_graph(graph)
    rest = undirected_equivalent(graph, "k_edge_subgraphs")
    if k < 0:
        raise InputError(f"k must not be negative, as {in_brief(k)} is")
    nodes = np.arange(graph.n_nodes)  # Those of `rest`, whose sets may still split.
    sets = nodes * (k > 0)
    rest = renamed(rest, nodes, rest.tails != rest.heads)
    while k > 0 and (is_strong := _core(rest, k)).any():
        rest, nodes = induced(rest, is_strong), nodes[is_strong]
        roots = _classes(rest, k)
        is_inner = roots[rest.tails] == roots[rest.heads]
        is_open = np.isin(roots, roots[np.r_[rest.tails[~is_inner], rest.heads[~is_inner]]])
        sets[nodes[~is_open]] = nodes[roots[~is_open]]
        names = np.cumsum(is_open) - 1
        rest, nodes = renamed(rest, names, is_inner & is_open[rest.tails]), nodes[is_open]
    return as_sets(labels_of(graph), sets)


def _core(graph: Graph, k: Any) -> Mask:
    """All nodes but some that are in no such set of two or more."""
    if graph.capacities.dtype != object and 2.0**-900 < k < 2.0**900:
        weights, least = np.minimum(graph.capacities, float(k)), float(k)
    else:
        shares = (
            c >= k or (k < math.inf and Fraction(c) / Fraction(k))
            for c in graph.capacities.tolist()
        )
        weights, least = np.fromiter(map(float, shares), float), 1.0
    peeling = arrays.Peeling(graph.n_nodes, graph.tails, graph.heads, weights)
    peeling.remove_below(least)
    is_strong = np.ones(graph.n_nodes, bool)
    is_strong[peeling.order[: peeling.n_gone]] = False
    return is_strong


def _classes(graph: Graph, k: Any) -> Array:
    scaled = derived(graph, scaled_capacities)
    least = scaled.scale.infinity or 1 << scaled.total_bits  # No finite cut reaches this.
    if k != math.inf:
        least = min(least, math.ceil(Fraction(k) / Fraction(2) ** scaled.scale.exponent))
    return class_roots(build_tree(graph, thread_count(None), lambda _: None), least)


def cut_clustering(graph: Any, alpha: float) -> list[set[Any]]:
    """The clusters of Flake, Tarjan and Tsioutsiouliklis (2004), largest first.

    A new node is joined to every other with capacity `alpha`. A node's community is the smallest
    side of a minimum cut from the new one, and the clusters are the largest communities. At 0 they
    are the connected components, and they split as `alpha` grows.

    Examples
    --------
    >>> import pyflow
    >>> triangles = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3)]
    >>> sorted(map(sorted, pyflow.cut_clustering(triangles, 0.5)))
    [[0, 1, 2], [3, 4, 5]]
    """
    alpha, graph = check_number(alpha, "alpha"), as_graph(graph)
    undirected = undirected_equivalent(graph, "cut_clustering")
    if not 0 <= alpha < math.inf:
        raise InputError(f"alpha must be finite and not negative, not {in_brief(alpha)}")
    n_nodes = graph.n_nodes
    if n_nodes == 0:
        return []
    capacities = _with_alpha(capacities_of(undirected), alpha, n_nodes)
    joined, names = _joined_without_leaves(undirected, capacities)
    pieces = cut_from_root(joined, joined.n_nodes - 1, thread_count(None))
    own = joined.n_nodes + np.arange(n_nodes)
    return as_sets(labels_of(graph), np.where(names < 0, own, pieces[names]))


def _joined_without_leaves(graph: Graph, capacities: Capacities) -> tuple[Graph, Array]:
    """The graph with the new node last, and each node's name in it, or -1 if it is a cluster.

    A leaf sides with its neighbour if their edge is heavier than alpha, and else with the new
    node. Either way the lighter of its two edges then joins the neighbour to the new node.
    """
    n_nodes, tails, heads = graph.n_nodes, graph.tails, graph.heads
    only = arrays.find_only_edges(n_nodes, tails, heads)
    leaves = np.flatnonzero(only >= 0)
    stalks = only[leaves]
    stems = tails[stalks] ^ heads[stalks] ^ leaves
    is_attached = only[stems] < 0  # Both ends of a lone edge stay.
    leaves, stalks, stems = leaves[is_attached], stalks[is_attached], stems[is_attached]
    is_heavy = capacities.values[stalks] > capacities.values[-1:]
    is_kept = np.ones(n_nodes + 1, bool)
    is_kept[leaves] = False
    names = np.cumsum(is_kept, dtype=np.int32) - 1
    root = int(names[-1])
    names[leaves] = np.where(is_heavy, names[stems], root)
    names = names[:-1]
    tails, heads = (arrays.rename_ends(names, ends, n_nodes) for ends in (tails, heads))
    tails[-n_nodes:], heads[-n_nodes:] = names, root
    joined = assemble_graph(RangeLabels(root + 1), tails, heads, capacities, False)
    return joined, np.where(names == root, -1, names)


def _with_alpha(capacities: Capacities, alpha: Any, n_nodes: int) -> Capacities:
    """Integer capacities are scaled so that alpha is an integer too, and a narrow one."""
    if capacities.integral:
        alpha, factor = _simplest_equivalent(Fraction(alpha), n_nodes).as_integer_ratio()
        values = capacities.values
        if values.dtype == np.int64 and max(int(values.max(initial=1)) * factor, alpha) < 2**63:
            joined = dense_empty(len(values) + n_nodes, values.dtype)
            np.multiply(values, factor, out=joined[:-n_nodes])
            joined[-n_nodes:] = alpha
            return Capacities(frozen(joined), True)
        scaled = [c if c == math.inf else int(c) * factor for c in values.tolist()]
        capacities = check_capacities(scaled, len(values), str)
    one = check_capacities([alpha], 1, lambda _: "with float capacities, the call", "alpha")
    return join_capacities([capacities, Capacities(one.values.repeat(n_nodes), one.integral)])


def _simplest_equivalent(alpha: Fraction, n_nodes: int) -> Fraction:
    """Two cuts differ by an integer and at most `n_nodes` times alpha. So all that counts is where
    alpha lies among the fractions with denominators up to that. This is the mediant of the two
    around it, which its continued fraction gives.
    """
    if alpha.denominator <= n_nodes:
        return alpha
    (p0, q0), (p1, q1), rest = (0, 1), (1, 0), alpha
    while q0 + math.floor(rest) * q1 <= n_nodes:
        whole = math.floor(rest)
        (p0, q0), (p1, q1), rest = (p1, q1), (p0 + whole * p1, q0 + whole * q1), 1 / (rest - whole)
    steps = (n_nodes - q0) // q1 + 1
    return Fraction(p0 + steps * p1, q0 + steps * q1)
