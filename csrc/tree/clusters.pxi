# Nested clusters by Boruvka's algorithm: in each round, every cluster of at most half its part
# merges with the one that it is most heavily joined to.

cdef struct Cluster:
    int64_t bound  # The order_key of the capacity out of it, or more.
    int64_t volume
    node_t first_rank  # Breaks ties, since numbers depend on the threads.
    node_t first_member  # Of those with an arc out of it.
    node_t partner  # Leads to the one that stands for all that merge with it.
    node_t parent


cdef inline int64_t sum_of(int64_t one, int64_t other) noexcept nogil:
    """Or a number above any strength. A width holds those, but not what leaves a cluster."""
    return one + other if sizeof(cap_t) == 4 else min(one + other, INT64_MAX // 2)


@cython.final
cdef class Clusters(Task):
    """The first clusters are the nodes, and each round's follow those of the last."""

    cdef RankedNetwork network
    cdef const int64_t[::1] part_volumes
    cdef Cluster[::1] all
    cdef node_t count
    cdef node_t[::1] cluster_of, next_member  # By node. One without an arc out is its own next.
    cdef node_t[::1] neighbours  # Of the cluster in hand.
    cdef int64_t[::1] joined_by  # By cluster: the capacity to that one.

    def __init__(self, RankedNetwork network not None, const int64_t[::1] part_volumes):
        cdef node_t node, rank, cluster, start
        self.network, self.part_volumes, self.count = network, part_volumes, network.n_nodes
        bind_view(self.all, self.raw_storage(2 * <int64_t>self.count, layout_of[Cluster]()))
        self.joined_by = dense_zeros(2 * <int64_t>self.count, record("i8"))
        self.cluster_of, self.next_member = dense_indices(self.count), dense_indices(self.count)
        self.neighbours = new_indices(self.count + 1)
        with nogil:
            for node in range(self.count):
                self.all[node] = Cluster(0, network.volume(node), 0, NONE, node, NONE)
                self.cluster_of[node], self.next_member[node] = node, NONE
            for rank in range(self.count):
                self.all[network.by_rank[rank]].first_rank = rank
            for node in range(self.count):
                self.measure_node(node)
            start = self.merge_partners(0)
            while start < self.count:
                for cluster in range(start, self.count):
                    self.measure(cluster)
                start = self.merge_partners(start)

    cdef inline int measure_node(self, node_t node) except -1 nogil:
        cdef const room_t* rooms = <room_t*>data_of(self.network.rooms)
        cdef arc_t arc, best = self.network.first[node], end = self.network.first[node + 1]
        cdef int64_t most = INT64_MIN
        for arc in range(best, end):
            most = max(most, size_key(rooms[arc]))
        while best < end and size_key(rooms[best]) != most:
            best += 1
        self.all[node].bound = order_key(self.network.strength[node], 0)
        if best < end:
            self.join(node, self.network.arcs[best].head)
        return self.charge(self.network.volume(node))

    cdef inline int measure(self, node_t cluster) except -1 nogil:
        """In the wide widths it adds whole units, so that the order of the terms has no effect."""
        cdef const node_t* cluster_of = &self.cluster_of[0]
        cdef int64_t* joined_by = &self.joined_by[0]
        cdef const Link* arcs = <Link*>data_of(self.network.arcs)
        cdef const room_t* rooms = <room_t*>data_of(self.network.rooms)
        cdef node_t at, other, member, best = NONE, count = 0, node = self.all[cluster].first_member
        cdef node_t* neighbours = &self.neighbours[0]
        cdef int64_t total = 0, room, most = 0
        cdef arc_t arc, n_out
        cdef node_t part = self.network.part_of[self.network.by_rank[self.all[cluster].first_rank]]
        if 2 * self.all[cluster].volume > self.part_volumes[part]:
            return 0
        cdef int unit = self.unit_for(cluster) if IS_ROUNDED else 0
        while node != NONE:
            n_out = 0
            for arc in range(self.network.first[node], self.network.first[node + 1]):
                other = neighbours[count] = cluster_of[arcs[arc].head]
                count, n_out = count + (joined_by[other] == 0), n_out + (other != cluster)
                room = whole_units(rooms[arc], unit) + IS_ROUNDED
                joined_by[other] = sum_of(joined_by[other], room)
            self.charge(self.network.volume(node))
            member, node = node, self.next_member[node]
            if n_out == 0:
                self.next_member[member] = member
        joined_by[cluster] = 0
        for at in range(count):
            other = neighbours[at]
            room, joined_by[other] = joined_by[other], 0
            total = sum_of(total, room)
            if room > most or (
                room == most > 0 and self.all[other].first_rank < self.all[best].first_rank
            ):
                best, most = other, room
        self.all[cluster].bound = order_key(total, unit)
        if most < total // self.network.tuning.partner_share:
            self.all[cluster].volume = self.part_volumes[part]  # It and all that join it sit out.
        elif best != NONE:
            self.join(cluster, best)
        return 0

    cdef int unit_for(self, node_t cluster) noexcept nogil:
        cdef const Link* arcs = <Link*>data_of(self.network.arcs)
        cdef node_t node = self.all[cluster].first_member
        cdef int lowest = -(1 << 30), unit = lowest, exponent
        cdef arc_t arc
        while node != NONE:
            for arc in range(self.network.first[node], self.network.first[node + 1]):
                exponent = as_float(&self.network.rooms[arc]).exponent
                unit = max(unit, lowest if self.cluster_of[arcs[arc].head] == cluster else exponent)
            node = self.next_member[node]
        return unit

    cdef inline node_t leader(self, node_t cluster) noexcept nogil:
        while self.all[cluster].partner != cluster:
            self.all[cluster].partner = self.all[self.all[cluster].partner].partner
            cluster = self.all[cluster].partner
        return cluster

    cdef inline void join(self, node_t one, node_t other) noexcept nogil:
        """The earlier leads. So a large cluster that has sat out a round goes on as a leader."""
        one, other = self.leader(one), self.leader(other)
        self.all[max(one, other)].partner = min(one, other)

    cdef node_t merge_partners(self, node_t start) except -1 nogil:
        """Of the clusters from `start` on. Returns the first new one."""
        cdef Cluster* clusters = &self.all[0]
        cdef Cluster* parent
        cdef node_t cluster, node, leader, end = self.count
        for cluster in range(start, end):
            leader = self.leader(cluster)
            if leader == cluster:
                continue
            if clusters[leader].parent == NONE:
                clusters[leader].parent = self.count
                clusters[self.count] = Cluster(
                    INT64_MAX, clusters[leader].volume, clusters[leader].first_rank, NONE,
                    self.count, NONE,
                )
                self.count += 1
            clusters[cluster].parent = clusters[leader].parent
            parent = &clusters[clusters[leader].parent]
            parent.volume += clusters[cluster].volume
            parent.first_rank = min(parent.first_rank, clusters[cluster].first_rank)
        for node in range(self.network.n_nodes - 1 if self.count > end else -1, -1, -1):
            cluster = clusters[self.cluster_of[node]].parent
            if cluster != NONE:
                self.cluster_of[node] = cluster
                if self.next_member[node] != node:
                    self.next_member[node] = clusters[cluster].first_member
                    clusters[cluster].first_member = node
        self.charge(self.network.n_nodes)
        return end

    cdef void disregard_those_around(self, node_t cluster) noexcept nogil:
        while cluster != NONE:
            self.all[cluster].bound, cluster = INT64_MAX, self.all[cluster].parent

    cdef const int64_t* least_bounds(self) noexcept nogil:
        """By node, the least bound of the clusters that hold it."""
        cdef node_t cluster, parent
        for cluster in range(self.count - 1, -1, -1):
            parent, self.joined_by[cluster] = self.all[cluster].parent, self.all[cluster].bound
            if parent != NONE:
                self.joined_by[cluster] = min(self.joined_by[cluster], self.joined_by[parent])
        return &self.joined_by[0]
