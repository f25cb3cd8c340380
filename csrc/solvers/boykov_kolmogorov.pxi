# Boykov and Kolmogorov, "An Experimental Comparison of Min-Cut/Max-Flow Algorithms for Energy
# Minimization in Vision" (2004).

cdef enum:
    SHRINKING_SHARE = 10  # Of the active nodes, to be gone from one review to the next.
    SMALL_SHARE = 32  # Of all nodes. So few active ones are the end of an easy flow.

cdef struct Twig:
    uint32_t label
    arc_t to_parent
    node_t parent
    node_t next_active  # Plus one, so that zero is "not queued". The last points to itself.
    node_t depth  # Exact if rooted_at is the clock, and a hint otherwise.
    uint32_t rooted_at


@cython.final
cdef class BoykovKolmogorov(SupplySolver):
    """Grows a forest from each side, and repairs both after an augmentation. Not polynomial.

    The nodes with a supply or a demand are the roots.
    """

    cdef Twig[::1] nodes
    cdef uint32_t base, clock
    cdef node_t first_active, last_active
    cdef node_t n_active, n_active_before
    cdef node_t[::1] orphans  # A ring.
    cdef node_t first_orphan, orphans_end

    def __cinit__(self):
        zeros = dense_zeros if self.net.network.is_folded else np.zeros
        self.nodes = zeros(self.n_nodes, record("u4,i4,i4,i4,i4,u4"))
        self.orphans = new_indices(self.n_nodes + 1)
        self.base = self.clock = first_timestamp

    cdef int solve(self) except -1 nogil:
        cdef node_t node
        cdef bint is_complete = True
        self.plant()
        self.n_active_before = self.n_active
        while self.first_active != NONE:
            node = self.first_active
            self.first_active = self.nodes[node].next_active - 1
            if self.first_active == node:
                self.first_active = NONE
            else:
                self.prefetch_arcs(self.first_active)
            self.nodes[node].next_active, self.n_active = 0, self.n_active - 1
            if self.is_spent():
                is_complete = False
            elif self.nodes[node].label >= self.base:
                self.grow(node)
        self.unfold_terminal_arcs()
        return is_complete and not self.is_spent()

    cdef bint is_on_course(self, int64_t spent) noexcept nogil:
        """While paths are short, nodes leave the queue faster than they join it."""
        cdef node_t due = self.n_active_before - self.n_active_before // SHRINKING_SHARE
        self.n_active_before = self.n_active
        return self.n_active <= max(due, self.n_nodes // SMALL_SHARE)

    cdef int plant(self) except -1 nogil:
        cdef node_t at, node
        cdef int side
        if self.base > UINT32_MAX - 8:
            for node in range(self.n_nodes):
                self.nodes[node].label = 0
            self.base = 0
        self.base += 3
        self.tick()
        self.first_active = NONE
        for side in range(2):
            for at in range(self.net.n_terminals[side]):
                self.nodes[self.net.terminals[side, at]].label = self.base + FOLDED
        self.fold_terminal_arcs()
        self.meet_near_demands()
        # One closed forest is a cut. If few nodes are free, the larger one need not be scanned.
        cdef int resting = self.smaller_side ^ 1 if 2 * self.n_roots > self.n_nodes else NONE
        for at in range(self.n_holders):
            node = self.holders[at]
            if self.supply[node] != 0:
                side = self.supply[node] < 0
                self.nodes[node].label, self.nodes[node].to_parent = self.base + side, ROOT
                self.nodes[node].depth, self.nodes[node].rooted_at = 0, self.clock
                if side != resting:
                    self.activate(node)
            self.charge(1)
        return 0

    cdef inline void tick(self) noexcept nogil:
        cdef node_t node
        if self.clock == UINT32_MAX:
            for node in range(self.n_nodes):
                self.nodes[node].rooted_at = self.nodes[node].depth = 0
            self.clock = 0
        self.clock += 1

    cdef inline void activate(self, node_t node) noexcept nogil:
        if self.nodes[node].next_active == 0:
            self.n_active += 1
            if self.first_active == NONE:
                self.first_active = node
            else:
                self.nodes[self.last_active].next_active = node + 1
            self.last_active, self.nodes[node].next_active = node, node + 1

    cdef inline int grow(self, node_t node) except -1 nogil:
        cdef Twig* twig = &self.nodes[node]
        cdef Twig* other
        cdef uint32_t base = self.base, own = twig.label
        cdef int side = own - base
        cdef arc_t arc = self.first[node], end = self.first[node + 1]
        self.charge(end - arc)
        while arc < end:
            if self.arcs[arc].room[side] != 0:
                other = &self.nodes[self.arcs[arc].head]
                if other.label == base + (side ^ 1):
                    self.augment(arc if side == FORWARD else self.arcs[arc].reverse)
                    if twig.label != own or self.is_spent():
                        break
                    continue
                # A node of the same forest moves here if that brings it nearer to a root.
                if other.label < base or (
                    other.label == own and other.depth > twig.depth + 1
                    and other.rooted_at <= twig.rooted_at
                ):
                    if other.label < base:
                        self.activate(self.arcs[arc].head)
                    other.label, other.parent, other.to_parent = own, node, self.arcs[arc].reverse
                    other.depth, other.rooted_at = twig.depth + 1, twig.rooted_at
            arc += 1
        return 0

    cdef int augment(self, arc_t crossing) except -1 nogil:
        cdef cap_t amount = self.arcs[crossing].room[FORWARD]
        cdef node_t node
        cdef node_t ends[2]
        cdef arc_t arc
        cdef int side
        ends[FORWARD], ends[BACKWARD] = self.net.tail(crossing), self.arcs[crossing].head
        for side in range(2):
            node = ends[side]
            while self.nodes[node].to_parent != ROOT:
                amount = min(amount, self.arcs[self.nodes[node].to_parent].room[side ^ 1])
                node = self.nodes[node].parent
                self.work += 1
            amount = at_most(amount, self.toward(side, self.supply[node]))
        self.net.push(crossing, amount)
        self.rounds, self.n_paths = self.rounds + 1, self.n_paths + 1
        self.tick()
        self.first_orphan = self.orphans_end = self.n_nodes
        for side in range(2):
            node = ends[side]
            while self.nodes[node].to_parent != ROOT:
                arc = self.nodes[node].to_parent
                self.net.push(arc, -amount if side == FORWARD else amount)
                if self.arcs[arc].room[side ^ 1] == 0:
                    self.orphan_first(node)
                node = self.nodes[node].parent
            self.supply[node] -= self.toward(side, amount)
            if self.supply[node] == 0:
                self.orphan_first(node)
        while self.first_orphan != self.orphans_end:
            node = self.orphans[self.first_orphan]
            self.first_orphan = self.first_orphan + 1 if self.first_orphan < self.n_nodes else 0
            adopt(self, self.nodes[node].label - self.base, node)
            self.charge(0)
        return self.charge(1)

    cdef inline void orphan_first(self, node_t node) noexcept nogil:
        """Orphans nearer to a root go first, as their adoption lets those below them be adopted."""
        self.nodes[node].to_parent = ORPHAN
        self.first_orphan -= 1
        self.orphans[self.first_orphan] = node

    # For base/adoption.pxi.

    cdef inline arc_t first_arc(self, node_t node) noexcept nogil:
        return self.first[node]

    cdef inline arc_t end_of_arcs(self, node_t node) noexcept nogil:
        return self.first[node + 1]

    cdef inline arc_t arc_after(self, arc_t arc) noexcept nogil:
        return arc + 1

    cdef inline node_t head(self, arc_t arc) noexcept nogil:
        return self.arcs[arc].head

    cdef inline node_t parent(self, node_t node) noexcept nogil:
        return self.nodes[node].parent

    cdef inline bint leads_to_child(self, node_t node, arc_t arc) noexcept nogil:
        return self.parent(self.arcs[arc].head) == node and (
            self.nodes[self.arcs[arc].head].to_parent >= 0
        )

    cdef inline bint is_in_tree(self, int side, node_t node) noexcept nogil:
        return self.nodes[node].label == self.base + side

    cdef inline cap_t room_out(self, int side, arc_t arc) noexcept nogil:
        return self.arcs[arc].room[side]

    cdef inline bint may_be_parent(self, int side, arc_t arc) noexcept nogil:
        return self.room_out(side ^ 1, arc) != 0 and self.is_in_tree(side, self.arcs[arc].head)

    cdef inline bint is_shallow_enough(self, node_t node, node_t depth) noexcept nogil:
        return False

    cdef inline void hang(self, int side, node_t node, arc_t arc) noexcept nogil:
        self.nodes[node].to_parent, self.nodes[node].parent = arc, self.arcs[arc].head

    cdef inline void set_free(self, node_t node) noexcept nogil:
        self.nodes[node].label = 0

    cdef inline void wake_head(self, int side, arc_t arc) noexcept nogil:
        self.activate(self.arcs[arc].head)

    cdef inline void list_orphan(self, node_t node) noexcept nogil:
        self.nodes[node].to_parent = ORPHAN
        self.orphans[self.orphans_end] = node
        self.orphans_end = self.orphans_end + 1 if self.orphans_end < self.n_nodes else 0


ctypedef BoykovKolmogorov forest_t
include "base/adoption.pxi"
