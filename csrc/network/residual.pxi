# One thread's flow on a Network, and the base class of everything that works on that flow.


@cython.final
cdef class Residual(Task):
    """Residual capacities, terminals, and an undo list that makes a reset cost what was touched."""

    cdef Network network
    cdef Arc[::1] arcs
    cdef arc_t[::1] touched  # Arcs pushed along, with repeats, while they fit.
    cdef int64_t n_pushes
    cdef int8_t[::1] role
    cdef node_t[:, ::1] terminals  # The sources, and the sinks.
    cdef node_t n_terminals[2]
    cdef sum_t value  # Flow that has reached the sinks.
    cdef bint is_preflow  # Inner nodes may hold excess.

    def __init__(self, Network network not None):
        cdef bint must_copy = network.arcs_are_taken
        network.arcs_are_taken = True
        self.network = network
        # When this overflows, the pushes made so far pay for a pass over all arcs.
        self.touched = new_indices(0 if network.is_folded else network.n_arcs // 8 + 64)
        self.role = np.zeros(network.n_nodes, np.int8)
        self.terminals = np.empty((2, network.n_nodes), np.int32)
        if must_copy:
            bind_view(self.arcs, self.dense_storage(network.n_arcs, layout_of[Arc]()))
            with nogil:
                self.copy_arcs()
        else:
            self.arcs = network.arcs

    def __dealloc__(self):
        self.value = 0

    cdef int copy_arcs(self) except -1 nogil:
        cdef arc_t arc
        for arc in range(self.network.n_arcs):
            self.arcs[arc].head = self.network.arcs[arc].head
            self.arcs[arc].reverse = self.network.arcs[arc].reverse
            self.arcs[arc].room[FORWARD] = self.network.capacity[arc]
            self.arcs[arc].room[BACKWARD] = self.network.capacity[self.arcs[arc].reverse]
            self.charge(1)
        return 0

    cdef inline void add_terminal(self, int side, node_t node) noexcept nogil:
        self.role[node] = SOURCE + side
        self.terminals[side, self.n_terminals[side]] = node
        self.n_terminals[side] += 1

    cdef void clear_terminals(self) noexcept nogil:
        cdef int side
        cdef node_t at
        for side in range(2):
            for at in range(self.n_terminals[side]):
                self.role[self.terminals[side, at]] = INNER
            self.n_terminals[side] = 0

    cdef inline void push(self, arc_t arc, cap_t amount) noexcept nogil:
        """Send `amount` along `arc`, or against it if negative."""
        cdef Arc* along = &self.arcs[arc]
        cdef Arc* against = &self.arcs[along.reverse]
        cdef cap_t ahead = along.room[FORWARD] - amount, back = along.room[BACKWARD] + amount
        along.room[FORWARD] = against.room[BACKWARD] = ahead
        along.room[BACKWARD] = against.room[FORWARD] = back
        if self.n_pushes < self.touched.shape[0]:
            self.touched[self.n_pushes] = arc
        self.n_pushes += 1

    cdef inline cap_t flow(self, arc_t arc) noexcept nogil:
        return self.network.capacity[arc] - self.arcs[arc].room[FORWARD]

    cdef inline node_t tail(self, arc_t arc) noexcept nogil:
        return self.arcs[self.arcs[arc].reverse].head

    cdef inline arc_t n_suspects(self) noexcept nogil:
        """Each arc pair with flow has an arc among suspect(0) .. suspect(n_suspects() - 1)."""
        if self.n_pushes > self.touched.shape[0]:
            return self.network.n_arcs
        return <arc_t>self.n_pushes

    cdef inline arc_t suspect(self, arc_t at) noexcept nogil:
        return at if self.n_pushes > self.touched.shape[0] else self.touched[at]

    cdef inline void undo(self, arc_t arc, cap_t amount) noexcept nogil:
        self.arcs[arc].room[FORWARD] += amount
        self.arcs[arc].room[BACKWARD] -= amount

    cdef int64_t reset(self, arc_t* arcs=NULL, sum_t* amounts=NULL) except -1 nogil:
        self.clear_terminals()
        return self.remove_flow(arcs, amounts)

    cdef int64_t remove_flow(self, arc_t* arcs, sum_t* amounts) except -1 nogil:
        """If given room, lists the arcs that had flow, and counts them."""
        cdef arc_t at, arc, n_listed = 0
        cdef bint visits_all = self.n_pushes > self.touched.shape[0]
        cdef cap_t amount
        for at in range(self.n_suspects()):
            arc = at if visits_all else self.touched[at]
            amount = self.flow(arc)
            self.charge(1)
            if amount == 0:
                continue
            self.undo(arc, amount)
            if not visits_all:  # Otherwise the reverse arc has its own turn, which is sequential.
                self.undo(self.arcs[arc].reverse, -amount)
                if amount < 0:
                    arc, amount = self.arcs[arc].reverse, -amount
            if amount > 0 and arcs != NULL:
                arcs[n_listed] = arc
                amounts[n_listed] = amount
                n_listed += 1
        self.n_pushes, self.value, self.is_preflow = 0, 0, False
        return n_listed


cdef class ResidualTask(Task):
    """Works on one Residual."""

    cdef Residual net
    cdef node_t n_nodes
    cdef int point
    cdef arc_t[::1] first
    cdef Arc[::1] arcs

    def __cinit__(self, Residual net not None):
        self.net, self.arcs = net, net.arcs
        self.n_nodes, self.first = net.network.n_nodes, net.network.first
        self.point = net.network.edges.point

    cdef inline arc_t degree(self, node_t node) noexcept nogil:
        return self.first[node + 1] - self.first[node]

    cdef inline void prefetch_arcs(self, node_t node) noexcept nogil:
        if self.degree(node):
            prefetch(&self.arcs[self.first[node]])

    cdef sum_t terminal_room(self, int side) noexcept nogil:
        """Residual capacity out of the sources, or into the sinks: a bound on further flow."""
        cdef sum_t total = 0
        cdef node_t at, node
        cdef arc_t arc
        for at in range(self.net.n_terminals[side]):
            node = self.net.terminals[side, at]
            for arc in range(self.first[node], self.first[node + 1]):
                if self.net.role[self.arcs[arc].head] != SOURCE + side:
                    total += self.arcs[arc].room[side]
        return total

    cdef int64_t terminal_volume(self, int side) noexcept nogil:
        cdef int64_t volume = 0
        cdef node_t at
        for at in range(self.net.n_terminals[side]):
            volume += self.degree(self.net.terminals[side, at])
        return volume

    cdef sum_t terminal_bound(self) noexcept nogil:
        """The lesser terminal_room, but a hub is not scanned for the sake of a small flow."""
        cdef int64_t at_sources = self.terminal_volume(FORWARD)
        cdef int64_t at_sinks = self.terminal_volume(BACKWARD)
        if max(at_sources, at_sinks) > 4 * min(at_sources, at_sinks) + 16:
            return self.terminal_room(at_sinks < at_sources)
        return min(self.terminal_room(FORWARD), self.terminal_room(BACKWARD))
