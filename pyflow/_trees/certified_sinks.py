"""The default cut-tree algorithm, level by level. docs/cut-tree.md explains and proves it."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from .._base.threads import run_on_threads, run_shares
from .._base.types import Indices
from .._engine import WIDTHS, ScaledCapacities, build_narrowest, make_network, scaled_capacities
from .._graph import Graph, derived

if TYPE_CHECKING:
    from .._core import kernels

#: Takes the share of the work that is done.
Report: TypeAlias = Callable[[float], None]

_ARCS_PER_THREAD = 15_000  # With fewer, starting a thread costs more than it saves.
_EDGES_PER_SHARE = 60_000  # The same, for each step of building a network.
_WORKSPACES = 3  # Of the top level's size. So many threads take about twice the memory of one.


class KernelTree(NamedTuple):
    parents: Indices
    weights: kernels.Numbers
    arcs_scanned: int


def build_tree(graph: Graph, n_threads: int, report: Report) -> KernelTree:
    """The cut tree of an undirected graph with at least one node."""
    meter = _Meter(report)
    scaled = _bounded_by_degree(graph, derived(graph, scaled_capacities))
    tree = build_narrowest(
        "tree", graph, scaled, lambda module, edges: _forest(module, edges, n_threads, meter)
    )
    roots = np.flatnonzero(tree.parents < 0)
    tree.parents[roots[1:]] = roots[0]
    return tree


def cut_from_root(graph: Graph, root: int, n_threads: int) -> Indices:
    """For each node, a number for the largest smallest side against `root` that it is in."""

    def cut(module: kernels.Trees, edges: kernels.Edges) -> Indices:
        _, network = _top_level(module, edges, n_threads, root)
        star = module.Star(network, False)
        star.keep_root()
        _complete(module, star, network, min(n_threads, _WORKSPACES), _Meter(lambda _: None))
        return star.pivots()

    return build_narrowest("tree", graph, derived(graph, scaled_capacities), cut)


def _bounded_by_degree(graph: Graph, scaled: ScaledCapacities) -> ScaledCapacities:
    """No sum in a cut tree exceeds one node's strength, which may allow a narrower width."""
    if not any(scaled.largest_bits + 1 < bits < scaled.total_bits for _, bits in WIDTHS.values()):
        return scaled
    out, into = (np.bincount(ends, minlength=graph.n_nodes) for ends in (graph.tails, graph.heads))
    return scaled._replace(total_bits=scaled.largest_bits + int((out + into).max()).bit_length())


def _forest(
    module: kernels.Trees, edges: kernels.Edges, n_threads: int, meter: _Meter
) -> KernelTree:
    reduced, network = _top_level(module, edges, n_threads)
    levels: list[kernels.Forest] = []
    scans: list[int] = []
    budget = (_WORKSPACES - 1) * _workspace_size(network)  # Freed memory is not all reused.
    stops_any = False
    while not levels or network.n_nodes:
        star = module.Star(network, stops_any)
        n_affordable = max(budget // _workspace_size(network), _WORKSPACES)
        scans += _complete(module, star, network, min(n_threads, n_affordable), meter)
        stops_any = star.has_mostly_stopped()
        levels.append(module.Forest(star))
        if star.has_stopped_parts:
            n_shares = _shares(network.n_arcs // 2, n_threads)
            network = make_network(module.Remainders, star, run_shares, n_shares)
        else:
            network = make_network(module.Pieces, star)
        del star  # And with it the network above.
    while len(levels) > 1:
        deepest = levels.pop()
        levels[-1].graft(deepest)
    return KernelTree(*levels[0].export(reduced), sum(scans))


def _top_level(
    module: kernels.Trees, edges: kernels.Edges, n_threads: int, root: int = -1
) -> tuple[kernels.SeriesReduction, kernels.RankedNetwork]:
    """With a `root`, every node stays."""
    n_shares = _shares(edges.n_edges, n_threads)
    reduced = module.SeriesReduction(edges, run_shares, n_shares, root < 0)
    network = make_network(module.TopNetwork, reduced, run_shares, n_shares, root)
    return reduced, module.BallNetwork(network) if module.is_scattered_mesh(network) else network


def _shares(n_edges: int, n_threads: int) -> int:
    """Each share has two numbers a node, so there are few."""
    return min(n_threads, n_edges // _EDGES_PER_SHARE + 1, 4)


def _workspace_size(network: kernels.RankedNetwork) -> int:
    """A thread's, in rooms of arcs."""
    return network.n_arcs + 16 * network.n_nodes + 1


def _complete(
    module: kernels.Trees,
    star: kernels.Star,
    network: kernels.RankedNetwork,
    n_threads: int,
    meter: _Meter,
) -> list[int]:
    """Cut every node of the star from its root. Returns the arcs that each thread scanned."""
    n_threads = min(n_threads, network.n_arcs // _ARCS_PER_THREAD + 1)
    builder = module.StarBuilder(star, n_threads)
    scans: list[int] = []
    run_on_threads(
        lambda poll: scans.append(builder.run(poll)),
        n_threads,
        lambda: meter.update(network, *builder.progress()),
    )
    meter.finish_level(network, *builder.progress())
    return scans


class _Meter:
    """Estimates the share of the work that is done. It never falls.

    The i-th cut of a level searches about 1/i of it, so half of a level's work is counted by the
    logarithm of the nodes cut, and half by their volume. The levels to come are taken to shrink
    by the share of this one that pieces have swallowed.
    """

    def __init__(self, report: Report) -> None:
        self._report = report
        self._before_level = self._shown = 0.0

    def update(self, network: kernels.RankedNetwork, n_cut: int, cut: int, swallowed: int) -> None:
        volume = network.n_arcs + network.n_nodes or 1
        by_rank = math.log1p(n_cut) / math.log(network.n_terminals + 2)
        level_done = (by_rank + min(cut / max(volume - swallowed, 1), 1)) / 2
        level_share = 1 - 0.75 * swallowed / volume
        estimate = self._before_level + (1 - self._before_level) * level_share * level_done
        self._shown = min(max(self._shown, estimate), 0.999)
        self._report(self._shown)

    def finish_level(self, network: kernels.RankedNetwork, *progress: int) -> None:
        self.update(network, *progress)
        self._before_level = self._shown
