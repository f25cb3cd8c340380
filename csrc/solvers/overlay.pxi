# The overlay method of Zhang and Wei, "A parallel algorithm for the maximum flow problem".

cdef struct Leg:  # A block, and the nodes where flow enters and leaves it.
    node_t block
    node_t entry
    node_t exit


@cython.final
cdef class Overlay(BidirectionalDinitz):
    """Solves only the blocks between the terminals. The least of their flows is the maximum."""

    cdef Leg[::1] legs
    cdef node_t n_legs
    cdef sum_t[::1] leg_values
    cdef int64_t n_blocks_solved

    def __cinit__(self):
        if self.net.network.blocks is None:
            self.net.network.blocks = Blocks(self.net.network)
        self.blocks, self.open_blocks = <Blocks>self.net.network.blocks, Marks(self.n_nodes)
        self.is_confined = True
        self.legs = np.empty(self.n_nodes, record("i4,i4,i4"))
        bind_view(self.leg_values, self.storage(self.n_nodes, layout_of[sum_t]()))

    cdef dict counters(self):
        return {**Solver.counters(self), "blocks": self.n_blocks_solved}

    cdef int solve(self) except -1 nogil:
        if self.net.n_terminals[FORWARD] + self.net.n_terminals[BACKWARD] > 2:
            return self.solve_together()
        cdef node_t at, source = self.net.terminals[FORWARD, 0], sink = self.net.terminals[1, 0]
        cdef sum_t value = self.list_legs(source, sink)
        cdef Leg leg
        for at in range(self.n_legs):
            value = self.leg_values[at] = self.solve_leg(self.legs[at], value)
        for at in range(self.n_legs):  # Send back what the tightest block cannot pass on.
            leg = self.legs[at]
            if self.leg_values[at] > value:
                self.solve_leg(Leg(leg.block, leg.exit, leg.entry), self.leg_values[at] - value)
        self.set_pair(source, sink)
        self.net.value = value
        return 1

    cdef sum_t list_legs(self, node_t source, node_t sink) noexcept nogil:
        """Climb from both terminals until they meet. Returns a bound on the flow."""
        cdef sum_t bound = unlimited()
        cdef node_t block
        cdef Leg* leg
        self.n_legs = 0
        while source != sink:
            block = self.blocks.block_between(source, sink)
            if block == INT32_MAX:
                self.n_legs = 0
                return 0
            leg = &self.legs[self.n_legs]
            self.n_legs += 1
            leg[0] = Leg(block, self.blocks.top[block], self.blocks.top[block])
            if self.blocks.block_of[source] == block:
                leg.entry, source = source, leg.entry
            if self.blocks.block_of[sink] == block:
                leg.exit, sink = sink, leg.exit
            bound = min(bound, self.room_in_block(leg.entry, block, FORWARD))
            bound = min(bound, self.room_in_block(leg.exit, block, BACKWARD))
        return bound

    cdef sum_t room_in_block(self, node_t node, node_t block, int side) noexcept nogil:
        cdef sum_t total = 0
        cdef arc_t arc
        for arc in range(self.first[node], self.first[node + 1]):
            if self.blocks.block_between(node, self.arcs[arc].head) == block:
                total += self.arcs[arc].room[side]
        return total

    cdef void set_pair(self, node_t source, node_t sink) noexcept nogil:
        self.net.clear_terminals()
        self.net.add_terminal(FORWARD, source)
        self.net.add_terminal(BACKWARD, sink)

    cdef sum_t solve_leg(self, Leg leg, sum_t wanted) except? -1 nogil:
        self.set_pair(leg.entry, leg.exit)
        self.open_blocks.clear()
        self.open_blocks.add(leg.block)
        self.net.value, self.wanted = 0, wanted
        self.n_blocks_solved += 1
        BidirectionalDinitz.solve(self)
        return self.net.value

    cdef int solve_together(self) except -1 nogil:
        """The blocks between several terminals form a tree, not a path, and are solved as one."""
        cdef node_t at, block
        cdef int side
        self.open_blocks.clear()
        for side in range(2):
            for at in range(self.net.n_terminals[side]):
                block = self.blocks.block_of[self.net.terminals[side, at]]
                while block != INT32_MAX and not self.open_blocks.has(block):
                    self.open_blocks.add(block)
                    self.n_blocks_solved += 1
                    block = self.blocks.block_of[self.blocks.top[block]]
        self.wanted = unlimited()
        return BidirectionalDinitz.solve(self)
