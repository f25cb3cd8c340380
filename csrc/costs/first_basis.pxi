# A first tree for the network's pseudoflow: shortest paths by reduced costs, towards a few tops.
#
# An edge that is strictly between its bounds is free. The search crosses those at once, so that
# they are in the tree unless they close a cycle.


@cython.final
cdef class FirstBasis(Task):
    cdef Basis basis
    cdef CostNetwork net
    cdef NodeHeap heap  # The key is minus the distance.
    cdef arc_t* first  # By node, where `entering` has the arcs by which others may hang from it.
    cdef arc_t* entering
    cdef node_t* order  # Parents come before their children.
    cdef node_t n_reached

    def __init__(self, Basis basis not None):
        cdef Py_ssize_t n = basis.root
        self.basis, self.net, self.heap = basis, basis.net, NodeHeap(basis.root)
        self.first = <arc_t*>self.storage(2 * (n + 1 + basis.n_arcs), layout_of[arc_t]()).data
        self.order = self.first + n + 2
        self.entering = self.order + n

    cdef int build(self, bint is_cold) except -1 nogil:
        """From no flow, the tops are the demands. Otherwise, those of the last basis come first."""
        cdef node_t node, n = self.basis.root
        cdef sum_t clock = 0
        self.list_arcs()
        for node in range(n):
            self.basis.thread[node].arc = NONE
            if is_cold and self.net.excess[node] < 0:
                self.heap.lift(node, 0)
        self.search(&clock)
        for turn in range(2):
            for node in range(n):
                if self.basis.tree[node].size == 0 and (turn or self.net.is_top[node]):
                    self.heap.lift(node, clock)
                    self.search(&clock)
        self.send_excess_up()
        self.thread_and_price()
        return self.basis.renumber()

    cdef inline bint is_free(self, arc_t arc) noexcept nogil:
        return self.basis.id[arc] >= 0 and self.net.room[self.basis.id[arc] ^ 1] != 0

    cdef int list_arcs(self) except -1 nogil:
        cdef PricedArc* arcs = <PricedArc*>data_of(self.basis.arcs)
        cdef arc_t arc
        cdef node_t node
        for arc in range(self.basis.n_arcs):
            self.first[arcs[arc].head + 2] += 1 if arcs[arc].head + 1 < self.basis.root else 0
            if self.is_free(arc) and arcs[arc].tail + 1 < self.basis.root:
                self.first[arcs[arc].tail + 2] += 1
        for node in range(self.basis.root):
            self.first[node + 2] += self.first[node + 1]
        for arc in range(self.basis.n_arcs):
            self.enter(arcs[arc].head, arc)
            if self.is_free(arc):
                self.enter(arcs[arc].tail, ~arc)
        return self.charge(self.basis.n_arcs)

    cdef inline void enter(self, node_t node, arc_t entry) noexcept nogil:
        self.entering[self.first[node + 1]] = entry
        self.first[node + 1] += 1

    cdef int search(self, sum_t* clock) except -1 nogil:
        """A node that is reached has size 1, and its distance as its potential."""
        cdef TreeNode* tree = &self.basis.tree[0]
        cdef PricedArc* arcs = <PricedArc*>data_of(self.basis.arcs)
        cdef sum_t key = 0, lowest = -shifted(2, self.net.path_bits)
        cdef node_t node, other, n_scanned = self.n_reached
        cdef arc_t at, arc
        while n_scanned < self.n_reached or self.heap.size:
            if n_scanned == self.n_reached:
                node = self.heap.pop()
                if tree[node].size:
                    continue
                clock[0] = self.heap.key[node]
                self.reach(node, clock[0])
            node = self.order[n_scanned]
            n_scanned += 1
            for at in range(self.first[node], self.first[node + 1]):
                arc = self.entering[at]
                other = arcs[arc].tail if arc >= 0 else arcs[~arc].head
                if tree[other].size:
                    continue
                if arc < 0 or self.is_free(arc):
                    self.basis.thread[other].arc = max(arc, ~arc)
                    self.reach(other, clock[0])
                    continue
                key = self.net.potential[node] - self.net.potential[other] - arcs[arc].cost
                key = clock[0] + key if key < 0 else clock[0]
                key = lowest if key < lowest else key
                if self.heap.place[other] == 0 or self.heap.key[other] < key:
                    self.basis.thread[other].arc = arc
                    self.heap.lift(other, key)
            self.charge(4 + self.first[node + 1] - self.first[node])
        return 0

    cdef inline void reach(self, node_t node, sum_t key) noexcept nogil:
        self.basis.tree[node].size, self.basis.potential[node] = 1, key
        self.order[self.n_reached] = node
        self.n_reached += 1

    cdef int send_excess_up(self) except -1 nogil:
        """A node whose arc would not keep some room upwards becomes a top."""
        cdef TreeNode* tree = &self.basis.tree[0]
        cdef node_t at, node, parent
        cdef arc_t arc
        cdef sum_t up = 0, down = 0, excess = 0
        tree[self.basis.root].parent, tree[self.basis.root].size = NONE, 1
        for at in range(self.n_reached - 1, -1, -1):
            node = self.order[at]
            arc, excess = self.basis.thread[node].arc, self.net.excess[node]
            parent = self.basis.root
            self.net.excess[node] = 0
            if arc != NONE:
                up, down = self.basis.room[arc], 0
                if self.is_free(arc):
                    down = self.net.room[self.basis.id[arc] ^ 1]
                if self.basis.arcs[arc].tail != node:
                    up, down = down, up
            if arc != NONE and excess < up and -excess <= down:
                parent = self.basis.arcs[arc].tail ^ self.basis.arcs[arc].head ^ node
                self.net.excess[parent] += excess
                tree[node].up, tree[node].down = up - excess, down + excess
                if self.is_free(arc):
                    self.net.room[self.basis.id[arc] ^ 1] = 0
            else:
                self.basis.thread[node].arc = NONE
                tree[node].up = -excess if excess < 0 else unlimited()
                tree[node].down = unlimited() if excess < 0 else excess
            tree[node].parent = parent
            tree[parent].size += tree[node].size
        return self.charge(self.n_reached)

    cdef int thread_and_price(self) except -1 nogil:
        """An artificial arc to a demand costs more than any path from any top."""
        cdef sum_t* potential = &self.basis.potential[0]
        cdef sum_t most = shifted(2, self.net.path_bits), cost = 0
        cdef node_t at, node, parent
        cdef arc_t arc
        self.basis.link(self.basis.root, self.basis.root)
        for at in range(self.n_reached):
            node = self.order[at]
            arc, parent = self.basis.thread[node].arc, self.basis.tree[node].parent
            self.basis.link(node, self.basis.next[parent])
            self.basis.link(parent, node)
            if arc != NONE:
                cost = self.basis.arcs[arc].cost
                potential[node] = potential[parent] + (
                    -cost if self.basis.arcs[arc].tail == node else cost
                )
            elif self.basis.unshipped(node) < 0:
                potential[node] = most + most
            else:
                cost = potential[node] + self.net.potential[node]
                potential[node] = -most if cost < -most else most if most < cost else cost
        return self.charge(self.n_reached)
