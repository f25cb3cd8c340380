# Two ways to find, in an acyclic network, a flow that is blocking or has a given value.

cdef struct DagArc:
    node_t tail, head
    arc_t original
    cap_t capacity, flow


@cython.final
cdef class Dag(Task):
    """Nodes are in reverse topological order: every arc leads to a lower number.

    Arcs are sorted by tail. No arc enters a source or leaves a sink.
    """

    cdef node_t n_nodes
    cdef DagArc[::1] arcs
    cdef arc_t[::1] first
    cdef int8_t[::1] role
    cdef arc_t[::1] cursor, path
    cdef arc_t[::1] latest_in, earlier_in  # Lists of the arcs into each node.
    cdef sum_t[::1] excess
    cdef uint8_t[::1] is_blocked
    cdef NodeHeap active
    cdef int64_t n_pulls, n_reroutes

    def __init__(self, node_t most_nodes, arc_t most_arcs):
        bind_view(self.arcs, self.storage(most_arcs, layout_of[DagArc]()))
        bind_view(self.excess, self.storage(most_nodes, layout_of[sum_t]()))
        self.first, self.role = zero_indices(most_nodes + 1), np.empty(most_nodes, np.int8)
        self.cursor, self.path = new_indices(most_nodes), new_indices(most_nodes)
        self.latest_in, self.earlier_in = new_indices(most_nodes), new_indices(most_arcs)
        self.is_blocked, self.active = np.empty(most_nodes, np.uint8), NodeHeap(most_nodes)

    cdef sum_t block_by_paths(self, sum_t wanted) except? -1 nogil:
        """Dinitz: advance and retreat. O(m + n min(m, wanted))."""
        cdef sum_t left = wanted
        cdef node_t source, node, length
        cdef arc_t arc
        for node in range(self.n_nodes):
            self.cursor[node] = self.first[node]
        for source in range(self.n_nodes):
            node, length = source, 0
            while self.role[source] == SOURCE and left != 0:
                arc = self.cursor[node]
                self.charge(1)
                if self.role[node] == SINK:
                    left -= self.augment(length, left)
                    node, length = source, 0
                elif arc == self.first[node + 1]:
                    if length == 0:
                        break
                    length -= 1
                    node = self.arcs[self.path[length]].tail
                    self.cursor[node] += 1
                elif self.arcs[arc].flow == self.arcs[arc].capacity:
                    self.cursor[node] += 1
                else:
                    self.path[length] = arc
                    node, length = self.arcs[arc].head, length + 1
        return wanted - left

    cdef sum_t augment(self, node_t length, sum_t amount) noexcept nogil:
        cdef node_t at
        cdef DagArc* arc
        for at in range(length):
            arc = &self.arcs[self.path[at]]
            amount = at_most(arc.capacity - arc.flow, amount)
        for at in range(length):
            self.arcs[self.path[at]].flow += <cap_t>amount
        return amount

    cdef sum_t block_by_preflow(self, sum_t wanted) except? -1 nogil:
        """Goldberg and Tarjan: discharge the first active node of a list. O(n^2 log n).

        The list starts in topological order, and a node that becomes blocked moves to its front.
        A heap keyed by place in the list stands in for their finger trees.
        """
        cdef node_t node, n_blocked = 0
        cdef arc_t arc
        cdef sum_t value = 0
        for node in range(self.n_nodes):
            self.cursor[node], self.latest_in[node] = self.first[node], NONE
            self.excess[node], self.is_blocked[node], self.active.key[node] = 0, False, node
        for arc in range(self.first[self.n_nodes]):
            node = self.arcs[arc].head
            self.earlier_in[arc], self.latest_in[node] = self.latest_in[node], arc
            if self.role[self.arcs[arc].tail] == SOURCE:
                self.move(arc, self.arcs[arc].capacity, node)
        while self.active.size:
            node = self.active.pop()
            if not self.is_blocked[node]:
                self.push_on(node)
                if self.excess[node] != 0:
                    n_blocked += 1
                    self.is_blocked[node] = True
                    self.active.key[node] = <int64_t>self.n_nodes + n_blocked
            self.pull_back(node)
        for node in range(self.n_nodes):
            if self.role[node] == SINK:
                value += self.excess[node]
        if value > wanted:
            self.reroute(value - wanted)
        return min(value, wanted)

    cdef inline void move(self, arc_t arc, cap_t change, node_t receiver) noexcept nogil:
        self.arcs[arc].flow += change
        self.excess[self.arcs[arc].head] += change
        self.excess[self.arcs[arc].tail] -= change
        if self.role[receiver] == INNER:
            self.active.lift(receiver, self.active.key[receiver])

    cdef int push_on(self, node_t node) except -1 nogil:
        cdef DagArc* arc
        while self.excess[node] != 0 and self.cursor[node] < self.first[node + 1]:
            arc = &self.arcs[self.cursor[node]]
            if self.is_blocked[arc.head] or arc.flow == arc.capacity:
                self.cursor[node] += 1
            else:
                self.move(
                    self.cursor[node], at_most(arc.capacity - arc.flow, self.excess[node]), arc.head
                )
            self.charge(1)
        return 0

    cdef int pull_back(self, node_t node) except -1 nogil:
        """Return the node's excess. An arc emptied here is never used again."""
        cdef cap_t amount
        cdef arc_t arc
        while self.excess[node] != 0:
            arc = self.latest_in[node]
            if self.arcs[arc].flow == 0:
                self.latest_in[node] = self.earlier_in[arc]
            else:
                self.n_pulls += 1
                amount = at_most(self.arcs[arc].flow, self.excess[node])
                self.move(arc, -amount, self.arcs[arc].tail)
            self.charge(1)
        return 0

    cdef int reroute(self, sum_t surplus) except -1 nogil:
        """Send `surplus` back from the sinks, in reverse topological order."""
        cdef node_t node
        self.n_reroutes += 1
        for node in range(self.n_nodes):
            if self.role[node] == SINK:
                self.excess[node] = min(self.excess[node], surplus)
                surplus -= self.excess[node]
            if self.role[node] != SOURCE:
                self.pull_back(node)
        self.active.clear()
        return 0
