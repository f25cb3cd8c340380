# A graph that shrinks, and the lightest cut that has been met on the way.

cdef struct Way:
    node_t head
    arc_t reverse
    sum_t room


cdef class Contraction(Task):
    """Nodes are joined only if some cut lighter than `bound` is kept, should there be one."""

    cdef Edges edges
    cdef node_t n_nodes
    cdef edge_t n_edges
    cdef const node_t* tails  # Those of `edges`, until the first contraction.
    cdef const node_t* heads
    cdef node_t[:, ::1] ends
    cdef sum_t[::1] weights
    cdef bint is_original
    cdef node_t[::1] node_of  # By original node.
    cdef node_t[::1] leader  # A union-find, whose nodes lead to lower ones.
    cdef node_t n_joins
    cdef sum_t[::1] strength  # Out of each node; for a directed graph, then into each.
    cdef arc_t[::1] first
    cdef Way[::1] ways
    cdef Task ways_memory
    cdef sum_t bound
    cdef uint8_t[::1] is_inside  # By node, for `keep_cut`.
    cdef uint8_t[::1] mask  # By original node: the source's side of the cut that gave the bound.

    def __cinit__(self, Edges edges not None):
        self.edges, self.n_nodes, self.n_edges = edges, edges.n_nodes, edges.n_edges
        self.tails, self.heads = <node_t*>data_of(edges.tails), <node_t*>data_of(edges.heads)
        self.is_original, self.bound = True, unlimited()
        self.ends = np.empty((2, edges.n_edges + 1), np.int32)
        bind_view(self.weights, self.storage(edges.n_edges, layout_of[sum_t]()))
        bind_view(self.strength, self.storage(2 * edges.n_nodes, layout_of[sum_t]()))
        self.node_of = np.arange(edges.n_nodes, dtype=np.int32)
        self.leader = np.arange(edges.n_nodes, dtype=np.int32)
        self.is_inside, self.mask = np.zeros((2, edges.n_nodes), np.uint8)

    def __dealloc__(self):
        self.bound = 0

    cdef inline sum_t weight(self, edge_t edge) noexcept nogil:
        if self.is_original:
            return self.edges.capacity(edge)
        return self.weights[edge]

    cdef inline bint is_settled(self) noexcept nogil:
        return self.n_nodes == 1 or self.bound == 0

    cdef void keep_cut(self, sum_t value) noexcept nogil:
        cdef node_t node
        self.bound = value
        for node in range(self.edges.n_nodes):
            self.mask[node] = self.is_inside[self.node_of[node]]

    cdef int measure_strength(self) except -1 nogil:
        """Also tries each node alone as a cut."""
        cdef Py_ssize_t entering = self.n_nodes * self.edges.directed, at, weakest = 0
        cdef edge_t edge
        cdef sum_t weight
        for at in range(self.n_nodes + entering):
            self.strength[at] = 0
        for edge in range(self.n_edges):
            if self.tails[edge] != self.heads[edge]:
                weight = self.weight(edge)
                self.strength[self.tails[edge]] += weight
                self.strength[entering + self.heads[edge]] += weight
            self.charge(1)
        for at in range(self.n_nodes + entering):
            if self.strength[at] < self.strength[weakest]:
                weakest = at
        if self.n_nodes > 1 and self.strength[weakest] < self.bound:
            memset(&self.is_inside[0], weakest >= self.n_nodes, self.n_nodes)
            self.is_inside[weakest % self.n_nodes] = weakest < self.n_nodes
            self.keep_cut(self.strength[weakest])
        return 0

    cdef inline void join(self, node_t one, node_t other) noexcept nogil:
        """Rem's algorithm, with splicing."""
        cdef node_t* leader = &self.leader[0]
        cdef node_t above
        while leader[one] != leader[other]:
            if leader[one] < leader[other]:
                one, other = other, one
            above = leader[one]
            leader[one] = leader[other]
            if above == one:
                self.n_joins += 1
                return
            one = above

    cdef int contract(self) except -1:
        """What has been joined. Loops go, and parallel edges merge."""
        cdef node_t node, count = 0
        with nogil:
            for node in range(self.n_nodes):
                if self.leader[node] == node:
                    self.leader[node], count = count, count + 1
                else:
                    self.leader[node] = self.leader[self.leader[node]]
            self.rename(self.leader)
            self.n_nodes, self.n_joins = count, 0
            for node in range(count):
                self.leader[node] = node
        self.merge_parallels(np.full((2, count), NONE, np.int32), new_indices(self.n_edges))
        with nogil:
            return self.measure_strength()

    cdef int rename(self, const node_t[::1] name) except -1 nogil:
        cdef edge_t edge, count = 0
        cdef node_t node, tail, head
        for node in range(self.edges.n_nodes):
            self.node_of[node] = name[self.node_of[node]]
        for edge in range(self.n_edges):
            tail, head = name[self.tails[edge]], name[self.heads[edge]]
            if tail != head and self.weight(edge) != 0:
                if tail > head and not self.edges.directed:
                    tail, head = head, tail
                self.weights[count] = self.weight(edge)
                self.ends[0, count], self.ends[1, count], count = tail, head, count + 1
            self.charge(1)
        self.tails, self.heads = &self.ends[0, 0], &self.ends[1, 0]
        self.n_edges, self.is_original = count, False
        return 0

    cdef int merge_parallels(self, node_t[:, ::1] latest, edge_t[::1] previous) except -1:
        """The others are left with no weight. `latest` has an edge by tail, and one by head."""
        cdef edge_t edge, twin
        cdef node_t tail
        with nogil:
            for edge in range(self.n_edges):
                previous[edge], latest[0, self.tails[edge]] = latest[0, self.tails[edge]], edge
                self.charge(1)
            for tail in range(self.n_nodes):
                edge = latest[0, tail]
                while edge != NONE:
                    twin = latest[1, self.heads[edge]]
                    if twin != NONE and self.tails[twin] == tail:
                        self.weights[twin] += self.weights[edge]
                        self.weights[edge] = 0
                    else:
                        latest[1, self.heads[edge]] = edge
                    edge = previous[edge]
                    self.charge(1)
        return 0

    cdef int list_ways(self, bint is_reversed) except -1:
        """A pair of arcs for each edge."""
        cdef edge_t edge
        cdef node_t node, tail, head
        cdef arc_t along, against
        cdef sum_t weight
        self.first, self.ways_memory = zero_indices(self.n_nodes + 2), Task()
        bind_view(self.ways, self.ways_memory.dense_storage(2 * self.n_edges, layout_of[Way]()))
        cdef arc_t* first = &self.first[0]
        cdef Way* ways = <Way*>data_of(self.ways)
        cdef const node_t* tails = self.tails
        cdef const node_t* heads = self.heads
        cdef bint has_along = not (is_reversed and self.edges.directed)
        cdef bint has_against = is_reversed or not self.edges.directed
        with nogil:
            for edge in range(self.n_edges):
                tail, head = tails[edge], heads[edge]
                if tail != head and self.weight(edge) != 0:
                    first[tail + 2] += 1
                    first[head + 2] += 1
                self.charge(1)
            for node in range(self.n_nodes):
                first[node + 2] += first[node + 1]
            for edge in range(self.n_edges):
                tail, head, weight = tails[edge], heads[edge], self.weight(edge)
                self.charge(1)
                if tail == head or weight == 0:
                    continue
                along, against = first[tail + 1], first[head + 1]
                first[tail + 1], first[head + 1] = along + 1, against + 1
                prefetch(ways + along + 4)
                prefetch(ways + against + 4)
                ways[along].head, ways[along].reverse = head, against
                ways[against].head, ways[against].reverse = tail, along
                if has_against:
                    ways[against].room = weight
                if has_along:
                    ways[along].room = weight
        return 0
