# The network of the first level.


@cython.final
cdef class TopNetwork(StubNetwork):
    """What a SeriesReduction leaves, as one part.

    Rank is by falling strength. Among equals it is by falling tie_level, which spreads finished
    nodes evenly. Numbering is apart from rank: hubs come first, and others keep their order.
    """

    # These are valid during construction only.
    cdef SeriesReduction reduced
    cdef node_t[::1] rank_of  # By original node.
    cdef int64_t[::1] keys  # By node.
    cdef list limits  # Each share ranks the nodes whose keys lie between two of these.

    def __init__(
        self, SeriesReduction reduced not None, Tuning tuning, share_out, int n_shares, node_t root
    ):
        """A `root` is ranked first."""
        self.tuning = tuning
        self.allocate_nodes(reduced.edges.n_nodes - reduced.n_removed)
        self.n_terminals, self.n_parts, self.point = self.n_nodes, 1, reduced.edges.point
        cdef Task scratch = Task()
        self.reduced, self.rank_of = reduced, dense_indices(reduced.edges.n_nodes)
        self.stub_ends = dense_indices(self.n_nodes)
        self.keys = np.empty(reduced.edges.n_nodes, np.int64)
        bind_view(self.stubs, scratch.dense_storage(reduced.edges.n_edges, layout_of[Stub]()))
        with nogil:
            self.number_nodes(reduced, root)
        stride = self.n_nodes // tuning.ranking_sample + 1
        sample = np.sort(np.r_[NONE, self.keys.base[:self.n_nodes:stride]])
        self.limits = [*sample[len(sample) * np.arange(n_shares) // n_shares], INT64_MAX]
        share_out(self.rank_nodes, n_shares)
        self.cursors = np.zeros((n_shares, self.n_nodes), np.int32)
        share_out(self.count_stubs, n_shares)
        self.allot(self.stub_ends, False)
        share_out(self.file_stubs, n_shares)
        reduced.release_edges()
        self.reduced = self.rank_of = self.keys = None
        self.join_stubs(share_out)

    cdef int number_nodes(self, SeriesReduction reduced, node_t root) except -1 nogil:
        cdef node_t node, number = 0
        cdef int64_t* keys = <int64_t*>data_of(self.keys)
        cdef node_t* nodes = <node_t*>data_of(self.original)
        for node in range(reduced.edges.n_nodes):
            if reduced.incidence[node].count != NONE:
                keys[node] = bit_length(reduced.incidence[node].count >> 4)
                nodes[number], number = node, number + 1
        sort_falling(self, nodes, self.n_nodes, keys, <node_t*>data_of(self.stub_ends))
        for number in range(self.n_nodes):
            self.strength[number] = reduced.incidence[nodes[number]].strength
            keys[number] = order_key(self.strength[number], 0)
            if nodes[number] == root:
                keys[number] = INT64_MAX
        return self.charge(reduced.edges.n_nodes)

    def rank_nodes(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef int64_t low = self.limits[share], high = self.limits[share + 1]
        cdef node_t node, rank, start = 0, count = 0
        cdef node_t* nodes = <node_t*>data_of(self.by_rank)
        cdef node_t* scratch = <node_t*>data_of(self.stub_ends)
        with nogil:
            for node in range(self.n_nodes):
                start += self.keys[node] > high
            for node in range(self.n_nodes):
                if low < self.keys[node] <= high:
                    nodes[start + count], count = node, count + 1
            sort_falling(task, nodes + start, count, NULL, scratch + start)
            sort_falling(task, nodes + start, count, <int64_t*>data_of(self.keys), scratch + start)
            for rank in range(start, start + count):
                self.rank_of[self.original[nodes[rank]]] = rank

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

    def file_stubs(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef node_t[::1] tails = self.reduced.tails, cursor = self.cursors[share]
        cdef edge_t edge, end = self.first_edge(share + 1)
        cdef Stub* stub
        with nogil:
            for edge in range(self.first_edge(share), end):
                if edge + LOOKAHEAD < end and tails[edge + LOOKAHEAD] != NONE:
                    prefetch(&self.stubs[cursor[tails[edge + LOOKAHEAD]]])
                if tails[edge] != NONE:
                    stub = &self.stubs[cursor[tails[edge]]]
                    cursor[tails[edge]] += 1
                    stub.later = self.by_rank[self.reduced.heads[edge]]
                    stub.capacity = <cap_t>self.reduced.edges.capacity(edge)
                task.charge(1)
