# Contraction: the pieces of a Star as the network of the next level.


cdef class Pieces(RankedNetwork):
    """Each piece of two or more nodes as a part, with all else contracted to its outside node.

    That keeps the minimum cuts within the piece (Gomory and Hu). An outside node is never cut: it
    ends as a leaf of its piece's tree, and marks where that tree hangs. Members are numbered piece
    by piece in search order, which puts neighbours near each other in memory. They keep their order
    by rank, so their adjacency lists stay in order. The outside nodes come last in both.
    """

    cdef node_t n_members
    # These are valid during construction only.
    cdef RankedNetwork above
    cdef node_t[::1] number  # By node above, or NONE.
    cdef node_t[::1] starts  # By piece.
    cdef list first_members  # By share, which has whole pieces.

    def __init__(self, Star star not None, share_out, int n_shares):
        self.contract(star.network, star.pivot_of, star.order_found, share_out, n_shares)

    cdef int contract(
        self, RankedNetwork above, node_t[::1] pivot_of, node_t[::1] order_found, share_out,
        int n_shares,
    ) except -1:
        """Spoils the network above."""
        cdef node_t[::1] piece_at = dense_zero_indices(above.n_nodes)  # By pivot; first its size.
        cdef node_t old, node, part
        self.inherit(above)
        self.above, self.number = above, dense_nones(above.n_nodes)
        self.starts = zero_indices(above.n_nodes // 2 + 1)
        with nogil:
            for old in range(above.n_nodes):
                if pivot_of[old] != NONE:
                    piece_at[pivot_of[old]] += 1
            for old in range(above.n_nodes):
                if piece_at[old] > 1:
                    self.n_parts, self.n_members = self.n_parts + 1, self.n_members + piece_at[old]
                    self.starts[self.n_parts] = self.n_members
                piece_at[old] = self.n_parts - 1 if piece_at[old] > 1 else NONE
        self.allocate_nodes(self.n_members + self.n_parts)
        with nogil:
            for old in range(above.n_nodes):
                part = NONE if pivot_of[old] == NONE else piece_at[pivot_of[old]]
                if part != NONE:
                    node = self.number[old] = self.starts[part] + order_found[old]
                    self.original[node], self.part_of[node] = old, part
                    self.original[self.n_members + part] = pivot_of[old]
                self.charge(1)
        starts = self.starts.base[:self.n_parts + 1]
        even = np.arange(n_shares + 1) * self.n_members // n_shares
        self.first_members = starts[starts.searchsorted(even)].tolist()
        share_out(self.count_arcs, n_shares)
        if self.first.base.sum(dtype=np.int64) > INT32_MAX:
            raise MemoryError("the contracted pieces have too many arcs to index")
        self.allocate_arcs(np.cumsum(self.first.base, out=self.first.base)[self.n_nodes])
        self.n_arcs, self.n_pieces = self.first[self.n_nodes], self.n_parts
        share_out(self.copy_arcs, n_shares)
        with nogil:
            self.rank_and_join_outside(above, piece_at)
        self.above = self.number = self.starts = None
        return 0

    @cython.final
    cdef inline bint is_in_piece(self, node_t node, node_t piece) noexcept nogil:
        return self.starts[piece] <= node < self.starts[piece + 1]

    def count_arcs(self, int share, on_poll):
        cdef Task task = share_task(on_poll)
        cdef RankedNetwork above = self.above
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
        cdef RankedNetwork above = self.above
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
