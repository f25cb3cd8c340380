# Augmenting paths of any length, from two search trees that are repaired and not regrown, as in
# Boykov and Kolmogorov's algorithm. One grows from the source, the other from sinks.

cdef enum:
    # A label is the base plus FORWARD, BACKWARD or this.
    FREED = 2

cdef struct Branch:
    node_t parent
    node_t depth  # Exact if rooted_at is the clock, and a hint otherwise.
    uint32_t rooted_at
    int queued  # A bit for each side.

# Repaired trees give paths that are not shortest, and so no polynomial bound. After this many
# augmentations an arc, a search starts afresh for each path, which is Edmonds and Karp's method.
cdef int64_t repairs_per_arc = 1


def set_repairs_per_arc(int64_t count):
    """Lets tests reach the fallback."""
    global repairs_per_arc
    repairs_per_arc = count


cdef class SearchTrees(ShortRoutes):
    """A node's cursor is the arc, in the direction of flow, between it and its parent."""

    cdef Branch[::1] branches
    cdef node_t[::1] members  # All that the search has labelled; after it, the closed side.
    cdef node_t n_members
    cdef node_t[:, ::1] queue  # For each side, a ring of the nodes that may have arcs to grow by.
    cdef node_t queue_start[2]
    cdef node_t queue_end[2]
    cdef int64_t effort[2]
    cdef node_t[::1] orphans
    cdef node_t n_orphans
    cdef uint32_t clock  # Augmentations in this search.
    cdef bint is_repairing
    cdef node_t early_root  # While sinks are few, the root, to search from at once. Or NONE.
    cdef sum_t weakest_sink  # The least connectivity of a sink that has absorbed flow.
    cdef int64_t n_weak_nodes  # Nodes met whose connectivity is known, and below the threshold.

    def __cinit__(self):
        self.branches = np.empty(self.network.n_nodes, "i4,i4,u4,i4")
        self.members = new_indices(self.network.n_nodes)
        self.orphans = new_indices(self.network.n_nodes)
        self.queue = np.empty((2, self.network.n_nodes + 1), np.int32)

    cdef int search(self, int64_t most_weak_nodes) except -1 nogil:
        """Augment until nothing is missing or the source's tree is closed, and return True.

        Returns False on meeting more than `most_weak_nodes`.
        """
        cdef node_t node, at, n_kept = 0
        cdef int side
        self.complete_reverse_arcs()
        self.is_repairing = True
        self.plant()
        while self.has_queued(FORWARD) and self.missing != 0:
            if self.n_weak_nodes > most_weak_nodes:
                return False
            side = self.is_repairing and self.is_backward_due()
            node = self.queue[side, self.queue_start[side]]
            self.queue_start[side] = self.next_slot(self.queue_start[side])
            self.branches[node].queued &= ~(1 << side)
            if self.queue_start[side] + 4 < self.queue_end[side]:
                prefetch(&self.nodes[self.queue[side, self.queue_start[side] + 4]])
                self.prefetch_arcs(self.queue[side, self.queue_start[side] + 2])
            if self.is_in_tree(side, node):
                self.grow(side, node)
            if self.clock > (repairs_per_arc * self.network.n_arcs + 1 if self.is_repairing else 1):
                self.is_repairing = False
                self.plant()
        if self.missing != 0:
            for at in range(self.n_members):
                self.members[n_kept] = self.members[at]
                n_kept += self.is_in_tree(FORWARD, self.members[at])
        self.n_members = n_kept
        return True

    cdef inline bint is_backward_due(self) noexcept nogil:
        return self.has_queued(BACKWARD) and self.effort[FORWARD] > (
            self.effort[BACKWARD] + self.degree(self.queue[BACKWARD, self.queue_start[BACKWARD]])
        )

    cdef inline void prefetch_arcs(self, node_t node) noexcept nogil:
        prefetch(&self.branches[node])
        prefetch(&self.arcs[self.nodes[node].first])
        prefetch(&self.room[self.nodes[node].first])
        prefetch(&self.capacity[self.nodes[node].first])

    cdef void plant(self) noexcept nogil:
        cdef int side
        self.forget_labels()
        self.highest_label = self.base + FREED
        self.n_members = self.n_weak_nodes = 0
        self.clock = 1
        for side in range(2):
            self.queue_start[side] = self.queue_end[side] = self.effort[side] = 0
        self.attach(FORWARD, self.source, NONE, ROOT)
        if self.early_root != NONE:
            self.attach(BACKWARD, self.early_root, NONE, ROOT)

    cdef inline bint is_in_tree(self, int side, node_t node) noexcept nogil:
        return self.nodes[node].label == self.base + side

    cdef inline arc_t outward(self, int side, arc_t arc) noexcept nogil:
        """The arc that carries flow when the side's tree grows across `arc`."""
        return arc if side == FORWARD else self.arcs[arc].reverse

    cdef inline cap_t room_out(self, int side, arc_t arc) noexcept nogil:
        return self.room[arc] if side == FORWARD else self.room_back(arc)

    cdef inline bint has_queued(self, int side) noexcept nogil:
        return self.queue_start[side] != self.queue_end[side]

    cdef inline node_t next_slot(self, node_t slot) noexcept nogil:
        return slot + 1 if slot < self.network.n_nodes else 0

    cdef inline void enqueue(self, int side, node_t node) noexcept nogil:
        if not self.branches[node].queued >> side & 1:
            self.branches[node].queued |= 1 << side
            self.queue[side, self.queue_end[side]] = node
            self.queue_end[side] = self.next_slot(self.queue_end[side])

    cdef inline void attach(self, int side, node_t node, node_t parent, arc_t arc) noexcept nogil:
        if self.nodes[node].label < self.base:
            self.members[self.n_members] = node
            self.n_members += 1
            self.n_weak_nodes += side == FORWARD and self.connectivity[node] > 0
            self.branches[node].queued = self.branches[node].rooted_at = 0
        self.nodes[node].label, self.nodes[node].cursor = self.base + side, arc
        self.branches[node].parent = parent
        self.branches[node].depth = 0 if arc == ROOT else self.branches[parent].depth + 1
        self.enqueue(side, node)

    cdef int grow(self, int side, node_t node) except -1 nogil:
        cdef arc_t arc = self.nodes[node].first, end = self.nodes[node + 1].first
        cdef node_t head
        self.effort[side] += end - arc
        self.charge(end - arc)
        while arc < end:
            head = self.arcs[arc].head
            if self.is_in_tree(side, head) or self.room_out(side, arc) == 0:
                arc += 1
            elif self.is_in_tree(side ^ 1, head):
                self.augment(self.outward(side, arc))
                if self.missing == 0 or not (self.is_repairing and self.is_in_tree(side, node)):
                    break
            elif self.is_sink(head):
                self.attach(BACKWARD, head, NONE, ROOT)
                self.effort[BACKWARD] = self.effort[FORWARD]
            else:
                self.attach(side, head, node, self.outward(side, arc))
                arc += 1
        return 0

    cdef int augment(self, arc_t crossing) except -1 nogil:
        cdef cap_t amount = self.room[crossing]
        cdef node_t node = NONE, parent
        cdef int side
        for side in range(2):
            node = self.arcs[self.outward(side ^ 1, crossing)].head
            while self.nodes[node].cursor != ROOT:
                amount = min(amount, self.room[self.nodes[node].cursor])
                node = self.branches[node].parent
                self.work += 1
        self.weakest_sink = min(self.weakest_sink, self.connectivity[node])
        self.push(crossing, amount)
        self.missing -= amount
        self.clock += 1
        for side in range(2):
            node = self.arcs[self.outward(side ^ 1, crossing)].head
            self.n_orphans = 0
            while self.nodes[node].cursor != ROOT:
                self.push(self.nodes[node].cursor, amount)
                if self.room[self.nodes[node].cursor] == 0:
                    self.orphan(node)
                node = self.branches[node].parent
            while self.n_orphans and self.missing != 0:
                self.n_orphans -= 1
                self.adopt(side, self.orphans[self.n_orphans])
        return 0

    cdef inline void orphan(self, node_t node) noexcept nogil:
        self.nodes[node].cursor = ORPHAN
        self.prefetch_arcs(node)
        self.orphans[self.n_orphans] = node
        self.n_orphans += 1

    cdef inline node_t depth(self, node_t start) noexcept nogil:
        """Steps up to a root, or INT32_MAX if an orphan is in the way."""
        cdef node_t node = start, depth = 0, total
        while self.branches[node].rooted_at != self.clock and self.nodes[node].cursor >= 0:
            node = self.branches[node].parent
            depth += 1
        self.work += depth
        if self.nodes[node].cursor == ORPHAN:
            return INT32_MAX
        if self.nodes[node].cursor != ROOT:
            depth += self.branches[node].depth
        total = depth
        while start != node:
            self.branches[start].rooted_at, self.branches[start].depth = self.clock, depth
            start, depth = self.branches[start].parent, depth - 1
        return total

    cdef int adopt(self, int side, node_t node) except -1 nogil:
        """Give an orphan a parent no deeper than itself, or else the shallowest, or free it."""
        cdef arc_t arc, start = self.nodes[node].first, end = self.nodes[node + 1].first
        cdef arc_t best = NONE
        cdef node_t head, depth, best_depth = INT32_MAX
        self.charge(end - start)
        for arc in range(start, end):
            if self.is_in_tree(side, self.arcs[arc].head) and self.room_out(side ^ 1, arc) != 0:
                depth = self.depth(self.arcs[arc].head)
                if depth < best_depth:
                    best, best_depth = arc, depth
                    if depth <= self.branches[node].depth:
                        break
        if best != NONE:
            self.nodes[node].cursor = self.outward(side ^ 1, best)
            self.branches[node].parent = self.arcs[best].head
            self.branches[node].depth = best_depth + 1
            return 0
        self.nodes[node].label = self.base + FREED
        for arc in range(start, end):
            head = self.arcs[arc].head
            if self.is_in_tree(side, head):
                if self.room_out(side ^ 1, arc) != 0:
                    self.enqueue(side, head)
                if self.branches[head].parent == node and self.nodes[head].cursor >= 0:
                    self.orphan(head)
        return 0
