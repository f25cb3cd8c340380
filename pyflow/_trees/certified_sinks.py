"""The default cut-tree algorithm, level by level. docs/cut-tree.md explains and proves it."""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np

from .._base.errors import InputError
from .._base.threads import Poll, run_on_threads, run_shares
from .._base.types import Indices
from .._engine import WIDTHS, ScaledCapacities, build_narrowest, make_network, scaled_capacities
from .._graph import Graph, derived
from .tuning import TUNING, Tuning

if TYPE_CHECKING:
    from .._core import kernels

#: Takes the share of the work that is done.
Report: TypeAlias = Callable[[float], None]

_MOST_BITS = 2**29  # A rounded flow has 31 bits for the exponent of its unit.


class KernelTree(NamedTuple):
    parents: Indices
    weights: kernels.Numbers
    counts: Counter[str]


def build_tree(
    graph: Graph, n_threads: int, report: Report, tuning: Tuning | None = None
) -> KernelTree:
    """The cut tree of an undirected graph with at least one node."""
    meter = _Meter(report)
    scaled = _bounded_by_degree(graph, _checked_capacities(graph))
    suited = _suited_to(graph, scaled, tuning or TUNING)

    def build(module: kernels.Trees, edges: kernels.Edges) -> KernelTree:
        return _Levels(module, suited, n_threads, meter).forest(edges)

    tree = build_narrowest("tree", graph, scaled, build)
    roots = np.flatnonzero(tree.parents < 0)
    tree.parents[roots[1:]] = roots[0]
    return tree


def cut_from_root(graph: Graph, root: int, n_threads: int) -> Indices:
    """For each node, a number for the largest smallest side against `root` that it is in."""
    scaled = _checked_capacities(graph)
    tuning = _suited_to(graph, scaled, TUNING._replace(series_reduction=False))

    def cut(module: kernels.Trees, edges: kernels.Edges) -> Indices:
        levels = _Levels(module, tuning, n_threads, _Meter(lambda _: None))
        _, network = levels.top(edges, root)
        star = module.Star(module.Schedule(network, False))
        star.keep_root()
        levels.complete(star, network, tuning.workspaces)
        return star.pivots()

    return build_narrowest("tree", graph, scaled, cut)


def _checked_capacities(graph: Graph) -> ScaledCapacities:
    scaled = derived(graph, scaled_capacities)
    if scaled.total_bits > _MOST_BITS:
        raise InputError(f"a cut tree takes capacities of up to {_MOST_BITS:,} bits in all")
    return scaled


def _suited_to(graph: Graph, scaled: ScaledCapacities, tuning: Tuning) -> Tuning:
    if scaled.values is None or (scaled.values == scaled.values[:1]).all():  # None is heaviest.
        return tuning._replace(cluster_bounds=False, widest_leads=False)
    by_density = 2 * graph.n_edges // graph.n_nodes // tuning.partner_share
    return tuning._replace(partner_share=max(tuning.partner_share, by_density))


def _bounded_by_degree(graph: Graph, scaled: ScaledCapacities) -> ScaledCapacities:
    """No sum in a cut tree exceeds one node's strength, which may allow a narrower width."""
    if not any(scaled.largest_bits + 1 < bits < scaled.total_bits for _, bits in WIDTHS.values()):
        return scaled
    out, into = (np.bincount(ends, minlength=graph.n_nodes) for ends in (graph.tails, graph.heads))
    return scaled._replace(total_bits=scaled.largest_bits + int((out + into).max()).bit_length())


class _Levels:
    """Builds one tree in one width."""

    def __init__(self, module: kernels.Trees, tuning: Tuning, n_threads: int, meter: _Meter):
        self._module, self._tuning = module, tuning
        self._n_threads, self._meter = n_threads, meter
        self._counts: Counter[str] = Counter()

    def forest(self, edges: kernels.Edges) -> KernelTree:
        reduced, top = self.top(edges)
        budget = (self._tuning.workspaces - 1) * _workspace_size(top)  # Not all memory is reused.
        waiting: list[tuple[kernels.RankedNetwork, kernels.Forest | None]] = [(top, None)]
        grafts: list[tuple[kernels.Forest, kernels.Forest | None]] = []
        del top
        while waiting:
            network, above = waiting.pop()
            forest, below = self._level(network, budget // _workspace_size(network))
            grafts.append((forest, above))
            waiting += [(network, forest) for network in below if network.n_nodes]
            del below
        while True:
            forest, above = grafts.pop()
            if above is None:
                return KernelTree(*forest.export(reduced), self._counts)
            above.graft(forest)

    def _level(
        self, network: kernels.RankedNetwork, n_affordable: int
    ) -> tuple[kernels.Forest, list[kernels.RankedNetwork]]:
        """Its star as a forest, and the networks below it, in the order of their grafts."""
        module, n_shares = self._module, self._shares(network.n_arcs // 2)
        schedule = module.Schedule(network, True)
        star = module.Star(schedule)
        self.complete(star, network, max(n_affordable, self._tuning.workspaces))
        n_stops = len(star.stopped_parts())
        self._counts.update(levels=1, stops=n_stops, cluster_bounds=schedule.n_postponed)
        kinds = [module.Remainders, module.Pieces] if n_stops else [module.Pieces]
        below = [make_network(kind, star, run_shares, n_shares) for kind in kinds]
        return module.Forest(star), below

    def top(
        self, edges: kernels.Edges, root: int = -1
    ) -> tuple[kernels.SeriesReduction, kernels.RankedNetwork]:
        module, tuning, n_shares = self._module, self._tuning, self._shares(edges.n_edges)
        reduced = module.SeriesReduction(edges, tuning.series_reduction)
        top = make_network(module.TopNetwork, reduced, tuning._asdict(), run_shares, n_shares, root)
        is_large = tuning.layout and top.n_nodes >= tuning.least_nodes_to_lay_out
        numbers = module.number_in_balls(top) if is_large else None
        self._counts.update(series_reduction=reduced.n_removed, layout=int(numbers is not None))
        return reduced, top if numbers is None else module.Renumbered(top, numbers, run_shares)

    def complete(self, star: kernels.Star, network: kernels.RankedNetwork, most: int) -> None:
        """Cut every node of the star from its root, on at most so many threads."""
        n_threads = min(self._n_threads, most, network.n_arcs // self._tuning.arcs_per_thread + 1)
        builder = self._module.StarBuilder(star, n_threads)
        counts: list[dict[str, int]] = []
        headways: list[dict[str, int]] = []
        working: dict[int, kernels.CutFinder] = {}

        def work(poll: Poll) -> None:
            finder = working[threading.get_ident()] = self._module.CutFinder(star)
            try:
                builder.run(finder, poll)
            finally:
                del working[threading.get_ident()]  # The finder holds `poll`, which holds this.
            counts.append(finder.counts())
            headways.append(finder.headway)

        def report() -> None:  # A thread may read only its own headway while the others work.
            if (finder := working.get(threading.get_ident())) is not None:
                self._meter.update(network, [finder.headway] * n_threads)

        run_on_threads(work, n_threads, report)
        self._meter.finish_level(network, headways)
        for counted in counts:
            self._counts.update(counted)

    def _shares(self, n_edges: int) -> int:
        n_worthwhile = n_edges // self._tuning.edges_per_share + 1
        return min(self._n_threads, n_worthwhile, self._tuning.most_shares)


def _workspace_size(network: kernels.RankedNetwork) -> int:
    """A thread's, in rooms of arcs."""
    return network.n_arcs + 16 * network.n_nodes + 1


class _Meter:
    """Estimates the share of the work that is done. It never falls.

    The i-th cut of a level searches about 1/i of it, so half of a level's work is counted by the
    logarithm of the nodes cut, and half by their volume. The levels to come are taken to shrink
    by the share of this one that pieces have swallowed.
    """

    def __init__(self, report: Report) -> None:
        self._report = report
        self._before_level = self._shown = 0.0

    def update(self, network: kernels.RankedNetwork, headways: list[dict[str, int]]) -> None:
        n_cut, cut, swallowed = (
            sum(headway[name] for headway in headways)
            for name in ("n_cuts", "source_volume", "swallowed_volume")
        )
        volume = network.n_arcs + network.n_nodes or 1
        by_rank = math.log1p(n_cut) / math.log(network.n_terminals + 2)
        level_done = (by_rank + min(cut / max(volume - swallowed, 1), 1)) / 2
        level_share = 1 - 0.75 * swallowed / volume
        estimate = self._before_level + (1 - self._before_level) * level_share * level_done
        self._shown = min(max(self._shown, estimate), 0.999)
        self._report(self._shown)

    def finish_level(self, network: kernels.RankedNetwork, headways: list[dict[str, int]]) -> None:
        self.update(network, headways)
        self._before_level = self._shown
