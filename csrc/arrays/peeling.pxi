# Taking away the nodes of low strength, again and again, to leave a core.

from libc.math cimport NAN

# Strengths are floats, so a node stays unless it is too weak by this share of what it began with.
cdef double MARGIN = 2.0 ** -20


@cython.final
cdef class Peeling(Task):
    """A loop counts once."""

    cdef const node_t[::1] tails, heads
    cdef const double[::1] weights
    cdef const arc_t[::1] first
    cdef const edge_t[::1] edges
    cdef double[::1] strength  # With its margin. NaN once a node has gone.
    cdef node_t[::1] left
    cdef readonly object order  # The nodes that have gone come first, in that order.
    cdef readonly node_t n_gone
    cdef readonly double weight_left  # Roughly.

    def __init__(self, node_t n_nodes, tails, heads, weights):
        cdef edge_t edge
        self.tails, self.heads, self.weights = tails, heads, weights
        self.first, self.edges = list_incident_edges(n_nodes, tails, heads)
        self.strength, self.order = np.zeros(n_nodes), new_indices(n_nodes)
        self.left = np.arange(n_nodes, dtype=np.int32)
        with nogil:
            for edge in range(self.tails.shape[0]):
                self.weight_left += self.weights[edge]
                self.strength[self.tails[edge]] += self.weights[edge] * (1 + MARGIN)
                if self.heads[edge] != self.tails[edge]:
                    self.strength[self.heads[edge]] += self.weights[edge] * (1 + MARGIN)
                self.charge(1)

    def remove_below(self, double least):
        cdef node_t[::1] order = self.order
        cdef node_t at, node, other, end = self.n_gone, n_kept = 0
        cdef arc_t arc
        cdef bint was_strong
        cdef edge_t edge
        with nogil:
            for at in range(self.left.shape[0]):
                node = self.left[n_kept] = self.left[at]
                n_kept += self.strength[node] >= least
                if self.strength[node] < least:
                    order[end], end = node, end + 1
            self.left.shape[0] = n_kept
            while self.n_gone < end:
                node, self.n_gone = order[self.n_gone], self.n_gone + 1
                for arc in range(self.first[node], self.first[node + 1]):
                    edge = self.edges[arc]
                    other = self.tails[edge] ^ self.heads[edge] ^ node
                    if other == node:
                        self.weight_left -= self.weights[edge] / 2
                    elif self.strength[other] == self.strength[other]:
                        was_strong = self.strength[other] >= least
                        self.strength[other] -= self.weights[edge]
                        if was_strong and self.strength[other] < least:
                            order[end], end = other, end + 1
                        self.weight_left -= self.weights[edge]
                self.strength[node] = NAN
                self.charge(1 + self.first[node + 1] - self.first[node])
