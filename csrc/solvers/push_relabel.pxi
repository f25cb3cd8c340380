# Goldberg and Tarjan's push-relabel method, with the global relabelling and gap heuristics of
# Cherkassky and Goldberg. It stops at a maximum preflow; a Settler returns the excess on demand.

cdef enum:
    # Labels are made exact again once relabelling has done about this much work a node, plus
    # one unit an arc. A relabel counts as its scan plus RELABEL_OVERHEAD.
    RELABEL_WORK_PER_NODE = 20
    RELABEL_OVERHEAD = 12
    # Pushing along several arcs at once sends less flow into dead ends and back (Goldberg, "The
    # Partial Augment-Relabel Algorithm for the Maximum Flow Problem", 2008).
    LONGEST_PUSH = 4

cdef struct Reservoir:
    sum_t excess
    arc_t cursor
    node_t next_active

cdef struct Level:
    node_t size
    int32_t last_arrival
    node_t first_active

cdef struct Arrival:  # A node that came to a level, and may have left it since.
    node_t node
    int32_t previous


cdef class PushRelabel(Solver):
    """Discharges the active node of highest label. O(n^2 sqrt(m)).

    A label is a lower bound on the distance to the sinks; n means that they are out of reach.
    Levels count their nodes, so that a gap is seen at once.
    """

    cdef node_t[::1] label
    cdef Reservoir[::1] nodes
    cdef Level[::1] levels
    cdef Arrival[::1] arrivals  # When it is full, labels are made exact again.
    cdef int32_t n_arrivals
    cdef node_t[::1] queue
    cdef node_t top_label, top_active
    cdef bint is_fifo
    cdef int push_length
    cdef node_t oldest_active, newest_active
    cdef int64_t relabel_work, relabel_budget
    cdef int64_t n_relabels, n_gaps

    def __cinit__(self):
        self.push_length = LONGEST_PUSH
        self.relabel_budget = RELABEL_WORK_PER_NODE * <int64_t>self.n_nodes + self.arcs.shape[0]
        self.label, self.queue = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.levels = np.empty(self.n_nodes + 1, record("i4,i4,i4"))
        self.arrivals = np.empty(min(4 * <int64_t>self.n_nodes + 64, INT32_MAX), record("i4,i4"))
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Reservoir]()))

    cdef dict counters(self):
        return {**Solver.counters(self), "relabels": self.n_relabels, "gaps": self.n_gaps}

    cdef int solve(self) except -1 nogil:
        cdef node_t node
        self.measure_excess()
        self.saturate_sources()
        self.before_round(True)
        self.net.is_preflow = True
        self.relabel_globally()
        while True:
            node = self.next_active()
            if node == NONE:
                break
            self.discharge(node)
            if self.is_round_over():
                self.before_round(False)
                self.relabel_globally()
        self.net.value = self.delivered()
        return 1

    cdef int measure_excess(self) except -1 nogil:
        """Another solver may have left some. What has reached the sinks is in the net's value."""
        cdef node_t node
        cdef arc_t arc
        for node in range(self.n_nodes):
            self.nodes[node].excess = 0
            if self.net.is_preflow and self.net.role[node] == INNER:
                for arc in range(self.first[node], self.first[node + 1]):
                    self.nodes[node].excess -= self.net.flow(arc)
                self.charge(self.degree(node))
        return 0

    cdef int saturate_sources(self) except -1 nogil:
        cdef node_t at, node, head
        cdef arc_t arc
        for at in range(self.net.n_terminals[FORWARD]):
            node = self.net.terminals[FORWARD, at]
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if self.arcs[arc].room[FORWARD] != 0 and self.net.role[head] != SOURCE:
                    self.nodes[head].excess += self.arcs[arc].room[FORWARD]
                    self.net.push(arc, self.arcs[arc].room[FORWARD])
            self.charge(self.degree(node))
        return 0

    cdef int relabel_globally(self) except -1 nogil:
        """Exact labels, by breadth-first search from the sinks. The sources' arcs are full."""
        cdef node_t at, node, head, label, end = self.net.n_terminals[BACKWARD]
        cdef node_t unreached = self.n_nodes
        cdef arc_t arc
        self.rounds += 1
        self.relabel_work = self.n_arrivals = self.top_label = self.top_active = 0
        self.oldest_active = NONE
        for node in range(self.n_nodes):
            self.label[node] = unreached
        for at in range(end):
            self.queue[at] = self.net.terminals[BACKWARD, at]
            self.label[self.queue[at]] = 0
        at = 0
        while at < end:
            node = self.queue[at]
            at += 1
            if at + 4 < end:
                self.prefetch_arcs(self.queue[at + 4])
                prefetch(&self.nodes[self.queue[at + 4]])
            label = self.label[node]
            if label > 0:
                self.nodes[node].cursor = self.first[node]
                self.enter_level(node, label)
                if self.nodes[node].excess != 0:
                    self.activate(node, label)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if self.arcs[arc].room[BACKWARD] != 0 and self.label[head] == unreached:
                    self.label[head] = label + 1
                    self.queue[end] = head
                    end += 1
            self.charge(self.degree(node))
        return 0

    cdef int before_round(self, bint is_first) except -1 nogil:
        """A subclass may move excess here in any way, for labels are made exact next."""
        return 0

    cdef sum_t delivered(self) noexcept nogil:
        cdef sum_t total = self.net.value
        cdef node_t at
        for at in range(self.net.n_terminals[BACKWARD]):
            total += self.nodes[self.net.terminals[BACKWARD, at]].excess
        return total

    cdef inline bint is_round_over(self) noexcept nogil:
        return self.n_arrivals == self.arrivals.shape[0] or self.relabel_work > self.relabel_budget

    cdef inline void enter_level(self, node_t node, node_t label) noexcept nogil:
        cdef Level* level = &self.levels[label]
        if label > self.top_label:
            self.top_label = label
            level.size, level.last_arrival, level.first_active = 0, NONE, NONE
        self.arrivals[self.n_arrivals] = Arrival(node, level.last_arrival)
        level.size, level.last_arrival = level.size + 1, self.n_arrivals
        self.n_arrivals += 1

    cdef inline void activate(self, node_t node, node_t label) noexcept nogil:
        if self.is_fifo:
            self.nodes[node].next_active = NONE
            if self.oldest_active == NONE:
                self.oldest_active = node
            else:
                self.nodes[self.newest_active].next_active = node
            self.newest_active = node
        else:
            self.nodes[node].next_active = self.levels[label].first_active
            self.levels[label].first_active = node
            self.top_active = max(self.top_active, label)

    cdef inline node_t next_active(self) noexcept nogil:
        cdef node_t node
        while self.is_fifo and self.oldest_active != NONE:
            node = self.oldest_active
            self.oldest_active = self.nodes[node].next_active
            if self.label[node] < self.n_nodes:  # A gap may have cut it off since.
                return node
        while self.top_active > 0:
            node = self.levels[self.top_active].first_active
            if node != NONE:
                self.levels[self.top_active].first_active = self.nodes[node].next_active
                return node
            self.top_active -= 1
        return NONE

    cdef inline int discharge(self, node_t start) except -1 nogil:
        """Push along admissible paths, relabelling dead ends, until the excess is gone or stuck."""
        cdef arc_t path[LONGEST_PUSH]
        cdef int length = 0
        cdef node_t node = start, below
        cdef arc_t arc, end
        while True:
            arc, end, below = self.nodes[node].cursor, self.first[node + 1], self.label[node] - 1
            while arc < end and (
                self.arcs[arc].room[FORWARD] == 0 or self.label[self.arcs[arc].head] != below
            ):
                arc += 1
            self.charge(arc - self.nodes[node].cursor + 1)
            if arc == end:
                if self.is_round_over():
                    return 0
                self.nodes[node].cursor = self.relabel(node)
                if self.label[start] == self.n_nodes:
                    return 0
                length -= length > 0
                node = self.arcs[path[length - 1]].head if length else start
                continue
            self.nodes[node].cursor = path[length] = arc
            node, length = self.arcs[arc].head, length + 1
            if length == self.push_length or below == 0 or self.nodes[node].excess != 0:
                self.push_along(start, path, length, node)
                if self.nodes[start].excess == 0:
                    return 0
                node, length = start, 0

    cdef inline void push_along(
        self, node_t start, const arc_t* path, int length, node_t end
    ) noexcept nogil:
        cdef sum_t amount = self.nodes[start].excess
        cdef int at
        for at in range(length):
            amount = at_most(self.arcs[path[at]].room[FORWARD], amount)
        for at in range(length):
            self.net.push(path[at], <cap_t>amount)
        if self.nodes[end].excess == 0 and self.label[end] > 0:
            self.activate(end, self.label[end])
        self.nodes[end].excess += amount
        self.nodes[start].excess -= amount

    cdef inline arc_t relabel(self, node_t node) noexcept nogil:
        """Returns the first arc that is now admissible, or NONE if the node is cut off."""
        cdef node_t label = self.label[node], lowest = self.n_nodes - 1
        cdef arc_t arc, best = NONE
        self.n_relabels += 1
        self.levels[label].size -= 1
        self.label[node] = self.n_nodes
        if self.levels[label].size == 0:
            self.close_gap(label)
            return NONE
        self.work += self.degree(node)
        self.relabel_work += self.degree(node) + RELABEL_OVERHEAD
        for arc in range(self.first[node], self.first[node + 1]):
            if self.arcs[arc].room[FORWARD] != 0 and self.label[self.arcs[arc].head] < lowest:
                lowest, best = self.label[self.arcs[arc].head], arc
        if best != NONE:
            self.label[node] = lowest + 1
            self.enter_level(node, lowest + 1)
        return best

    cdef void close_gap(self, node_t empty_label) noexcept nogil:
        """No node above an empty level can reach the sinks."""
        cdef node_t label
        cdef int32_t arrival
        self.n_gaps += 1
        for label in range(empty_label + 1, self.top_label + 1):
            arrival = self.levels[label].last_arrival
            while arrival != NONE:
                self.label[self.arrivals[arrival].node] = self.n_nodes
                arrival = self.arrivals[arrival].previous
        self.top_label = empty_label - 1
        self.top_active = min(self.top_active, self.top_label)


@cython.final
cdef class FifoPushRelabel(PushRelabel):
    """Discharges active nodes in the order in which they became active. O(n^3)."""

    def __cinit__(self):
        self.is_fifo, self.push_length = True, 1
