# Starting from earlier flows, for when the sinks all lie to one side.
#
# If strength falls slowly along a ring, each flow must go all the way round it. But the source of
# a flow is then a sink of the next, and a flow between sinks changes no cut. So the next may start
# from it, or from its opposite, and cancel what passes by instead of going round.

cdef extern from "base/short_floats.h" namespace "std" nogil:
    void swap(...)


@cython.final
cdef class KeptFlow(Task):
    """The flow's rooms and its mirror hold it, between sinks of `connectivity` or more."""

    cdef CertifiedFlow flow
    cdef sum_t connectivity
    cdef int unit
    cdef bint is_due
    cdef int64_t dear_work  # Since the last was dropped.

    def __cinit__(self, CertifiedFlow flow not None):
        self.flow = flow

    def __dealloc__(self):
        self.connectivity = 0

    cdef inline int64_t usual_work(self, Part part) noexcept nogil:
        """Sinks that are spread evenly make the i-th flow cost a few times 1/i of its part."""
        cdef int64_t share = min(part.volume, self.flow.network.n_arcs) // (part.n_pivots + 1)
        return self.flow.tuning.least_dear_work + self.flow.tuning.dear_shares * share

    cdef inline bint suits(self, node_t source) noexcept nogil:
        """Whether its unit is coarse enough for this source, and not far too coarse."""
        return not self.flow.has_kept_flow or (
            0 <= self.unit - self.flow.unit_for(source) < UNITS_BITS // 2
        )

    cdef inline void note_flow(
        self, int64_t work, int64_t length, int64_t listed, Part part
    ) noexcept nogil:
        """After a flow of so much work, with paths so long, and with a side of so much volume."""
        self.is_due = False
        if length >= self.flow.tuning.least_dear_length and work > max(
            self.flow.tuning.work_per_listed * listed, self.usual_work(part)
        ):
            self.dear_work += min(work, self.flow.network.n_arcs)
            self.is_due = self.flow.tuning.kept_flows and (
                self.dear_work > self.flow.tuning.dear_passes_to_keep * self.flow.network.n_arcs
            )
        else:
            self.dear_work -= self.dear_work // 4

    cdef int take_over(self, sum_t connectivity) except -1 nogil:
        """The flow in hand, which has no excess left."""
        cdef arc_t at, arc, count = self.flow.n_changed(), size = self.flow.network.n_arcs
        if data_of(self.flow.mirror) == NULL:
            with gil:
                bind_view(self.flow.mirror, self.storage(size, layout_of[room_t]()))
        if not self.flow.has_kept_flow:
            count = size
        for at in range(count):
            arc = self.flow.changed(at, count)
            if IS_ROUNDED:
                as_float(&self.flow.room[arc]).is_changed = False
            self.flow.mirror[self.flow.arcs[arc].reverse] = self.flow.room[arc]
            self.charge(1)
        self.connectivity, self.unit = connectivity, self.flow.unit
        self.flow.n_touched, self.flow.has_kept_flow = 0, True
        return self.flow.clear()

    cdef inline void turn_round(self) noexcept nogil:
        expect(self.flow.n_touched == 0, "only the kept flow is there")
        swap(self.flow.room, self.flow.mirror)

    cdef int drop(self) except -1 nogil:
        expect(self.flow.n_touched == 0, "only the kept flow is there")
        if self.flow.has_kept_flow:
            self.flow.has_kept_flow, self.dear_work = False, 0
            self.flow.reset_rooms()
        return 0
