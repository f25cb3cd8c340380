# What one thread knows of connectivity, and which nodes that makes the sinks of its flow.

cdef enum:
    SWALLOWED = -2  # In place of a key: in a piece that is not committed yet.

cdef struct Lead:  # A copy of one of a node's arcs, in an array small enough for the cache.
    node_t head
    arc_t arc
    room_t room


@cython.final
cdef class Sinks(Task):
    """A node's connectivity is a bound: it is outside every smallest side that is lighter.

    Any threshold may be tried. A flow is a maximum flow to the root if no sink that it used has a
    connectivity below its value.
    """

    cdef Schedule schedule
    cdef int64_t[::1] key  # The order_key of the connectivity, or NONE if nothing is known.
    cdef sum_t[::1] exact  # In the wide widths, the connectivity itself.
    cdef Lead[::1] leads  # By node: the widest arc known to enter a sink; at first, its first arc.
    cdef int64_t[:, ::1] lent  # Nodes that are sinks for one flow, each with its own key.
    cdef node_t n_lent
    cdef int64_t least_key, weakest_key
    cdef sum_t threshold  # Decides between equal keys.
    cdef sum_t weakest  # At most the connectivity of each sink that the flow has used.

    def __cinit__(self, Schedule schedule not None):
        cdef RankedNetwork network = schedule.network
        cdef node_t node
        cdef arc_t arc
        self.schedule, self.key = schedule, dense_empty(network.n_nodes, record("i8"))
        bind_view(self.exact, self.storage(network.n_nodes * IS_ROUNDED, layout_of[sum_t]()))
        self.lent = np.empty((network.n_nodes * IS_ROUNDED, 2), np.int64)
        bind_view(self.leads, self.dense_storage(network.n_nodes, layout_of[Lead]()))
        with nogil:
            for node in range(network.n_nodes):
                # A look for sinks passes over a postponed node, and stops at any other uncut one.
                self.key[node] = 0 if schedule.is_postponed[node] else NONE
                arc = network.first[node]
                if arc < network.first[node + 1]:
                    self.set_lead(node, network.arcs[arc].head, arc, network.rooms[arc])

    def __dealloc__(self):
        self.threshold = self.weakest = 0

    cdef inline void set_lead(self, node_t of, node_t head, arc_t arc, room_t room) noexcept nogil:
        self.leads[of].head, self.leads[of].arc, self.leads[of].room = head, arc, room

    cdef inline bint has(self, node_t node) noexcept nogil:
        if IS_ROUNDED and self.key[node] == self.least_key:
            return self.exact[node] >= self.threshold
        return self.key[node] >= self.least_key

    cdef inline void start(self, sum_t threshold) noexcept nogil:
        self.least_key = self.weakest_key = order_key(threshold, 0)
        self.threshold = self.weakest = threshold

    cdef inline void admit_above(self, int64_t key) noexcept nogil:
        if key < self.least_key:
            self.least_key, self.threshold = key + 1, 0

    cdef inline void note_use(self, node_t sink) noexcept nogil:
        if self.key[sink] <= self.weakest_key:
            self.weakest_key = self.key[sink]
            if not IS_ROUNDED:
                self.weakest = self.key[sink]
            elif self.exact[sink] < self.weakest:
                self.weakest = self.exact[sink]

    cdef inline void lend(self, node_t node) noexcept nogil:
        """Make a sink of a node that can pass on to sinks all that is still to come."""
        if self.key[node] != INT64_MAX:
            self.lent[self.n_lent, 0], self.lent[self.n_lent, 1] = node, self.key[node]
            self.key[node], self.n_lent = INT64_MAX, self.n_lent + 1

    cdef inline void take_back(self) noexcept nogil:
        while self.n_lent:
            self.n_lent -= 1
            self.key[self.lent[self.n_lent, 0]] = self.lent[self.n_lent, 1]

    cdef inline void learn(self, node_t node, sum_t connectivity) noexcept nogil:
        self.key[node] = order_key(connectivity, 0)
        if IS_ROUNDED:
            self.exact[node] = connectivity

    cdef void change_root(self, node_t root, sum_t between) noexcept nogil:
        """What was known of the old root holds for the new, up to the cut between the two."""
        cdef int64_t key = order_key(between, 0)
        cdef node_t turn, node, part = self.schedule.network.part_of[root]
        for turn in range(self.schedule.starts[part], self.schedule.starts[part + 1]):
            node = self.schedule.turns[turn]
            if self.key[node] == SWALLOWED:
                self.key[node] = 0
            elif self.key[node] > key or (
                IS_ROUNDED and self.key[node] == key and self.exact[node] > between
            ):
                self.learn(node, between)
        self.key[root] = INT64_MAX
