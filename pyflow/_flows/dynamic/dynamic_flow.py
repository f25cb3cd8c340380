"""`DynamicFlow`: checks each change, and hands it to the kernel in one step."""

from __future__ import annotations

import math
import operator
import threading
from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from ..._base.columns import as_list
from ..._base.digits import in_brief
from ..._base.errors import (
    FormatError,
    InputError,
    InputTypeError,
    NotFoundError,
    UnboundedFlowError,
)
from ..._base.pickles import restores, saved_as
from ..._base.plural import counted
from ..._base.types import MAX_EDGES, MAX_NODES, Array, Number
from ..._graph import (
    Graph,
    Terminals,
    capacities_of,
    check_capacity,
    check_label,
    find_terminals,
    labels_of,
    unhashable,
    unknown_node,
)
from ..._input import as_graph
from ..bounded import check_bounded
from ..cut import Cut
from ..flow import Flow, Side, check_side
from .frame import Frame
from .snapshot_cut import NodeOrder, SnapshotCut
from .static import present_edges, present_network, snapshot, start_kernel

if TYPE_CHECKING:
    from ..._core import kernels

_Result = TypeVar("_Result")
_TO_SINK, _FROM_SOURCE = 0, 1
_FIRST_TURN = 16  # In arcs scanned.
_OWN_ATTRIBUTES = {
    "_directed",
    "_kernel",
    "_lock",
    "_order",
    "_slots",
    "_terminals",
    "_vacant_slots",
}


class DynamicFlow:
    """A maximum flow that is kept current while edges, capacities and nodes change.

    A change is only recorded. The flow is repaired when `value`, `flow` or `cut` is next read, so
    any run of changes shares a single repair. A refused change leaves everything as it was. Calls
    from several threads take turns. A copy, shallow or deep, or a pickle is independent of the
    original.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. It is not changed. Its edges keep their ids.
    source, sink
        A node, or a list or set of nodes.

    Examples
    --------
    >>> import pyflow
    >>> dynamic = pyflow.DynamicFlow([("s", "a", 5), ("a", "t", 2)], "s", "t")
    >>> bypass = dynamic.add_edge("a", "t", 4)
    >>> dynamic.value
    5
    >>> dynamic.set_capacity(bypass, 0.5)
    >>> dynamic.value, dynamic.cut().edge_ids.tolist()
    (2.5, [1, 2])
    """

    def __init__(self, graph: Any, source: Any, sink: Any) -> None:
        graph = as_graph(graph)
        terminals = find_terminals(labels_of(graph), source, sink)
        self._start(graph, terminals, np.arange(graph.n_edges, dtype=np.int64), graph.n_edges)

    def _start(self, graph: Graph, terminals: Terminals, ids: Array, next_id: int) -> None:
        self._terminals = terminals
        check_bounded(graph, self._terminals)
        self._directed: bool = graph.directed
        self._lock = threading.RLock()
        self._slots = {label: slot for slot, label in enumerate(graph.nodes)}
        self._vacant_slots: list[int] = []
        self._order: NodeOrder | None = None  # Of the slots, from the last cut until they change.
        self._kernel = start_kernel(
            (ids, graph.tails, graph.heads),
            capacities_of(graph),
            0,
            n_nodes=graph.n_nodes,
            next_id=next_id,
            directed=self._directed,
            terminals=self._terminals,
        )

    @property
    def value(self) -> Number:
        """The value of the maximum flow: an int until a float capacity has been given."""
        value = self._kernel.try_value()
        return self._while_busy(self._repair) if value is None else value

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The present nodes, oldest first. A snapshot's ``mask`` follows their order then."""
        with self._lock:
            return tuple(self._slots)

    def flow(self) -> Flow:
        """A snapshot, in O(n + m). Its ``edge_flows`` has 0 at the ids of removed edges."""

        def take() -> Flow:
            value = self._repair()
            return snapshot(self._kernel, value, self._slots, self._directed, self._terminals)

        return self._while_busy(take)

    def cut(self, *, side: Side = "source") -> Cut:
        """A snapshot of the minimum cut nearest the source, or the sink, in O(n).

        Its edges take O(m) more, when they are first read.
        """
        of_source = check_side(side) == "source"

        def take() -> Cut:
            value = self._repair()
            order = self._order = self._order or NodeOrder(self._slots)
            return SnapshotCut(
                self._kernel, value, of_source, order, self._directed, self._terminals
            )

        return self._while_busy(take)

    def capacity(self, id: int) -> Number:
        """The present capacity of an edge."""
        with self._lock:
            return self._capacities([self._edge_slot(id)])[0]

    def set_capacities(self, ids: Iterable[int], capacities: Any) -> None:
        """Give these edges a capacity each, or one for all. If any is refused, none changes."""
        with self._lock:
            ids = as_list(ids)
            slots = list(map(self._edge_slot, ids))
            if len(set(slots)) < len(slots):
                raise InputError(f"edge {Counter(ids).most_common(1)[0][0]} is listed twice")
            given = as_list(capacities) if np.ndim(capacities) else [capacities] * len(ids)
            if len(given) != len(ids):
                raise InputError(f"there are {len(given)} capacities for {len(ids)} edges")
            new = {id: check_capacity(c, f"edge {id}") for id, c in zip(ids, given, strict=True)}
            old = dict(zip(ids, self._capacities(slots), strict=True))
            try:
                self._change_all(new)
            except BaseException:
                self._change_all(old)
                raise

    def _change_all(self, capacities: dict[int, Number]) -> None:
        """Only ``inf`` can be refused. It comes after all that falls, and before any float."""
        if unlimited := [id for id, capacity in capacities.items() if capacity == math.inf]:
            for id in capacities:
                self.set_capacity(id, 0)
        for id in [*unlimited, *capacities]:
            self.set_capacity(id, capacities[id])

    def _capacities(self, slots: list[int]) -> list[Number]:
        frame: Frame = self._kernel.frame
        values = frame.decode(self._kernel.export(np.array(slots, np.int32))[0]).values.tolist()
        return [int(c) if frame.integral and c != math.inf else c for c in values]

    def set_capacity(self, id: int, capacity: float) -> None:
        """Raise or lower the capacity of an edge."""
        if self._kernel.try_set_capacity(id, capacity):
            return
        with self._lock:
            ends = self._kernel.ends(self._edge_slot(id))
            encoded = self._make_room(*ends, check_capacity(capacity, f"edge {id}"))
            self._kernel.set_capacity(self._edge_slot(id), encoded)

    def add_edge(self, u: Hashable, v: Hashable, capacity: float = 1) -> int:
        """Join two present nodes. Returns the edge's id, which is never used again."""
        with self._lock:
            ends = self._node_slot(u), self._node_slot(v)
            checked = check_capacity(capacity, f"the edge ({u!r}, {v!r})")
            if self._idle_kernel().n_edge_slots >= MAX_EDGES:
                raise InputError(f"a graph has at most {MAX_EDGES:,} edges")
            encoded = self._make_room(*ends, checked)
            return self._kernel.add_edge(*ends, encoded)

    def remove_edge(self, id: int) -> None:
        """Remove an edge. Other edges keep their ids."""
        with self._lock:
            self._kernel.remove_edge(self._edge_slot(id))

    def add_node(self, v: Hashable) -> None:
        """Add a node without edges."""
        check_label(v)
        with self._lock:
            kernel = self._idle_kernel()
            if v in self._slots:
                raise InputError(f"node {v!r} is in the graph already")
            if len(self._slots) >= MAX_NODES:
                raise InputError(f"a graph has at most {MAX_NODES:,} nodes")
            self._order = None
            self._slots[v] = self._vacant_slots.pop() if self._vacant_slots else kernel.add_node()

    def remove_node(self, v: Hashable) -> None:
        """Remove a node and its edges. A source or sink cannot be removed."""
        with self._lock:
            slot = self._node_slot(v)
            for name, side in zip(("source", "sink"), self._terminals, strict=True):
                if slot in side:
                    raise InputError(f"node {v!r} is a {name}, and cannot be removed")
            self._order = None
            self._vacant_slots.append(self._idle_kernel().remove_node(self._slots, v))

    def _idle_kernel(self) -> kernels.Dynamic:
        """A signal handler can get past the lock, since it runs on the thread that holds it."""
        if self._kernel.is_busy:
            raise InputError("this DynamicFlow is being repaired, and cannot be used until it is")
        return self._kernel

    def _while_busy(self, work: Callable[[], _Result]) -> _Result:
        """Shut out the calls that take no lock. A kernel that is replaced stays shut."""
        with self._lock:
            kernel = self._idle_kernel()
            try:
                kernel.is_busy = True
                return work()
            finally:
                self._kernel.is_busy = False

    def _repair(self) -> Number:
        value = self._kernel.value_after_repair()
        if value is None:
            self._start_afresh(0)
            value = self._kernel.value_after_repair()
            assert value is not None
        return value

    def _node_slot(self, label: Hashable) -> int:
        try:
            return self._slots[label]
        except KeyError:
            raise unknown_node(label) from None
        except TypeError:
            raise unhashable(label) from None

    def _edge_slot(self, id: int) -> int:
        try:
            slot = self._idle_kernel().find_slot(int(operator.index(id)))
        except TypeError:
            raise InputTypeError(f"an edge id is an integer, not {id!r}") from None
        if slot < 0:
            raise NotFoundError(f"edge {id} is not in the graph")
        return slot

    def _make_room(self, tail: int, head: int, capacity: Number) -> int:
        """Encode a capacity for an edge between two slots, in a new frame if need be."""
        if capacity == math.inf:
            self._check_still_bounded(tail, head)
            if not self._directed:
                self._check_still_bounded(head, tail)
        frame: Frame = self._kernel.frame
        encoded = frame.encode(capacity)
        if encoded is None or (self._kernel.n_edge_slots + 1) >> frame.count_bits:
            self._while_busy(lambda: self._start_afresh(capacity))
            frame = self._kernel.frame
            encoded = frame.encode(capacity)
            assert encoded is not None
        return encoded

    def _check_still_bounded(self, tail: int, head: int) -> None:
        """The two searches take turns, so a bounded flow costs about what the shorter does."""
        most_arcs = _FIRST_TURN
        while True:
            before = self._kernel.infinite_path(tail, _FROM_SOURCE, most_arcs)
            after = (
                None if before is None else self._kernel.infinite_path(head, _TO_SINK, most_arcs)
            )
            if before is None or after is None:
                return
            if before and after:
                label_at = {slot: label for label, slot in self._slots.items()}
                raise UnboundedFlowError(label_at[slot] for slot in [*reversed(before), *after])
            most_arcs *= 2

    def _start_afresh(self, coming: Number) -> None:
        """The old kernel stays in place until the new one is complete."""
        old = self._kernel
        edges, capacities, _ = present_edges(old)
        new = start_kernel(
            edges,
            capacities,
            coming,
            n_nodes=old.n_node_slots,
            next_id=old.next_id,
            directed=self._directed,
            terminals=self._terminals,
        )
        new.is_busy = True
        self._kernel = new

    def __reduce__(self) -> tuple[Any, ...]:
        """Its network alone: a copy starts with a fresh solve."""

        def state() -> dict[str, Any]:
            graph, terminals, ids = present_network(self._kernel, self._slots, *fixed)[:3]
            next_id = self._kernel.next_id
            return {"graph": graph, **terminals._asdict(), "edge_ids": ids, "next_id": next_id}

        fixed = self._directed, self._terminals
        subclass = None if type(self) is DynamicFlow else type(self)
        added = {name: value for name, value in vars(self).items() if name not in _OWN_ATTRIBUTES}
        restore, arguments, _ = saved_as(
            "DynamicFlow", self, subclass=subclass, **self._while_busy(state)
        )
        return restore, arguments, added

    def __repr__(self) -> str:
        return f"<DynamicFlow: value {in_brief(self.value)}, {counted(len(self._slots), 'node')}>"


@restores("DynamicFlow")
def _restore_dynamic_flow(
    subclass: type[DynamicFlow] | None,
    graph: Graph,
    sources: list[int],
    sinks: list[int],
    edge_ids: Array,
    next_id: int,
) -> DynamicFlow:
    ids, labels = np.array(edge_ids, np.int64), labels_of(graph)
    if len(ids) != graph.n_edges or (np.diff(ids, prepend=-1, append=next_id) <= 0).any():
        raise FormatError("this pickle of a DynamicFlow is damaged: its edge ids do not fit")
    terminals = find_terminals(labels, *(labels.take(np.array(it)) for it in (sources, sinks)))
    restored = object.__new__(subclass or DynamicFlow)
    restored._start(graph, terminals, ids, next_id)
    return restored
