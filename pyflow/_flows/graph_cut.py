"""`graph_cut`: the best choice of nodes, as a minimum cut between two added terminals."""

from __future__ import annotations

import math
from itertools import takewhile
from typing import Any

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.types import Array, Indices, Mask, Number, frozen
from .._engine import (
    Method,
    Runs,
    check_method,
    exact_total,
    folded_workspace,
    plan,
    rounded,
    scale_capacities,
)
from .._graph import (
    Capacities,
    Graph,
    RangeLabels,
    Terminals,
    assemble_graph,
    capacities_of,
    join_capacities,
    labels_of,
    split_signs,
)
from .._input import as_graph
from .cut import Cut, capacity_leaving, cut_of_mask
from .flow import Side, check_side
from .node_capacities import by_node, original_path
from .solve import MOST_ROUNDS, solve


def graph_cut(graph: Any, gains: Any, *, method: Method = "auto", side: Side = "source") -> Cut:
    """Choose nodes so that their gains, less the capacity that leaves them, is greatest.

    With arcs of capacity ``inf``, a node can be chosen only with those that it points to: the
    choice is a maximum closure.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    gains
        Of either sign: an array over ``graph.nodes``, or a mapping from labels, in which a node
        that is left out gains 0. ``inf`` forces a node in, and ``-inf`` out.
    method
        ``"auto"`` or one of `METHODS`.
    side
        Of equally good choices, ``"source"`` gives the smallest and ``"sink"`` the largest.

    Returns
    -------
    Cut
        Its source side is the choice, and its `gain` what that is worth. Its value is the gains
        left out, plus the losses taken, plus the capacity of its edges.

    Raises
    ------
    UnboundedFlowError
        If edges of infinite capacity lead from a node that is forced in to one that is forced out.

    Examples
    --------
    >>> import math, pyflow
    >>> needs = [("ore", "rock", math.inf), ("gem", "granite", math.inf)]
    >>> graph = pyflow.Graph.from_edges(needs, directed=True)
    >>> cut = pyflow.graph_cut(graph, {"ore": 5, "rock": -3, "gem": 4, "granite": -9})
    >>> sorted(cut.source_side), cut.gain, cut.value
    (['ore', 'rock'], 2, 7)
    """
    check_method(method)
    check_side(side)
    graph = as_graph(graph)
    nodes, values = by_node(graph, gains, "gains", "gains")
    if values.dtype.kind == "i" and (cut := _fold_integers(graph, values, method, side)):
        return cut
    is_loss, sizes = split_signs(
        values, lambda at: f"node {labels_of(graph).at(nodes[at])!r}", "gain"
    )
    return choose_nodes(graph, nodes, is_loss, sizes, method, side)


def _fold_integers(graph: Graph, gains: Array, method: str, side: Side) -> Cut | None:
    """An array of gains needs no edges, for as long as the plan keeps to a folded network."""
    capacities, terminals = capacities_of(graph), Terminals([], [])
    if not capacities.integral or not len(gains):
        return None
    is_smallest, gains = side == "source", np.ascontiguousarray(gains, np.int64)
    all_steps = plan(graph, terminals, method, gains=gains)
    if not (steps := list(takewhile(lambda step: step.network == "folded", all_steps))):
        return None
    bits = max(int(gains.max()), -int(gains.min())).bit_length() + len(gains).bit_length()
    scaled = scale_capacities(capacities, flow_bits=bits)
    scaled = scaled._replace(total_bits=max(scaled.total_bits, bits) + 1)
    space = folded_workspace(graph, scaled, terminals, may_prune=is_smallest, gains=gains)
    if not Runs().run(steps, space, terminals):
        return None
    mask = (space.places(1, [0 if is_smallest else 1]) != 0) == is_smallest
    value = space.value()
    return cut_of_mask(graph, value, frozen(mask), int(exact_total(gains.clip(0))) - value)


def choose_nodes(
    graph: Graph,
    nodes: Indices,
    is_loss: Mask,
    sizes: Capacities,
    method: str,
    side: Side,
    most_rounds: int = MOST_ROUNDS,
) -> Cut:
    """A node may come several times, and its gains then add up."""
    source, sink = graph.n_nodes, graph.n_nodes + 1
    network = assemble_graph(
        RangeLabels(graph.n_nodes + 2),
        np.concatenate([np.where(is_loss, nodes, np.int32(source)), graph.tails]),
        np.concatenate([np.where(is_loss, np.int32(sink), nodes), graph.heads]),
        join_capacities([sizes, capacities_of(graph)]),
        graph.directed,
    )
    try:
        cut = solve(network, Terminals([source], [sink]), method, most_rounds).cut(side=side)
    except UnboundedFlowError as error:
        raise UnboundedFlowError(labels_of(graph).take(original_path(graph, error.path))) from None
    mask, integral = cut.mask[:source], sizes.integral and capacities_of(graph).integral

    def gain() -> Number:
        won, lost = (exact_total(sizes.values[mask[nodes] & of]) for of in (~is_loss, is_loss))
        is_forced = won == math.inf  # Then the rest may be too large for a float.
        return rounded(won if is_forced else won - lost - capacity_leaving(graph, mask), integral)

    return cut_of_mask(graph, cut.value, mask, gain)
