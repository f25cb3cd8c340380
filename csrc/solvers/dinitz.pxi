# Dinitz's algorithm with a balanced bidirectional search, after Bläsius, Friedrich and Weyand,
# "Efficiently Computing Maximum Flows in Scale-Free Networks" (ESA 2021).

cdef struct LayeredNode:
    # base + 2 * depth + side. Anything below base is unseen, so raising base is the timestamp.
    uint32_t label
    # The next arc to try towards the terminals; at first ~(the arc to the node's discoverer).
    arc_t cursor


cdef class BidirectionalDinitz(Solver):
    """Each round grows the cheaper of two searches by a layer, until they meet or one runs dry.

    The blocking flow is found from the arcs where the searches meet, outwards. Every node has a
    way back to its terminals, so this enters neither the next forward layer nor any other node
    that is on no shortest path. O(n^2 m).
    """

    cdef LayeredNode[::1] nodes
    cdef uint32_t base
    cdef uint32_t highest_label
    cdef node_t[:, ::1] queue
    cdef node_t layer_start[2]
    cdef node_t layer_end[2]
    cdef int64_t layer_volume[2]
    cdef arc_t[:, ::1] path  # For each side, the arcs from the meeting arc to a terminal.
    cdef node_t path_length[2]
    cdef bint is_one_sided
    cdef bint is_confined  # If so, searches stay within the open blocks.
    cdef Blocks blocks
    cdef Marks open_blocks
    cdef sum_t wanted  # Stop at this value, even if more is possible.
    cdef sum_t value_limit  # The least of that and the capacity at the terminals.
    cdef sum_t value_before  # At the last review.

    def __cinit__(self):
        self.nodes = np.zeros(self.n_nodes, record("u4,i4"))
        self.queue = np.empty((2, self.n_nodes), np.int32)
        self.path = np.empty((2, self.n_nodes), np.int32)
        self.highest_label = first_timestamp
        self.wanted = unlimited()

    def __dealloc__(self):
        self.wanted = self.value_limit = self.value_before = 0

    cdef int solve(self) except -1 nogil:
        self.value_limit = min(self.wanted, self.net.value + self.terminal_bound())
        self.value_before = self.net.value
        while self.net.value < self.value_limit:
            if self.is_spent():
                return 0
            if not self.run_round():
                break
        return 1

    cdef bint is_on_course(self, int64_t spent) noexcept nogil:
        """At its latest rate, it would fill the terminals' arcs within the most work."""
        cdef int64_t last_period = spent if self.value_before == 0 else spent // 3
        cdef uint32_t n_periods = <uint32_t>((self.budget.most - spent) // last_period + 1)
        cdef sum_t gained = self.net.value - self.value_before
        self.value_before = self.net.value
        return gained >= divided_up(self.value_limit - self.net.value, n_periods, self.point)

    cdef int run_round(self) except -1 nogil:
        """Returns False if a search ran dry."""
        cdef int side
        self.start_round()
        while True:
            side = not self.is_one_sided and self.layer_volume[1] < self.layer_volume[0]
            if self.is_spent() or self.expand_layer(side):
                return True
            if self.layer_start[side] == self.layer_end[side]:
                return False

    cdef void start_round(self) noexcept nogil:
        cdef int side
        cdef node_t at, node
        self.rounds += 1
        if self.highest_label > UINT32_MAX - 2 * <uint32_t>self.n_nodes - 8:
            for node in range(self.n_nodes):
                self.nodes[node].label = 0
            self.highest_label = 0
        self.base = (self.highest_label | 1) + 3  # Even, and base - 2 is no label in use.
        self.highest_label = self.base + 1
        for side in range(2):
            self.layer_start[side] = self.layer_volume[side] = 0
            self.layer_end[side] = self.net.n_terminals[side]
            for at in range(self.net.n_terminals[side]):
                node = self.queue[side, at] = self.net.terminals[side, at]
                self.nodes[node].label = self.base + side
                self.layer_volume[side] += self.degree(node)

    cdef int expand_layer(self, int side) except -1 nogil:
        """Discover the next layer; or, on meeting the other search, push a blocking flow."""
        cdef node_t at, node, head, end = self.layer_end[side]
        cdef arc_t arc
        cdef int64_t volume = 0
        cdef uint32_t base = self.base
        cdef uint32_t label = self.nodes[self.queue[side, end - 1]].label + 2
        self.highest_label = max(self.highest_label, label)
        for at in range(self.layer_start[side], self.layer_end[side]):
            node = self.queue[side, at]
            if at + 4 < end:
                self.prefetch_arcs(self.queue[side, at + 4])
            for arc in range(self.first[node], self.first[node + 1]):
                if self.arcs[arc].room[side] == 0:
                    continue
                head = self.arcs[arc].head
                if self.nodes[head].label < base:
                    if self.is_confined and not self.open_blocks.has(
                        self.blocks.block_between(node, head)
                    ):
                        continue
                    self.nodes[head] = LayeredNode(label, ~self.arcs[arc].reverse)
                    self.queue[side, end] = head
                    end += 1
                    volume += self.degree(head)
                elif (self.nodes[head].label ^ label) & 1:
                    self.block(side, at, self.nodes[head].label)
                    return True
            self.charge(self.degree(node))
        self.layer_start[side], self.layer_end[side] = self.layer_end[side], end
        self.layer_volume[side] = volume
        return False

    cdef int block(self, int side, node_t start, uint32_t opposite_label) except -1 nogil:
        """Push a blocking flow through the arcs from this side's last layer to the other's."""
        cdef node_t at, node
        cdef arc_t arc
        for at in range(start, self.layer_end[side]):
            node = self.queue[side, at]
            self.charge(self.degree(node))
            self.path_length[side] = 0
            for arc in range(self.first[node], self.first[node + 1]):
                if (self.arcs[arc].room[side] == 0
                        or self.nodes[self.arcs[arc].head].label != opposite_label):
                    continue
                if not self.fill_meeting_arc(side, node, arc):
                    break
            if self.is_finished():
                break
        return 0

    cdef inline bint is_finished(self) noexcept nogil:
        return self.net.value == self.value_limit or self.is_spent()

    cdef int fill_meeting_arc(self, int side, node_t node, arc_t arc) except -1 nogil:
        """Augment through `arc` while possible. Returns whether `node` may take more flow."""
        cdef int other = side ^ 1
        cdef cap_t amount
        self.path_length[other] = 0
        while self.arcs[arc].room[side] != 0:
            if self.is_finished() or not self.descend(side, node):
                return False
            if not self.descend(other, self.arcs[arc].head):
                break
            amount = at_most(self.arcs[arc].room[side], self.value_limit - self.net.value)
            amount = self.bottleneck(FORWARD, self.bottleneck(BACKWARD, amount))
            self.net.push(arc, amount if side == FORWARD else -amount)
            self.augment(FORWARD, -amount)
            self.augment(BACKWARD, amount)
            self.net.value, self.n_paths = self.net.value + amount, self.n_paths + 1
        return True

    cdef int descend(self, int side, node_t start) except -1 nogil:
        """Extend the side's path from `start` to a terminal. Dead ends lose their label."""
        cdef int inward = side ^ 1
        cdef node_t length = self.path_length[side]
        cdef node_t node = self.arcs[self.path[side, length - 1]].head if length else start
        cdef arc_t arc, end, scanned_from
        cdef uint32_t below
        while self.nodes[node].label >= self.base + 2:
            below = self.nodes[node].label - 2
            arc, end = self.nodes[node].cursor, self.first[node + 1]
            if arc < 0 and self.leads_down(~arc, inward, below):
                arc = ~arc
            elif below < self.base + 2 and self.net.n_terminals[side] == 1:
                arc = end  # It has no other arc to the terminal, and may be a hub.
            else:
                arc = scanned_from = self.first[node] if arc < 0 else arc
                while arc < end and not self.leads_down(arc, inward, below):
                    arc += 1
                self.nodes[node].cursor = arc
                self.charge(arc - scanned_from)
            if arc < end:
                self.path[side, length] = arc
                length += 1
                node = self.arcs[arc].head
                continue
            self.nodes[node].label = 0
            if length == 0:
                break
            length -= 1
            node = self.arcs[self.path[side, length - 1]].head if length else start
        self.path_length[side] = length
        return self.nodes[node].label != 0

    cdef inline bint leads_down(self, arc_t arc, int inward, uint32_t below) noexcept nogil:
        return self.arcs[arc].room[inward] != 0 and self.nodes[self.arcs[arc].head].label == below

    cdef inline cap_t bottleneck(self, int side, cap_t amount) noexcept nogil:
        cdef node_t at
        for at in range(self.path_length[side]):
            amount = min(amount, self.arcs[self.path[side, at]].room[side ^ 1])
        return amount

    cdef inline int augment(self, int side, cap_t amount) except -1 nogil:
        """Push along the side's path, and cut it back to its first full arc."""
        cdef node_t at, length = self.path_length[side]
        for at in range(length - 1, -1, -1):
            self.net.push(self.path[side, at], amount)
            if self.arcs[self.path[side, at]].room[side ^ 1] == 0:
                self.path_length[side] = at
        return self.charge(length + 1)


@cython.final
cdef class Dinitz(BidirectionalDinitz):
    """Plain Dinitz: only the search from the sources grows."""

    def __cinit__(self):
        self.is_one_sided = True
