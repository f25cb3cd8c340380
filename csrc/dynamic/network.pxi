# A residual network that can change: nodes and edges live in slots, which are reused.

cdef enum:
    FREE = 2  # As a node's side, beside FORWARD and BACKWARD.
    UNLISTED = -2  # As a link: not in that queue. NONE ends a queue.
    VACANT = -1  # As an edge's id.

cdef struct ListedArc:  # Arc 2e runs along the edge in slot e, and arc 2e + 1 against it.
    node_t head
    arc_t next  # Among the arcs out of its tail.
    cap_t room

cdef struct EdgeSlot:
    int64_t id
    sum_t capacity
    edge_t next_pending
    arc_t previous[2]  # Each arc's predecessor at its tail. previous[0] also links vacant slots.

cdef struct NodeSlot:
    sum_t balance  # Inflow less outflow.
    int64_t rooted_at
    arc_t first
    arc_t to_parent
    node_t depth  # Valid if rooted_at is the clock.
    node_t next_orphan
    node_t next_active[2]
    int8_t side
    int8_t role


cdef void relocate(void* target, void* origin, size_t size) noexcept:
    memcpy(target, origin, size)
    if OWNS_MEMORY:
        memset(origin, 0, size)


cdef class DynamicNetwork(Task):
    """Adjacency lists and a pseudoflow: within capacities, but a node may be out of balance."""

    cdef NodeSlot[::1] nodes
    cdef EdgeSlot[::1] edges
    cdef ListedArc[::1] arcs
    cdef Task node_memory, edge_memory
    cdef readonly node_t n_node_slots
    cdef readonly edge_t n_edge_slots
    cdef edge_t first_vacant
    cdef bint directed
    cdef sum_t value  # What leaves the sources, less all excess at inner nodes.

    def __dealloc__(self):
        self.value = 0

    cdef int reserve_nodes(self, Py_ssize_t count) except -1:
        if self.node_memory is not None and count <= self.nodes.shape[0]:
            return 0
        cdef Task memory = Task()
        cdef Storage nodes = memory.storage(count + count // 2, layout_of[NodeSlot]())
        if self.n_node_slots:
            relocate(nodes.data, &self.nodes[0], self.n_node_slots * sizeof(NodeSlot))
        bind_view(self.nodes, nodes)
        self.node_memory = memory
        return 0

    cdef int reserve_edges(self, Py_ssize_t count) except -1:
        if self.edge_memory is not None and count <= self.edges.shape[0]:
            return 0
        cdef Task memory = Task()
        cdef Storage edges = memory.storage(count + count // 2, layout_of[EdgeSlot]())
        cdef Storage arcs = memory.storage(2 * edges.count, layout_of[ListedArc]())
        if self.n_edge_slots:
            relocate(edges.data, &self.edges[0], self.n_edge_slots * sizeof(EdgeSlot))
            relocate(
                arcs.data, &self.arcs[0], 2 * <size_t>self.n_edge_slots * sizeof(ListedArc)
            )
        bind_view(self.edges, edges)
        bind_view(self.arcs, arcs)
        self.edge_memory = memory
        return 0

    cdef node_t append_node(self) noexcept nogil:
        cdef NodeSlot* node = &self.nodes[self.n_node_slots]
        node.first, node.side = NONE, FREE
        node.next_orphan = node.next_active[FORWARD] = node.next_active[BACKWARD] = UNLISTED
        self.n_node_slots += 1
        return self.n_node_slots - 1

    cdef edge_t append_edge(self) noexcept nogil:
        self.edges[self.n_edge_slots].next_pending = UNLISTED
        self.n_edge_slots += 1
        return self.n_edge_slots - 1

    cdef void link(self, edge_t slot, int64_t id, node_t tail, node_t head) noexcept nogil:
        """Put an edge without capacity in an empty slot."""
        cdef int way
        cdef arc_t arc, following
        self.edges[slot].id, self.edges[slot].capacity = id, 0
        for way in range(2):
            arc, following = 2 * slot + way, self.nodes[tail].first
            self.arcs[arc].head, self.arcs[arc].next, self.arcs[arc].room = head, following, 0
            self.edges[slot].previous[way] = NONE
            if following != NONE:
                self.edges[following >> 1].previous[following & 1] = arc
            self.nodes[tail].first = arc
            tail, head = head, tail

    cdef void unlink(self, edge_t slot) noexcept nogil:
        """Take out an edge that has no capacity left."""
        cdef int way
        cdef arc_t arc, preceding, following
        for way in range(2):
            arc = 2 * slot + way
            preceding, following = self.edges[slot].previous[way], self.arcs[arc].next
            if following != NONE:
                self.edges[following >> 1].previous[following & 1] = preceding
            if preceding != NONE:
                self.arcs[preceding].next = following
            else:
                self.nodes[self.arcs[arc ^ 1].head].first = following
        self.vacate(slot)

    cdef inline void vacate(self, edge_t slot) noexcept nogil:
        self.edges[slot].id, self.edges[slot].previous[0] = VACANT, self.first_vacant
        self.first_vacant = slot

    cdef inline sum_t capacity(self, edge_t slot) noexcept nogil:
        return self.edges[slot].capacity

    cdef inline sum_t flow(self, edge_t slot) noexcept nogil:
        return self.capacity(slot) - self.arcs[2 * slot].room

    cdef inline void set_rooms(self, edge_t slot, sum_t flow) noexcept nogil:
        cdef sum_t capacity = self.capacity(slot)
        self.arcs[2 * slot].room = <cap_t>(capacity - flow)
        self.arcs[2 * slot + 1].room = <cap_t>(flow if self.directed else capacity + flow)

    cdef inline void add_balance(self, node_t node, sum_t change) noexcept nogil:
        cdef sum_t before = self.nodes[node].balance, after = before + change, zero = 0
        self.nodes[node].balance = after
        if self.nodes[node].role == SOURCE:
            self.value -= change
        elif self.nodes[node].role == INNER:
            self.value -= max(after, zero) - max(before, zero)
