"""A solver's raw result, and what can be read from it, in positions and edge ids."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from ._engine import Engine
from ._graph import Graph
from ._lazy import lazy
from ._scaling import python_integers
from ._terminals import Terminals
from ._types import Array, Indices, Number

if TYPE_CHECKING:
    from ._core.kernels import ArcFlow


class Solution:
    """A maximum preflow, as the arcs that carry it. It becomes an acyclic flow on demand."""

    def __init__(self, graph: Graph, terminals: Terminals, preflow: ArcFlow | None = None) -> None:
        """Without a `preflow`, a subclass must find one when it is needed."""
        self._graph = graph
        self._terminals = terminals
        if preflow is not None:
            vars(self)["_preflow"] = preflow

    def _find_preflow(self) -> ArcFlow:
        raise NotImplementedError

    @lazy
    def _preflow(self) -> ArcFlow:
        return self._find_preflow()

    @property
    def _engine(self) -> Engine:
        return self._graph._derived(Engine)

    @lazy
    def _flow(self) -> ArcFlow:
        preflow = self._preflow
        return self._engine.run(lambda space: space.settle(preflow, *self._terminals))

    def cut_side(self, of_source: bool) -> Indices:
        """The smallest source side of a minimum cut, or the smallest sink side."""
        flow = self._flow if of_source else self._preflow
        return self._engine.run(
            lambda space: space.cut_side(flow, *self._terminals, 0 if of_source else 1)
        )

    def edge_flows(self) -> Array:
        flow = self._flow
        return self._engine.scale.numbers(self._engine.run(lambda space: space.edge_flows(flow)))

    def paths(self) -> Iterator[tuple[Array, Number]]:
        """Peel paths off the exact flow. Each empties an arc, so there are at most m."""
        arcs, limbs = self._flow
        ends = self._engine.run(lambda space: space.arc_ends(arcs))
        outgoing: defaultdict[int, list[list[int]]] = defaultdict(list)  # [head, amount left]
        for (tail, head), amount in zip(ends.tolist(), python_integers(limbs), strict=True):
            outgoing[tail].append([head, amount])
        for source in self._terminals.sources:
            while outgoing[source]:
                nodes, steps = [source], []
                while outgoing[nodes[-1]]:
                    steps.append(outgoing[nodes[-1]][-1])
                    nodes.append(steps[-1][0])
                amount = min(left for _, left in steps)
                for tail, step in zip(nodes, steps, strict=False):
                    step[1] -= amount
                    if not step[1]:
                        outgoing[tail].pop()
                yield np.array(nodes), self._engine.scale.number(amount)
