# A network with costs, and the state that its solvers hand on: a pseudoflow and potentials.
#
# Edge e has the residual arcs 2e, along it, and 2e + 1, against it. An arc's reduced cost is
# cost + potential[tail] - potential[head]. A flow is cheapest if no arc with room has one below 0.


@cython.final
cdef class CostNetwork(Task):
    cdef readonly node_t n_nodes
    cdef readonly edge_t n_edges
    cdef const node_t* tails
    cdef const node_t* heads
    cdef sum_t[::1] cost, room, excess, potential
    cdef uint8_t[::1] is_top  # Whether the node hung from the root in the latest basis.
    cdef readonly int cost_exponent, cost_bits, amount_exponent, amount_bits
    cdef int path_bits  # No path costs as much as 2**path_bits.
    cdef Reader capacities, lower
    cdef bint has_lower
    cdef tuple held

    def __init__(self, ends, costs, amounts, tuple cost_unit, tuple amount_unit):
        """The flow starts at the lower bounds.

        `amounts` are capacities, lower bounds or None, supplies, and further supplies in units, by
        node. A unit is an exponent and the bits of the largest size. Amounts are rounded towards
        0, and the supplies' sum is kept at 0.
        """
        cdef Column tails = column_of(ends[0]), heads = column_of(ends[1])
        if tails.count > 1 and not tails.stride == heads.stride == sizeof(node_t):
            raise TypeError("the ends must be contiguous int32")
        capacities, lower, supplies, further = amounts
        self.held, self.has_lower = (ends, amounts), lower is not None
        self.n_nodes, self.n_edges = len(supplies), <edge_t>tails.count
        self.tails, self.heads = <const node_t*>tails.data, <const node_t*>heads.data
        self.cost_exponent, self.cost_bits = cost_unit
        self.amount_exponent, self.amount_bits = amount_unit
        self.path_bits = self.cost_bits + bit_length(self.n_nodes)
        self.allocate()
        cdef Reader prices = reader_of(costs, self.cost_exponent, self.cost_bits)
        cdef Reader given = reader_of(supplies, self.amount_exponent, self.amount_bits)
        self.capacities = reader_of(capacities, self.amount_exponent, self.amount_bits)
        if self.has_lower:
            self.lower = reader_of(lower, self.amount_exponent, self.amount_bits)
        cdef node_t node
        for node, supply in further.items():
            from_python(supply, 0, &self.excess[node])
        with nogil:
            self.load(&prices, &given)

    cdef int allocate(self) except -1:
        cdef Py_ssize_t n = self.n_nodes, m = self.n_edges, size = sizeof(sum_t)
        cdef char* data = self.dense_storage(3 * m + 2 * n, layout_of[sum_t]()).data
        bind_view(self.cost, Storage(data, m, size))
        bind_view(self.room, Storage(data + m * size, 2 * m, size))
        bind_view(self.excess, Storage(data + 3 * m * size, n, size))
        bind_view(self.potential, Storage(data + (3 * m + n) * size, n, size))
        bind_view(self.is_top, self.storage(n, layout_of[uint8_t]()))
        return 0

    cdef int load(self, const Reader* costs, const Reader* supplies) except -1 nogil:
        cdef node_t node, largest = 0
        cdef edge_t edge
        cdef sum_t total = 0, least = 0
        for node in range(self.n_nodes):
            least = read(supplies, node, False)
            self.excess[node] += read(supplies, node, True) if least < 0 else least
            total += self.excess[node]
            largest = node if self.excess[largest] < self.excess[node] else largest
        if self.n_nodes:
            self.excess[largest] -= total
        for edge in range(self.n_edges):
            self.cost[edge] = read(costs, edge, False)
            self.room[2 * edge] = read(&self.capacities, edge, False)
            if self.has_lower:
                least = read(&self.lower, edge, False)
                self.room[2 * edge] -= least
                self.excess[self.tails[edge]] -= least
                self.excess[self.heads[edge]] += least
            if edge % RUN == 0:
                self.charge(RUN)
        return 0

    cdef inline node_t tail(self, arc_t arc) noexcept nogil:
        return self.heads[arc >> 1] if arc & 1 else self.tails[arc >> 1]

    cdef inline sum_t arc_cost(self, arc_t arc) noexcept nogil:
        return -self.cost[arc >> 1] if arc & 1 else self.cost[arc >> 1]

    cdef inline sum_t reduced_cost(self, edge_t edge) noexcept nogil:
        return self.cost[edge] + self.potential[self.tails[edge]] - self.potential[self.heads[edge]]

    cdef inline void push(self, arc_t arc, sum_t amount) noexcept nogil:
        self.room[arc] -= amount
        self.room[arc ^ 1] += amount
        self.excess[self.tail(arc)] -= amount
        self.excess[self.tail(arc ^ 1)] += amount

    cdef int fill_negative_arcs(self) except -1 nogil:
        cdef edge_t edge
        cdef arc_t arc
        cdef sum_t reduced = 0
        for edge in range(self.n_edges):
            reduced = self.reduced_cost(edge)
            arc = 2 * edge + (reduced > 0)
            if reduced != 0 and self.room[arc] != 0:
                self.push(arc, self.room[arc])
        return self.charge(self.n_edges)

    def rounded_state(self):
        """Of the narrow build, for `go_on_from`: the rooms, the potentials, the tops, and units."""
        rooms, potentials = np.empty(2 * self.n_edges, np.int64), np.empty(self.n_nodes, np.int64)
        tops = np.empty(self.n_nodes, np.uint8)
        memcpy(column_of(rooms, True).data, data_of(self.room), rooms.nbytes)
        memcpy(column_of(potentials, True).data, data_of(self.potential), potentials.nbytes)
        memcpy(column_of(tops, True).data, data_of(self.is_top), tops.nbytes)
        return rooms, potentials, tops, self.cost_exponent, self.amount_exponent

    def go_on_from(
        self, const int64_t[::1] rooms, const int64_t[::1] potentials, const uint8_t[::1] tops,
        int cost_exponent, int amount_exponent,
    ):
        """An edge that was at a bound is put at that bound, and any other as near as it can be."""
        cdef node_t node
        cdef edge_t edge
        cdef sum_t flow = 0
        with nogil:
            for node in range(self.n_nodes):
                self.is_top[node] = tops[node]
                self.potential[node] = signed_shifted(
                    potentials[node], cost_exponent - self.cost_exponent
                )
            for edge in range(self.n_edges):
                if rooms[2 * edge + 1] != 0:
                    flow = shifted(rooms[2 * edge + 1], amount_exponent - self.amount_exponent)
                    if rooms[2 * edge] == 0 or self.room[2 * edge] < flow:
                        flow = self.room[2 * edge]
                    self.push(2 * edge, flow)
                self.charge(1)

    def shortfall(self):
        """The supply that has not been shipped."""
        cdef node_t node
        cdef sum_t total = 0
        for node in range(self.n_nodes):
            if self.excess[node] > 0:
                total += self.excess[node]
        return to_python(total, 0)

    def signs(self):
        """Of each arc's room, of each node's excess, and of each edge's reduced cost."""
        cdef int8_t[::1] signs = np.empty(3 * self.n_edges + self.n_nodes, np.int8)
        cdef Py_ssize_t at, n_arcs = 2 * self.n_edges, end = n_arcs + self.n_nodes
        cdef sum_t value = 0
        with nogil:
            for at in range(signs.shape[0]):
                if at < end:
                    value = self.room[at] if at < n_arcs else self.excess[at - n_arcs]
                else:
                    value = self.reduced_cost(<edge_t>(at - end))
                signs[at] = (value > 0) - (value < 0)
                self.charge(1)
        return np.split(signs.base, [n_arcs, end])

    cdef inline sum_t flow(self, edge_t edge) noexcept nogil:
        if self.has_lower:
            return self.room[2 * edge + 1] + read(&self.lower, edge, False)
        return self.room[2 * edge + 1]

    def flows(self, edge_t first, edge_t count, edge_t opposite):
        """On a run of edges, less that on the run `opposite` places further, unless that is 0."""
        cdef Numbers flows = Numbers(count, 0)
        cdef edge_t at
        with nogil:
            for at in range(count):
                flows.items[at] = self.flow(first + at)
                if opposite:
                    flows.items[at] -= self.flow(first + opposite + at)
            self.charge(count)
        return flows

    def potentials(self, node_t count):
        """Of the first nodes, such that the least is 0."""
        cdef Numbers potentials = Numbers(count, 0)
        cdef node_t node, least = 0
        for node in range(count):
            least = node if self.potential[node] < self.potential[least] else least
        for node in range(count):
            potentials.items[node] = self.potential[node] - self.potential[least]
        return potentials

    def total_cost(self):
        cdef Py_ssize_t n_bins = 2 * ((self.cost_bits >> 6) + (self.amount_bits >> 6)) + 12, at
        cdef int64_t* bins = <int64_t*>self.storage(n_bins, layout_of[int64_t]()).data
        cdef edge_t edge
        with nogil:
            for edge in range(self.n_edges):
                if self.has_lower or self.room[2 * edge + 1] != 0:
                    add_product(bins, self.flow(edge), self.cost[edge])
                    self.charge(n_bins)
                for at in range(n_bins - 1 if edge % RUN == RUN - 1 else 0):
                    bins[at + 1] += bins[at] >> 32
                    bins[at] &= UINT32_MAX
        total = 0
        for at in range(n_bins - 1, -1, -1):
            total = (total << 32) + bins[at]
        return total
