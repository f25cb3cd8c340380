# The two sides of a minimum cut, by reachability in the residual network.


cdef inline bint put_room(
    int64_t* row, int direction, node_t node, node_t other, sum_t room, int64_t most
) noexcept nogil:
    row[direction], row[direction ^ 1] = node, other
    row[2] = most if room > most else <int64_t>get_limb(room, 0)
    return room != 0


@cython.final
cdef class Reach(ResidualTask):
    """Lists what the sources reach, and what reaches the sinks.

    After a maximum flow the two are disjoint, so they share one set of marks.
    """

    cdef Marks seen
    cdef node_t[:, ::1] found
    cdef node_t n_found[2]
    cdef node_t n_scanned[2]
    cdef sum_t[::1] balance  # Zero between calls.
    cdef int64_t volume[2]  # Arcs of the nodes found, plus one a node.

    def __cinit__(self):
        self.seen = Marks(self.n_nodes)
        self.found = np.empty((2, self.n_nodes), np.int32)
        bind_view(self.balance, self.storage(self.n_nodes, layout_of[sum_t]()))

    cdef int list_side(self, int side) except -1 nogil:
        self.start()
        return self.finish(side)

    cdef int list_source_side(self, const arc_t[::1] arcs, const sum_t* amounts) except -1 nogil:
        """For the maximum preflow in place, which is these amounts on these arcs.

        Every minimum cut has the nodes with an excess on its source side. So the smallest is what
        they and the sources reach, and the excess need not go back first.
        """
        cdef arc_t at
        cdef node_t head
        self.start()
        for at in range(arcs.shape[0]):
            self.balance[self.arcs[arcs[at]].head] += amounts[at]
            self.balance[self.net.tail(arcs[at])] -= amounts[at]
            self.charge(1)
        for at in range(arcs.shape[0]):
            head = self.arcs[arcs[at]].head
            if self.balance[head] > 0 and not self.seen.has(head):
                self.add(FORWARD, head)
            self.balance[head] = 0
            self.charge(1)
        for at in range(self.net.n_terminals[FORWARD]):  # No other node has flow out and none in.
            self.balance[self.net.terminals[FORWARD, at]] = 0
        return self.finish(FORWARD)

    cdef int finish(self, int side) except -1 nogil:
        while self.n_scanned[side] < self.n_found[side]:
            self.scan_next(side)
        return 0

    cdef int mark_widely(self, int side, sum_t margin, int8_t[::1] roles) except -1 nogil:
        """Give the side's role to all that arcs with `margin` of room join to its terminals."""
        cdef node_t at, node, end = self.net.n_terminals[side]
        cdef arc_t arc
        for at in range(end):
            node = self.found[0, at] = self.net.terminals[side, at]
            roles[node] = SOURCE + side
        for node in range(self.n_nodes if self.net.network.is_folded else 0):
            if self.folded_room(side, node) >= margin:
                roles[node], self.found[0, end] = SOURCE + side, node
                end += 1
        at = 0
        while at < end:
            node = self.found[0, at]
            at += 1
            if at + 4 < end:
                self.prefetch_arcs(self.found[0, at + 4])
            for arc in range(self.first[node], self.first[node + 1]):
                if roles[self.arcs[arc].head] == INNER and self.arcs[arc].room[side] >= margin:
                    roles[self.arcs[arc].head] = SOURCE + side
                    self.found[0, end] = self.arcs[arc].head
                    end += 1
            self.charge(self.degree(node) + 1)
        return 0

    cdef inline sum_t folded_room(self, int side, node_t node) noexcept nogil:
        if side == FORWARD:
            return (<FoldedNetwork>self.net.network).supply[node]
        return -(<FoldedNetwork>self.net.network).supply[node]

    cdef object rooms_between(self, const int8_t[::1] roles, int64_t most):
        """Rows of tail, head and room up to `most`: the arcs that have an end without a role, and
        that neither enter the source's side nor leave the sink's.
        """
        cdef int64_t count = 0
        cdef node_t node, head
        cdef arc_t arc
        cdef int side
        for node in range(self.n_nodes):
            count += (self.degree(node) + 1) * (roles[node] == INNER)
        cdef int64_t[:, ::1] rows = np.empty((count + 1, 3), np.int64)
        count = 0
        with nogil:
            for node in range(self.n_nodes):
                if roles[node] != INNER:
                    continue
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.arcs[arc].head
                    side = roles[head] == SOURCE
                    count += put_room(
                        &rows[count, 0], side, node, head, self.arcs[arc].room[side], most
                    )
                if self.net.network.is_folded:
                    side = self.folded_room(BACKWARD, node) > 0
                    count += put_room(
                        &rows[count, 0], side ^ 1, node, self.net.terminals[side, 0],
                        self.folded_room(side, node), most,
                    )
                self.charge(self.degree(node))
        return rows.base[:count]

    cdef object arcs_with_room(self, sum_t above):
        """Rows of tail and head, by tail."""
        cdef node_t[:, ::1] rows = np.empty((self.first[self.n_nodes] + 1, 2), np.int32)
        cdef node_t node
        cdef arc_t arc, count = 0
        with nogil:
            for node in range(self.n_nodes):
                for arc in range(self.first[node], self.first[node + 1]):
                    rows[count, 0], rows[count, 1] = node, self.arcs[arc].head
                    count += above < self.arcs[arc].room[FORWARD]
                self.charge(1 + self.degree(node))
        return rows.base[:count]

    cdef int list_cheaper_side(self) except -1 nogil:
        """List the side of smaller volume, at about twice its cost, and return which it is."""
        cdef int side
        self.start()
        while True:
            side = self.volume[BACKWARD] < self.volume[FORWARD]
            if self.n_scanned[side] == self.n_found[side]:
                return side
            self.scan_next(side)

    cdef void start(self) noexcept nogil:
        cdef int side
        cdef node_t at
        self.seen.clear()
        for side in range(2):
            self.n_found[side] = self.n_scanned[side] = self.volume[side] = 0
            for at in range(self.net.n_terminals[side]):
                self.add(side, self.net.terminals[side, at])

    cdef inline void add(self, int side, node_t node) noexcept nogil:
        self.seen.add(node)
        self.found[side, self.n_found[side]] = node
        self.n_found[side] += 1
        self.volume[side] += self.degree(node) + 1

    cdef inline int scan_next(self, int side) except -1 nogil:
        cdef node_t node = self.found[side, self.n_scanned[side]]
        cdef arc_t arc
        self.n_scanned[side] += 1
        for arc in range(self.first[node], self.first[node + 1]):
            if self.arcs[arc].room[side] != 0 and not self.seen.has(self.arcs[arc].head):
                self.add(side, self.arcs[arc].head)
        return self.charge(self.degree(node) + 1)
