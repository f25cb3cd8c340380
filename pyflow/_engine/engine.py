"""A graph's residual network, and the workspaces that threads borrow to compute flows on it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.errors import FormatError
from .._base.types import Array, Indices
from .._graph import Graph, derived, derived_from_ends
from .scaling import ScaledCapacities
from .widths import build_narrowest, make_network, scaled_capacities

if TYPE_CHECKING:
    from .._core import kernels


def _layouts(graph: Graph) -> dict[Any, kernels.Network]:
    """By width, the first network that was built on a graph's ends."""
    return {}


class Engine:
    """Made once a graph, by ``derived(graph, Engine)``. It takes no lock, so a fork is safe."""

    family = "flows"

    def __init__(self, graph: Graph, scaled: ScaledCapacities | None = None) -> None:
        def build(module: kernels.Flows, edges: kernels.Edges) -> tuple[Any, kernels.Network]:
            self._point = edges.point
            layouts = derived_from_ends(graph, _layouts)
            network = make_network(module.Network, edges, layouts.get(module))
            layouts.setdefault(module, network)
            return module, network

        scaled = scaled or derived(graph, scaled_capacities)
        self.scale, self.total_bits = scaled.scale, scaled.total_bits
        self.kernels: kernels.Flows
        self.kernels, self.network = build_narrowest(self.family, graph, scaled, build)
        self._idle: list[kernels.Workspace] = []

    def arc_ends(self, arcs: Indices) -> Indices:
        with self.workspace() as space:
            return space.arc_ends(arcs)

    def arcs_between(self, space: kernels.Workspace, tails: Indices, heads: Indices) -> Indices:
        """The arc from each tail to its head."""
        arcs = np.arange(self.network.n_arcs, dtype=np.int32)
        ends = space.arc_ends(arcs).astype(np.int64)
        keys, wanted = ends[:, 0] << 32 | ends[:, 1], tails.astype(np.int64) << 32 | heads
        if not np.isin(wanted, keys).all():
            raise FormatError("this flow is damaged: it runs where its graph has no edge")
        order = keys.argsort()
        return arcs[order[keys[order].searchsorted(wanted)]]

    def encode(self, integers: Array) -> kernels.Numbers:
        numbers = self.kernels.Numbers(len(integers), self._point)
        numbers.set_integers(integers.tolist())
        return numbers

    @contextmanager
    def workspace(self, on_poll: Callable[[], None] | None = None) -> Iterator[kernels.Workspace]:
        """Lent with no flow in it, and to be left so. After an error it is not used again."""
        try:
            workspace = self._idle.pop()
        except IndexError:
            workspace = self.kernels.Workspace(self.network)
        workspace.on_poll = on_poll
        yield workspace
        workspace.release_callbacks()
        self._idle.append(workspace)
