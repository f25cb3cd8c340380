# One level of the cut tree: each part of a graph as a root, with pieces hanging on it.

cdef enum:
    OUTSIDE = -1  # In place of a nesting.

cdef struct Part:
    node_t root, first_root
    node_t n_pivots
    int64_t first_event, end_event
    bint is_stopped  # What is still with the root is left to the next level.
    int64_t volume
    int64_t swallowed_volume
    int64_t relisted_volume  # Of pieces, each time that a later one swallowed them.

cdef struct Event:
    node_t node
    node_t pivot  # Of the first piece that holds the node. For a new root, ~ the old root.

cdef struct Headway:
    int64_t n_cuts, source_volume, swallowed_volume


@cython.final
cdef class Star(Task):
    """Gusfield's tree, for as long as only the root's own group is split.

    Each piece is the smallest side of a minimum cut between its pivot and a root. Two such sides
    never cross, so a later piece swallows an earlier one whole or not at all.
    """

    cdef RankedNetwork network
    cdef Schedule schedule
    cdef Tuning tuning
    cdef Part[::1] parts
    cdef Event[::1] events  # What the flows may learn, part by part. Constant once counted.
    cdef node_t[::1] pivot_of  # NONE for a root, and for a node that is still with its root.
    cdef sum_t[::1] weight  # By pivot: the capacity out of its piece.
    cdef node_t[::1] order_found  # Within its piece.
    cdef int8_t[::1] nesting  # By pivot: how many pieces in turn have made up most of the next.

    def __init__(self, Schedule schedule not None):
        cdef RankedNetwork network = schedule.network
        cdef node_t rank, part, root
        cdef int64_t start
        cdef int64_t[::1] volumes = schedule.volumes
        self.schedule, self.network, self.tuning = schedule, network, network.tuning
        self.pivot_of, self.order_found = dense_nones(network.n_nodes), new_indices(network.n_nodes)
        self.nesting = np.zeros(network.n_nodes, np.int8)
        bind_view(self.parts, self.storage(network.n_parts, layout_of[Part]()))
        bind_view(self.events, self.raw_storage(2 * <int64_t>network.n_nodes, layout_of[Event]()))
        bind_view(self.weight, self.dense_storage(network.n_nodes, layout_of[sum_t]()))
        with nogil:
            for rank in range(network.n_terminals, network.n_nodes):
                self.nesting[network.by_rank[rank]] = OUTSIDE
            for part in range(network.n_parts):
                root, start = schedule.roots[part], 2 * <int64_t>schedule.starts[part]
                self.parts[part] = Part(root, root, 0, start, start, False, volumes[part], 0, 0)

    def keep_root(self):
        """For one part: no side is too large to be a piece, and all are wanted."""
        self.parts[0].volume = INT64_MAX

    def pivots(self):
        """By original node, a number that those of a piece share."""
        pivots = np.empty_like(self.pivot_of.base)
        pivots[self.network.original.base] = self.pivot_of.base
        return pivots

    def stopped_parts(self):
        cdef node_t part
        return [part for part in range(self.parts.shape[0]) if self.parts[part].is_stopped]

    cdef inline Part* part(self, node_t node) noexcept nogil:
        return &self.parts[self.network.part_of[node]]

    cdef inline bint needs_cut(self, node_t node) noexcept nogil:
        return self.pivot_of[node] == NONE and self.part(node).root != node and (
            not self.part(node).is_stopped and not self.is_outside(node)
        )

    cdef inline bint is_outside(self, node_t node) noexcept nogil:
        return self.nesting[node] == OUTSIDE

    cdef inline void add_event(self, Part* part, node_t node, node_t pivot) noexcept nogil:
        self.events[part.end_event] = Event(node, pivot)
        part.end_event += 1

    cdef int64_t split(
        self, node_t source, sum_t value, int side, const node_t* members, node_t n_members,
        Headway* headway,
    ) noexcept nogil:
        """Hang the listed side on the root. If the root is in it, `source` becomes the root.

        If cuts are creeping along a chain, returns the volume that the next should leap over.
        """
        cdef Part* part = self.part(source)
        cdef node_t pivot = source, at, member
        cdef int64_t fresh = 0, relisted = 0
        cdef int nesting = 0
        if side == BACKWARD:
            pivot, part.root = part.root, source
            part.relisted_volume += part.volume // 2  # The source's side, which the flow listed.
            self.add_event(part, source, ~pivot)
        part.n_pivots += 1
        self.pivot_of[pivot], self.weight[pivot] = pivot, value
        self.add_event(part, pivot, pivot)
        for at in range(n_members):
            member = members[at]
            if self.pivot_of[member] == NONE:
                fresh += self.network.volume(member)
                self.add_event(part, member, pivot)
            elif member != pivot:
                relisted += self.network.volume(member)
                nesting = max(nesting, self.nesting[member] + 1)
            self.pivot_of[member], self.order_found[member] = pivot, at
        headway.n_cuts += 1
        headway.source_volume += self.network.volume(source)
        headway.swallowed_volume += fresh
        part.swallowed_volume += fresh
        part.relisted_volume += relisted
        if relisted > 2 * fresh:
            self.nesting[pivot] = min(nesting, self.tuning.creeping_nests)
        part.is_stopped = self.tuning.stops and (
            part.swallowed_volume > part.volume // self.tuning.swallowed_share_to_stop
            and part.relisted_volume > max(part.volume // 2, self.tuning.least_relisted_to_stop)
            and part.relisted_volume > part.n_pivots * self.tuning.relisted_per_pivot
        )
        if part.is_stopped or not self.tuning.leaps:
            return 0
        if side == BACKWARD:
            return part.volume // 2
        if self.nesting[pivot] == self.tuning.creeping_nests and (
            relisted >= self.tuning.creeping_volume
        ):
            return self.tuning.leap_factor * (relisted + fresh)
        return 0
