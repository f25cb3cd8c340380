# One thread's flow from a node to its certified sinks.
#
# Let t be the root, and B any upper bound on the connectivity of the source s to t. A node whose
# own connectivity to t is at least B may absorb flow like t itself, because no cut lighter than B
# parts it from t. Such a node is a certified sink.
# Builds on: base/marks tree/ranked_network

cdef enum:
    LONG_LIST = 128  # A longer list is a hub's, which a small search must not read through.

cdef enum Progress:
    PAUSED
    COMPLETE
    SINKS_ARE_RARE  # The search keeps meeting nodes of known connectivity, too low for a sink.

cdef struct Change:
    arc_t arc
    cap_t old_room

cdef struct FlowNode:
    arc_t first
    uint32_t label  # From a range that a search has claimed. All below that range is stale.
    arc_t next_arc  # Whatever that search keeps beside the label.
    node_t place  # For Descent. Zero between flows.

# A flow passes through these in order, and may return to EMPTY from any.
cdef enum Phase:
    EMPTY
    # Flow never enters the source or leaves a sink, so those arcs are not updated.
    ROUTING
    # Each arc's room and its reverse's add up to twice the capacity.
    SEARCHING


@cython.final
cdef class CertifiedFlow(Task):
    """The residual network, what is known of connectivity, and the flow routed so far.

    Finished nodes come first in every adjacency list, so a scan for sinks stops at the first
    unfinished neighbour.
    """

    cdef RankedNetwork network
    cdef Link[::1] arcs
    cdef cap_t[::1] capacity
    cdef cap_t[::1] room
    cdef FlowNode[::1] nodes
    cdef Change[::1] touched
    cdef int64_t n_touched
    # A lower bound on each node's connectivity to its root. NONE until the node's turn has passed.
    cdef sum_t[::1] connectivity
    cdef uint32_t highest_label

    cdef Phase phase
    cdef node_t source
    cdef sum_t least_for_sink  # The connectivity from which a node is a sink.
    cdef bint has_fixed_sinks
    cdef sum_t weakest_sink  # At most the connectivity of each sink that has absorbed flow.
    cdef sum_t supply  # The source's strength, unless excess has been dropped or added.
    cdef sum_t missing  # The supply, less what sinks have absorbed.
    cdef node_t[::1] members  # At the end, one side of the cut. Before that, a search's own.
    cdef node_t n_members
    # While SEARCHING, all that is missing is an excess of these nodes: at first, of the source.
    cdef node_t[::1] holders
    cdef sum_t[::1] excess  # By index into holders, which starts at 1.
    cdef node_t n_holders

    def __cinit__(self, RankedNetwork network not None):
        cdef node_t node
        self.network, self.arcs, self.capacity = network, network.arcs, network.capacity
        bind_view(self.room, self.dense_storage(network.n_arcs, layout_of[cap_t]()))
        self.nodes = dense_empty(network.n_nodes + 1, record("i4,u4,i4,i4"))
        bind_view(self.touched, self.storage(network.n_arcs // 16 + 64, layout_of[Change]()))
        bind_view(self.connectivity, self.dense_storage(network.n_nodes, layout_of[sum_t]()))
        self.holders = new_indices(network.n_nodes + 1)
        bind_view(self.excess, self.storage(network.n_nodes + 1, layout_of[sum_t]()))
        self.members, self.highest_label = new_indices(network.n_nodes), first_timestamp
        with nogil:
            for node in range(network.n_nodes + 1):
                self.nodes[node] = FlowNode(network.first[node], 0, 0, 0)
            for node in range(network.n_nodes):
                self.connectivity[node] = NONE
            self.copy_capacities()

    def __dealloc__(self):
        self.least_for_sink = self.weakest_sink = self.supply = self.missing = 0

    cdef inline void start(self, node_t source, sum_t least_for_sink) noexcept nogil:
        expect(self.phase == EMPTY, "a flow starts from nothing")
        self.phase, self.source, self.least_for_sink = ROUTING, source, least_for_sink
        self.supply = self.missing = self.network.strength[source]
        self.weakest_sink, self.n_members, self.has_fixed_sinks = least_for_sink, 0, False

    cdef inline void drop_excess(self) noexcept nogil:
        expect(self.phase == SEARCHING, "there are holders")
        self.supply, self.missing, self.n_holders = self.value(), 0, 0

    cdef inline void add_excess(self, node_t node, sum_t amount) noexcept nogil:
        """To a node that is neither a holder nor a sink."""
        self.n_holders += 1
        self.holders[self.n_holders], self.excess[self.n_holders] = node, amount
        self.supply += amount
        self.missing += amount

    cdef inline void add_sinks(self, sum_t least_for_sink) noexcept nogil:
        if not self.has_fixed_sinks:
            self.least_for_sink = min(self.least_for_sink, least_for_sink)

    cdef inline void note_sink(self, node_t sink) noexcept nogil:
        self.weakest_sink = min(self.weakest_sink, self.connectivity[sink])

    cdef inline void absorb(self, node_t sink, sum_t amount) noexcept nogil:
        self.note_sink(sink)
        self.missing -= amount

    cdef inline sum_t least_positive(self) noexcept nogil:
        return shifted(1, -self.network.point)

    cdef inline void add_member(self, node_t node) noexcept nogil:
        self.members[self.n_members] = node
        self.n_members += 1

    cdef inline sum_t value(self) noexcept nogil:
        return self.supply - self.missing

    cdef inline arc_t degree(self, node_t node) noexcept nogil:
        return self.nodes[node + 1].first - self.nodes[node].first

    cdef inline arc_t short_degree(self, node_t node) noexcept nogil:
        return min(self.degree(node), <arc_t>LONG_LIST)

    cdef inline bint is_sink(self, node_t node) noexcept nogil:
        return self.connectivity[node] >= self.least_for_sink

    cdef inline arc_t arc_to_sink(self, node_t node, arc_t arc) noexcept nogil:
        """An arc from `arc` on that has room and enters a sink, or NONE if none comes soon."""
        cdef arc_t start = arc, found = NONE
        cdef arc_t end = arc + min(self.nodes[node + 1].first - arc, <arc_t>LONG_LIST)
        while arc < end and self.connectivity[self.arcs[arc].head] >= 0:
            if self.is_sink(self.arcs[arc].head) and self.room[arc] != 0:
                found = arc
                break
            arc += 1
        self.work += arc - start + 1
        return found

    cdef inline void adjust(self, arc_t arc, cap_t change) noexcept nogil:
        expect(self.phase != EMPTY, "the flow has been started")
        if self.n_touched < self.touched.shape[0]:
            self.touched[self.n_touched].arc = arc
            self.touched[self.n_touched].old_room = self.room[arc]
        self.room[arc] += change
        self.n_touched += 1

    cdef inline void push(self, arc_t arc, cap_t amount) noexcept nogil:
        self.adjust(arc, -amount)
        self.adjust(self.arcs[arc].reverse, amount)

    cdef inline bint is_all_at_source(self) noexcept nogil:
        return self.phase == ROUTING or (self.n_holders == 1 and self.holders[1] == self.source)

    cdef inline void leave_source(self, arc_t arc, cap_t amount) noexcept nogil:
        """The first arc of a path to a sink."""
        self.missing -= amount
        self.adjust(arc, -amount)
        if self.phase == SEARCHING:
            self.adjust(self.arcs[arc].reverse, amount)
            self.excess[1] -= amount

    cdef inline void enter_sink(self, arc_t arc, cap_t amount) noexcept nogil:
        """The last arc of a longer path."""
        self.adjust(arc, -amount)
        if self.phase == SEARCHING:
            self.adjust(self.arcs[arc].reverse, amount)
            self.note_sink(self.arcs[arc].head)

    cdef inline cap_t room_back(self, arc_t arc) noexcept nogil:
        """The room of the reverse arc, without a cache miss."""
        expect(self.phase == SEARCHING, "reverse arcs are up to date")
        return self.capacity[arc] + self.capacity[arc] - self.room[arc]

    cdef void begin_searching(self) noexcept nogil:
        """Update the arcs that routing has left behind."""
        expect(self.phase == ROUTING, "searching follows routing")
        self.phase = SEARCHING
        self.n_holders, self.holders[1], self.excess[1] = 1, self.source, self.missing
        cdef bint all_arcs = self.n_touched > self.touched.shape[0]
        cdef arc_t at, arc, count = self.network.n_arcs if all_arcs else <arc_t>self.n_touched
        for at in range(count):
            if not all_arcs and at + 2 * LOOKAHEAD < count:
                prefetch(&self.capacity[self.touched[at + 2 * LOOKAHEAD].arc])
                prefetch(&self.arcs[self.touched[at + 2 * LOOKAHEAD].arc])
                prefetch(&self.room[self.arcs[self.touched[at + LOOKAHEAD].arc].reverse])
            arc = at if all_arcs else self.touched[at].arc
            if self.room[arc] < self.capacity[arc]:
                self.adjust(
                    self.arcs[arc].reverse, self.room_back(arc) - self.room[self.arcs[arc].reverse]
                )

    cdef inline void prefetch_node(self, node_t node) noexcept nogil:
        prefetch(&self.nodes[node])
        prefetch(&self.connectivity[node])
        prefetch(&self.network.strength[node])

    cdef inline void prefetch_list(self, node_t node) noexcept nogil:
        cdef arc_t arc = self.nodes[node].first
        prefetch(<Link*>data_of(self.arcs) + arc)
        prefetch(<Link*>data_of(self.arcs) + arc + 8)
        prefetch(<cap_t*>data_of(self.room) + arc)

    cdef int copy_capacities(self) except -1 nogil:
        cdef Py_ssize_t start = 0, count, arc
        while start < self.network.n_arcs:
            count = min(self.network.n_arcs - start, <Py_ssize_t>1 << 20)
            if OWNS_MEMORY:
                for arc in range(start, start + count):
                    self.room[arc] = self.capacity[arc]
            else:
                memcpy(<void*>&self.room[start], &self.capacity[start], count * sizeof(cap_t))
            start += count
            self.poll()
        return 0

    cdef int clear(self) except -1 nogil:
        cdef arc_t at
        if self.n_touched > self.touched.shape[0]:
            self.copy_capacities()
        else:
            for at in range(self.n_touched - 1, -1, -1):
                self.room[self.touched[at].arc] = self.touched[at].old_room
        self.n_touched, self.phase = 0, EMPTY
        return 0

    cdef inline uint32_t claim_labels(self, uint32_t count) noexcept nogil:
        """The first of `count` labels that are above every node's."""
        cdef node_t node
        if self.highest_label > UINT32_MAX - 64:
            for node in range(self.network.n_nodes):
                self.nodes[node].label = 0
            self.highest_label = 0
        self.highest_label += count
        return self.highest_label - count + 1
