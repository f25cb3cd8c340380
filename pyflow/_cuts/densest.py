"""`densest_subgraph`: Goldberg's cut (1984), at densities that Dinkelbach's method chooses."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.plural import counted
from .._base.types import Array, Mask, frozen
from .._core import arrays
from .._engine import exact_sum
from .._flows import choose_nodes, graph_cut
from .._graph import Capacities, Graph, labels_of
from .._input import as_graph
from .parts import induced

_GROWTH = 1.1  # Of the strength that a node needs, from one peeling to the next.


@restores("Dense subgraph")
class DenseSubgraph:
    """What `densest_subgraph` returns."""

    def __init__(self, graph: Graph, mask: Mask, density: Fraction) -> None:
        self._graph, self._mask, self._density = graph, frozen(mask), density

    @property
    def density(self) -> Fraction:
        """The capacity of the edges among its nodes, over their number."""
        return self._density

    @property
    def mask(self) -> Mask:
        """For each node in ``graph.nodes``, whether it is in the subgraph."""
        return self._mask

    @lazy
    def nodes(self) -> set[Any]:
        """Its labels."""
        return set(labels_of(self._graph).take(np.flatnonzero(self._mask)))

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"graph": self._graph, "mask": self._mask, "density": self._density}
        return saved_as("Dense subgraph", self, **state)

    def __repr__(self) -> str:
        is_huge = self._density >= 2**1023
        density = in_brief(int(self._density)) if is_huge else f"{float(self._density):g}"
        return f"<DenseSubgraph: {counted(int(self._mask.sum()), 'node')}, density {density}>"


def densest_subgraph(graph: Any) -> DenseSubgraph:
    """The largest set of nodes with the most capacity a node on the edges among them.

    The graph must be undirected. A loop counts once.

    Returns
    -------
    DenseSubgraph
        With ``nodes``, ``mask``, and the exact ``density`` as a `fractions.Fraction`.

    Examples
    --------
    >>> import pyflow
    >>> found = pyflow.densest_subgraph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (3, 4)])
    >>> found.nodes, found.density
    ({0, 1, 2, 3}, Fraction(5, 4))
    """
    graph = as_graph(graph)
    if graph.directed:
        raise InputError(
            "densest_subgraph needs an undirected graph; in Graph.to_undirected(), each arc "
            "counts as an edge, so an edge that is given both ways counts twice"
        )
    if graph.n_nodes == 0:
        raise InputError("a graph without nodes has no densest subgraph")
    if graph.capacities.max(initial=0) == math.inf:
        edge = int(graph.capacities.argmax())
        raise InputError(f"edge {edge} has infinite capacity, so the density has no bound")
    mask, rest, density = _core_and_density(graph)
    while True:  # Each set holds the answer, and is denser than the last.
        mask[mask] = chosen = _best_at(rest, density)
        rest = induced(rest, chosen)
        before, density = density, _density(rest)
        if density == before:
            return DenseSubgraph(graph, mask, density)


def _best_at(graph: Graph, density: Fraction) -> Mask:
    """The largest set with the most capacity beyond `density` a node.

    Twice a set's capacity is its strengths less its cut.
    """
    ends, values = np.r_[graph.tails, graph.heads], graph.capacities
    if values.dtype == np.float64 and (terms := _as_floats(2 * density, graph)):
        nodes = np.r_[ends, np.tile(np.arange(graph.n_nodes, dtype=np.int32), len(terms))]
        sizes = Capacities(np.r_[values, values, np.repeat(terms, graph.n_nodes)], False)
        is_loss = np.arange(len(nodes)) >= len(ends)
        # The last choice ties with the empty set, which no rounded flow can decide.
        return choose_nodes(graph, nodes, is_loss, sizes, "auto", "sink", most_rounds=0).mask
    weights, unit = _as_integers(values)
    above, below = (density / unit).as_integer_ratio()
    most = int(weights.max(initial=0)) * 2 * graph.n_edges * below
    weights = weights.astype(np.int64 if max(most, below) < 2**61 else object) * below
    gains = np.full(graph.n_nodes, -2 * above, weights.dtype)
    np.add.at(gains, ends, np.r_[weights, weights])
    return graph_cut(graph.with_capacities(weights), gains, side="sink").mask


def _as_floats(loss: Fraction, graph: Graph) -> list[float]:
    """Terms whose sum is so little below `loss` that it chooses alike; none beyond their range.

    Two sets that do not tie differ by at least 1/n of the capacities' lowest bit.
    """
    lowest = arrays.float_range(graph.capacities, 1024)[0] - 2 * graph.n_nodes.bit_length()
    if not (lowest >= -1074 and 0 < loss < 2**1023):
        return []
    digits = math.floor(loss / Fraction(2) ** lowest)
    places = range(0, digits.bit_length(), 53)
    return [math.ldexp(digits >> place & 2**53 - 1, lowest + place) for place in places]


def _core_and_density(graph: Graph) -> tuple[Mask, Graph, Fraction]:
    """A set that holds the answer, its subgraph, and a density that some set has.

    Within the answer, every node is at least as strong as its density.
    """
    scale = Fraction(np.asarray(graph.capacities.max(initial=0)).item() or 1)
    weights = _divided(graph.capacities, scale)
    peeling = arrays.Peeling(graph.n_nodes, graph.tails, graph.heads, weights)
    steps, least = [], 0.0  # Each with its density, the nodes gone, and what they were weaker than.
    while peeling.n_gone < graph.n_nodes:
        estimate = peeling.weight_left / (graph.n_nodes - peeling.n_gone)
        steps.append((estimate, peeling.n_gone, least))
        least = _GROWTH * max(least, estimate, 1 / graph.n_nodes)
        peeling.remove_below(least)

    def without(n_gone: int) -> Mask:
        mask = np.ones(graph.n_nodes, bool)
        mask[peeling.order[:n_gone]] = False
        return mask

    estimate, n_gone, _ = max(steps)
    n_safe, least = max((n, least) for _, n, least in steps if least <= estimate and n <= n_gone)
    mask = without(n_safe)
    core = induced(graph, mask)
    density = _density(induced(core, without(n_gone)[mask]))
    if least > density / scale:  # The estimate was a rounding error too high.
        return without(0), graph, density
    return mask, core, density


def _divided(values: Array, scale: Fraction) -> Array:
    if values.dtype == object:
        return np.array([float(Fraction(value) / scale) for value in values.tolist()])
    with np.errstate(under="ignore"):
        return np.ascontiguousarray(values / float(scale))


def _density(graph: Graph) -> Fraction:
    if graph.capacities.dtype == np.float64:
        return Fraction(exact_sum(graph.capacities)) / graph.n_nodes
    weights, unit = _as_integers(graph.capacities)
    return Fraction(sum(weights.tolist()), graph.n_nodes) * unit


def _as_integers(values: Array) -> tuple[Array, Fraction]:
    """And the power of two that they count."""
    if values.dtype == np.int64:
        return values, Fraction(1)
    ratios = [value.as_integer_ratio() for value in values.tolist()]
    finest = max((below for _, below in ratios), default=1)
    return np.array([above * (finest // below) for above, below in ratios], object), Fraction(
        1, finest
    )
