# Exact cuts from rounded flows, for the wide widths.
#
# A flow moves whole units, so an arc's true room is what the flow sees, plus its capacity modulo
# the unit: its fraction. When a flow ends with the side X, only the fractions across X are left.
# If each has a path from the source inside X, and one to a sink outside, so wide that all of them
# together half fill no arc, then X is the true smallest side. If not, the flow goes on in a finer
# unit, in which all those fractions are under 2**UNITS_BITS.

from libc.math cimport frexp, ldexp
from libc.stdint cimport INT32_MIN

cdef extern from "base/short_floats.h" namespace "std" nogil:
    void sort(int64_t* first, int64_t* end)

cdef enum:
    # A label is the base plus the node's side, plus this once it has a wide path.
    ANCHORED = 2
    CLOSED = -(1 << 30)  # In place of an exponent.
    DEEPEST_STEP = 1000  # In bits. Smaller fractions count as this far below the unit.


@cython.final
cdef class Refinement(Task):
    """X is the flow's members. The side of a node is FORWARD outside X, and BACKWARD inside."""

    cdef CertifiedFlow flow
    cdef FlowNode[::1] nodes
    cdef Link[::1] arcs
    cdef uint32_t base
    cdef int64_t[::1] ends  # Of the arcs with a fraction: the greatest one's magnitude, and a node.
    cdef node_t n_ends
    cdef int64_t n_fractions
    cdef int total_magnitude  # Of all the fractions.
    cdef node_t[::1] queue
    cdef arc_t[::1] reached_by  # Plus one. Zero between searches.
    cdef node_t[::1] interior  # Nodes that are in X for good, with all their neighbours.
    cdef node_t n_interior
    cdef bint has_rim

    def __cinit__(self, CertifiedFlow flow not None):
        cdef node_t n_nodes = flow.network.n_nodes * IS_ROUNDED
        self.flow, self.nodes, self.arcs = flow, flow.nodes, flow.arcs
        self.ends, self.queue = np.empty(n_nodes, np.int64), new_indices(n_nodes)
        self.reached_by, self.interior = zero_indices(n_nodes), new_indices(n_nodes)

    cdef inline void begin(self) noexcept nogil:
        self.n_interior, self.has_rim = 0, False
        if self.flow.missing == 0:
            self.flow.members[0], self.flow.n_members = self.flow.source, 1

    cdef int is_exact(self, int64_t work) except -1 nogil:
        """After a flow of so much work, whether X is the true smallest side."""
        self.list_fractions()
        if self.n_fractions == 0:
            return True
        if self.flow.tuning.margin_test and self.has_margins(self.flow.tuning.long_list + work):
            self.flow.counts.margin_test += 1
            return True
        return False

    cdef inline ShortFloat true_room(self, arc_t arc) noexcept nogil:
        """Its leading bits. Only an arc that the flow has filled needs the exact capacity."""
        cdef ShortFloat room = as_float(&self.flow.room[arc])[0]
        if room.digits == 0 and room.exponent == self.flow.unit:
            return bits_below(self.flow.capacity[arc], self.flow.unit)
        return room

    cdef int list_fractions(self) except -1 nogil:
        cdef node_t at, node, head
        cdef arc_t arc
        cdef ShortFloat fraction
        cdef double total = 0
        cdef int largest, size
        self.base = self.flow.claim_labels(2 * ANCHORED)
        self.n_ends = self.n_fractions = 0
        for at in range(self.flow.n_members):
            self.nodes[self.flow.members[at]].label = self.base + BACKWARD
        for at in range(self.flow.n_members):
            node, largest = self.flow.members[at], INT32_MIN
            for arc in range(self.nodes[node].first, self.nodes[node + 1].first):
                head = self.arcs[arc].head
                if self.nodes[head].label == self.base + BACKWARD:
                    continue
                fraction = self.true_room(arc)
                if fraction.digits == 0:
                    continue
                size, self.n_fractions = magnitude(fraction), self.n_fractions + 1
                total += ldexp(
                    fraction.digits + 1.0, max(fraction.exponent - self.flow.unit, -DEEPEST_STEP)
                )
                largest = max(largest, size)
                self.note_end(head, size)
            if largest != INT32_MIN:
                self.ends[self.n_ends], self.nodes[node].next_arc = node, largest
                self.n_ends += 1
            self.charge(self.flow.degree(node))
        frexp(total * 1.001, &size)  # The factor covers the rounding of the sum.
        self.total_magnitude = size + self.flow.unit
        if self.flow.missing != self.flow.supply:
            self.flow.bound_by(self.n_fractions + 1)
        elif not self.flow.has_coarser_flow:
            self.flow.sinks.admit_above(order_key(1, self.total_magnitude))
        return 0

    cdef inline void note_end(self, node_t head, int size) noexcept nogil:
        if self.nodes[head].label != self.base + FORWARD:
            self.nodes[head].label, self.nodes[head].next_arc = self.base + FORWARD, size
            self.ends[self.n_ends] = head
            self.n_ends += 1
        self.nodes[head].next_arc = max(self.nodes[head].next_arc, size)

    cdef int has_margins(self, int64_t longest_list) except -1 nogil:
        """The largest fractions go first, so that a path is wide enough for all later ones."""
        cdef node_t at, node, n_open = 0
        cdef int shares = bit_length(self.n_fractions), width, side
        for at in range(self.n_ends):
            node = <node_t>self.ends[at]
            width = min(self.nodes[node].next_arc + shares, self.total_magnitude) + 1
            if not self.is_anchor(node, self.side_of(node), width):
                self.ends[n_open], n_open = width * (<int64_t>1 << 32) + node, n_open + 1
        if n_open:
            sort(&self.ends[0], &self.ends[0] + n_open)
        for side in range(2):  # Most failures show outside, without a pass over X.
            for at in range(n_open - 1, -1, -1):
                node, width = <node_t>self.ends[at], <int>(self.ends[at] >> 32)
                if self.side_of(node) == side and not self.anchor(node, width, longest_list):
                    return False
        return True

    cdef inline int side_of(self, node_t node) noexcept nogil:
        return self.nodes[node].label >= self.base and (self.nodes[node].label - self.base) & 1

    cdef inline bint is_anchor(self, node_t node, int side, int width) noexcept nogil:
        if self.nodes[node].label == self.base + side + ANCHORED:
            return True
        if side == BACKWARD:
            return node == self.flow.source or (self.flow.excess[node] != 0 and (
                bit_length(self.flow.excess[node]) + self.flow.unit > width
            ))
        return self.is_beside_sink(node, width)

    cdef inline bint is_beside_sink(self, node_t node, int width) noexcept nogil:
        cdef const Lead* lead = &self.flow.sinks.leads[node]
        if not self.flow.sinks.has(node):
            node = lead.head
            if not (self.flow.sinks.has(node) and self.is_wide(lead.arc, FORWARD, width)):
                return False
        self.flow.sinks.note_use(node)
        return True

    cdef inline bint is_wide(self, arc_t arc, int side, int width) noexcept nogil:
        """Whether the arc has room for 2**width, in the direction in which that side searches."""
        cdef ShortFloat* room = as_float(&self.flow.room[self.arcs[arc].reverse if side else arc])
        return room.digits != 0 and magnitude(room[0]) > width

    cdef int anchor(self, node_t start, int width, int64_t longest_list) except -1 nogil:
        """Look for a wide path to an anchor. The nodes met that lead to it become anchors."""
        cdef int side = self.side_of(start)
        cdef uint32_t anchored = self.base + side + ANCHORED
        cdef node_t at = 0, end = 1, node = start, head
        cdef arc_t arc, last
        cdef bint is_found = self.is_anchor(start, side, width)
        self.queue[0], self.reached_by[start] = start, NONE
        while at < end and not is_found:
            node, at = self.queue[at], at + 1
            arc = self.nodes[node].first
            last = arc + <arc_t>min(self.flow.degree(node), longest_list)
            while arc < last and not is_found:
                head = self.arcs[arc].head
                if (not self.reached_by[head] and self.side_of(head) == side
                        and self.is_wide(arc, side, width)):
                    is_found = self.is_anchor(head, side, width)
                    self.queue[end], self.reached_by[head], end = head, arc + 1, end + 1
                arc += 1
            self.charge(arc - self.nodes[node].first)
        while is_found and node != start:
            self.nodes[node].label = anchored
            node = self.arcs[self.arcs[self.reached_by[node] - 1].reverse].head
        if is_found:
            self.nodes[start].label = anchored
        self.reached_by[start] = 0
        for at in range(1, end):
            node = self.queue[at]
            arc, self.reached_by[node] = self.arcs[self.reached_by[node] - 1].reverse, 0
            if self.nodes[self.arcs[arc].head].label == anchored and self.is_wide(arc, side, width):
                self.nodes[node].label = anchored
        for at in range(end if side == FORWARD and width > self.total_magnitude else 0):
            if self.nodes[self.queue[at]].label == anchored:
                self.flow.sinks.lend(self.queue[at])
        return is_found

    cdef int refine_unit(self) except -1 nogil:
        """An amount that outgrows 32 bits is more than can still flow, so it may be any such."""
        cdef int coarse = self.flow.unit
        cdef int fine = min(self.total_magnitude - UNITS_BITS, coarse - 1)
        cdef arc_t at, arc, count = self.flow.n_changed()
        cdef ShortFloat* room
        cdef int64_t* excess = &self.flow.excess[0]
        cdef int64_t fraction
        for at in range(count):
            arc = self.flow.changed(at, count)
            room = as_float(&self.flow.room[arc])
            if room.exponent == coarse:
                self.flow.log(arc)
                fraction = whole_units(bits_below(self.flow.capacity[arc], coarse), fine)
                room[0] = from_units(doubled(room.digits, coarse - fine) + fraction, fine)
            self.charge(1)
        self.flow.has_coarser_flow |= self.flow.missing != self.flow.supply
        self.flow.unit = fine
        self.flow.counts.refinements += 1
        for at in range(self.flow.n_holders):
            excess[self.flow.holders[at]] = doubled(excess[self.flow.holders[at]], coarse - fine)
        return self.settle()

    cdef int settle(self) except -1 nogil:
        """What ample excess reaches by ample rooms is in X for good. Only its rim is needed."""
        cdef int bits = self.total_magnitude - self.flow.unit
        cdef uint32_t settled = self.flow.claim_labels(1)
        cdef int64_t* excess = &self.flow.excess[0]
        cdef node_t at, node, head, end = 0, n_holders = self.flow.n_holders
        cdef arc_t arc
        self.flow.n_holders = self.flow.supply = 0
        if not self.has_rim:
            self.queue[0], self.nodes[self.flow.source].label, end = self.flow.source, settled, 1
        for at in range(n_holders):
            node = self.flow.holders[at]
            if excess[node] >> bits and self.nodes[node].label != settled:
                self.queue[end], self.nodes[node].label, end = node, settled, end + 1
        at, self.has_rim = 0, True
        while at < end:
            node, at = self.queue[at], at + 1
            for arc in range(self.nodes[node].first, self.nodes[node + 1].first):
                head = self.arcs[arc].head
                if self.nodes[head].label != settled and self.flow.room_of(arc) >> bits:
                    self.queue[end], self.nodes[head].label, end = head, settled, end + 1
            self.charge(self.flow.degree(node))
        for at in range(n_holders):
            node = self.flow.holders[at]
            if excess[node] != 0 and self.nodes[node].label != settled:
                self.supply(node, excess[node])
        for at in range(end):
            node = self.queue[at]
            if self.is_on_rim(node, settled):
                self.supply(node, <int64_t>2 << bits)
            else:
                self.interior[self.n_interior], excess[node] = node, 0
                self.n_interior += 1
        self.flow.missing = self.flow.supply
        return 0

    cdef inline int is_on_rim(self, node_t node, uint32_t settled) except -1 nogil:
        """If so, closes its arcs to the other settled nodes."""
        cdef arc_t arc, first = self.nodes[node].first, end = self.nodes[node + 1].first
        self.charge(end - first)
        for arc in range(first, end):
            if (self.nodes[self.arcs[arc].head].label != settled
                    and as_float(&self.flow.room[arc]).exponent != CLOSED):
                break
        else:
            return False
        for arc in range(first, end):
            if self.nodes[self.arcs[arc].head].label == settled:
                self.flow.log(arc)
                as_float(&self.flow.room[arc])[0] = ShortFloat(0, CLOSED, True)
        return True

    cdef inline void supply(self, node_t node, int64_t amount) noexcept nogil:
        self.flow.excess[node] = amount
        self.flow.supply += amount
        self.flow.add_holder(node)

    cdef sum_t complete_side(self) noexcept nogil:
        """Adds the interior to the members, and returns the capacity out of them."""
        cdef node_t at, node
        cdef arc_t arc
        cdef sum_t total = 0
        for at in range(self.n_interior):
            self.nodes[self.interior[at]].label = self.base + BACKWARD
        for at in range(self.flow.n_members if self.flow.n_members + self.n_interior > 1 else 0):
            node = self.flow.members[at]
            for arc in range(self.nodes[node].first, self.nodes[node + 1].first):
                if self.side_of(self.arcs[arc].head) == FORWARD:
                    total += self.flow.capacity[arc]
        for at in range(self.n_interior):
            self.flow.add_member(self.interior[at])
        self.flow.sinks.take_back()
        return total if self.flow.n_members > 1 else self.flow.network.strength[self.flow.source]
