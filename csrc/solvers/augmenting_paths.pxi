# Solvers that augment along one path at a time, and differ in how they choose it.


cdef class PathSolver(Solver):
    cdef Marks seen
    cdef arc_t[::1] arc_into  # For a seen node, the last arc of its path. NONE at a source.
    cdef sum_t least_room  # A search ignores arcs with less.

    def __cinit__(self):
        self.seen = Marks(self.n_nodes)
        self.arc_into = new_indices(self.n_nodes)

    def __dealloc__(self):
        self.least_room = 0

    cdef int solve(self) except -1 nogil:
        cdef node_t sink
        while True:
            self.rounds += 1
            sink = self.search()
            if sink == NONE:
                return 1
            self.augment(sink)

    cdef node_t search(self) except -2 nogil:
        """The sink at the end of an augmenting path, or NONE."""
        cdef node_t at
        self.seen.clear()
        for at in range(self.net.n_terminals[FORWARD]):
            self.reach(self.net.terminals[FORWARD, at], NONE)
        return self.find_sink()

    cdef node_t find_sink(self) except -2 nogil:
        return NONE

    cdef inline void reach(self, node_t node, arc_t arc) noexcept nogil:
        self.seen.add(node)
        self.arc_into[node] = arc

    cdef int augment(self, node_t sink) except -1 nogil:
        cdef arc_t arc = self.arc_into[sink]
        cdef cap_t amount = self.arcs[arc].room[FORWARD]
        while arc != NONE:
            amount = min(amount, self.arcs[arc].room[FORWARD])
            arc = self.arc_into[self.net.tail(arc)]
        arc = self.arc_into[sink]
        while arc != NONE:
            self.net.push(arc, amount)
            arc = self.arc_into[self.net.tail(arc)]
            self.charge(1)
        self.net.value += amount
        return 0


@cython.final
cdef class FordFulkerson(PathSolver):
    """Any path, by depth-first search.

    Left at that, it can take as many paths as the flow has units, and a float has 2^53 of them. So
    it passes over thin arcs until it is stuck, and then halves the bar. O(m^2 log U).
    """

    cdef arc_t[::1] cursor
    cdef cap_t widest_passed_over

    def __cinit__(self):
        self.cursor = new_indices(self.n_nodes)

    def __dealloc__(self):
        self.widest_passed_over = 0

    cdef int solve(self) except -1 nogil:
        self.least_room = unlimited()
        while self.least_room != 0:
            PathSolver.solve(self)
            self.least_room = divided_up(self.widest_passed_over, 2, self.point)
        return 1

    cdef node_t find_sink(self) except -2 nogil:
        cdef node_t at, node
        cdef arc_t arc
        self.widest_passed_over = 0
        for at in range(self.net.n_terminals[FORWARD]):
            node = self.net.terminals[FORWARD, at]
            self.cursor[node] = self.first[node]
            while True:
                arc = self.cursor[node]
                self.charge(1)
                if arc == self.first[node + 1]:
                    if self.arc_into[node] == NONE:
                        break
                    node = self.net.tail(self.arc_into[node])
                    continue
                self.cursor[node] += 1
                if self.seen.has(self.arcs[arc].head):
                    continue
                if self.arcs[arc].room[FORWARD] < self.least_room:
                    self.widest_passed_over = max(
                        self.widest_passed_over, self.arcs[arc].room[FORWARD]
                    )
                else:
                    node = self.arcs[arc].head
                    self.reach(node, arc)
                    if self.net.role[node] == SINK:
                        return node
                    self.cursor[node] = self.first[node]
        return NONE


@cython.final
cdef class EdmondsKarp(PathSolver):
    """The shortest path, by breadth-first search. O(n m^2)."""

    cdef node_t[::1] queue

    def __cinit__(self):
        self.queue = new_indices(self.n_nodes)
        self.least_room = shifted(1, -self.point)

    cdef node_t find_sink(self) except -2 nogil:
        cdef node_t at, node, head, end = self.net.n_terminals[FORWARD]
        cdef arc_t arc
        for at in range(end):
            self.queue[at] = self.net.terminals[FORWARD, at]
        at = 0
        while at < end:
            node = self.queue[at]
            at += 1
            self.charge(self.degree(node))
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if self.arcs[arc].room[FORWARD] >= self.least_room and not self.seen.has(head):
                    self.reach(head, arc)
                    if self.net.role[head] == SINK:
                        return head
                    self.queue[end] = head
                    end += 1
        return NONE


@cython.final
cdef class WidestPath(PathSolver):
    """The path of greatest bottleneck, by Dijkstra's method. O(m^2 log n log value)."""

    cdef NodeHeap widths

    def __cinit__(self):
        self.widths = NodeHeap(self.n_nodes)

    cdef node_t find_sink(self) except -2 nogil:
        cdef node_t at, node, head
        cdef arc_t arc
        cdef cap_t width
        self.widths.clear()
        for at in range(self.net.n_terminals[FORWARD]):
            self.widths.lift(self.net.terminals[FORWARD, at], unlimited())
        while self.widths.size:
            node = self.widths.pop()
            if self.net.role[node] == SINK:
                return node
            self.charge(self.degree(node))
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                width = at_most(self.arcs[arc].room[FORWARD], self.widths.key[node])
                if width != 0 and (not self.seen.has(head) or self.widths.key[head] < width):
                    self.reach(head, arc)
                    self.widths.lift(head, width)
        return NONE
