# Turning any solver's result into a flow without cycles.

cdef enum:
    FINISHED = -2


@cython.final
cdef class Settler(ResidualTask):
    """Cancels cycles and returns excess, visiting only nodes that carry flow."""

    cdef Marks seen
    cdef arc_t[::1] cursor
    cdef node_t[::1] depth  # Position on the stack, FINISHED, or NONE.
    cdef node_t[::1] stack
    cdef node_t[::1] carriers
    cdef node_t n_carriers
    cdef node_t[::1] downstream_first  # The carriers in reverse topological order.
    cdef node_t n_ordered

    def __cinit__(self):
        self.seen = Marks(self.n_nodes)
        self.cursor, self.depth = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.stack, self.carriers = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.downstream_first = new_indices(self.n_nodes)

    cdef int settle(self) except -1 nogil:
        cdef node_t at
        self.list_carriers()
        self.cancel_cycles()
        for at in range(self.n_ordered):
            self.shed(self.downstream_first[at], FORWARD)
        for at in range(self.n_ordered - 1, -1, -1):
            self.shed(self.downstream_first[at], BACKWARD)
        self.net.is_preflow = False
        return 0

    cdef int withdraw_deficits(self, const node_t* nodes, node_t count) except -1 nogil:
        """Visits only what is downstream of these nodes, where there must be no excess."""
        cdef node_t at
        self.seen.clear()
        self.n_carriers = 0
        for at in range(count):
            self.add_carrier(nodes[at])
        self.cancel_cycles()
        for at in range(self.n_ordered - 1, -1, -1):
            self.shed(self.downstream_first[at], BACKWARD)
        return 0

    cdef int cancel_cycles(self) except -1 nogil:
        """Downstream of the carriers, whose list grows meanwhile."""
        cdef node_t at = 0
        self.n_ordered = 0
        while at < self.n_carriers:
            if self.depth[self.carriers[at]] != FINISHED:
                self.cancel_cycles_from(self.carriers[at])
            at += 1
        return 0

    cdef int list_carriers(self) except -1 nogil:
        cdef arc_t at, arc
        self.seen.clear()
        self.n_carriers = 0
        for at in range(self.net.n_suspects()):
            arc = self.net.suspect(at)
            if self.net.flow(arc) != 0:
                self.add_carrier(self.arcs[arc].head)
                self.add_carrier(self.net.tail(arc))
            self.charge(1)
        return 0

    cdef inline void add_carrier(self, node_t node) noexcept nogil:
        if not self.seen.has(node):
            self.seen.add(node)
            self.cursor[node], self.depth[node] = self.first[node], NONE
            self.carriers[self.n_carriers] = node
            self.n_carriers += 1

    cdef int cancel_cycles_from(self, node_t root) except -1 nogil:
        """Depth-first search along the flow. A node finishes after all that it sends flow to."""
        cdef node_t top = 0, node, head
        cdef arc_t arc
        self.stack[0], self.depth[root] = root, 0
        while top >= 0:
            node = self.stack[top]
            arc = self.cursor[node]
            self.charge(1)
            if arc == self.first[node + 1]:
                self.depth[node] = FINISHED
                self.downstream_first[self.n_ordered] = node
                self.n_ordered += 1
                top -= 1
                continue
            head = self.arcs[arc].head
            if self.net.flow(arc) <= 0:
                self.cursor[node] += 1
                continue
            self.add_carrier(head)
            if self.depth[head] == FINISHED:
                self.cursor[node] += 1
            elif self.depth[head] == NONE:
                top += 1
                self.stack[top], self.depth[head] = head, top
            else:
                top = self.cancel_cycle(self.depth[head], top)
        return 0

    cdef node_t cancel_cycle(self, node_t bottom, node_t top) except -1 nogil:
        """Cancel the cycle on the stack. Returns the new top: the first emptied arc's tail."""
        cdef node_t at, new_top = top
        cdef cap_t amount = self.net.flow(self.cursor[self.stack[top]])
        for at in range(bottom, top):
            amount = min(amount, self.net.flow(self.cursor[self.stack[at]]))
        for at in range(top, bottom - 1, -1):
            self.net.push(self.cursor[self.stack[at]], -amount)
            if self.net.flow(self.cursor[self.stack[at]]) == 0:
                new_top = at
        for at in range(new_top + 1, top + 1):
            self.depth[self.stack[at]] = NONE
        self.charge(top - bottom)
        return new_top

    cdef int shed(self, node_t node, int side) except -1 nogil:
        """FORWARD: return the node's excess, or a source's inflow, to where it came from.

        BACKWARD: likewise withdraw a deficit, or a sink's outflow.
        """
        cdef arc_t arc
        cdef sum_t surplus = 0
        cdef cap_t amount
        if self.net.role[node] == SINK - side:
            return 0
        if self.net.role[node] == INNER:
            for arc in range(self.first[node], self.first[node + 1]):
                surplus += self.inflow(arc, side)
        else:
            surplus = unlimited()
        for arc in range(self.first[node], self.first[node + 1]):
            if surplus <= 0:
                break
            amount = at_most(self.inflow(arc, side), surplus)
            if amount > 0:
                self.net.push(arc, amount if side == FORWARD else -amount)
                surplus -= amount
        return self.charge(self.degree(node))

    cdef inline cap_t inflow(self, arc_t arc, int side) noexcept nogil:
        return -self.net.flow(arc) if side == FORWARD else self.net.flow(arc)
