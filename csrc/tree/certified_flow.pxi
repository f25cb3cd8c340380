# One thread's flow from a node to its certified sinks.
#
# Let t be the root, and B any upper bound on the connectivity of the source s to t. A node whose
# own connectivity to t is at least B may absorb flow like t itself, because no cut lighter than B
# parts it from t. Such a node is a certified sink.

cdef enum:
    UNITS_BITS = 30  # A rounded flow's unit is such that it has under 2**UNITS_BITS to send.

cdef struct Change:
    arc_t arc
    room_t old_room

cdef struct FlowNode:
    arc_t first
    uint32_t label  # From a range that a search has claimed. All below that range is stale.
    arc_t next_arc  # Whatever that search keeps beside the label.


@cython.final
cdef class CertifiedFlow(Task):
    """The residual network and the flow so far. Amounts are in units of 2**unit.

    Until `begin_searching`, the rooms into the source and out of sinks may be out of date.
    """

    cdef RankedNetwork network
    cdef Tuning tuning
    cdef Counts counts
    cdef Sinks sinks
    cdef Link[::1] arcs
    cdef cap_t[::1] capacity
    cdef room_t[::1] room
    cdef room_t[::1] mirror  # If `has_kept_flow`, the rooms that its opposite would leave.
    cdef bint has_kept_flow
    cdef FlowNode[::1] nodes
    cdef Change[::1] touched
    cdef int64_t n_touched
    cdef uint32_t highest_label
    cdef int64_t longest_look  # Into a list, for a short path.

    cdef node_t source
    cdef int unit  # Only the wide widths heed it.
    cdef int64_t supply  # All the excess that there was when the unit was set.
    cdef bint has_coarser_flow  # Whether any was delivered before that.
    cdef int64_t missing  # The supply, less what sinks have absorbed.
    cdef node_t[::1] members  # At the end, one side of the cut. Before that, a search's own.
    cdef node_t n_members
    # In a search, all that is missing is an excess of these nodes: at first, of the source.
    cdef node_t[::1] holders
    cdef node_t n_holders
    cdef int64_t[::1] excess  # By node. Zero between flows.

    def __cinit__(self, Schedule schedule not None):
        cdef RankedNetwork network = schedule.network
        cdef node_t node
        self.network, self.arcs, self.capacity = network, network.arcs, network.capacity
        self.tuning, self.sinks = network.tuning, Sinks(schedule)
        self.longest_look = max(
            self.tuning.long_list,
            self.tuning.mean_degrees_to_look * network.n_arcs // (network.n_nodes + 1),
        )
        bind_view(self.room, self.dense_storage(network.n_arcs, layout_of[room_t]()))
        self.nodes = dense_empty(network.n_nodes + 1, record("i4,u4,i4"))
        bind_view(self.touched, self.storage(network.n_arcs // 16 + 64, layout_of[Change]()))
        self.holders = new_indices(network.n_nodes)
        self.excess = np.zeros(network.n_nodes, np.int64)
        self.members, self.highest_label = new_indices(network.n_nodes), first_timestamp
        with nogil:
            for node in range(network.n_nodes + 1):
                self.nodes[node] = FlowNode(network.first[node], 0, 0)
            self.reset_rooms()

    cdef inline int unit_for(self, node_t source) noexcept nogil:
        if not IS_ROUNDED:
            return 0
        return magnitude(bits_below(self.network.strength[source], INT32_MAX)) - UNITS_BITS

    cdef inline void start(self, int unit) noexcept nogil:
        cdef arc_t arc, source = self.source
        expect(self.n_touched == 0, "a flow starts from nothing")
        self.unit, self.n_members = unit, 0
        self.supply = 0 if IS_ROUNDED else as_integer(self.network.strength[source])
        if IS_ROUNDED:
            for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
                self.supply += self.room_of(arc)
        self.missing, self.has_coarser_flow = self.supply, False

    cdef inline void absorb(self, node_t sink, int64_t amount) noexcept nogil:
        self.sinks.note_use(sink)
        self.missing -= amount

    cdef inline void bound_by(self, int64_t more) noexcept nogil:
        """At most so much more can be delivered, so nodes of higher connectivity are sinks."""
        if not self.has_coarser_flow:
            self.sinks.admit_above(order_key(self.supply - self.missing + more, self.unit))

    cdef inline void add_member(self, node_t node) noexcept nogil:
        self.members[self.n_members] = node
        self.n_members += 1

    cdef inline void add_holder(self, node_t node) noexcept nogil:
        self.holders[self.n_holders] = node
        self.n_holders += 1

    cdef inline arc_t degree(self, node_t node) noexcept nogil:
        return self.nodes[node + 1].first - self.nodes[node].first

    cdef inline arc_t short_degree(self, node_t node) noexcept nogil:
        return <arc_t>min(self.degree(node), self.tuning.long_list)

    cdef inline bint is_hub(self, node_t node) noexcept nogil:
        return self.degree(node) > self.tuning.long_list

    cdef inline int64_t room_of(self, arc_t arc) noexcept nogil:
        return whole_units(self.room[arc], self.unit)

    cdef inline int64_t room_back(self, arc_t arc) noexcept nogil:
        """The room of the reverse arc; in the narrow widths, without a cache miss."""
        if IS_ROUNDED:
            return self.room_of(self.arcs[arc].reverse)
        return 2 * as_integer(self.capacity[arc]) - self.room_of(arc)

    cdef inline arc_t arc_to_sink(self, node_t node, arc_t arc) noexcept nogil:
        """An arc from `arc` on that has room and enters a sink, or NONE if none comes soon.

        Nodes of earlier rank come first in a list, so it stops at the first that is not cut yet.
        """
        cdef arc_t start = arc, found = NONE
        cdef arc_t end = arc + <arc_t>min(self.nodes[node + 1].first - arc, self.longest_look)
        while arc < end and self.sinks.key[self.arcs[arc].head] >= 0:
            if self.sinks.has(self.arcs[arc].head) and self.room_of(arc) != 0:
                found = arc
                break
            arc += 1
        self.work += arc - start + 1
        return found

    cdef inline void log(self, arc_t arc) noexcept nogil:
        if needs_log(self.room[arc]):
            if self.n_touched < self.touched.shape[0]:
                self.touched[self.n_touched].arc = arc
                self.touched[self.n_touched].old_room = self.room[arc]
            self.n_touched += 1

    cdef inline void adjust(self, arc_t arc, int64_t change) noexcept nogil:
        self.log(arc)
        add_units(&self.room[arc], change, self.unit)

    cdef inline void push(self, arc_t arc, int64_t amount) noexcept nogil:
        self.adjust(arc, -amount)
        self.adjust(self.arcs[arc].reverse, amount)

    cdef inline void push_at_terminal(self, arc_t arc, int64_t amount) noexcept nogil:
        """Before a search, out of the source or into a sink."""
        self.adjust(arc, -amount)
        if IS_ROUNDED:
            self.adjust(self.arcs[arc].reverse, amount)

    cdef inline arc_t n_changed(self) noexcept nogil:
        """With `changed`, a list that has every arc whose room has changed, maybe among others."""
        cdef bint is_whole = self.n_touched <= min(self.touched.shape[0], self.network.n_arcs - 1)
        return <arc_t>self.n_touched if is_whole else self.network.n_arcs

    cdef inline arc_t changed(self, arc_t at, arc_t n_changed) noexcept nogil:
        return at if n_changed == self.network.n_arcs else self.touched[at].arc

    cdef void begin_searching(self) noexcept nogil:
        """Update the rooms that routing has left behind."""
        self.n_holders, self.holders[0], self.excess[self.source] = 1, self.source, self.missing
        cdef arc_t at, arc, back, count = 0 if IS_ROUNDED else self.n_changed()
        for at in range(count):
            if at + 2 * LOOKAHEAD < count:
                prefetch(&self.capacity[self.changed(at + 2 * LOOKAHEAD, count)])
                prefetch(&self.arcs[self.changed(at + 2 * LOOKAHEAD, count)])
                prefetch(&self.room[self.arcs[self.changed(at + LOOKAHEAD, count)].reverse])
            arc = self.changed(at, count)
            if self.room_of(arc) < self.room_back(arc):
                back = self.arcs[arc].reverse
                self.adjust(back, self.room_back(arc) - self.room_of(back))

    cdef inline void prefetch_list(self, node_t node) noexcept nogil:
        cdef arc_t arc = self.nodes[node].first
        prefetch(<Link*>data_of(self.arcs) + arc)
        prefetch(<Link*>data_of(self.arcs) + arc + 8)
        prefetch(<room_t*>data_of(self.room) + arc)

    cdef int reset_rooms(self) except -1 nogil:
        cdef Py_ssize_t start = 0, end, arc
        cdef const room_t* rooms = <room_t*>data_of(self.network.rooms)
        while start < self.network.n_arcs:
            end = min(start + (1 << 20), self.network.n_arcs)
            if self.has_kept_flow:
                for arc in range(start, end):
                    self.room[arc] = self.mirror[self.arcs[arc].reverse]
            else:
                memcpy(&self.room[start], rooms + start, (end - start) * sizeof(room_t))
            start = end
            self.poll()
        return 0

    cdef int clear(self) except -1 nogil:
        cdef arc_t at
        if self.n_touched > self.touched.shape[0]:
            self.reset_rooms()
        else:
            for at in range(self.n_touched - 1, -1, -1):
                self.room[self.touched[at].arc] = self.touched[at].old_room
        for at in range(self.n_holders):
            self.excess[self.holders[at]] = 0
        self.n_touched = self.n_holders = 0
        return 0

    cdef inline uint32_t claim_labels(self, uint32_t count) noexcept nogil:
        """The first of `count` labels that are above every node's."""
        cdef node_t node
        if self.highest_label > UINT32_MAX - count:
            for node in range(self.network.n_nodes):
                self.nodes[node].label = 0
            self.highest_label = 0
        self.highest_label += count
        return self.highest_label - count + 1
