"""Seeded graphs, by family: ``FLOW_FAMILIES["rmf-long"](scale=0.1).graph()``."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

from . import networks, shapes
from .girg import girg
from .instance import Instance

__all__ = ["FLOW_FAMILIES", "HARD_FLOWS", "REALISTIC", "TREE_SHAPES", "Family", "Instance"]


@dataclass(frozen=True)
class Family:
    """A generator that takes a rough number of edges, and that number at full size."""

    make: Callable[[int], Instance]
    n_edges: int

    def __call__(self, scale: float = 1.0) -> Instance:
        return self.make(max(200, round(self.n_edges * scale)))

    def weighted(self) -> Family:
        return Family(lambda m: self.make(m).weighted(), self.n_edges)


def _root(count: float, power: float) -> int:
    return max(2, round(count**power))


#: Undirected unit graphs that resemble real ones.
REALISTIC = {
    "scale-free": Family(lambda m: shapes.scale_free(m // 5), 500_000),
    "road-like": Family(lambda m: shapes.roads(_root(m * 3 / 4, 1 / 2)), 400_000),
    "girg-100k": Family(lambda m: girg(m // 5), 500_000),
    "girg-1m": Family(lambda m: girg(m // 5), 5_000_000),
}

#: By a rough number of nodes: flows that are quadratic for some classic method.
HARD_FLOWS: dict[str, Callable[[int], Instance]] = {
    "supply chain": networks.supply_chain,
    "supply chain, undirected": lambda n: replace(networks.supply_chain(n), directed=False),
    "supply strip": networks.supply_strip,
    "wheel": networks.across_a_wheel,
    "wheel, shuffled": lambda n: networks.shuffled(networks.across_a_wheel(n)),
    "wheels in series": lambda n: networks.copies(
        networks.across_a_wheel(n // 3), 3, in_series=True
    ),
    "ladder with hubs": networks.ladder_with_hubs,
    "comb": networks.comb,
    "comb, reversed": lambda n: networks.reversed_arcs(networks.comb(n)),
    "four AK": lambda n: networks.copies(networks.ak(n // 16), 4),
    "AK in series": lambda n: networks.copies(networks.ak(n // 16), 4, in_series=True),
    "AK, undirected": lambda n: replace(networks.ak(n // 4), directed=False),
    "AK, reversed": lambda n: networks.shuffled(networks.reversed_arcs(networks.ak(n // 4))),
}

#: Problems with a source and a sink.
FLOW_FAMILIES = {
    "rmf-long": Family(lambda m: networks.rmf(_root(m / 5, 1 / 4), _root(m / 5, 1 / 2)), 1_000_000),
    "rmf-wide": Family(lambda m: networks.rmf(_root(m / 5, 2 / 5), _root(m / 5, 1 / 5)), 500_000),
    "level-long": Family(lambda m: networks.washington(64, max(2, m // 192)), 800_000),
    "level-wide": Family(lambda m: networks.washington(max(3, m // 192), 64), 800_000),
    "mesh": Family(
        lambda m: networks.washington(_root(m / 3, 1 / 2), _root(m / 3, 1 / 2), mesh=True), 500_000
    ),
    "ak": Family(lambda m: networks.ak(m // 6), 100_000),
    "four-ak": Family(lambda m: HARD_FLOWS["four AK"](m * 2 // 3), 150_000),
    "supply-chain": Family(lambda m: networks.supply_chain(m // 2), 200_000),
    "wheel": Family(lambda m: networks.across_a_wheel(m // 2), 200_000),
    "segment-2d": Family(lambda m: networks.segmentation((_root(m / 5, 1 / 2),) * 2), 1_310_000),
    "segment-3d": Family(lambda m: networks.segmentation((_root(m / 7, 1 / 3),) * 3), 1_835_000),
    "matching": Family(lambda m: networks.matching(m // 7), 700_000),
    "roads": Family(lambda m: networks.between_regions(REALISTIC["road-like"].make(m)), 400_000),
    "scale-free": Family(
        lambda m: networks.between_hubs(shapes.scale_free(m // 5).weighted()), 1_000_000
    ),
}

_UNIT_SHAPES = {
    "dense": Family(lambda m: shapes.dense(_root(4 * m, 1 / 2)), 60_000),
    "wheel": Family(lambda m: shapes.wheel(m // 2), 10_000),
    "path": Family(shapes.path, 5_000),
    "ring": Family(shapes.ring, 5_000),
    "ring-of-cliques": Family(lambda m: shapes.ring_of_cliques(m // 46), 23_000),
    "two-hubs": Family(lambda m: shapes.two_hubs(m // 2), 10_000),
    "nearest-neighbours": Family(lambda m: shapes.nearest_neighbours(m * 2 // 7), 17_500),
    "grid": Family(lambda m: shapes.grid(_root(m / 2, 1 / 2)), 10_000),
}

#: Shapes that are awkward for some cut-tree method, small enough for plain Gusfield.
TREE_SHAPES = {
    name + suffix: family
    for name, unit in _UNIT_SHAPES.items()
    for suffix, family in (("", unit), ("-weighted", unit.weighted()))
}
