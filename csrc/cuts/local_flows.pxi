# The lightest cut by one small flow a node. In a ring, Hao and Orlin's flows would each go round.

cdef enum:
    CHEAP_SCANS = 1024  # For each of the source's arcs.
    N_WIDE_PATHS = 16  # An arc is wide if so many like it carry what is missing.
    BESIDE = 1
    ABSORBING = 2


@cython.final
cdef class LocalFlows(Task):
    """Each node in turn sends up to the bound to all before it. The next is one beside those, or
    after a dear flow a random one, which shortens the ways of many.

    A flow between sinks changes no cut that matters later, so none is undone.
    """

    cdef Contraction graph
    cdef Task memory
    cdef arc_t[::1] first
    cdef Way[::1] ways
    cdef bint is_reversed
    cdef const node_t[::1] order
    cdef node_t[::1] beside
    cdef node_t n_drawn, n_beside, n_taken
    cdef node_t source
    cdef sum_t sent
    cdef int64_t cheap_until
    cdef uint8_t[::1] state
    cdef Marks seen
    cdef node_t[::1] queue
    cdef arc_t[::1] arc_into

    def __cinit__(self, Contraction graph not None, bint is_reversed):
        """Node 0 comes first. It takes over the graph's arcs, which run this way."""
        self.graph, self.is_reversed, self.memory = graph, is_reversed, graph.ways_memory
        self.first, self.ways, self.seen = graph.first, graph.ways, Marks(graph.n_nodes)
        self.order = np.random.default_rng(0).permutation(graph.n_nodes - 1).astype(np.int32) + 1
        self.state, self.beside = np.zeros(graph.n_nodes, np.uint8), new_indices(graph.n_nodes)
        self.queue, self.arc_into = new_indices(graph.n_nodes), new_indices(graph.n_nodes)
        self.choose_after(0)

    def __dealloc__(self):
        self.sent = 0

    cdef int run(self, int64_t work_limit) except -1 nogil:
        """Returns whether it is done. It can be resumed."""
        while self.source != NONE:
            while self.sent < self.graph.bound:
                if self.work > work_limit:
                    return False
                self.augment(self.source)
            self.choose_after(self.source)
        return True

    cdef inline void choose_after(self, node_t finished) noexcept nogil:
        cdef arc_t arc
        cdef node_t node
        self.state[finished], self.sent, self.source = ABSORBING, 0, NONE
        for arc in range(self.first[finished], self.first[finished + 1]):
            node = self.ways[arc].head
            if not self.state[node]:
                self.state[node], self.beside[self.n_beside] = BESIDE, node
                self.n_beside += 1
        while self.work <= self.cheap_until and self.n_taken < self.n_beside:
            node, self.n_taken = self.beside[self.n_taken], self.n_taken + 1
            if self.state[node] == BESIDE:
                arc = self.first[node + 1] - self.first[node]
                self.source, self.cheap_until = node, self.work + CHEAP_SCANS * <int64_t>arc
                return
        while self.source == NONE and self.n_drawn < self.order.shape[0]:
            node, self.n_drawn = self.order[self.n_drawn], self.n_drawn + 1
            if self.state[node] != ABSORBING:
                self.source, self.cheap_until = node, INT64_MAX

    cdef inline int augment(self, node_t source) except -1 nogil:
        """Along a short path that is as wide as it can easily be, for thin ones would each bring
        next to nothing. If there is none, that is a lighter cut.
        """
        cdef node_t at = 0, end = 1, node, head
        cdef arc_t arc
        cdef int point = self.graph.edges.point
        cdef sum_t least_room = divided_up(self.graph.bound - self.sent, N_WIDE_PATHS, point)
        cdef sum_t widest_left = 0
        self.seen.clear()
        self.seen.add(source)
        self.queue[0] = source
        while at < end:
            node, at = self.queue[at], at + 1
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.ways[arc].head
                if self.seen.has(head):
                    continue
                if self.ways[arc].room < least_room:
                    widest_left = max(widest_left, self.ways[arc].room)
                    continue
                self.seen.add(head)
                self.arc_into[head], self.queue[end], end = arc, head, end + 1
                if self.state[head] == ABSORBING:
                    self.push(source, head)
                    return self.charge(arc - self.first[node] + 1)
            self.charge(self.first[node + 1] - self.first[node] + 1)
            if at == end and widest_left != 0:
                at, least_room, widest_left = 0, divided_up(widest_left, 2, point), 0
        for node in range(self.graph.n_nodes):
            self.graph.is_inside[node] = self.seen.has(node) != self.is_reversed
        self.graph.keep_cut(self.sent)
        return self.charge(self.graph.edges.n_nodes)

    cdef inline void push(self, node_t source, node_t sink) noexcept nogil:
        cdef sum_t amount = self.graph.bound - self.sent
        cdef node_t node = sink
        cdef Way* way
        while node != source:
            way = &self.ways[self.arc_into[node]]
            amount, node = min(amount, way.room), self.ways[way.reverse].head
        while sink != source:
            way = &self.ways[self.arc_into[sink]]
            way.room -= amount
            self.ways[way.reverse].room += amount
            sink = self.ways[way.reverse].head
        self.sent += amount
