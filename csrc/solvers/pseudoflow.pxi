# The pseudoflow algorithm of base/pseudoflow_forest.pxi, on a whole network.

cdef enum:
    # Progress is to meet this share of the demands, or to leave out this share of the nodes.
    MET_SHARE = 12
    LEFT_OUT_SHARE = 64
    PASSES_BETWEEN_LABELLINGS = 4  # Or half the work so far, if that is more.


@cython.final
cdef class Pseudoflow(SupplySolver):
    """Only roots have a supply or a demand. The label n means that demands are out of reach."""

    cdef node_t[::1] label
    cdef Member[::1] nodes
    cdef Tier[::1] tiers
    cdef node_t[::1] queue
    cdef node_t top
    cdef node_t n_demands, n_demands_before
    cdef node_t n_in, n_in_before  # The nodes that are not left out.
    cdef int64_t n_relabels, n_gaps

    def __cinit__(self):
        self.label, self.queue = new_indices(self.n_nodes), new_indices(self.n_nodes)
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Member]()))
        bind_view(self.tiers, self.storage(self.n_nodes + 1, layout_of[Tier]()))

    cdef dict counters(self):
        return {**Solver.counters(self), "relabels": self.n_relabels, "gaps": self.n_gaps}

    cdef int solve(self) except -1 nogil:
        """It labels again only while it meets few demands: on chains, exact labels would cost."""
        cdef int64_t least = PASSES_BETWEEN_LABELLINGS * self.net.network.size()
        cdef int64_t start = self.work, period_end
        cdef node_t node, n_demands
        self.fold_terminal_arcs()
        for node in range(self.n_nodes):
            self.nodes[node] = Member(NONE, NONE, NONE, NONE, NONE, NONE)
        self.label_by_distance()
        n_demands, period_end = self.n_demands, self.work + least
        self.n_demands_before, self.n_in_before = self.n_demands, self.n_in
        while self.top >= 0 and not self.is_spent():
            if self.work >= period_end:
                if not self.has_met_many_of(n_demands):
                    self.label_by_distance()
                n_demands = self.n_demands
                period_end = self.work + max(least, (self.work - start) // 2)
            empty_tiers(self, min(self.next_review, period_end))
        if not self.net.network.is_folded:
            self.list_all_holders()
        self.unfold_terminal_arcs()
        return self.top < 0

    cdef inline bint has_met_many_of(self, node_t n_demands) noexcept nogil:
        return n_demands - self.n_demands > self.n_demands // MET_SHARE + 1

    cdef bint is_on_course(self, int64_t spent) noexcept nogil:
        cdef bint meets = self.has_met_many_of(self.n_demands_before)
        cdef bint leaves_out = self.n_in_before - self.n_in > self.n_nodes // LEFT_OUT_SHARE
        self.n_demands_before, self.n_in_before = self.n_demands, self.n_in
        return meets or leaves_out

    cdef int label_by_distance(self) except -1 nogil:
        """The highest labels that the trees allow: a step down to a child has length 0.

        Without this, a tree behind a cut that is full, or nearly so, climbs a tier a pass.
        """
        cdef node_t at = 0, node, head
        cdef arc_t arc
        self.top, self.n_in = NONE, 0
        self.tiers[self.n_nodes] = Tier(0, NONE, NONE)
        for node in range(self.n_nodes):
            self.label[node], self.tiers[node] = self.n_nodes, Tier(0, NONE, NONE)
            self.nodes[node].cursor = self.first[node]
            if self.supply[node] < 0:
                self.label[node], self.queue[self.n_in] = 0, node
                self.n_in += 1
            self.charge(1)
        self.n_demands = self.n_in
        while at < self.n_in:
            node, at = self.queue[at], at + 1
            if at + 4 < self.n_in:
                self.prefetch_arcs(self.queue[at + 4])
            self.tiers[self.label[node]].size += 1
            if self.supply[node] > 0:
                list_root(self, node)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if (self.label[head] == self.n_nodes and self.arcs[arc].room[BACKWARD] != 0
                        and self.net.role[head] == INNER):
                    self.label_with_ancestors(head, self.label[node] + 1)
            self.charge(self.degree(node))
        return 0

    cdef inline void label_with_ancestors(self, node_t node, node_t label) noexcept nogil:
        while node != NONE and self.label[node] == self.n_nodes:
            self.label[node], self.queue[self.n_in] = label, node
            node, self.n_in = self.nodes[node].parent, self.n_in + 1

    # For base/pseudoflow_forest.pxi.

    cdef inline node_t tier_of(self, node_t node) noexcept nogil:
        return self.label[node]

    cdef inline sum_t* excess(self, node_t node) noexcept nogil:
        return &self.supply[node]

    cdef inline sum_t room_of(self, arc_t arc) noexcept nogil:
        return self.arcs[arc].room[FORWARD]

    cdef inline void push(self, arc_t arc, sum_t amount) noexcept nogil:
        self.net.push(arc, <cap_t>amount)

    cdef inline arc_t arc_down(self, node_t node, node_t below) noexcept nogil:
        cdef arc_t arc = self.nodes[node].cursor, end = self.first[node + 1]
        while arc < end and (
            self.label[self.arcs[arc].head] != below or self.arcs[arc].room[FORWARD] == 0
        ):
            arc += 1
        self.work += arc - self.nodes[node].cursor + 1
        self.nodes[node].cursor = arc
        self.rounds += arc < end
        return arc if arc < end else NONE

    cdef inline void relabel(self, node_t node) noexcept nogil:
        self.label[node] += 1
        self.tiers[self.label[node]].size += 1
        self.nodes[node].cursor = self.first[node]
        self.n_relabels += 1

    cdef inline bint receive(self, node_t root, sum_t amount) noexcept nogil:
        """Returns whether that gives it a supply."""
        cdef bint had_supply = self.supply[root] > 0, had_demand = self.supply[root] < 0
        self.supply[root] += amount
        self.n_demands -= had_demand and self.supply[root] >= 0
        return not had_supply and self.supply[root] > 0

    cdef inline bint gives_up_on(self, node_t root) noexcept nogil:
        if self.top < self.n_nodes and (self.top == 0 or self.tiers[self.top - 1].size):
            return False
        self.n_gaps += 1
        return True

    cdef inline void leave_out(self, node_t node) noexcept nogil:
        self.n_in -= self.label[node] < self.n_nodes
        self.label[node] = self.n_nodes


ctypedef Pseudoflow pseudoflow_t
ctypedef sum_t excess_t

include "base/pseudoflow_forest.pxi"
