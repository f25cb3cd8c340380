"""Running the steps of a plan."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.types import Array
from .._graph import Graph, Terminals
from .plan import Step
from .scaling import ScaledCapacities
from .widths import build_narrowest, make_network

if TYPE_CHECKING:
    from .._core import kernels


class Runs(list[tuple[str, "kernels.Counts"]]):
    """The solvers that have run for one flow, with their counts."""

    def run(self, steps: Iterable[Step], space: kernels.Workspace, terminals: Terminals) -> bool:
        """For steps on one network. Returns whether they have left a maximum flow in place."""
        for step in steps:
            is_done, counts = space.solve(step.solver, step.budget, *terminals)
            self.append((step.solver, counts))
            if is_done:
                return True
        return False

    def stats(self) -> dict[str, Any]:
        total: dict[str, Any] = {"method": "+".join(solver for solver, _ in self)}
        for _, counts in self:
            total |= {name: count + total.get(name, 0) for name, count in counts.items()}
        return total


def folded_workspace(
    graph: Graph,
    scaled: ScaledCapacities,
    terminals: Terminals,
    *,
    may_prune: bool,
    gains: Array | None = None,
) -> kernels.Workspace:
    """For one flow. The terminals' edges, or int64 `gains` in their place, are a number a node."""

    def build(module: kernels.Flows, edges: kernels.Edges) -> kernels.Workspace:
        roles = np.zeros(graph.n_nodes, np.int8)
        roles[terminals.sources], roles[terminals.sinks] = 1, 2
        return module.Workspace(make_network(module.FoldedNetwork, edges, roles, gains, may_prune))

    return build_narrowest("flows", graph, scaled, build)
