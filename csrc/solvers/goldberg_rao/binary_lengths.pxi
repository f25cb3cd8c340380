# Goldberg and Rao's view of the residual network: arcs of length 0 or 1, and distances by them.

cdef enum:
    ABSENT = 2  # The length of an arc that has no room, enters a source or leaves a sink.
    UNREACHED = 2147483647


@cython.final
cdef class BinaryLengths(ResidualTask):
    cdef uint8_t[::1] length
    cdef node_t[::1] distance  # To the sinks.
    cdef node_t source_distance  # Of the nearest source.
    cdef node_t[:, ::1] buckets
    cdef sum_t[::1] canonical_cuts
    cdef int64_t n_zero_arcs, n_special_arcs

    def __cinit__(self):
        self.length = np.empty(self.net.network.n_arcs, np.uint8)
        self.distance = new_indices(self.n_nodes)
        self.buckets = np.empty((2, self.n_nodes), np.int32)
        bind_view(self.canonical_cuts, self.storage(self.n_nodes + 1, layout_of[sum_t]()))

    cdef int measure(self, sum_t delta) except -1 nogil:
        """An arc with room for 3 delta has length 0."""
        cdef sum_t ample = delta + delta + delta
        cdef node_t node, at
        cdef arc_t arc
        for node in range(self.n_nodes):
            self.distance[node] = UNREACHED
            for arc in range(self.first[node], self.first[node + 1]):
                if (self.arcs[arc].room[FORWARD] == 0 or self.net.role[node] == SINK
                        or self.net.role[self.arcs[arc].head] == SOURCE):
                    self.length[arc] = ABSENT
                else:
                    self.length[arc] = self.arcs[arc].room[FORWARD] < ample
                    self.n_zero_arcs += self.length[arc] == 0
            self.charge(self.degree(node) + 1)
        self.find_distances()
        self.source_distance = UNREACHED
        for at in range(self.net.n_terminals[FORWARD]):
            node = self.net.terminals[FORWARD, at]
            self.source_distance = min(self.source_distance, self.distance[node])
        return 0

    cdef int find_distances(self) except -1 nogil:
        """Dial's algorithm. With lengths 0 and 1, two buckets are in use at a time."""
        cdef node_t size[2]
        cdef node_t at, node, tail, distance = 0, through
        cdef arc_t arc
        cdef int now = 0, length
        size[0], size[1] = self.net.n_terminals[BACKWARD], 0
        for at in range(size[0]):
            self.buckets[0, at] = self.net.terminals[BACKWARD, at]
            self.distance[self.buckets[0, at]] = 0
        while size[0] or size[1]:
            if size[now] == 0:
                now, distance = now ^ 1, distance + 1
            size[now] -= 1
            node = self.buckets[now, size[now]]
            if self.distance[node] != distance:
                continue
            for arc in range(self.first[node], self.first[node + 1]):
                tail, length = self.arcs[arc].head, self.length[self.arcs[arc].reverse]
                through = distance + length
                if length != ABSENT and through < self.distance[tail]:
                    self.distance[tail] = through
                    self.buckets[now ^ length, size[now ^ length]] = tail
                    size[now ^ length] += 1
            self.charge(self.degree(node) + 1)
        return 0

    cdef sum_t least_canonical_cut(self) except? -1 nogil:
        """The least room from distance k to k - 1, over the k that part sources from sinks."""
        cdef sum_t least = unlimited()
        cdef node_t node, distance
        cdef arc_t arc
        if self.source_distance == UNREACHED:
            return 0
        for distance in range(self.source_distance + 1):
            self.canonical_cuts[distance] = 0
        for node in range(self.n_nodes):
            distance = self.distance[node]
            if distance <= self.source_distance:
                for arc in range(self.first[node], self.first[node + 1]):
                    if self.length[arc] == 1 and self.distance[self.arcs[arc].head] < distance:
                        self.canonical_cuts[distance] += self.arcs[arc].room[FORWARD]
                self.charge(self.degree(node) + 1)
        for distance in range(1, self.source_distance + 1):
            least = min(least, self.canonical_cuts[distance])
        return least

    cdef int shorten_special_arcs(self, sum_t delta) except -1 nogil:
        """Flow on its reverse could give such an arc length 0, and undo a blocking flow's gain.

        An arc with room of exactly 3 delta is not special: it has length 0 already.
        """
        cdef sum_t twice = delta + delta
        cdef node_t node
        cdef arc_t arc
        for node in range(self.n_nodes):
            if self.distance[node] > self.source_distance:
                continue
            for arc in range(self.first[node], self.first[node + 1]):
                if (self.length[arc] == 1 and self.arcs[arc].room[FORWARD] >= twice
                        and self.arcs[arc].room[BACKWARD] >= twice + delta
                        and self.distance[self.arcs[arc].head] == self.distance[node]):
                    self.length[arc] = 0
                    self.n_special_arcs += 1
            self.charge(self.degree(node) + 1)
        return 0

    cdef inline bint is_admissible(self, node_t tail, arc_t arc) noexcept nogil:
        return (self.length[arc] != ABSENT
                and self.distance[tail] - self.length[arc] == self.distance[self.arcs[arc].head])
