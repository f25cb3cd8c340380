# Keeping the pseudoflow maximum, after Greco, Molinaro, Pulice and Quintana, "Efficient Maximum
# Flow Maintenance on Dynamic Networks" (2017), with search trees that outlive each update.

cdef struct Queue:
    int32_t first, last


cdef class DynamicForests(DynamicNetwork):
    """The FORWARD forest grows from the sources and from every excess; the BACKWARD forest from the
    sinks and from every deficit. Stranded flow is thus rerouted like any other.

    Invariant: an arc by which a forest could grow or meet the other starts at an active node, or
    its edge is pending. So with no orphan, no pending edge and one forest without active nodes,
    that forest is one side of a minimum cut. The invariant holds after every step, so a repair can
    be interrupted and resumed, and changes can pile up before it.
    """

    cdef Queue orphans, pending
    cdef Queue active[2]
    cdef int64_t effort[2]
    cdef int64_t clock  # Advances whenever a node may have lost its root.
    cdef int64_t n_augmentations

    cdef inline bint is_maximum(self) noexcept nogil:
        return self.orphans.first == NONE and self.pending.first == NONE and (
            self.active[FORWARD].first == NONE or self.active[BACKWARD].first == NONE
        )

    cdef int repair_until(self, int64_t work_limit, bint polls) except -1 nogil:
        while self.work < work_limit and not self.is_maximum():
            self.take_step(self.effort[BACKWARD] < self.effort[FORWARD])
            if polls:
                self.charge(0)
        return 0

    cdef int close_forest(self, int side) except -1 nogil:
        """At a maximum, grow it until it is the smallest side of a minimum cut."""
        while self.active[side].first != NONE or not self.is_maximum():
            self.take_step(side)
            self.charge(0)
        return 0

    cdef inline void take_step(self, int side) noexcept nogil:
        cdef int32_t item
        if self.orphans.first != NONE:
            item = self.orphans.first
            self.orphans.first = self.nodes[item].next_orphan
            self.nodes[item].next_orphan = UNLISTED
            if self.nodes[item].side != FREE and self.nodes[item].to_parent == ORPHAN:
                adopt(self, self.nodes[item].side, item)
        elif self.pending.first != NONE:
            item = self.pending.first
            self.pending.first = self.edges[item].next_pending
            self.edges[item].next_pending = UNLISTED
            self.examine(2 * item)
            self.examine(2 * item + 1)
        else:
            item = self.active[side].first
            self.active[side].first = self.nodes[item].next_active[side]
            self.nodes[item].next_active[side] = UNLISTED
            if self.nodes[item].side == side:
                self.grow(item, side)
        self.work += 1

    cdef void change_capacity(self, edge_t slot, sum_t capacity) noexcept nogil:
        """Flow that no longer fits is left as an excess at one end and a deficit at the other."""
        cdef sum_t before = self.flow(slot)
        cdef sum_t after = max(min(before, capacity), -capacity)
        cdef bint grows = capacity > self.capacity(slot)
        cdef node_t tail = self.arcs[2 * slot + 1].head, head = self.arcs[2 * slot].head
        self.edges[slot].capacity = capacity
        self.set_rooms(slot, after)
        if grows:
            self.mark_pending(slot)
            return
        self.orphan_if_cut_off(tail, 2 * slot)
        self.orphan_if_cut_off(head, 2 * slot + 1)
        if after != before:
            self.add_balance(tail, before - after)
            self.add_balance(head, after - before)
            self.follow_balance(tail)
            self.follow_balance(head)

    cdef inline void orphan_if_cut_off(self, node_t node, arc_t arc) noexcept nogil:
        if (self.nodes[node].side != FREE and self.nodes[node].to_parent == arc
                and self.room_out(self.nodes[node].side ^ 1, arc) == 0):
            self.orphan(node)

    cdef void follow_balance(self, node_t node) noexcept nogil:
        """An inner node is a root exactly when it is out of balance."""
        cdef NodeSlot* slot = &self.nodes[node]
        cdef int side = slot.balance < 0
        if slot.role != INNER:
            return
        if slot.balance == 0:
            if slot.side != FREE and slot.to_parent == ROOT:
                self.orphan(node)
            return
        if slot.side == side ^ 1:
            release(self, side ^ 1, node)
        if slot.side == FREE:
            self.attach(node, side, ROOT)
        slot.to_parent = ROOT

    cdef inline cap_t room_out(self, int side, arc_t arc) noexcept nogil:
        """The room that the side's forest needs to grow across `arc`."""
        return self.arcs[arc ^ side].room

    cdef inline void attach(self, node_t node, int side, arc_t to_parent) noexcept nogil:
        self.nodes[node].side, self.nodes[node].to_parent = side, to_parent
        self.nodes[node].rooted_at = 0
        if self.nodes[node].next_active[side] == UNLISTED:
            if self.active[side].first == NONE:
                self.active[side].first = node
            else:
                self.nodes[self.active[side].last].next_active[side] = node
            self.active[side].last, self.nodes[node].next_active[side] = node, NONE

    cdef inline void mark_pending(self, edge_t slot) noexcept nogil:
        if self.edges[slot].next_pending == UNLISTED:
            if self.pending.first == NONE:
                self.pending.first = slot
            else:
                self.edges[self.pending.last].next_pending = slot
            self.pending.last, self.edges[slot].next_pending = slot, NONE

    cdef inline void orphan(self, node_t node) noexcept nogil:
        self.clock += 1
        self.list_orphan(node)

    cdef inline void list_orphan(self, node_t node) noexcept nogil:
        self.nodes[node].to_parent = ORPHAN
        if self.nodes[node].next_orphan == UNLISTED:
            if self.orphans.first == NONE:
                self.orphans.first = node
            else:
                self.nodes[self.orphans.last].next_orphan = node
            self.orphans.last, self.nodes[node].next_orphan = node, NONE

    cdef void grow(self, node_t node, int side) noexcept nogil:
        cdef arc_t arc = self.nodes[node].first
        cdef node_t head
        cdef int64_t n_arcs = 1
        while arc != NONE:
            head = self.arcs[arc].head
            if self.room_out(side, arc) != 0:
                if self.nodes[head].side == FREE:
                    self.attach(head, side, arc ^ 1)
                elif self.nodes[head].side != side:
                    self.mark_pending(arc >> 1)
            arc = self.arcs[arc].next
            n_arcs += 1
        self.work += n_arcs
        self.effort[side] += n_arcs

    cdef inline void examine(self, arc_t arc) noexcept nogil:
        if self.arcs[arc].room == 0:
            return
        cdef node_t tail = self.arcs[arc ^ 1].head, head = self.arcs[arc].head
        cdef int tail_side = self.nodes[tail].side, head_side = self.nodes[head].side
        if tail_side == FORWARD and head_side == BACKWARD:
            self.augment(arc)
            self.mark_pending(arc >> 1)
        elif tail_side == FORWARD and head_side == FREE:
            self.attach(head, FORWARD, arc ^ 1)
        elif tail_side == FREE and head_side == BACKWARD:
            self.attach(tail, BACKWARD, arc)

    cdef void augment(self, arc_t crossing) noexcept nogil:
        cdef cap_t amount = self.arcs[crossing].room
        cdef node_t node
        cdef arc_t arc
        cdef int side
        self.n_augmentations += 1
        for side in range(2):
            node = self.arcs[crossing ^ side ^ 1].head
            while self.nodes[node].to_parent != ROOT:
                arc = self.nodes[node].to_parent
                amount = min(amount, self.room_out(side ^ 1, arc))
                node = self.arcs[arc].head
                self.work += 1
            if self.nodes[node].role == INNER:
                amount = at_most(amount, max(self.nodes[node].balance, -self.nodes[node].balance))
        self.push(crossing, amount)
        for side in range(2):
            node = self.arcs[crossing ^ side ^ 1].head
            while self.nodes[node].to_parent != ROOT:
                arc = self.nodes[node].to_parent
                self.push(arc ^ side ^ 1, amount)
                if self.room_out(side ^ 1, arc) == 0:
                    self.orphan(node)
                node = self.arcs[arc].head
            self.add_balance(node, -amount if side == FORWARD else amount)
            self.follow_balance(node)

    cdef inline void push(self, arc_t arc, cap_t amount) noexcept nogil:
        self.arcs[arc].room -= amount
        self.arcs[arc ^ 1].room += amount

    # For base/adoption.pxi.

    cdef inline arc_t first_arc(self, node_t node) noexcept nogil:
        return self.nodes[node].first

    cdef inline arc_t end_of_arcs(self, node_t node) noexcept nogil:
        return NONE

    cdef inline arc_t arc_after(self, arc_t arc) noexcept nogil:
        return self.arcs[arc].next

    cdef inline node_t head(self, arc_t arc) noexcept nogil:
        return self.arcs[arc].head

    cdef inline node_t parent(self, node_t node) noexcept nogil:
        return self.arcs[self.nodes[node].to_parent].head

    cdef inline bint leads_to_child(self, node_t node, arc_t arc) noexcept nogil:
        return self.nodes[self.arcs[arc].head].to_parent == arc ^ 1

    cdef inline bint is_in_tree(self, int side, node_t node) noexcept nogil:
        return self.nodes[node].side == side

    cdef inline bint may_be_parent(self, int side, arc_t arc) noexcept nogil:
        return self.is_in_tree(side, self.arcs[arc].head) and self.room_out(side ^ 1, arc) != 0

    cdef inline bint is_shallow_enough(self, node_t node, node_t depth) noexcept nogil:
        return depth == 0

    cdef inline void hang(self, int side, node_t node, arc_t arc) noexcept nogil:
        self.nodes[node].to_parent = arc

    cdef inline void set_free(self, node_t node) noexcept nogil:
        self.clock += self.nodes[node].to_parent != ORPHAN
        self.nodes[node].side = FREE

    cdef inline void wake_head(self, int side, arc_t arc) noexcept nogil:
        self.mark_pending(arc >> 1)


ctypedef DynamicForests forest_t
include "base/adoption.pxi"
