# Contraction: the pieces of a Star as the network of the next level.
# Builds on: tree/star


@cython.final
cdef class Pieces(RankedNetwork):
    """Each piece of two or more nodes as a part, with all else contracted to its outside node.

    That keeps the minimum cuts within the piece (Gomory and Hu). An outside node is never cut: it
    ends as a leaf of its piece's tree, and marks where that tree hangs. Members are numbered piece
    by piece in search order, which puts neighbours near each other in memory. They keep their order
    by rank, so their adjacency lists stay in order. The outside nodes come last in both.
    """

    cdef node_t n_members

    def __init__(self, Star star not None):
        """Spoils the star's network."""
        cdef RankedNetwork above = star.network
        cdef node_t[::1] piece_at = np.full(above.n_nodes, NONE, np.int32)  # By pivot.
        cdef node_t[::1] number = dense_indices(above.n_nodes)
        cdef node_t[::1] starts = zero_indices(above.n_nodes // 2 + 1)
        cdef int64_t most_arcs
        self.point = above.point
        with nogil:
            most_arcs = self.count_members(star, piece_at, number, starts)
        if most_arcs > INT32_MAX:
            raise MemoryError("the contracted pieces have too many arcs to index")
        self.n_pieces = self.n_parts
        self.allocate_nodes(self.n_members + self.n_parts)
        self.allocate_arcs(most_arcs)
        with nogil:
            self.number_members(star, number, starts)
            self.copy_members(star, number, starts)
            self.rank_and_join_outside(above, number, piece_at)

    cdef int64_t count_members(
        self, Star star, node_t[::1] piece_at, node_t[::1] number, node_t[::1] starts
    ) except -1 nogil:
        """Leaves each node's piece in `number`, and sets `starts`.

        Returns a bound on the number of arcs.
        """
        cdef node_t node, pivot
        cdef int64_t most_arcs = 0
        for node in range(star.network.n_nodes):
            pivot = star.pivot_of[node]
            if pivot != NONE and pivot != node and piece_at[pivot] == NONE:
                piece_at[pivot] = self.n_parts
                self.n_parts += 1
        for node in range(star.network.n_nodes):
            pivot = star.pivot_of[node]
            number[node] = NONE if pivot == NONE else piece_at[pivot]
            if number[node] != NONE:
                starts[number[node] + 1] += 1
                most_arcs += star.network.first[node + 1] - star.network.first[node] + 1
            self.charge(1)
        for node in range(self.n_parts):
            starts[node + 1] += starts[node]
        self.n_members = starts[self.n_parts]
        return most_arcs

    cdef int number_members(
        self, Star star, node_t[::1] number, node_t[::1] starts
    ) except -1 nogil:
        cdef node_t old, node, part
        for old in range(star.network.n_nodes):
            part = number[old]
            if part != NONE:
                node = number[old] = starts[part] + star.place[old]
                self.original[node], self.part_of[node] = old, part
                self.strength[node] = star.network.strength[old]
            self.charge(1)
        return 0

    cdef int copy_members(self, Star star, node_t[::1] number, node_t[::1] starts) except -1 nogil:
        """Also counts each outside node's arcs, in first[its number + 2]."""
        cdef node_t old, node, outside, head, start = 0, end = 0
        cdef arc_t old_arc, twin, arc = 0
        cdef Link* old_arcs = <Link*>data_of(star.network.arcs)
        cdef sum_t outward
        for node in range(self.n_members):
            if node + 2 * LOOKAHEAD < self.n_members:
                prefetch(&star.network.first[self.original[node + 2 * LOOKAHEAD]])
                star.network.prefetch_arcs(self.original[node + LOOKAHEAD])
            old = self.original[node]
            outside = self.n_members + self.part_of[node]
            outward = 0
            if node == end:
                start, end = node, starts[self.part_of[node] + 1]
                self.original[outside] = star.pivot_of[old]
            for old_arc in range(star.network.first[old], star.network.first[old + 1]):
                head = number[old_arcs[old_arc].head]
                if start <= head < end:
                    # The first of a pair to be copied leaves its new place with the second.
                    twin = old_arcs[old_arc].reverse
                    self.arcs[arc] = Link(head, twin)
                    self.capacity[arc] = star.network.capacity[old_arc]
                    (old_arcs if head > node else &self.arcs[0])[twin].reverse = arc
                    arc += 1
                else:
                    outward += star.network.capacity[old_arc]
            if outward != 0:
                check_pair_fits(outward + outward)
                self.arcs[arc].head, self.capacity[arc] = outside, <cap_t>outward
                self.strength[outside] += outward
                self.first[outside + 2] += 1
                arc += 1
            self.first[node + 1] = arc
            self.charge(star.network.first[old + 1] - star.network.first[old])
        return 0

    cdef int rank_and_join_outside(
        self, RankedNetwork above, node_t[::1] number, arc_t[::1] cursor
    ) except -1 nogil:
        cdef node_t part, outside, rank, node, n_ranked = 0
        cdef arc_t arc, back
        self.n_arcs = self.first[self.n_members]
        for part in range(self.n_parts):
            outside = self.n_members + part
            self.by_rank[outside], self.part_of[outside] = outside, part
            cursor[part] = self.n_arcs
            self.n_arcs += self.first[outside + 2]
            self.first[outside + 1] = self.n_arcs
        for rank in range(above.n_nodes):
            node = number[above.by_rank[rank]]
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
