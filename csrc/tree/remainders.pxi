# Contraction for the parts of a Star that have stopped: what is still with their roots.


@cython.final
cdef class Remainders(StubNetwork):
    """Each piece is contracted to a node under its pivot's name, which is never cut."""

    def __init__(self, Star star not None, share_out, int n_shares):
        cdef Task scratch = Task()
        self.inherit(star.network)
        cdef node_t[::1] rank_of = self.rank_nodes(star)
        self.stub_ends = zero_indices(self.n_nodes + 1)
        with nogil:
            self.file_stubs(star.network, rank_of, False)
        np.cumsum(self.stub_ends.base, out=self.stub_ends.base)
        bind_view(self.stubs, scratch.storage(self.stub_ends[self.n_nodes], layout_of[Stub]()))
        with nogil:
            self.file_stubs(star.network, rank_of, True)
        self.cursors = np.empty((n_shares, self.n_nodes), np.int32)
        self.join_stubs(share_out)

    cdef object rank_nodes(self, Star star):
        """Terminals come first, and all keep their order. Returns each old node's, or piece's."""
        stopped, pivot_of = star.stopped_parts(), star.pivot_of.base
        part_for, part_of = dense_nones(star.parts.shape[0]), star.network.part_of.base
        part_for[stopped] = np.arange(len(stopped))
        named = np.where(pivot_of == NONE, np.arange(len(pivot_of), dtype=np.int32), pivot_of)
        ranked = star.network.by_rank.base[:len(pivot_of)]
        ranked = ranked[(part_for[part_of[ranked]] != NONE) & (named[ranked] == ranked)]
        is_terminal = (pivot_of[ranked] == NONE) & (star.nesting.base[ranked] != OUTSIDE)
        ranked = np.r_[ranked[is_terminal], ranked[~is_terminal]]
        self.allocate_nodes(len(ranked))
        self.n_terminals, self.n_parts = is_terminal.sum(), len(stopped)
        self.original.base[:] = np.sort(ranked)
        self.part_of.base[:] = part_for[part_of[self.original.base]]
        rank_of = dense_nones(len(pivot_of))
        rank_of[ranked] = np.arange(len(ranked))
        self.by_rank.base[rank_of[self.original.base]] = np.arange(len(ranked))
        return rank_of[named]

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
        return 0
