# Building a ranked network from its edges.

cdef struct Stub:  # An edge filed under its earlier end.
    node_t later
    cap_t capacity


cdef class StubNetwork(RankedNetwork):
    """Built from its edges, filed as stubs by their earlier end's rank."""

    # These are valid during construction only.
    cdef Stub[::1] stubs
    cdef edge_t[::1] stub_ends  # By rank.
    cdef int32_t[:, ::1] cursors  # By share: a count for each node, and then where it writes.
    cdef list first_ranks, first_stubs  # By share.

    cdef int join_stubs(self, share_out) except -1:
        cdef Py_ssize_t n_shares = self.cursors.shape[0]
        ends = np.asarray(self.stub_ends)[:self.n_nodes]
        even = np.arange(n_shares) * int(ends.max(initial=0)) // n_shares
        self.first_ranks = [*np.searchsorted(ends, even).tolist(), self.n_nodes]
        self.first_stubs = [int(ends[rank - 1]) if rank else 0 for rank in self.first_ranks]
        share_out(self.merge_stubs, n_shares)
        self.n_arcs = self.allot(self.first[1:], True)
        self.allocate_arcs(self.n_arcs)
        share_out(self.fill_arcs, n_shares)
        self.stub_ends, self.cursors = None, None
        return 0

    def merge_stubs(self, int share, on_poll):
        """Merge parallel stubs in place. Counts a node's own in first, and others' in cursors."""
        cdef Task task = share_task(on_poll)
        cdef node_t rank, later, first_rank = self.first_ranks[share]
        cdef node_t end_rank = self.first_ranks[share + 1]
        cdef edge_t at, own_start, twin, start = self.first_stubs[share], n_kept = start
        cdef edge_t[::1] latest_stub = dense_nones(self.n_nodes)
        cdef arc_t[::1] counts = self.cursors[share]
        cdef sum_t total
        with nogil:
            counts[:] = 0
            for rank in range(first_rank, end_rank):
                own_start = n_kept
                for at in range(start, self.stub_ends[rank]):
                    later = self.stubs[at].later
                    twin = latest_stub[later]
                    if twin >= own_start:
                        total = <sum_t>self.stubs[twin].capacity + self.stubs[at].capacity
                        check_pair_fits(total + total)
                        self.stubs[twin].capacity = <cap_t>total
                    else:
                        self.stubs[n_kept], latest_stub[later] = self.stubs[at], n_kept
                        n_kept += 1
                        counts[later] += 1
                self.first[self.by_rank[rank] + 1] = n_kept - own_start
                task.charge(1 + self.stub_ends[rank] - start)
                start, self.stub_ends[rank] = self.stub_ends[rank], n_kept

    cdef arc_t allot(self, arc_t[::1] ends, bint has_own) except -1:
        """Turn the counts into cursors. With `has_own`, `ends` comes with more counts."""
        cdef node_t node
        cdef Py_ssize_t share
        cdef arc_t at = 0
        with nogil:
            for node in range(self.n_nodes):
                for share in range(self.cursors.shape[0]):
                    self.cursors[share, node], at = at, at + self.cursors[share, node]
                at = ends[node] = at + ends[node] * has_own
            self.charge(self.n_nodes)
        return at

    def fill_arcs(self, int share, on_poll):
        """Nodes are visited by rank, and so appended to their later neighbours' lists in order."""
        cdef Task task = share_task(on_poll)
        cdef node_t rank, node, later, first_rank = self.first_ranks[share]
        cdef node_t end_rank = self.first_ranks[share + 1]
        cdef edge_t at, start = self.first_stubs[share]
        cdef edge_t end = self.stub_ends[end_rank - 1] if end_rank else 0
        cdef arc_t[::1] cursor = self.cursors[share]
        cdef arc_t arc, back
        with nogil:
            for rank in range(first_rank, end_rank):
                if rank + 2 * LOOKAHEAD < end_rank:
                    prefetch(&self.first[self.by_rank[rank + 2 * LOOKAHEAD] + 1])
                    arc = self.first[self.by_rank[rank + LOOKAHEAD] + 1] - 1
                    prefetch(<Link*>data_of(self.arcs) + arc)
                    prefetch(<cap_t*>data_of(self.capacity) + arc)
                node = self.by_rank[rank]
                arc = self.first[node + 1] - (self.stub_ends[rank] - start)
                for at in range(start, self.stub_ends[rank]):
                    if at + 2 * LOOKAHEAD < end:
                        prefetch(&cursor[self.stubs[at + 2 * LOOKAHEAD].later])
                        back = cursor[self.stubs[at + LOOKAHEAD].later]
                        prefetch(&self.arcs[back])
                        prefetch(&self.capacity[back])
                    later = self.stubs[at].later
                    back = cursor[later]
                    cursor[later] = back + 1
                    self.arcs[arc], self.arcs[back] = Link(later, back), Link(node, arc)
                    self.capacity[arc] = self.capacity[back] = self.stubs[at].capacity
                    arc += 1
                task.charge(1 + self.stub_ends[rank] - start)
                start = self.stub_ends[rank]
