# Nodes with at most two edges need no flow: they leave the graph, and join its cut tree in O(1).

cdef struct Incidence:
    # Sums over the ids of a node's edges. With two edges or fewer they give the ids back, so no
    # adjacency lists are needed.
    uint64_t sum_of_squares
    uint32_t sum
    int32_t count
    sum_t strength

cdef struct Removal:
    node_t node
    node_t near, far  # The ends of its heavier and lighter edge. NONE where it had no such edge.
    edge_t heavy, light


cdef inline void count_edge(Incidence* sums, int64_t edge, int64_t sign) noexcept nogil:
    sums.sum_of_squares += <uint64_t>(sign * edge * edge)
    sums.sum += <uint32_t>(sign * edge)
    sums.count += <int32_t>sign


@cython.final
cdef class SeriesReduction(Task):
    """Removes pendant trees and replaces each chain by its lightest edge.

    A removed node can always side with `near` at no loss, so the cuts between the remaining nodes
    keep their values. Edges keep their ids and capacities; a removed edge has tail NONE.
    """

    cdef Edges edges
    cdef node_t[::1] tails, heads
    cdef Incidence[::1] incidence  # The count is NONE once a node is removed.
    cdef Task counted  # Owns that.
    cdef Removal[::1] removals
    cdef readonly node_t n_removed
    cdef node_t n_waiting  # removals[n_removed:n_waiting] name the nodes to remove next.

    def __init__(self, Edges edges not None, bint removes_nodes):
        self.edges, self.counted = edges, Task()
        self.tails, self.heads = dense_indices(edges.n_edges), dense_indices(edges.n_edges)
        bind_view(self.incidence, self.counted.dense_storage(edges.n_nodes, layout_of[Incidence]()))
        self.removals = np.empty(edges.n_nodes, record("i4,i4,i4,i4,i4"))
        with nogil:
            self.count_edges()
            self.reduce(removes_nodes)

    cdef int count_edges(self) except -1 nogil:
        cdef Incidence* incidence = <Incidence*>data_of(self.incidence)
        cdef edge_t edge
        cdef node_t tail, head
        cdef sum_t capacity
        for edge in range(self.edges.n_edges):
            if edge + 2 * LOOKAHEAD < self.edges.n_edges:
                prefetch(&incidence[self.edges.tails[edge + 2 * LOOKAHEAD]])
                prefetch(&incidence[self.edges.heads[edge + 2 * LOOKAHEAD]])
            tail, head = self.edges.tails[edge], self.edges.heads[edge]
            if tail == head or self.edges.is_empty(edge):
                tail = NONE
            else:
                capacity = self.edges.capacity(edge)
                count_edge(&incidence[tail], edge, 1)
                count_edge(&incidence[head], edge, 1)
                incidence[tail].strength += capacity
                incidence[head].strength += capacity
            self.tails[edge], self.heads[edge] = tail, head
            self.charge(1)
        return 0

    cdef int reduce(self, bint removes_nodes) except -1 nogil:
        cdef node_t node
        for node in range(self.edges.n_nodes * removes_nodes):
            self.enqueue_if(node, self.incidence[node].count <= 2)
        while self.n_removed < self.n_waiting:
            self.remove(&self.removals[self.n_removed])
            self.n_removed += 1
            self.charge(8)
        return 0

    cdef inline void enqueue_if(self, node_t node, bint condition) noexcept nogil:
        if condition:
            self.removals[self.n_waiting].node = node
            self.n_waiting += 1

    cdef inline node_t other_end(self, edge_t edge, node_t node) noexcept nogil:
        return self.tails[edge] ^ self.heads[edge] ^ node

    cdef inline void drop(self, edge_t edge, node_t remaining_end) noexcept nogil:
        self.tails[edge] = NONE
        count_edge(&self.incidence[remaining_end], edge, -1)
        self.incidence[remaining_end].strength -= self.edges.capacity(edge)
        self.enqueue_if(remaining_end, self.incidence[remaining_end].count == 2)

    cdef void remove(self, Removal* removal) noexcept nogil:
        cdef node_t node = removal.node
        cdef Incidence* sums = &self.incidence[node]
        cdef edge_t heavy = sums.sum, light = NONE, count = sums.count
        sums.count = removal.near = removal.far = NONE
        if count == 0:
            return
        if count == 2:  # (a - b)^2 = 2 (a^2 + b^2) - (a + b)^2
            light = <edge_t>(sqrt(2 * sums.sum_of_squares - <uint64_t>sums.sum * sums.sum) + 0.5)
            light = (heavy - light) // 2
            heavy -= light
            if self.edges.capacity(heavy) < self.edges.capacity(light):
                heavy, light = light, heavy
            removal.far = self.other_end(light, node)
        removal.heavy, removal.light, removal.near = heavy, light, self.other_end(heavy, node)
        if removal.far == removal.near:
            self.drop(light, removal.near)
        elif removal.far != NONE:
            self.tails[light], self.heads[light] = removal.near, removal.far
            self.tails[heavy] = NONE
            count_edge(&self.incidence[removal.near], heavy, -1)
            count_edge(&self.incidence[removal.near], light, 1)
            self.incidence[removal.near].strength += (
                self.edges.capacity(light) - self.edges.capacity(heavy)
            )
            return
        self.drop(heavy, removal.near)

    cdef void release_edges(self):
        """Free what restore does not need."""
        self.tails = self.heads = self.counted = None

    def restore(self, node_t[::1] parents, Numbers weights not None):
        """Extend a cut forest of the remaining nodes to all nodes."""
        cdef node_t at
        with nogil:
            for at in range(self.n_removed - 1, -1, -1):
                self.insert(self.removals[at], &parents[0], &weights.items[0])
                self.charge(8)

    cdef void insert(self, Removal removal, node_t* parents, sum_t* weights) noexcept nogil:
        """The node is a leaf on `near`, unless a cut lighter than twice its light edge parts
        `near` from `far`. Those two are then neighbours in the tree, and it goes between them.
        """
        cdef node_t node = removal.node, near = removal.near, far = removal.far, lower = NONE
        cdef sum_t heavy = 0, light = 0, between
        if near != NONE:
            heavy = self.edges.capacity(removal.heavy)
        if far != NONE:
            light = self.edges.capacity(removal.light)
            lower = near if parents[near] == far else far if parents[far] == near else NONE
        if lower != NONE:
            between = weights[lower]
            if between < light + light:
                parents[node], parents[lower] = parents[lower], node
                weights[node] = between
                lower = near if lower == near else node  # Now the lower end of the edge to near.
                weights[lower] = between + heavy - light
                return
        parents[node] = near
        weights[node] = heavy + light
