# The order in which a level's nodes are cut: by a falling bound on their connectivity to the root.
#
# Strength is a poor bound for a strong node in a loosely attached cluster. Its flow would come
# early, when sinks are few and far, and would trust only the strongest. So a node's bound is the
# least capacity out of a cluster that holds it and not the root.


@cython.final
cdef class Schedule(Task):
    cdef RankedNetwork network
    cdef node_t[::1] turns  # The nodes in order, part by part. Terminals come first.
    cdef node_t[::1] starts, roots  # By part.
    cdef int64_t[::1] volumes  # By part.
    cdef int64_t[::1] bound  # By node, as an order_key, if there are clusters.
    cdef uint8_t[::1] is_postponed  # Whether that is below its strength.
    cdef readonly node_t n_postponed

    def __init__(self, RankedNetwork network not None, bint chooses_roots):
        cdef node_t rank, node, part
        cdef Clusters clusters
        self.network, self.turns = network, network.by_rank
        self.roots, self.starts = new_indices(network.n_parts), zero_indices(network.n_parts + 2)
        self.volumes = np.zeros(network.n_parts, np.int64)
        self.is_postponed = np.zeros(network.n_nodes, np.uint8)
        network.prepare_rooms()
        with nogil:
            for node in range(network.n_nodes):
                self.volumes[network.part_of[node]] += network.volume(node)
                self.starts[network.part_of[node] + 2] += 1
            for rank in range(network.n_terminals - 1, -1, -1):
                self.roots[network.part_of[network.by_rank[rank]]] = network.by_rank[rank]
        if network.tuning.cluster_bounds and network.n_nodes:
            clusters = Clusters(network, self.volumes)
            self.turns = self.turns.base.copy()
            self.bound = dense_empty(network.n_nodes, record("i8"))
            with nogil:
                if chooses_roots:
                    self.choose_roots(clusters)
                self.order_by_bound(clusters)
        clusters = None
        cdef node_t[::1] turns = self.turns
        self.turns = dense_indices(network.n_nodes)
        np.cumsum(self.starts.base, out=self.starts.base)
        with nogil:
            for rank in range(network.n_nodes):
                part = network.part_of[turns[rank]]
                self.turns[self.starts[part + 1]] = turns[rank]
                self.starts[part + 1] += 1

    cdef inline bint has_same_cluster(self, node_t turn, node_t other) noexcept nogil:
        return self.is_postponed[self.turns[turn]] and (
            self.bound[self.turns[turn]] == self.bound[self.turns[other]]
        )

    cdef int choose_roots(self, Clusters clusters) except -1 nogil:
        """In each part, the first terminal of those that would have the highest bound."""
        cdef const int64_t* least = clusters.least_bounds()
        cdef node_t rank, node
        cdef node_t* root
        for rank in range(self.network.n_terminals):
            node = self.network.by_rank[rank]
            root = &self.roots[self.network.part_of[node]]
            if least[node] > least[root[0]]:
                root[0] = node
        return self.charge(self.network.n_terminals)

    cdef int order_by_bound(self, Clusters clusters) except -1 nogil:
        cdef node_t part, node, count
        for part in range(self.network.n_parts):
            clusters.disregard_those_around(self.roots[part])
        cdef const int64_t* least = clusters.least_bounds()
        for node in range(self.network.n_nodes):
            self.bound[node] = least[node]
            self.is_postponed[node] = least[node] < clusters.all[node].bound
            self.n_postponed += self.is_postponed[node]
        count = self.network.n_terminals if self.n_postponed else 0
        return sort_falling(self, &self.turns[0], count, least, &clusters.next_member[0])
