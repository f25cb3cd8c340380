# Push-relabel, with waves in a maximum adjacency order: Matsuoka and Fujishige, "Practical
# Efficiency of Maximum Flow Algorithms Using MA Orderings and Preflows" (2005).

cdef enum:
    SCANS_BEFORE_WAVES = 32  # An arc. Most networks are done by then.


@cython.final
cdef class WavePushRelabel(PushRelabel):
    """Labels measure length and not width, so thin shortcuts can turn a large excess back again
    and again. A wave takes it past them, wherever they are, in O(m log n).

    Waves come when another solver has given up, and each time that the work has grown fourfold.
    They go on while each delivers an eighth of what the last did, and at most double the work.
    """

    cdef NodeHeap rooms
    cdef int64_t next_waves

    def __cinit__(self):
        self.rooms = NodeHeap(self.n_nodes)

    cdef int before_round(self, bint is_first) except -1 nogil:
        cdef sum_t before, due = 0
        if is_first:
            self.work_at_start = self.work
            self.next_waves = self.work + SCANS_BEFORE_WAVES * <int64_t>self.net.network.n_arcs
        if self.work < self.next_waves and not (is_first and self.net.is_preflow):
            return 0
        cdef int64_t limit = self.work + self.next_waves - self.work_at_start
        while self.work < limit:
            before = self.delivered()
            self.push_wave(self.order_by_adjacency())
            if self.delivered() - before < due or self.delivered() == before:
                break
            due = divided_up(self.delivered() - before, 8, self.point)
        self.next_waves = max(self.next_waves, self.work + 3 * (self.work - self.work_at_start))
        return 0

    cdef node_t order_by_adjacency(self) except -1 nogil:
        """From the sinks, always take the node with most room towards those taken. Lists them in
        the queue, with each one's position as its label, and returns their number.
        """
        cdef node_t at, node, head, count = 0
        cdef arc_t arc
        for node in range(self.n_nodes):
            self.label[node], self.rooms.key[node] = self.n_nodes, 0
        for at in range(self.net.n_terminals[BACKWARD]):
            self.rooms.lift(self.net.terminals[BACKWARD, at], unlimited())
        while self.rooms.size:
            node = self.queue[count] = self.rooms.pop()
            self.label[node] = count
            count += 1
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if (self.arcs[arc].room[BACKWARD] != 0 and self.label[head] == self.n_nodes
                        and self.net.role[head] == INNER):
                    self.rooms.lift(head, self.rooms.key[head] + self.arcs[arc].room[BACKWARD])
            self.charge(self.degree(node) + 1)
        return count

    cdef int push_wave(self, node_t count) except -1 nogil:
        cdef node_t at, node, head
        cdef arc_t arc
        cdef cap_t amount
        for at in range(count - 1, self.net.n_terminals[BACKWARD] - 1, -1):
            node = self.queue[at]
            for arc in range(self.first[node], self.first[node + 1]):
                if self.nodes[node].excess == 0:
                    break
                head = self.arcs[arc].head
                if self.label[head] < at and self.arcs[arc].room[FORWARD] != 0:
                    amount = at_most(self.arcs[arc].room[FORWARD], self.nodes[node].excess)
                    self.net.push(arc, amount)
                    self.nodes[node].excess -= amount
                    self.nodes[head].excess += amount
            self.charge(self.degree(node))
        return 0
