# Contraction: the pieces of a Star as the network of the next level.
# Builds on: base/shares tree/star


@cython.final
cdef class Pieces(RankedNetwork):
    """Each piece of two or more nodes as a part, with all else contracted to its outside node.

    That keeps the minimum cuts within the piece (Gomory and Hu). An outside node is never cut: it
    ends as a leaf of its piece's tree, and marks where that tree hangs. Members are numbered piece
    by piece in search order, which puts neighbours near each other in memory. They keep their order
    by rank, so their adjacency lists stay in order. The outside nodes come last in both.
    """

    cdef node_t n_members
    # These are valid during construction only.
    cdef Star star
    cdef node_t[::1] number  # By node above, or NONE.
    cdef node_t[::1] starts  # By piece.
    cdef list first_members  # By share, which has whole pieces.

    def __init__(self, Star star not None, share_out, int n_shares):
        """Spoils the star's network."""
        cdef RankedNetwork above = star.network
        cdef node_t[::1] piece_at = np.full(above.n_nodes, NONE, np.int32)  # By pivot.
        self.inherit(above)
        self.star, self.number = star, dense_indices(above.n_nodes)
        self.starts = zero_indices(above.n_nodes // 2 + 1)
        with nogil:
            self.count_members(piece_at)
        self.allocate_nodes(self.n_members + self.n_parts)
        starts = self.starts.base[:self.n_parts + 1]
        even = np.arange(n_shares + 1) * self.n_members // n_shares
        self.first_members = starts[starts.searchsorted(even)].tolist()
        with nogil:
            self.number_members()
        share_out(self.count_arcs, n_shares)
        if self.first.base.sum(dtype=np.int64) > INT32_MAX:
            raise MemoryError("the contracted pieces have too many arcs to index")
        self.allocate_arcs(np.cumsum(self.first.base, out=self.first.base)[self.n_nodes])
        self.n_arcs, self.n_pieces = self.first[self.n_nodes], self.n_parts
        share_out(self.copy_arcs, n_shares)
        with nogil:
            self.rank_and_join_outside(above, piece_at)
        self.star = self.number = self.starts = None

    cdef int count_members(self, node_t[::1] piece_at) except -1 nogil:
        """Leaves each node's piece in `number`, and sets `starts`."""
        cdef node_t node, pivot
        for node in range(self.star.network.n_nodes):
            pivot = self.star.pivot_of[node]
            if pivot != NONE and pivot != node and piece_at[pivot] == NONE:
                piece_at[pivot] = self.n_parts
                self.n_parts += 1
        for node in range(self.star.network.n_nodes):
            pivot = self.star.pivot_of[node]
            self.number[node] = NONE if pivot == NONE else piece_at[pivot]
            self.starts[self.number[node] + 1] += self.number[node] != NONE
            self.charge(1)
        for node in range(self.n_parts):
            self.starts[node + 1] += self.starts[node]
        self.n_members = self.starts[self.n_parts]
        return 0

    cdef int number_members(self) except -1 nogil:
        cdef node_t old, node, part
        for old in range(self.star.network.n_nodes):
            part = self.number[old]
            if part != NONE:
                node = self.number[old] = self.starts[part] + self.star.order_found[old]
                self.original[node], self.part_of[node] = old, part
                self.original[self.n_members + part] = self.star.pivot_of[old]
            self.charge(1)
        return 0

    cdef inline bint is_in_piece(self, node_t node, node_t piece) noexcept nogil:
        return self.starts[piece] <= node < self.starts[piece + 1]

    def count_arcs(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef RankedNetwork above = self.star.network
        cdef node_t start = self.first_members[share], end = self.first_members[share + 1]
        cdef node_t node, old
        cdef arc_t arc, count
        with nogil:
            for node in range(start, end):
                old, count = self.original[node], 0
                for arc in range(above.first[old], above.first[old + 1]):
                    count += self.is_in_piece(self.number[above.arcs[arc].head], self.part_of[node])
                self.first[node + 1] = count + (count + 1 < above.volume(old))
                self.first[self.n_members + self.part_of[node] + 1] += self.first[node + 1] - count
                task.charge(above.volume(old))

    def copy_arcs(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef RankedNetwork above = self.star.network
        cdef node_t node, old, head, outside
        cdef node_t start = self.first_members[share], end = self.first_members[share + 1]
        cdef arc_t old_arc, twin, arc = self.first[start]
        cdef Link* old_arcs = <Link*>data_of(above.arcs)
        cdef sum_t outward
        with nogil:
            for node in range(start, end):
                if node + LOOKAHEAD < end:
                    above.prefetch_arcs(self.original[node + LOOKAHEAD])
                old, outside, outward = self.original[node], self.n_members + self.part_of[node], 0
                self.strength[node] = above.strength[old]
                for old_arc in range(above.first[old], above.first[old + 1]):
                    head = self.number[old_arcs[old_arc].head]
                    if self.is_in_piece(head, self.part_of[node]):
                        # The first of a pair to be copied leaves its new index with the second.
                        twin = old_arcs[old_arc].reverse
                        self.arcs[arc] = Link(head, twin)
                        self.capacity[arc] = above.capacity[old_arc]
                        (old_arcs if head > node else &self.arcs[0])[twin].reverse = arc
                        arc += 1
                    else:
                        outward += above.capacity[old_arc]
                if outward != 0:
                    check_pair_fits(outward + outward)
                    self.arcs[arc].head, self.capacity[arc] = outside, <cap_t>outward
                    self.strength[outside] += outward
                    arc += 1
                task.charge(above.volume(old))

    cdef int rank_and_join_outside(self, RankedNetwork above, arc_t[::1] cursor) except -1 nogil:
        cdef node_t part, outside, rank, node, n_ranked = 0
        cdef arc_t arc, back
        for part in range(self.n_parts):
            outside = self.n_members + part
            self.by_rank[outside], self.part_of[outside] = outside, part
            cursor[part] = self.first[outside]
        for rank in range(above.n_nodes):
            node = self.number[above.by_rank[rank]]
            if node != NONE:
                self.by_rank[n_ranked] = node
                n_ranked += 1
                self.n_terminals += rank < above.n_terminals
            self.charge(1)
        for rank in range(self.n_members):
            if rank + 2 * LOOKAHEAD < self.n_members:
                prefetch(&self.first[self.by_rank[rank + 2 * LOOKAHEAD] + 1])
                prefetch(&self.arcs[self.first[self.by_rank[rank + LOOKAHEAD] + 1] - 1])
            node = self.by_rank[rank]
            self.charge(1)
            arc = self.first[node + 1] - 1
            if self.arcs[arc].head >= self.n_members:
                back = cursor[self.part_of[node]]
                cursor[self.part_of[node]] += 1
                self.arcs[back].head, self.capacity[back] = node, self.capacity[arc]
                self.arcs[arc].reverse, self.arcs[back].reverse = back, arc
        return 0
