# Sinks that are weaker than the source, for when all the stronger nodes lie to one side.
#
# Let u send a flow to sinks of connectivity B, and let X be a set around u. Suppose that each
# neighbour of X can at the same time send what u's flow lacks of B. A smallest side is connected.
# So if it has u and a source outside X, it has such a neighbour too, and is no lighter than B.
# Builds on: tree/certified_flow tree/star

cdef enum:
    # Sinks that are spread evenly make the i-th flow cost a few times 1/i of its part's volume.
    DEAR_SHARES = 128
    LEAST_DEAR_WORK = 500
    WORK_PER_LISTED = 16  # With less, it is the side that costs, and not the way to the sinks.
    DEAR_PASSES_TO_BEGIN = 24  # Over the network.
    N_REACHES = 8  # After a failure, the next trial is half as far out, so many times.


@cython.final
cdef class Landmarks(Task):
    """A landmark u counts as a sink until the root changes, or a node of its X is the source."""

    cdef CertifiedFlow flow
    cdef node_t[::1] landmark_of  # Plus one, by node of an X.
    cdef node_t[::1] enclosed  # The nodes of every X, and then of the one on trial.
    cdef node_t n_enclosed, n_on_trial
    cdef int64_t dear_work  # Of the dear flows, less a fine for each trial that failed.
    cdef int64_t n_failures  # In a row.
    cdef int64_t reach  # If not 0, how far from the last source the next trial is, as a volume.

    def __cinit__(self, CertifiedFlow flow not None):
        self.flow, self.enclosed, self.landmark_of = flow, None, None

    cdef int allocate(self) except -1 with gil:
        """Most graphs never need it."""
        self.enclosed = new_indices(self.flow.network.n_nodes)
        self.landmark_of = zero_indices(self.flow.network.n_nodes)
        return 0

    cdef inline bint is_dear(self, int64_t work, Part part) noexcept nogil:
        return work > LEAST_DEAR_WORK and (
            work // DEAR_SHARES > part.volume // (part.n_pivots + 1)
        )

    cdef void note_dear_flow(self, int64_t work, int64_t searched, int64_t listed) noexcept nogil:
        """With the volumes of its search and its side."""
        if work > WORK_PER_LISTED * listed:
            self.dear_work += work
            if self.dear_work > DEAR_PASSES_TO_BEGIN * <int64_t>self.flow.network.n_arcs:
                self.reach = searched >> (1 + self.n_failures % N_REACHES)

    cdef inline bint is_due(self) noexcept nogil:
        return self.reach != 0

    cdef node_t choose(self) except -2 nogil:
        """An unfinished node at the edge of the reach, or NONE."""
        cdef node_t* ball = &self.flow.members[0]
        cdef node_t at = 0, end = 1, node, head, last = NONE
        cdef uint32_t reached = self.flow.claim_labels(1)
        cdef arc_t arc
        if self.landmark_of is None:
            self.allocate()
        ball[0], self.flow.nodes[self.flow.source].label = self.flow.source, reached
        while at < end and self.reach > 0:
            node, at = ball[at], at + 1
            if self.flow.degree(node) > LONG_LIST:
                continue
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                head = self.flow.arcs[arc].head
                if self.flow.nodes[head].label != reached and self.flow.connectivity[head] <= 0:
                    ball[end], self.flow.nodes[head].label, end = head, reached, end + 1
                    if self.flow.connectivity[head] == NONE and not self.landmark_of[head]:
                        last = head
            self.reach -= self.flow.degree(node)
            self.charge(self.flow.degree(node))
        return last

    cdef int supply_neighbours(self) except -1 nogil:
        """After u's flow, with X as its side. Returns False if this cannot give a landmark."""
        cdef sum_t lack = self.flow.least_for_sink - self.flow.value()
        cdef uint32_t met = self.flow.claim_labels(1)
        cdef node_t at, node, head
        cdef arc_t arc
        if self.flow.missing == 0 or lack <= 0:
            self.flow.members[0], self.flow.n_members = self.flow.source, 1
        for at in range(self.flow.n_members):
            node = self.flow.members[at]
            if self.landmark_of[node] or self.flow.connectivity[node] > 0:
                return False
            self.enclosed[self.n_enclosed + at], self.flow.nodes[node].label = node, met
        self.n_on_trial = self.flow.n_members
        self.flow.drop_excess()
        for at in range(self.n_on_trial * (lack > 0)):
            node = self.flow.members[at]
            self.charge(self.flow.degree(node))
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                head = self.flow.arcs[arc].head
                if self.flow.nodes[head].label != met and not self.flow.is_sink(head):
                    self.flow.nodes[head].label = met
                    self.flow.add_excess(head, lack)
                    if self.flow.missing > self.flow.least_for_sink:
                        return False
        return True

    cdef void end_trial(self, bint is_proved, int64_t work) noexcept nogil:
        cdef node_t at
        self.reach, self.n_failures = 0, 0 if is_proved else self.n_failures + 1
        if not is_proved:
            self.dear_work -= min(self.n_failures, <int64_t>64) * work
            return
        self.flow.connectivity[self.flow.source] = self.flow.least_for_sink
        for at in range(self.n_enclosed, self.n_enclosed + self.n_on_trial):
            self.landmark_of[self.enclosed[at]] = self.flow.source + 1
        self.n_enclosed += self.n_on_trial

    cdef inline void forget_around(self, node_t node) noexcept nogil:
        if self.n_enclosed and self.landmark_of[node]:
            self.flow.connectivity[self.landmark_of[node] - 1] = NONE

    cdef void forget_all(self) noexcept nogil:
        while self.n_enclosed:
            self.forget_around(self.enclosed[self.n_enclosed - 1])
            self.n_enclosed -= 1
            self.landmark_of[self.enclosed[self.n_enclosed]] = 0
