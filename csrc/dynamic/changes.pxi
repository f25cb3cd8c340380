# What Python calls to change a network. Each change is one call that cannot be interrupted.

from cpython.float cimport PyFloat_CheckExact
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_CheckExact
from cpython.number cimport PyNumber_Index
from libc.math cimport INFINITY


cdef enum:
    WORK_WITH_GIL = 1 << 13  # A shorter repair would spend more on releasing the GIL than on work.

cdef object INT32 = np.int32, INT64 = np.int64, FLOAT64 = np.float64


cdef inline object plain_number(number):
    """Entries of arrays are as common as Python's own numbers."""
    kind = type(number)
    if kind is INT64 or kind is INT32:
        return PyNumber_Index(number)
    if kind is FLOAT64:
        return <double>number
    return number


@cython.final
cdef class Dynamic(DynamicForests):
    """Ids are never reused, though slots are.

    The try_ methods are atomic under the GIL, and decline while the kernel is busy. For all others
    the caller keeps threads apart.
    """

    cdef dict slot_of  # For the ids that differ from their slots.
    cdef readonly int64_t next_id
    cdef readonly object frame
    cdef int exponent, point
    cdef int64_t capacity_bits, largest_digits
    cdef bint takes_floats
    cdef object to_number, known_value
    cdef public bint is_busy
    cdef readonly int64_t n_repairs
    cdef int64_t most_work
    # While it is a list, each edge added goes on it as (id, tail, head), and each removed as its
    # id. It is let go when it has grown long beside the network.
    cdef public list history

    def __init__(
        self, Edges edges not None, const int64_t[::1] ids, int64_t next_id,
        flow_numbers, sources, sinks, frame, int64_t most_work
    ):
        """Start from a maximum flow. The forests are grown by the first repair."""
        cdef node_t node
        cdef edge_t slot
        cdef int side
        cdef const sum_t* flows = items_of(flow_numbers, edges.n_edges)
        self.point = edges.point
        self.largest_digits = INT64_MAX if frame.holds_any_integer else 2**53
        self.directed, self.next_id, self.most_work = edges.directed, next_id, most_work
        self.frame, self.exponent, self.capacity_bits = frame, frame.exponent, frame.capacity_bits
        self.takes_floats, self.to_number = not frame.integral, frame.scale.number
        self.first_vacant = self.orphans.first = self.pending.first = NONE
        self.active[FORWARD].first = self.active[BACKWARD].first = NONE
        self.clock = 1
        self.reserve_nodes(edges.n_nodes)
        self.reserve_edges(edges.n_edges + 1)
        for node in range(edges.n_nodes):
            self.append_node()
        for side in range(2):
            for node in (sources, sinks)[side]:
                self.nodes[node].role = SOURCE + side
                self.attach(node, side, ROOT)
        with nogil:
            for slot in range(edges.n_edges):
                self.load_edge(edges, ids[slot], flows[slot])
                self.charge(1)
        self.slot_of = {ids[slot]: slot for slot in range(edges.n_edges) if ids[slot] != slot}
        self.work = self.next_clock_read = 0

    cdef inline void load_edge(self, Edges edges, int64_t id, sum_t flow) noexcept nogil:
        cdef edge_t slot = self.append_edge()
        self.link(slot, id, edges.tails[slot], edges.heads[slot])
        self.edges[slot].capacity = edges.capacity(slot)
        self.set_rooms(slot, flow)
        self.add_balance(edges.tails[slot], -flow)
        self.add_balance(edges.heads[slot], flow)

    def try_value(self):
        """The maximum flow's value if a short repair gives it, and otherwise None."""
        if self.known_value is None and not self.is_busy:
            self.repair_until(self.work + WORK_WITH_GIL, False)
            self.note_value()
        return self.known_value

    def value_after_repair(self):
        """The value, or None if the repair has cost more than a fresh solve. Set is_busy first."""
        with nogil:
            self.repair_until(self.work + self.most_work, True)
        self.note_value()
        return self.known_value

    cdef int note_value(self) except -1:
        check_memory()
        if self.is_maximum():
            value = to_python(self.value, self.point)
            self.n_repairs += self.known_value is None
            self.effort[FORWARD] = self.effort[BACKWARD] = 0
            self.known_value = self.to_number(value) if self.takes_floats else value
        return 0

    def try_set_capacity(self, id, capacity):
        """The common case in one call. Returns False, with nothing changed, for any other."""
        cdef int64_t digits = -1
        cdef int shift = 0, overflow
        id, capacity = plain_number(id), plain_number(capacity)
        cdef edge_t slot = self.find_slot(id)
        if PyLong_CheckExact(capacity):
            digits = PyLong_AsLongLongAndOverflow(capacity, &overflow)
        elif PyFloat_CheckExact(capacity) and self.takes_floats:
            if 0 <= <double>capacity < INFINITY:
                shift = split_float(capacity, &digits)
        shift = shift - self.exponent if digits != 0 else 0
        if (slot == NONE or self.is_busy or not 0 <= digits <= self.largest_digits
                or shift < 0 or bit_length(digits) + shift > self.capacity_bits):
            return False
        self.change(slot, shifted(digits, shift - self.point))
        return True

    cpdef edge_t find_slot(self, id) except -2:
        if not PyLong_CheckExact(id):
            return NONE
        cdef int overflow
        cdef int64_t number = PyLong_AsLongLongAndOverflow(id, &overflow)
        if 0 <= number < self.n_edge_slots and self.edges[number].id == number:
            return <edge_t>number
        return self.slot_of.get(id, NONE)

    def ends(self, edge_t slot):
        return self.arcs[2 * slot + 1].head, self.arcs[2 * slot].head

    cdef inline void change(self, edge_t slot, sum_t capacity) noexcept:
        self.change_capacity(slot, capacity)
        self.known_value = None

    def set_capacity(self, edge_t slot, scaled):
        cdef sum_t capacity = 0
        from_python(scaled, self.point, &capacity)
        self.change(slot, capacity)

    cdef inline int note(self, change) except -1:
        if self.history is not None and len(self.history) > self.n_edge_slots // 8 + 64:
            self.history = None
        if self.history is not None:
            self.history.append(change)
        return 0

    def add_edge(self, node_t tail, node_t head, scaled):
        cdef sum_t capacity = 0
        from_python(scaled, self.point, &capacity)
        self.reserve_edges(self.n_edge_slots + 1)
        cdef edge_t slot = self.n_edge_slots if self.first_vacant == NONE else self.first_vacant
        id = self.next_id
        self.note((id, tail, head))
        if self.next_id != slot:
            self.slot_of[id] = slot
        if slot == self.first_vacant:
            self.first_vacant = self.edges[slot].previous[0]
        else:
            self.append_edge()
        self.link(slot, self.next_id, tail, head)
        self.next_id += 1
        self.change(slot, capacity)
        return id

    cpdef int remove_edge(self, edge_t slot) except -1:
        self.note(self.edges[slot].id)
        self.slot_of.pop(self.edges[slot].id, None)
        self.change(slot, 0)
        self.unlink(slot)
        return 0

    def add_node(self):
        self.reserve_nodes(self.n_node_slots + 1)
        return self.append_node()

    def remove_node(self, dict slots not None, label):
        """Delete `label` from `slots`, and all edges at its node. Returns the node's slot."""
        cdef node_t node = slots.pop(label)
        while self.nodes[node].first != NONE:
            self.remove_edge(self.nodes[node].first >> 1)
        return node

    def infinite_path(self, node_t start, int side, int64_t most_arcs):
        """Nodes from `start` along infinite edges to a sink, or against them to a source.

        None if there is no such path, and empty if `most_arcs` scans did not tell.
        """
        cdef arc_t arc
        cdef node_t node, head
        cdef sum_t infinity = 0
        from_python(1 << <object>self.capacity_bits, self.point, &infinity)  # Or more.
        before, queue = {start: None}, [start]
        for node in queue:
            if self.nodes[node].role == SINK - side:
                path = [node]
                while before[path[len(path) - 1]] is not None:
                    path.append(before[path[len(path) - 1]])
                return path[::-1]
            # No infinite path leads on from the other terminals, or the flow would be unbounded.
            arc = self.nodes[node].first if self.nodes[node].role == INNER else NONE
            while arc != NONE:
                if most_arcs == 0:
                    return []
                most_arcs, self.work = most_arcs - 1, self.work + 1
                head = self.arcs[arc].head
                if (self.capacity(arc >> 1) >= infinity
                        and (arc & 1 == side or not self.directed) and head not in before):
                    before[head] = node
                    queue.append(head)
                arc = self.arcs[arc].next
            PyErr_CheckSignals()
        return None

    def source_side(self, int side, const node_t[::1] slots):
        """After a repair: for these nodes, the source's side of the cut nearest `side`."""
        cdef uint8_t[::1] mask = np.empty(slots.shape[0], np.uint8)
        cdef node_t at
        with nogil:
            self.close_forest(side)
            for at in range(slots.shape[0]):
                mask[at] = (self.nodes[slots[at]].side == side) ^ side
        return mask.base.view(bool)

    def edge_list(self):
        """By slot: ids, tails and heads. The id is VACANT where there is no edge."""
        cdef edge_t slot, count = self.n_edge_slots
        cdef int64_t[::1] ids = np.empty(count, np.int64)
        cdef node_t[::1] tails = new_indices(count), heads = new_indices(count)
        for slot in range(count):
            ids[slot] = self.edges[slot].id
            tails[slot], heads[slot] = self.arcs[2 * slot + 1].head, self.arcs[2 * slot].head
        return ids.base, tails.base, heads.base

    def export(self, const edge_t[::1] slots):
        """The capacities and flows of the edges in `slots`."""
        cdef edge_t at, count = slots.shape[0]
        cdef Numbers capacities = Numbers(count, self.point), flows = Numbers(count, self.point)
        for at in range(count):
            capacities.items[at], flows.items[at] = self.capacity(slots[at]), self.flow(slots[at])
        return capacities, flows

    def counters(self):
        return dict(rounds=self.n_augmentations, arcs_scanned=self.work, repairs=self.n_repairs)
