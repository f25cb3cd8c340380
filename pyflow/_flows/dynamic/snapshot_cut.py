"""A changing network's cut: its sides now, and its edges from a history when they are asked for."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.lazy import lazy
from ..._base.types import Array, Indices, Number, frozen
from ..._graph import Graph, Labels, Terminals, assemble_graph, labels_from, unit_capacities
from ..cut import Cut

if TYPE_CHECKING:
    from ..._core import kernels


class NodeOrder:
    """The nodes at one time, oldest first. The cuts of that time share it."""

    def __init__(self, slots: dict[Any, int]) -> None:
        self._nodes = tuple(slots)
        self.slots: Indices = np.fromiter(slots.values(), np.int32, len(slots))
        self.position = np.empty(self.slots.max() + 1, np.int32)
        self.position[self.slots] = np.arange(len(slots))

    @lazy
    def labels(self) -> Labels:
        return labels_from(self._nodes)


class SnapshotCut(Cut):
    def __init__(
        self,
        kernel: kernels.Dynamic,
        value: Number,
        of_source: bool,
        order: NodeOrder,
        directed: bool,
        terminals: Terminals,
    ) -> None:
        """From a repaired kernel, of which it keeps only the history so far."""
        mask = vars(self)["mask"] = frozen(kernel.source_side(1 - of_source, order.slots))
        self._value, self._order, self._directed = value, order, directed
        self._list_side = lambda: np.flatnonzero(mask == of_source).astype(np.int32)
        self._lists_source, self._slots_of_terminals = of_source, terminals
        history = kernel.history = kernel.history or [kernel.edge_list()]
        self._history, self._n_events = history, len(history)

    @lazy
    def _edges(self) -> tuple[Array, Array, Array]:
        """By rising id: the ids, with the slots of their ends."""
        start, *changes = self._history[: self._n_events]
        added = np.array([it for it in changes if type(it) is tuple], np.int64).reshape(-1, 3)
        ids, tails, heads = map(np.concatenate, zip(start, added.T, strict=True))
        removed = [it for it in changes if type(it) is int]
        kept = np.flatnonzero((ids >= 0) & ~np.isin(ids, removed))
        kept = kept[ids[kept].argsort(kind="stable")]
        return ids[kept], tails[kept], heads[kept]

    @lazy
    def _ids(self) -> Array:
        return self._edges[0]

    @lazy
    def _graph(self) -> Graph:
        ids, *ends = self._edges
        tails, heads = (self._order.position[slots] for slots in ends)
        capacities = unit_capacities(len(ids))
        return assemble_graph(self._order.labels, tails, heads, capacities, self._directed)

    @lazy
    def _terminals(self) -> Terminals:
        return Terminals(*(self._order.position[it].tolist() for it in self._slots_of_terminals))
