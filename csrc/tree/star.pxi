# One level of the cut tree: each part of a graph as a root, with pieces hanging on it.
# Builds on: base/sides tree/ranked_network

cdef enum:
    OUTSIDE = -1  # In place of a nesting.
    # From these on, cuts are taken to creep along a chain.
    CREEPING_ROOTS = 2
    CREEPING_NESTS = 3
    CREEPING_VOLUME = 64
    LEAST_PIVOTS_TO_STOP = 3
    MOST_PIVOTS_TO_STOP = 256
    LEAST_VOLUME_TO_STOP = 128
    RELISTINGS_TO_STOP = 6  # Of the part's whole volume.

cdef struct Part:
    node_t root, first_root
    node_t n_pivots, n_new_roots, n_singles
    bint has_root_everywhere  # Every node has an edge to the root.
    bint is_stopped  # What is still with the root is left to the next level.
    int64_t volume  # Arcs plus nodes.
    int64_t uncut_volume  # Of its terminals, less three times what pieces have taken of that.
    int64_t relisted_volume  # Of pieces, each time that a later one swallowed them.


@cython.final
cdef class Star(Task):
    """Gusfield's tree, for as long as only the root's own group is split.

    Each piece is the smallest side of a minimum cut between its pivot and a root. Two such sides
    never cross, so a later piece swallows an earlier one whole or not at all.
    """

    cdef RankedNetwork network
    cdef Part[::1] parts
    cdef node_t[::1] pivot_of  # NONE for a root, and for a node that is still with its root.
    cdef sum_t[::1] weight  # By pivot: the capacity out of its piece.
    cdef node_t[::1] place  # In its piece, in the order in which the search found it.
    cdef int8_t[::1] nesting  # By pivot: how many pieces in turn have made up most of the next.
    cdef readonly bint has_stopped_parts
    cdef int64_t stopped_volume, least_volume_to_stop
    cdef int64_t relisted_volume, least_relisted_to_stop
    cdef int64_t n_pivots, pivot_volume, swallowed_volume  # For progress reports.

    def __init__(self, RankedNetwork network not None, bint stops_any):
        """A stop makes the whole contraction slower. So only large parts stop, unless told."""
        cdef node_t rank = 0, node, n_rootless = 0
        self.least_volume_to_stop = LEAST_VOLUME_TO_STOP + (0 if stops_any else network.n_arcs // 3)
        self.least_relisted_to_stop = 0 if stops_any else 3 * <int64_t>network.n_arcs
        self.network = network
        self.pivot_of = dense_nones(network.n_nodes)
        self.place, self.nesting = new_indices(network.n_nodes), np.zeros(network.n_nodes, np.int8)
        bind_view(self.parts, self.storage(network.n_parts, layout_of[Part]()))
        bind_view(self.weight, self.dense_storage(network.n_nodes, layout_of[sum_t]()))
        with nogil:
            for node in range(network.n_terminals, network.n_nodes):
                self.nesting[network.by_rank[node]] = OUTSIDE
            for node in range(network.n_nodes):
                if not self.is_outside(node):
                    self.part(node).uncut_volume += self.volume(node)
                n_rootless += self.part(node).volume == 0
                self.part(node).root = NONE
                self.part(node).volume += self.volume(node)
                self.charge(1)
            while n_rootless:
                node = network.by_rank[rank]
                rank += 1
                if self.part(node).root == NONE:
                    self.part(node).root = self.part(node).first_root = node
                    n_rootless -= 1
                self.charge(1)

    def keep_root(self):
        """For one part, whose root is joined to all: no side is too large to be a piece."""
        self.parts[0].has_root_everywhere = True
        self.parts[0].volume = self.parts[0].uncut_volume = INT64_MAX // 2

    def pivots(self):
        """By original node, a number that those of a piece share."""
        pivots = np.empty_like(self.pivot_of.base)
        pivots[self.network.original.base] = self.pivot_of.base
        return pivots

    def has_mostly_stopped(self):
        return 4 * self.stopped_volume > self.network.n_arcs

    cdef inline arc_t volume(self, node_t node) noexcept nogil:
        return self.network.first[node + 1] - self.network.first[node] + 1

    cdef inline void prefetch_node(self, node_t node) noexcept nogil:
        prefetch(&self.network.first[node])
        prefetch(&self.network.strength[node])
        prefetch(&self.weight[node])

    cdef inline Part* part(self, node_t node) noexcept nogil:
        return &self.parts[self.network.part_of[node]]

    cdef inline bint needs_cut(self, node_t node) noexcept nogil:
        return self.pivot_of[node] == NONE and self.part(node).root != node and (
            not self.part(node).is_stopped
        )

    cdef inline bint is_outside(self, node_t node) noexcept nogil:
        return self.nesting[node] == OUTSIDE

    cdef inline bint should_stop(self, Part* part, node_t source, sum_t value) noexcept nogil:
        """Once few pivots have swallowed a third of it: few sinks are then forgotten, and later
        flows need not cross the pieces. Where strength falls fast to the cuts' values, or those are
        far above the median strength, sinks soon abound, and it does not stop.
        """
        cdef sum_t strength = self.network.strength[source]
        if part.uncut_volume > 0 or part.volume < self.least_volume_to_stop:
            return False
        if part.n_pivots > MOST_PIVOTS_TO_STOP or 8 * part.n_singles > part.n_pivots:
            return False
        if part.n_pivots < LEAST_PIVOTS_TO_STOP or divided_up(value, 4, self.network.point) > (
            self.network.strength[self.network.by_rank[self.network.n_terminals // 2]]
        ):
            return False
        return (strength + strength >= self.network.strength[part.first_root]
                or divided_up(strength, 64, self.network.point) > value)

    cdef inline bint is_in_a_rut(self, Part* part, node_t pivot, int64_t relisted) noexcept nogil:
        """Whether its cuts keep listing the same nodes, and that costs more than a stop."""
        if self.relisted_volume < self.least_relisted_to_stop and not self.has_stopped_parts:
            return False
        if self.nesting[pivot] == CREEPING_NESTS:  # A leap from here would go all the way round.
            if relisted > part.volume // 4 + LEAST_VOLUME_TO_STOP:
                return True
        return part.relisted_volume // RELISTINGS_TO_STOP > part.volume + LEAST_VOLUME_TO_STOP

    cdef inline int64_t split(
        self, node_t source, sum_t value, int side, const node_t* members, node_t n_members
    ) noexcept nogil:
        """Hang the listed side on the root. If the root is in it, `source` becomes the root.

        If cuts are creeping, returns the volume that the next should leap over; else 0.
        """
        cdef Part* part = self.part(source)
        cdef node_t pivot = source, at, member
        cdef int64_t fresh = 0, listed_before = 0
        cdef int nesting = 0
        if side == BACKWARD:
            pivot, part.root, part.n_new_roots = part.root, source, part.n_new_roots + 1
        part.n_pivots += 1
        self.n_pivots += 1
        self.pivot_volume += self.volume(source)
        self.pivot_of[pivot], self.weight[pivot] = pivot, value
        for at in range(n_members):
            member = members[at]
            if self.pivot_of[member] == NONE:
                fresh += self.volume(member)
                if not self.is_outside(member):
                    part.uncut_volume -= 3 * <int64_t>self.volume(member)
            elif member != pivot:
                listed_before += self.volume(member)
                nesting = max(nesting, self.nesting[member] + 1)
            self.pivot_of[member], self.place[member] = pivot, at
        self.swallowed_volume += fresh
        self.relisted_volume += listed_before
        part.relisted_volume += listed_before
        part.n_singles += n_members <= 1
        if listed_before > 2 * fresh:
            self.nesting[pivot] = min(nesting, <int>CREEPING_NESTS)
        if self.should_stop(part, source, value) or self.is_in_a_rut(part, pivot, listed_before):
            part.is_stopped = self.has_stopped_parts = True
            self.stopped_volume += part.volume
        if side == BACKWARD:
            return part.volume // 2 if part.n_new_roots >= CREEPING_ROOTS else 0
        if self.nesting[pivot] == CREEPING_NESTS and listed_before >= CREEPING_VOLUME:
            return 3 * (listed_before + fresh)
        return 0
