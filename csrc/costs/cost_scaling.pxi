# Coarse phases of Goldberg and Tarjan's cost scaling (1990), which bring the simplex a flow that is
# nearly cheapest. A phase leaves no arc with room whose reduced cost is below -epsilon.
#
# It runs only in the narrow build. Pushes go along several arcs, and prices are updated globally.

cdef enum:
    MOST_ARCS_A_PUSH = 3


@cython.final
cdef class CostScaling(SearchingSolver):
    cdef arc_t[::1] current
    cdef node_t[::1] queue  # A ring of the nodes with excess, each at most once.
    cdef uint8_t[::1] is_queued
    cdef node_t front, n_queued
    cdef int64_t epsilon, n_relabels, n_updates

    def __init__(self, CostNetwork net not None):
        super().__init__(net)
        self.current, self.queue = new_indices(net.n_nodes), new_indices(net.n_nodes)
        self.is_queued = np.zeros(net.n_nodes, np.uint8)

    def refine(self, int64_t epsilon):
        """Returns whether the flow is feasible, and the counts so far."""
        cdef node_t node
        cdef int64_t due = self.n_relabels
        cdef bint is_feasible = True
        self.epsilon = epsilon
        with nogil:
            self.net.fill_negative_arcs()
            for node in range(self.net.n_nodes):
                self.enqueue(node)
            while is_feasible and self.n_queued:
                if self.n_relabels >= due:
                    is_feasible, due = self.update_prices(), self.n_relabels + self.net.n_nodes
                    continue
                node = self.queue[self.front]
                if self.net.excess[node] > 0:
                    is_feasible = self.push_from(node)
                    continue
                self.front = self.front + 1 if self.front + 1 < self.net.n_nodes else 0
                self.is_queued[node], self.n_queued = False, self.n_queued - 1
        counts = {"relabels": self.n_relabels, "updates": self.n_updates}
        return is_feasible, counts | {"arcs_scanned": self.work}

    cdef inline void enqueue(self, node_t node) noexcept nogil:
        cdef node_t at = self.front + self.n_queued
        if self.net.excess[node] > 0 and not self.is_queued[node]:
            self.queue[at if at < self.net.n_nodes else at - self.net.n_nodes] = node
            self.is_queued[node], self.n_queued = True, self.n_queued + 1

    cdef inline int push_from(self, node_t start) except -1 nogil:
        """Along a path of arcs with negative reduced cost. A dead end is relabelled and left."""
        cdef const OutArc* arcs = <OutArc*>data_of(self.arcs)
        cdef const sum_t* room = <sum_t*>data_of(self.net.room)
        cdef sum_t* potential = &self.net.potential[0]
        cdef arc_t path[MOST_ARCS_A_PUSH]
        cdef arc_t arc, end
        cdef node_t tip = start, at, length = 0
        cdef sum_t highest = 0, price = 0, lowest = -shifted(4, self.net.path_bits)
        while length < MOST_ARCS_A_PUSH and self.net.excess[tip] >= 0:
            arc, end, highest = self.current[tip], self.first[tip + 1], lowest
            while arc < end:
                if room[arcs[arc].id] != 0:
                    price = potential[arcs[arc].head] - arcs[arc].cost
                    if potential[tip] < price:
                        break
                    highest = price if highest < price else highest
                arc += 1
            self.charge(1 + arc - self.current[tip])
            if arc < end:
                self.current[tip] = path[length] = arc
                tip, length = arcs[arc].head, length + 1
                continue
            for arc in range(self.first[tip], self.current[tip]):
                price = potential[arcs[arc].head] - arcs[arc].cost
                highest = price if highest < price and room[arcs[arc].id] != 0 else highest
            if length:  # The arc back bounds the fall, which also serves a node with no way out.
                arc = path[length - 1]
                length, price = length - 1, arcs[arc].cost + potential[self.net.tail(arcs[arc].id)]
                highest = price if highest < price else highest
                highest = potential[tip] if potential[tip] < highest else highest
            potential[tip], self.current[tip] = highest - self.epsilon, self.first[tip]
            self.n_relabels += 1
            if not self.is_in_range(potential[tip]):
                return False
            if tip == start:
                return True
            tip = arcs[path[length - 1]].head if length else start
        tip = start
        for at in range(length):
            arc = arcs[path[at]].id
            self.net.push(
                arc, room[arc] if room[arc] < self.net.excess[tip] else self.net.excess[tip]
            )
            if at:
                self.enqueue(tip)
            tip = arcs[path[at]].head
        self.enqueue(tip)
        return True

    cdef int update_prices(self) except -1 nogil:
        """Lower each by epsilon times its distance to a deficit, an arc counting by its cost."""
        cdef const OutArc* arcs = <OutArc*>data_of(self.arcs)
        cdef sum_t* potential = &self.net.potential[0]
        cdef node_t node, head, n_left = 0
        cdef arc_t arc
        cdef int64_t reached = 0, key, deepest = (<int64_t>2 << self.net.path_bits) // self.epsilon
        cdef bint is_feasible = True
        self.settled.clear()
        self.n_updates += 1
        for node in range(self.net.n_nodes):
            n_left += self.net.excess[node] > 0
            if self.net.excess[node] < 0:
                self.heap.lift(node, 0)
        while n_left and self.heap.size and -reached < deepest:
            node = self.heap.pop()
            reached = narrow(self.heap.key[node])
            n_left -= self.net.excess[node] > 0
            self.settled.add(node)
            for arc in range(self.first[node], self.first[node + 1]):
                head = arcs[arc].head
                if self.settled.has(head) or self.net.room[arcs[arc].id ^ 1] == 0:
                    continue
                key = narrow(potential[head] - potential[node] - arcs[arc].cost)
                key = reached - (0 if key < 0 else key // self.epsilon + 1)
                if self.heap.place[head] == 0 or self.heap.key[head] < key:
                    self.heap.lift(head, key)
            self.charge(4 + self.first[node + 1] - self.first[node])
        self.heap.clear()
        for node in range(self.net.n_nodes):
            key = narrow(self.heap.key[node]) if self.settled.has(node) else reached
            potential[node] += <int64_t>(key * self.epsilon)
            self.current[node] = self.first[node]
            is_feasible &= self.is_in_range(potential[node])
        return is_feasible and n_left == 0
