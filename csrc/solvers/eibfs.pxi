# Goldberg, Hed, Kaplan, Kohli, Tarjan and Werneck, "Faster and More Dynamic Maximum Flow by
# Incremental Breadth-First Search" (2015).

cdef enum:
    # The lists that a node is in, beside a bit for each side's next level.
    AMONG_DEBTORS = 4

cdef struct Shoot:
    uint32_t label
    node_t level
    arc_t to_parent
    node_t parent
    arc_t cursor  # No arc before it leads to a possible parent.
    int32_t lists

cdef struct Ring:
    node_t* slots
    node_t size, start, end


cdef inline void put_last(Ring* ring, node_t node) noexcept nogil:
    ring.slots[ring.end] = node
    ring.end = ring.end + 1 if ring.end + 1 < ring.size else 0


cdef inline node_t take_first(Ring* ring) noexcept nogil:
    cdef node_t node = ring.slots[ring.start]
    ring.start = ring.start + 1 if ring.start + 1 < ring.size else 0
    return node


@cython.final
cdef class ExcessesIbfs(SupplySolver):
    """Grows a breadth-first forest from the supplies and one from the demands, level by level.

    Where they meet, an arc is filled even if the paths to it are narrower. That leaves a debt at
    each end: a demand in the forest of supplies, or the reverse. A debt moves towards the root,
    and one that finds no way there becomes a root of the other forest.

    A node is one level above its parent, and at most one above any node of its forest that has
    room towards it. Only nodes that are yet to be scanned have room out of their forest.
    """

    cdef Shoot[::1] nodes
    cdef uint32_t base
    cdef node_t top[2]  # The level that is scanned next.
    cdef node_t* at_top[2]  # Its nodes, and some that have left it.
    cdef node_t n_at_top[2]
    cdef node_t* scanning
    cdef int64_t effort[2]
    cdef Ring orphans, debtors

    def __cinit__(self):
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Shoot]()))
        self.at_top[FORWARD], self.at_top[BACKWARD] = self.new_list(), self.new_list()
        self.scanning, self.base = self.new_list(), first_timestamp
        self.orphans = Ring(self.new_list(), self.n_nodes + 1, 0, 0)
        self.debtors = Ring(self.new_list(), self.n_nodes + 1, 0, 0)

    cdef node_t* new_list(self) except NULL:
        return <node_t*>self.storage(self.n_nodes + 1, layout_of[node_t]()).data

    cdef int solve(self) except -1 nogil:
        self.plant()
        while self.n_at_top[FORWARD] and self.n_at_top[BACKWARD]:
            if not self.grow_level(
                self.effort[BACKWARD] + self.n_at_top[BACKWARD]
                < self.effort[FORWARD] + self.n_at_top[FORWARD]
            ):
                expect(self.net.network.is_folded, "only supplies can hold its debts")
                return 0
        self.take_top(FORWARD)
        self.take_top(BACKWARD)
        self.unfold_terminal_arcs()
        return 1

    cdef int plant(self) except -1 nogil:
        cdef node_t at, node
        cdef int side
        if self.base > UINT32_MAX - 8:
            for node in range(self.n_nodes):
                self.nodes[node].label = 0
            self.base = 0
        self.base += 3
        for side in range(2):
            self.top[side], self.effort[side] = 1, 0
            for at in range(self.net.n_terminals[side]):
                self.nodes[self.net.terminals[side, at]].label = self.base + FOLDED
        self.fold_terminal_arcs()
        self.meet_near_demands()
        for at in range(self.n_holders):
            node = self.holders[at]
            if self.supply[node] != 0:
                self.enter_top(self.supply[node] < 0, node, ROOT, NONE)
            self.charge(1)
        return 0

    cdef inline void enter_top(
        self, int side, node_t node, arc_t to_parent, node_t parent
    ) noexcept nogil:
        cdef Shoot* shoot = &self.nodes[node]
        shoot.label, shoot.level, shoot.cursor = self.base + side, self.top[side], self.first[node]
        shoot.to_parent, shoot.parent = to_parent, parent
        if not shoot.lists >> side & 1:
            shoot.lists |= 1 << side
            self.at_top[side][self.n_at_top[side]] = node
            self.n_at_top[side] += 1

    cdef node_t take_top(self, int side) noexcept nogil:
        """Move the side's top level to `scanning`, and return its size."""
        cdef node_t at, count = self.n_at_top[side]
        self.scanning, self.at_top[side] = self.at_top[side], self.scanning
        for at in range(count):
            self.nodes[self.scanning[at]].lists &= ~(1 << side)
        self.n_at_top[side] = 0
        self.top[side] += 1
        return count

    cdef int grow_level(self, int side) except -1 nogil:
        cdef node_t at, node, level = self.top[side], count = self.take_top(side)
        cdef uint32_t base = self.base, own = base + side, label
        cdef arc_t arc, end
        cdef Shoot* shoot
        self.effort[side] += count
        for at in range(count):
            if at + 4 < count:
                self.prefetch_arcs(self.scanning[at + 4])
            node = self.scanning[at]
            shoot, arc, end = &self.nodes[node], self.first[node], self.first[node + 1]
            if shoot.label != own or shoot.level != level:
                continue
            self.charge(end - arc)
            while arc < end:
                if self.arcs[arc].room[side] != 0:
                    label = self.nodes[self.arcs[arc].head].label
                    if label < base:
                        self.enter_top(side, self.arcs[arc].head, self.arcs[arc].reverse, node)
                    elif label == base + (side ^ 1):
                        self.augment(arc if side == FORWARD else self.arcs[arc].reverse)
                        if self.is_spent():
                            return False
                        if shoot.label != own or shoot.level != level:
                            break
                        continue
                arc += 1
        return True

    cdef int augment(self, arc_t crossing) except -1 nogil:
        cdef cap_t amount = self.arcs[crossing].room[FORWARD], narrowest = amount
        cdef node_t node
        cdef node_t ends[2]
        cdef bint may_owe = True
        cdef int side
        ends[FORWARD], ends[BACKWARD] = self.net.tail(crossing), self.arcs[crossing].head
        for side in range(2):
            node = ends[side]
            while self.nodes[node].to_parent != ROOT:
                narrowest = min(narrowest, self.arcs[self.nodes[node].to_parent].room[side ^ 1])
                node = self.nodes[node].parent
                self.work += 1
            narrowest = at_most(narrowest, self.toward(side, self.supply[node]))
            if node == ends[side]:
                amount = at_most(amount, self.toward(side, self.supply[node]))
            # Or roots that came of debts could beget each other without end.
            may_owe &= self.nodes[node].level == 1
        if not may_owe:
            amount = narrowest
        self.net.push(crossing, amount)
        self.rounds += 1
        self.supply[ends[FORWARD]] -= amount
        self.supply[ends[BACKWARD]] += amount
        self.pay_debts(BACKWARD, ends[BACKWARD])
        return self.pay_debts(FORWARD, ends[FORWARD])

    cdef inline int pay_debts(self, int side, node_t node) except -1 nogil:
        while True:
            self.pass_debt_up(side, node)
            while self.orphans.start != self.orphans.end:
                self.adopt(side, take_first(&self.orphans))
                self.charge(0)
            while True:
                if self.debtors.start == self.debtors.end:
                    return self.charge(1)
                node = take_first(&self.debtors)
                self.nodes[node].lists &= ~AMONG_DEBTORS
                if self.nodes[node].label == self.base + side and self.supply[node] != 0:
                    break

    cdef inline void pass_debt_up(self, int side, node_t node) noexcept nogil:
        """What an arc or the root cannot bear stays with the orphan that this makes."""
        cdef arc_t arc
        cdef cap_t amount
        while self.nodes[node].to_parent != ROOT:
            arc = self.nodes[node].to_parent
            amount = at_most(
                self.arcs[arc].room[side ^ 1], self.toward(side ^ 1, self.supply[node])
            )
            self.net.push(arc, -amount if side == FORWARD else amount)
            self.supply[node] += self.toward(side, amount)
            if self.arcs[arc].room[side ^ 1] == 0:
                self.cut_off(node)
            node = self.nodes[node].parent
            self.supply[node] -= self.toward(side, amount)
            self.work += 1
        if self.toward(side, self.supply[node]) <= 0:
            self.cut_off(node)

    cdef inline void cut_off(self, node_t node) noexcept nogil:
        self.list_orphan(node)
        if self.supply[node] != 0 and not self.nodes[node].lists & AMONG_DEBTORS:
            self.nodes[node].lists |= AMONG_DEBTORS
            put_last(&self.debtors, node)

    cdef inline void list_orphan(self, node_t node) noexcept nogil:
        self.nodes[node].to_parent = ORPHAN
        put_last(&self.orphans, node)

    cdef inline void adopt(self, int side, node_t node) noexcept nogil:
        """Find the orphan a parent on the level below, or else raise it and orphan its children."""
        cdef Shoot* shoot = &self.nodes[node]
        cdef Shoot* other
        cdef uint32_t own = shoot.label
        cdef arc_t arc, end = self.first[node + 1], best = NONE
        cdef node_t lowest = self.top[side]
        for arc in range(shoot.cursor if shoot.level > 1 else end, end):
            other = &self.nodes[self.arcs[arc].head]
            if (other.level == shoot.level - 1 and other.label == own
                    and self.arcs[arc].room[side ^ 1] != 0):
                self.work += arc - shoot.cursor + 1
                shoot.cursor = shoot.to_parent = arc
                shoot.parent = self.arcs[arc].head
                return
        self.work += 2 * end - shoot.cursor - self.first[node]
        self.effort[side] += 1
        if shoot.level < lowest:  # At the top, it has no children and cannot rise.
            for arc in range(self.first[node], end):
                other = &self.nodes[self.arcs[arc].head]
                if other.label == own:
                    if other.parent == node and other.to_parent >= 0:
                        self.list_orphan(self.arcs[arc].head)
                    if other.level < lowest and self.arcs[arc].room[side ^ 1] != 0:
                        lowest, best = other.level, arc
        if best == NONE and self.supply[node] == 0:
            shoot.label = 0
        elif best == NONE:
            self.add_holder(node)
            self.enter_top(side ^ 1, node, ROOT, NONE)
        elif lowest + 1 == self.top[side]:
            self.enter_top(side, node, best, self.arcs[best].head)
        else:
            shoot.cursor = shoot.to_parent = best
            shoot.level, shoot.parent = lowest + 1, self.arcs[best].head
