# Contraction that keeps a graph's clusters, so that their flows run on a smaller graph.

cdef enum:
    FEWEST_GONE = 32  # A round is the last unless this share of the nodes has gone.


@cython.final
cdef class ClusterContraction(Contraction):
    """Of an undirected graph. Each method returns the new name of every node."""

    def around_root(self, node_t root):
        """Keeps the largest smallest sides against the root. None parts a node from an edge that
        has over half its strength, for the side with that edge's other end would gain by the node.
        """
        cdef edge_t edge
        cdef node_t tail, head
        cdef sum_t weight
        with nogil:
            self.measure_strength()
        while True:
            with nogil:
                for edge in range(self.n_edges):
                    tail, head, weight = self.tails[edge], self.heads[edge], self.weight(edge)
                    if self.node_of[root] != tail and self.node_of[root] != head and (
                        weight + weight > min(self.strength[tail], self.strength[head])
                    ):
                        self.join(tail, head)
                    self.charge(1)
            if self.n_joins <= self.n_nodes // FEWEST_GONE:
                return self.node_of.base
            self.contract()

    def into_subgraphs(self, least_cut):
        """Joins only sets that no lighter cut splits, counting their own edges. Also returns, by
        name, whether a set may yet join others.
        """
        cdef sum_t least = 0
        cdef edge_t edge
        cdef node_t n_open
        cdef uint8_t[::1] is_open
        from_python(least_cut, self.edges.point, &least)
        self.contract()
        while True:
            is_open = np.ones(self.n_nodes, np.uint8)
            n_open = self.peel(least, is_open, new_indices(self.n_nodes))
            with nogil:
                for edge in range(self.n_edges):
                    if not (is_open[self.tails[edge]] and is_open[self.heads[edge]]):
                        self.weights[edge] = 0
                    elif self.weights[edge] >= least:
                        self.join(self.tails[edge], self.heads[edge])
                    self.charge(1)
            if self.n_joins <= n_open // FEWEST_GONE:
                return self.node_of.base, is_open.base.view(bool)
            self.contract()

    cdef node_t peel(self, sum_t least, uint8_t[::1] is_open, node_t[::1] gone) except -1:
        """Close the nodes that are weaker among the open ones. Returns how many stay open."""
        cdef node_t node, head, at = 0, end = 0
        cdef arc_t arc
        self.list_ways(False)
        with nogil:
            for node in range(self.n_nodes):
                if self.strength[node] < least:
                    is_open[node], gone[end], end = False, node, end + 1
            while at < end:
                node, at = gone[at], at + 1
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.ways[arc].head
                    self.strength[head] -= self.ways[arc].room
                    if is_open[head] and self.strength[head] < least:
                        is_open[head], gone[end], end = False, head, end + 1
                self.charge(1 + self.first[node + 1] - self.first[node])
        return self.n_nodes - end
