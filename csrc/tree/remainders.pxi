# Contraction for the parts of a Star that have stopped: what is still with their roots.
# Builds on: tree/star tree/stub_network


@cython.final
cdef class Remainders(StubNetwork):
    """Each piece is contracted to a node under its pivot's name, which is never cut."""

    def __init__(self, Star star not None, share_out, int n_shares):
        cdef node_t[::1] rank_of = dense_nones(star.network.n_nodes)  # Of a node, or its piece.
        cdef node_t[::1] part_for = np.full(star.parts.shape[0], NONE, np.int32)
        cdef node_t old, n_nodes = 0
        cdef Task scratch = Task()
        self.inherit(star.network)
        with nogil:
            for old in range(star.network.n_nodes):
                n_nodes += star.part(old).is_stopped and star.pivot_of[old] in (NONE, old)
        self.allocate_nodes(n_nodes)
        self.stub_ends = zero_indices(n_nodes + 1)
        with nogil:
            self.rank_nodes(star, rank_of, part_for)
            self.file_stubs(star.network, rank_of, False)
        bind_view(self.stubs, scratch.storage(self.stub_ends[n_nodes], layout_of[Stub]()))
        with nogil:
            self.file_stubs(star.network, rank_of, True)
        self.cursors = np.empty((n_shares, n_nodes), np.int32)
        self.join_stubs(share_out)

    cdef int rank_nodes(self, Star star, node_t[::1] rank_of, node_t[::1] part_for) except -1 nogil:
        """Terminals keep their order. The others follow, in an order that is as fixed."""
        cdef node_t old_rank, old, pivot, node = 0, rank = 0
        cdef int turn
        for turn in range(2):
            self.n_terminals = rank
            for old_rank in range(star.network.n_nodes):
                old = star.network.by_rank[old_rank]
                pivot = star.pivot_of[old]
                if star.part(old).is_stopped and pivot in (NONE, old) and (
                    turn == (pivot == old or old_rank >= star.network.n_terminals)
                ):
                    rank_of[old], rank = rank, rank + 1
                self.charge(1)
        for old in range(star.network.n_nodes):
            pivot = star.pivot_of[old]
            if pivot not in (NONE, old):
                rank_of[old] = rank_of[pivot]
            elif rank_of[old] != NONE:
                if part_for[star.network.part_of[old]] == NONE:
                    part_for[star.network.part_of[old]] = self.n_parts
                    self.n_parts += 1
                self.part_of[node] = part_for[star.network.part_of[old]]
                self.by_rank[rank_of[old]], self.original[node], node = node, old, node + 1
            self.charge(1)
        return 0

    cdef int file_stubs(self, RankedNetwork above, node_t[::1] rank_of, bint fills) except -1 nogil:
        """Counting sort, in two calls. It goes by rank, as numbers depend on the threads."""
        cdef node_t old_rank, old, earlier, later
        cdef arc_t arc
        for old_rank in range(above.n_nodes):
            old = above.by_rank[old_rank]
            earlier = rank_of[old]
            for arc in range(above.first[old], above.first[old + 1] * (earlier != NONE)):
                later = rank_of[above.arcs[arc].head]
                if earlier < later and fills:
                    self.stubs[self.stub_ends[earlier]].later = self.by_rank[later]
                    self.stubs[self.stub_ends[earlier]].capacity = above.capacity[arc]
                    self.strength[self.by_rank[earlier]] += above.capacity[arc]
                    self.strength[self.by_rank[later]] += above.capacity[arc]
                self.stub_ends[earlier + (not fills)] += earlier < later
            self.charge(above.volume(old))
        for earlier in range(0 if fills else self.n_nodes):
            self.stub_ends[earlier + 1] += self.stub_ends[earlier]
        return 0
