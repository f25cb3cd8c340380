# The way back from the levels to one cut tree.


@cython.final
cdef class Forest(Task):
    """A cut tree without its edges of weight zero."""

    cdef node_t[::1] parents
    cdef sum_t[::1] weights
    cdef node_t[::1] original
    cdef node_t n_pieces  # As in its network.

    def __init__(self, Star star not None):
        """Hang every node on its root. That is final, but for what the next level holds."""
        cdef node_t node, n_nodes = star.network.n_nodes
        self.parents, self.original = dense_indices(n_nodes), star.network.original
        self.n_pieces = star.network.n_pieces
        bind_view(self.weights, self.dense_storage(n_nodes, layout_of[sum_t]()))
        with nogil:
            for node in range(n_nodes):
                if star.pivot_of[node] == node:
                    self.weights[node] = star.weight[node]
                elif star.part(node).root != node:
                    self.weights[node] = star.network.strength[node]
                self.parents[node] = star.part(node).root if self.weights[node] != 0 else NONE
                self.charge(1)

    def graft(self, Forest below not None):
        """Put the tree of each part below in its place. A piece's hangs where its pivot does, so
        remainders go first.
        """
        cdef node_t node, parent, n_members = below.parents.shape[0] - below.n_pieces
        with nogil:
            for node in range(n_members, below.parents.shape[0]):
                below.original[node] = self.parents[below.original[node]]
                below.make_root(node)
            for node in range(n_members):
                parent = below.parents[node]
                self.parents[below.original[node]] = NONE if parent < 0 else below.original[parent]
                self.weights[below.original[node]] = below.weights[node]
                self.charge(1)

    cdef int make_root(self, node_t node) except -1 nogil:
        cdef node_t below = NONE, above
        cdef sum_t weight = 0
        while node != NONE:
            above, self.parents[node] = self.parents[node], below
            weight, self.weights[node] = self.weights[node], weight
            below, node = node, above
            self.charge(1)
        return 0

    def export(self, SeriesReduction reduced not None):
        """For the top level: the parent and weight of each node of the unreduced graph."""
        cdef node_t[::1] parents = dense_indices(reduced.edges.n_nodes)
        cdef Numbers weights = Numbers(reduced.edges.n_nodes, reduced.edges.point)
        cdef node_t node, parent
        with nogil:
            for node in range(self.parents.shape[0]):
                parent = self.parents[node]
                parents[self.original[node]] = NONE if parent == NONE else self.original[parent]
                weights.items[self.original[node]] = self.weights[node]
                self.charge(1)
        reduced.restore(parents, weights)
        return parents.base, weights
