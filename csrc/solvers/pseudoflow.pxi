# Hochbaum, "The Pseudoflow Algorithm: A New Algorithm for the Maximum-Flow Problem" (2008), in the
# highest-label form of Chandran and Hochbaum (2009).
# Builds on: solvers/supplies

cdef enum:
    PROGRESS_SHARE = 8  # Of the demands, to be met each time that the work doubles.
    MOST_EXTENSIONS = 6

cdef struct Member:
    arc_t cursor
    arc_t to_parent
    node_t parent  # NONE for a root.
    node_t first_child
    node_t next  # Among its parent's children; for a root with a supply, among those of its label.
    node_t previous

cdef struct Tier:
    node_t size
    node_t first_root, last_root


@cython.final
cdef class Pseudoflow(SupplySolver):
    """Hangs a tree that has a supply on a lower node, and sends the supply to the new root.

    Only roots have a supply or a demand. A label is a lower bound on the distance to a demand, and
    is no less than the parent's. The label n means that demands are out of reach.
    """

    cdef node_t[::1] label
    cdef Member[::1] nodes
    cdef Tier[::1] tiers
    cdef node_t[::1] queue
    cdef node_t top  # No root with a supply is listed above this label.
    cdef node_t n_demands
    cdef int64_t n_relabels, n_gaps

    def __cinit__(self):
        self.label, self.queue = new_indices(self.n_nodes), new_indices(self.n_nodes)
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Member]()))
        bind_view(self.tiers, self.storage(self.n_nodes + 1, layout_of[Tier]()))

    cdef dict counters(self):
        return {**Solver.counters(self), "relabels": self.n_relabels, "gaps": self.n_gaps}

    cdef int solve(self) except -1 nogil:
        """While demands are still being met, it goes on past its work limit."""
        cdef int64_t start = self.work, n_demands
        self.fold_terminal_arcs()
        self.label_by_distance()
        self.run_until(start + (self.work_limit - start) // 2)
        for _ in range(1 + MOST_EXTENSIONS):
            n_demands = self.n_demands
            self.run_until(2 * self.work - start)
            if PROGRESS_SHARE * (n_demands - self.n_demands) <= n_demands + PROGRESS_SHARE:
                break
        if self.top >= 0:
            self.list_all_holders()
        self.unfold_terminal_arcs()
        return self.top < 0

    cdef int run_until(self, int64_t work_limit) except -1 nogil:
        cdef node_t root
        while self.top >= 0 and self.work < work_limit:
            root = self.tiers[self.top].first_root
            if root == NONE:
                self.top -= 1
                continue
            self.tiers[self.top].first_root = self.nodes[root].next
            if self.top == self.n_nodes or (self.top > 0 and self.tiers[self.top - 1].size == 0):
                self.give_up_on(root)
            else:
                self.merge_or_relabel(root)
        return 0

    cdef int label_by_distance(self) except -1 nogil:
        """Each node starts as a tree of its own. Doing this again later would cost more than it
        saves: on chains, the trees are what spares each unit a search of its own.
        """
        cdef node_t at, node, head, end = 0
        cdef arc_t arc
        self.top = NONE
        self.tiers[self.n_nodes] = Tier(0, NONE, NONE)
        for node in range(self.n_nodes):
            self.label[node] = self.n_nodes
            self.nodes[node] = Member(self.first[node], NONE, NONE, NONE, NONE, NONE)
            self.tiers[node] = Tier(0, NONE, NONE)
            if self.supply[node] < 0:
                self.label[node], self.queue[end] = 0, node
                end += 1
            self.charge(1)
        at, self.n_demands = 0, end
        while at < end:
            node = self.queue[at]
            at += 1
            if at + 4 < end:
                self.prefetch_arcs(self.queue[at + 4])
            self.tiers[self.label[node]].size += 1
            if self.supply[node] > 0:
                self.list_root(node)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if (self.label[head] == self.n_nodes and self.arcs[arc].room[BACKWARD] != 0
                        and self.net.role[head] == INNER):
                    self.label[head], self.queue[end] = self.label[node] + 1, head
                    end += 1
            self.charge(self.degree(node))
        return 0

    cdef inline void list_root(self, node_t root) noexcept nogil:
        cdef Tier* tier = &self.tiers[self.label[root]]
        self.nodes[root].next = NONE
        if tier.first_root == NONE:
            tier.first_root = root
        else:
            self.nodes[tier.last_root].next = root
        tier.last_root, self.top = root, max(self.top, self.label[root])

    cdef inline int merge_or_relabel(self, node_t root) except -1 nogil:
        """Search the nodes that have the root's label, and relabel each after its children."""
        cdef node_t node = root, label = self.label[root], child
        cdef arc_t arc
        while True:
            arc = self.arc_down(node, label - 1)
            if arc != NONE:
                self.rehang(node, arc)
                return self.send_to_root(root)
            child = self.next_with_label(self.nodes[node].first_child, label)
            while child == NONE:
                self.relabel(node)
                if node == root:
                    self.list_root(root)
                    return self.charge(0)
                child = self.next_with_label(self.nodes[node].next, label)
                node = self.nodes[node].parent
            node = child
            self.charge(0)

    cdef inline arc_t arc_down(self, node_t node, node_t below) noexcept nogil:
        cdef arc_t arc = self.nodes[node].cursor, end = self.first[node + 1]
        while arc < end and (
            self.label[self.arcs[arc].head] != below or self.arcs[arc].room[FORWARD] == 0
        ):
            arc += 1
        self.work += arc - self.nodes[node].cursor + 1
        self.nodes[node].cursor = arc
        return arc if arc < end else NONE

    cdef inline node_t next_with_label(self, node_t sibling, node_t label) noexcept nogil:
        while sibling != NONE and self.label[sibling] != label:
            sibling = self.nodes[sibling].next
            self.work += 1
        return sibling

    cdef inline void relabel(self, node_t node) noexcept nogil:
        self.tiers[self.label[node]].size -= 1
        self.label[node] += 1
        self.tiers[self.label[node]].size += 1
        self.nodes[node].cursor = self.first[node]
        self.n_relabels += 1

    cdef inline void rehang(self, node_t node, arc_t arc) noexcept nogil:
        """Turn the path from the node to its root around, and hang the tree on the arc's head."""
        cdef node_t parent
        cdef arc_t old_arc
        self.rounds += 1
        while True:
            parent, old_arc = self.nodes[node].parent, self.nodes[node].to_parent
            if parent != NONE:
                self.cut(node)
            self.link(node, arc)
            if parent == NONE:
                return
            node, arc = parent, self.arcs[old_arc].reverse

    cdef inline void link(self, node_t node, arc_t arc) noexcept nogil:
        cdef Member* member = &self.nodes[node]
        member.to_parent, member.parent, member.previous = arc, self.arcs[arc].head, NONE
        member.next = self.nodes[member.parent].first_child
        if member.next != NONE:
            self.nodes[member.next].previous = node
        self.nodes[member.parent].first_child = node

    cdef inline void cut(self, node_t node) noexcept nogil:
        cdef Member* member = &self.nodes[node]
        if member.previous == NONE:
            self.nodes[member.parent].first_child = member.next
        else:
            self.nodes[member.previous].next = member.next
        if member.next != NONE:
            self.nodes[member.next].previous = member.previous
        member.parent = NONE

    cdef inline int send_to_root(self, node_t node) except -1 nogil:
        """What an arc cannot take stays behind, at the root of a new tree."""
        cdef sum_t amount = self.supply[node]
        cdef node_t parent, n_steps = 1
        cdef arc_t arc
        self.supply[node] = 0
        while self.nodes[node].parent != NONE and amount != 0:
            parent, arc = self.nodes[node].parent, self.nodes[node].to_parent
            if self.arcs[arc].room[FORWARD] < amount:
                self.supply[node] = amount - self.arcs[arc].room[FORWARD]
                amount = self.arcs[arc].room[FORWARD]
                self.cut(node)
                self.list_root(node)
            self.net.push(arc, <cap_t>amount)
            node, n_steps = parent, n_steps + 1
        if self.supply[node] <= 0 < self.supply[node] + amount:
            self.list_root(node)
        self.n_demands -= self.supply[node] < 0 <= self.supply[node] + amount
        self.supply[node] += amount
        return self.charge(n_steps)

    cdef int give_up_on(self, node_t root) except -1 nogil:
        """Take a tree above an empty label out of the network."""
        cdef node_t at = 0, end = 1, node
        self.n_gaps += 1
        self.add_holder(root)
        self.queue[0] = root
        while at < end:
            node = self.queue[at]
            at += 1
            self.tiers[self.label[node]].size -= 1
            self.label[node] = self.n_nodes
            node = self.nodes[node].first_child
            while node != NONE:
                self.queue[end], node = node, self.nodes[node].next
                end += 1
            self.charge(1)
        return 0
