# The minimum cut between a node and its root.

cdef enum:
    FEW_PIVOTS = 8
    WEAK_NODES_TO_TIGHTEN = 4


@cython.final
cdef class CutFinder(SearchTrees):
    """Lists the smallest source side of a minimum cut; or if that has more than half the volume,
    the smallest root side. Both are unique, so the answer does not depend on which sinks are known.
    """

    cdef sum_t value

    cdef int find(self, node_t source, Part part) except -1 nogil:
        """Sets value and members, and returns the side listed. The source alone is not listed."""
        cdef sum_t strength = self.network.strength[source]
        cdef int side = FORWARD
        self.source, self.threshold, self.value, self.n_members = source, strength, strength, 0
        if self.two_arcs_suffice():
            return FORWARD
        self.early_root = part.root if part.n_pivots < FEW_PIVOTS else NONE
        self.start_flow(strength)
        if self.missing != 0 and not self.search(WEAK_NODES_TO_TIGHTEN):
            self.tighten_and_search()
        self.value = strength - self.missing
        if 2 * self.listed_volume() > part.volume:
            side = BACKWARD
            self.list_root_side(part.root)
        self.clear_flow()
        return side

    cdef int start_flow(self, sum_t threshold) except -1 nogil:
        self.clear_flow()
        self.threshold = self.weakest_sink = threshold
        self.missing = self.network.strength[self.source]
        return self.route_by_levels()

    cdef int tighten_and_search(self) except -1 nogil:
        """When the source's strength is a poor bound, few sinks are certified. The cut from all
        nodes of known connectivity is a better one, and is often a minimum cut itself.
        """
        cdef sum_t bound
        self.threshold = 1
        self.search(INT64_MAX)
        bound = self.network.strength[self.source] - self.missing
        if self.weakest_sink < bound:
            self.start_flow(bound)
            self.search(INT64_MAX)
        return 0

    cdef int64_t listed_volume(self) noexcept nogil:
        cdef int64_t volume = 0
        cdef node_t at
        for at in range(self.n_members):
            volume += self.degree(self.members[at]) + 1
        return volume

    cdef int list_root_side(self, node_t root) except -1 nogil:
        cdef node_t at = 0, node
        cdef arc_t arc
        if self.weakest_sink <= self.value:  # Such a sink may lie outside the smallest root side.
            self.start_flow(self.value + 1)
            self.search(INT64_MAX)
        self.forget_labels()
        self.members[0], self.nodes[root].label, self.n_members = root, self.base, 1
        while at < self.n_members:
            node = self.members[at]
            at += 1
            for arc in range(self.nodes[node].first, self.nodes[node + 1].first):
                if (self.nodes[self.arcs[arc].head].label < self.base
                        and self.room_back(arc) != 0):
                    self.nodes[self.arcs[arc].head].label = self.base
                    self.members[self.n_members] = self.arcs[arc].head
                    self.n_members += 1
            self.charge(self.degree(node))
        return 0
