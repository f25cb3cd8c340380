# The network of the first level.
# Builds on: tree/ranking tree/series_reduction tree/stub_network

cdef enum:
    N_DEGREE_BANDS = 32


@cython.final
cdef class TopNetwork(StubNetwork):
    """What a SeriesReduction leaves, as one part.

    Numbering is apart from rank: hubs come first, and other nodes keep the input's order.
    """

    # These are valid during construction only.
    cdef SeriesReduction reduced
    cdef node_t[::1] rank_of  # By original node.

    def __init__(self, SeriesReduction reduced not None, share_out, int n_shares, node_t root=NONE):
        """A `root` is ranked first."""
        self.allocate_nodes(reduced.edges.n_nodes - reduced.n_removed)
        self.n_terminals, self.n_parts, self.point = self.n_nodes, 1, reduced.edges.point
        cdef node_t[::1] number = dense_indices(reduced.edges.n_nodes)
        cdef node_t at, n_hubs
        cdef Task scratch = Task()
        self.stub_ends = dense_indices(self.n_nodes)
        bind_view(self.stubs, scratch.dense_storage(reduced.edges.n_edges, layout_of[Stub]()))
        with nogil:
            self.number_nodes(reduced, number)
            self.measure_strength(reduced, number)
            rank_by_strength(self, self.stub_ends)
            if root != NONE:
                rank_first(self, number[root])
            n_hubs = advance_hubs(self, reduced, self.stub_ends)
            for at in range(self.n_nodes):
                number[self.original[self.by_rank[at]]] = at
        self.reduced, self.rank_of = reduced, number
        self.cursors = np.zeros((n_shares, self.n_nodes), np.int32)
        share_out(self.count_stubs, n_shares)
        with nogil:
            self.place_stubs()
        self.file_weak_hubs(n_hubs)
        share_out(self.file_stubs, n_shares)
        reduced.release_edges()
        self.reduced, self.rank_of, number = None, None, None
        self.join_stubs(share_out)

    cdef int number_nodes(self, SeriesReduction reduced, node_t[::1] number) except -1 nogil:
        cdef node_t band_start[N_DEGREE_BANDS + 1]
        cdef node_t node
        cdef int band
        memset(band_start, 0, sizeof(band_start))
        for node in range(reduced.edges.n_nodes):
            if reduced.incidence[node].count != NONE:
                band = N_DEGREE_BANDS - 1 - bit_length(reduced.incidence[node].count >> 4)
                number[node] = band
                band_start[band + 1] += 1
        for band in range(N_DEGREE_BANDS):
            band_start[band + 1] += band_start[band]
        for node in range(reduced.edges.n_nodes):
            if reduced.incidence[node].count != NONE:
                band = number[node]
                number[node] = band_start[band]
                self.original[band_start[band]] = node
                band_start[band] += 1
            self.charge(1)
        return 0

    cdef int measure_strength(self, SeriesReduction reduced, node_t[::1] number) except -1 nogil:
        cdef edge_t edge
        cdef node_t node
        cdef sum_t capacity
        if reduced.edges.is_unit:
            for node in range(self.n_nodes):
                self.strength[node] = reduced.incidence[self.original[node]].count
            return 0
        for edge in range(reduced.edges.n_edges):
            if reduced.tails[edge] != NONE:
                capacity = reduced.edges.capacity(edge)
                self.strength[number[reduced.tails[edge]]] += capacity
                self.strength[number[reduced.heads[edge]]] += capacity
            self.charge(1)
        return 0

    cdef inline edge_t first_edge(self, int64_t share) noexcept nogil:
        return <edge_t>(self.reduced.edges.n_edges * share // self.cursors.shape[0])

    def count_stubs(self, int share, on_poll):
        """Turns each edge's tail and head into its earlier and later rank."""
        cdef Task task = share_task(on_poll)
        cdef node_t[::1] tails = self.reduced.tails, heads = self.reduced.heads
        cdef node_t[::1] rank_of = self.rank_of, counts = self.cursors[share]
        cdef edge_t edge
        cdef node_t one, other
        with nogil:
            for edge in range(self.first_edge(share), self.first_edge(share + 1)):
                if tails[edge] != NONE:
                    one, other = rank_of[tails[edge]], rank_of[heads[edge]]
                    tails[edge], heads[edge] = min(one, other), max(one, other)
                    counts[tails[edge]] += 1
                task.charge(1)

    cdef int place_stubs(self) except -1 nogil:
        cdef node_t rank
        cdef Py_ssize_t share
        cdef edge_t at = 0
        for rank in range(self.n_nodes):
            for share in range(self.cursors.shape[0]):
                self.cursors[share, rank], at = at, at + self.cursors[share, rank]
            self.stub_ends[rank] = at
        return self.charge(self.n_nodes)

    cdef int file_weak_hubs(self, node_t n_hubs) except -1:
        """A hub that is too weak to be a sink passes flow on to sinks. They must be at the start
        of its list, so its stubs go in order of rank.
        """
        cdef node_t first_weak = n_hubs + 1
        cdef edge_t edge
        while 1 < first_weak and n_hubs + 1 < self.n_nodes and (
            self.strength[self.by_rank[first_weak - 1]] < self.strength[self.by_rank[n_hubs + 1]]
        ):
            first_weak -= 1
        if first_weak > n_hubs:
            return 0
        earlier, later = self.reduced.tails.base, self.reduced.heads.base
        found = np.flatnonzero((earlier >= first_weak) & (earlier <= n_hubs))
        cdef edge_t[::1] edges = found[later[found].argsort(kind="stable")].astype(np.int32)
        with nogil:
            for edge in range(edges.shape[0]):
                self.file_stub(edges[edge], &self.cursors[0, 0])
                self.reduced.tails[edges[edge]] = NONE
                self.charge(1)
        return 0

    def file_stubs(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef node_t[::1] tails = self.reduced.tails, cursor = self.cursors[share]
        cdef edge_t edge, end = self.first_edge(share + 1)
        with nogil:
            for edge in range(self.first_edge(share), end):
                if edge + LOOKAHEAD < end and tails[edge + LOOKAHEAD] != NONE:
                    prefetch(&self.stubs[cursor[tails[edge + LOOKAHEAD]]])
                if tails[edge] != NONE:
                    self.file_stub(edge, &cursor[0])
                task.charge(1)

    cdef inline void file_stub(self, edge_t edge, edge_t* cursor) noexcept nogil:
        cdef Stub* stub = &self.stubs[cursor[self.reduced.tails[edge]]]
        cursor[self.reduced.tails[edge]] += 1
        stub.later = self.by_rank[self.reduced.heads[edge]]
        stub.capacity = <cap_t>self.reduced.edges.capacity(edge)
