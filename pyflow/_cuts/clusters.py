"""`k_edge_subgraphs` and `cut_clustering`."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError
from .._base.threads import thread_count
from .._base.types import Array, Indices, Mask, frozen
from .._core.pool import dense_empty
from .._engine import build_narrowest, scaled_capacities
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

if TYPE_CHECKING:
    from .._core import kernels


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
    if k == 0 or graph.n_nodes == 0:
        return as_sets(labels_of(graph), np.zeros(graph.n_nodes, np.intp))
    # Each node of `rest` stands for a set that is such a subgraph, and is named for a member.
    sets, members = np.arange(graph.n_nodes), np.arange(graph.n_nodes)
    while rest.n_nodes:
        names, is_open = _contracted(rest, k)
        sets, members = _merged(sets, members, names)
        rest = renamed(rest, names, names[rest.tails] != names[rest.heads])
        rest, members = induced(rest, is_open), members[is_open]
        if rest.n_nodes == 0:
            break
        # A class of nodes is such a subgraph if no edge leaves it. If one does, it may be less.
        tree = build_tree(rest, thread_count(None), lambda _: None)
        roots = class_roots(tree, _in_units(k, rest))
        is_inner = roots[rest.tails] == roots[rest.heads]
        is_open = np.isin(roots, roots[np.r_[rest.tails[~is_inner], rest.heads[~is_inner]]])
        sets = _merged(sets, members, np.where(is_open, np.arange(len(roots)), roots))[0]
        names = np.cumsum(is_open) - 1
        rest, members = renamed(rest, names, is_inner & is_open[rest.tails]), members[is_open]
    return as_sets(labels_of(graph), sets)


def _merged(sets: Array, members: Array, names: Array) -> tuple[Array, Array]:
    """Join the sets of the `members` that have the same name. Also gives a member by name."""
    by_name, renaming = np.empty(names.max() + 1, np.intp), np.arange(len(sets))
    by_name[names] = members
    renaming[members] = by_name[names]
    return renaming[sets], by_name


def _contracted(graph: Graph, k: Any) -> tuple[Indices, Mask]:
    def contract(module: kernels.Cuts, edges: kernels.Edges) -> tuple[Indices, Mask]:
        return module.ClusterContraction(edges).into_subgraphs(_in_units(k, graph))

    return build_narrowest("cuts", graph, derived(graph, scaled_capacities), contract)


def _in_units(k: Any, graph: Graph) -> int:
    scaled = derived(graph, scaled_capacities)
    beyond = scaled.scale.infinity or 1 << scaled.total_bits  # No finite cut reaches this.
    if k == math.inf:
        return beyond
    return min(beyond, math.ceil(Fraction(k) / Fraction(2) ** scaled.scale.exponent))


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
    joined = assemble_graph(
        RangeLabels(n_nodes + 1),
        np.concatenate([undirected.tails, np.arange(n_nodes, dtype=np.int32)]),
        np.concatenate([undirected.heads, np.full(n_nodes, n_nodes, np.int32)]),
        _with_alpha(capacities_of(undirected), alpha, n_nodes),
        False,
    )

    def contract(module: kernels.Cuts, edges: kernels.Edges) -> Indices:
        return module.ClusterContraction(edges).around_root(n_nodes)

    names = build_narrowest("cuts", joined, derived(joined, scaled_capacities), contract)
    if names[-1] < n_nodes:
        joined = renamed(joined, names, names[joined.tails] != names[joined.heads])
    pieces = cut_from_root(joined, int(names[-1]), thread_count(None))
    return as_sets(labels_of(graph), pieces[names[:-1]])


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
