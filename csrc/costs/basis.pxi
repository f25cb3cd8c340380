# The basis of the network simplex: a spanning tree, and the arcs that may enter it.
#
# The tree hangs from an added root by artificial arcs, which carry what has not been shipped. It is
# strongly feasible (Cunningham, 1976): every node can send more flow up to the root, so degenerate
# pivots cannot cycle. Any other arc is empty, because a full one is turned round.

cdef struct PricedArc:
    node_t tail, head
    sum_t cost

cdef struct TreeNode:
    node_t parent
    node_t size  # Of its subtree.
    sum_t up, down  # The room towards its parent, and back.

cdef struct Thread:  # The preorder, as a ring.
    node_t previous
    node_t last  # Of the node's subtree.
    arc_t arc  # To its parent; NONE if artificial.
    node_t name  # In the network.


cdef class Basis(Task):
    cdef CostNetwork net
    cdef node_t root  # The last node.
    cdef TreeNode[::1] tree
    cdef Thread[::1] thread
    cdef node_t[::1] next
    cdef sum_t[::1] potential
    cdef node_t[::1] number  # Of each of the network's nodes.

    # An arc that is admitted takes its room from the network, and gives it back at the end.
    cdef PricedArc[::1] arcs
    cdef sum_t[::1] room
    cdef arc_t[::1] id  # The network's arc. NONE and NONE - 1 are the two ways of any other.
    cdef arc_t n_arcs, most_arcs
    cdef int64_t n_pivots

    cdef int allocate(self, CostNetwork net) except -1:
        cdef Py_ssize_t count = net.n_nodes + 1
        cdef node_t node
        self.net, self.root = net, net.n_nodes
        bind_view(self.tree, self.storage(count, layout_of[TreeNode]()))
        bind_view(self.thread, self.raw_storage(count, layout_of[Thread]()))
        bind_view(self.potential, self.storage(count, layout_of[sum_t]()))
        cdef char* data = self.raw_storage(2 * count, layout_of[node_t]()).data
        bind_view(self.next, Storage(data, count, sizeof(node_t)))
        bind_view(self.number, Storage(data + count * sizeof(node_t), count, sizeof(node_t)))
        for node in range(count):
            self.number[node] = self.thread[node].name = node
        return 0

    cdef int reserve(self, Py_ssize_t count) except -1:
        cdef const PricedArc* arcs = <PricedArc*>data_of(self.arcs)
        cdef const sum_t* room = <sum_t*>data_of(self.room)
        cdef const arc_t* id = <arc_t*>data_of(self.id)
        cdef arc_t arc
        if count > INT32_MAX:
            raise MemoryError
        bind_view(self.arcs, self.dense_storage(count, layout_of[PricedArc]()))
        bind_view(self.room, self.dense_storage(count, layout_of[sum_t]()))
        bind_view(self.id, self.raw_storage(count, layout_of[arc_t]()))
        for arc in range(self.n_arcs):
            self.arcs[arc], self.room[arc], self.id[arc] = arcs[arc], room[arc], id[arc]
        self.most_arcs = <arc_t>count
        return 0

    cdef inline int add(
        self, node_t tail, node_t head, sum_t cost, sum_t room, arc_t id
    ) except -1 nogil:
        """Between nodes by their names."""
        cdef arc_t arc = self.n_arcs
        if arc == self.most_arcs:
            with gil:
                self.reserve(2 * <Py_ssize_t>arc + 64)
        self.arcs[arc].tail, self.arcs[arc].head = self.number[tail], self.number[head]
        self.arcs[arc].cost, self.room[arc], self.id[arc] = cost, room, id
        self.n_arcs += 1
        return 0

    cdef inline int admit(self, arc_t id) except -1 nogil:
        self.add(
            self.net.tail(id), self.net.tail(id ^ 1), self.net.arc_cost(id), self.net.room[id], id
        )
        self.net.room[id] = 0
        return 0

    cdef inline void turn(self, arc_t arc) noexcept nogil:
        self.arcs[arc].tail, self.arcs[arc].head = self.arcs[arc].head, self.arcs[arc].tail
        self.arcs[arc].cost = -self.arcs[arc].cost
        self.id[arc] ^= 1

    cdef inline void link(self, node_t node, node_t following) noexcept nogil:
        self.next[node], self.thread[following].previous = following, node

    cdef inline int64_t pivot(self, arc_t arc) noexcept nogil:
        """Fill the arc's cycle, and drop the last arc that blocks it. Returns the work."""
        cdef TreeNode* tree = &self.tree[0]
        cdef node_t tail = self.arcs[arc].tail, head = self.arcs[arc].head
        cdef node_t join = tail, other = head, low = NONE, high = NONE, node
        cdef sum_t amount = self.room[arc], rising = amount
        cdef int64_t length = 0
        while join != other:
            if tree[join].size < tree[other].size:
                if tree[join].down < amount:
                    amount, low = tree[join].down, join
                join = tree[join].parent
            else:
                if tree[other].up <= rising:
                    rising, high = tree[other].up, other
                other = tree[other].parent
            length += 1
        self.n_pivots += 1
        if high != NONE and rising <= amount:
            amount, low = rising, NONE
        else:
            high = NONE
        if amount != 0:
            node = tail
            while node != join:
                tree[node].down -= amount
                tree[node].up += amount
                node = tree[node].parent
            node = head
            while node != join:
                tree[node].up -= amount
                tree[node].down += amount
                node = tree[node].parent
        if high != NONE:
            return length + self.exchange(arc, head, tail, high, join, amount)
        if low != NONE:
            return length + self.exchange(arc, tail, head, low, join, amount)
        self.turn(arc)
        return length

    cdef inline int64_t exchange(
        self, arc_t arc, node_t inner, node_t outer, node_t top, node_t join, sum_t amount
    ) noexcept nogil:
        """Cut off the subtree of `top`, and hang it by its node `inner` from `outer`."""
        cdef TreeNode* tree = &self.tree[0]
        cdef Thread* thread = &self.thread[0]
        cdef node_t size = tree[top].size, node = tree[top].parent
        cdef node_t before = thread[top].previous, last = thread[top].last
        cdef arc_t leaving = thread[top].arc
        cdef bint is_tail = inner == self.arcs[arc].tail
        cdef sum_t change = self.arcs[arc].cost if is_tail else -self.arcs[arc].cost
        change = self.potential[outer] - self.potential[inner] - change
        if leaving != NONE:
            self.room[leaving] = tree[top].up + tree[top].down
            if (self.arcs[leaving].tail == top) == (tree[top].up == 0):
                self.turn(leaving)

        self.link(before, self.next[last])
        while node != NONE and thread[node].last == last:
            thread[node].last, node = before, tree[node].parent
        node = tree[top].parent
        while node != join:
            tree[node].size -= size
            node = tree[node].parent

        last = self.reroot(inner, top)
        tree[inner].parent, thread[inner].arc = outer, arc
        tree[inner].up = self.room[arc] - amount if is_tail else amount
        tree[inner].down = self.room[arc] - tree[inner].up

        self.link(last, self.next[outer])
        self.link(outer, inner)
        node = outer
        while node != NONE and thread[node].last == outer:
            thread[node].last, node = last, tree[node].parent
        node = outer
        while node != join:
            tree[node].size += size
            node = tree[node].parent

        if 2 * size <= self.root:
            self.reprice(inner, size, change)
            return size
        self.reprice(self.next[last], self.root + 1 - size, -change)
        return self.root + 1 - size

    cdef inline node_t reroot(self, node_t inner, node_t top) noexcept nogil:
        """Each ancestor up to `top` becomes its child's last child. Returns the new last node."""
        cdef TreeNode* tree = &self.tree[0]
        cdef Thread* thread = &self.thread[0]
        cdef node_t size = tree[top].size, child = inner, node, following
        cdef node_t end = thread[inner].last, after = self.next[end]
        cdef TreeNode old = tree[inner], older
        cdef Thread was = thread[inner], earlier
        while child != top:
            node = old.parent
            older, earlier = tree[node], thread[node]
            following = after if earlier.last == was.last else self.next[earlier.last]
            self.link(end, node)
            end = was.previous
            if earlier.last != was.last:
                self.link(end, after)
                end = earlier.last
            tree[node].parent, tree[node].size = child, size - old.size
            tree[node].up, tree[node].down, thread[node].arc = old.down, old.up, was.arc
            child, old, was, after = node, older, earlier, following
        tree[inner].size, thread[inner].last = size, end
        while child != inner:
            thread[child].last, child = end, tree[child].parent
        return end

    cdef inline void reprice(self, node_t node, node_t count, sum_t change) noexcept nogil:
        cdef const node_t* next = &self.next[0]
        cdef sum_t* potential = &self.potential[0]
        cdef node_t at
        while count >= 4:  # Most nodes are followed by the next in memory.
            if next[node] == node + 1 and next[node + 1] == node + 2 and next[node + 2] == node + 3:
                for at in range(node, node + 4):
                    potential[at] += change
                node, count = next[node + 3], count - 4
            else:
                potential[node] += change
                node, count = next[node], count - 1
        for _ in range(count):
            potential[node] += change
            node = next[node]

    cdef int renumber(self) except -1 nogil:
        """In preorder, so that a subtree lies together. The root's potential becomes 0."""
        cdef node_t node = self.root, at, to
        cdef arc_t arc
        cdef sum_t base = self.potential[self.root]
        cdef node_t* new = &self.number[0]
        for at in range(self.root):
            node = self.next[node]
            new[node] = at
        new[self.root] = self.root
        for arc in range(self.n_arcs):
            self.arcs[arc].tail, self.arcs[arc].head = (
                new[self.arcs[arc].tail], new[self.arcs[arc].head]
            )
        for node in range(self.root + 1):
            self.potential[node] -= base
            if node != self.root:
                self.tree[node].parent = new[self.tree[node].parent]
        for node in range(self.root):
            while new[node] != node:
                to = new[node]
                self.tree[node], self.tree[to] = self.tree[to], self.tree[node]
                self.thread[node], self.thread[to] = self.thread[to], self.thread[node]
                self.potential[node], self.potential[to] = self.potential[to], self.potential[node]
                new[node], new[to] = new[to], to
        for node in range(self.root + 1):
            self.link(node, node + 1 if node < self.root else 0)
            self.thread[node].last = node + self.tree[node].size - 1
            self.number[self.thread[node].name] = node
        self.thread[self.root].last = self.thread[self.root].previous
        return self.charge(self.root + self.n_arcs)

    cdef int give_back(self) except -1 nogil:
        """Put the flow and the potentials in the network. The basis cannot be used afterwards."""
        cdef node_t node, name
        cdef arc_t arc
        for node in range(self.root):
            name, arc = self.thread[node].name, self.thread[node].arc
            self.net.potential[name] = self.potential[node] - self.potential[self.root]
            self.net.is_top[name] = arc == NONE
            if arc == NONE:
                self.net.excess[name] = self.unshipped(node)
                continue
            if self.arcs[arc].tail != node:
                self.turn(arc)
            self.room[arc] = self.tree[node].up
            if self.id[arc] >= 0:
                self.net.room[self.id[arc] ^ 1] += self.tree[node].down
        for arc in range(self.n_arcs):
            if self.id[arc] >= 0:
                self.net.room[self.id[arc]] += self.room[arc]
        return self.charge(self.root + self.n_arcs)

    cdef inline sum_t unshipped(self, node_t top) noexcept nogil:
        """An artificial arc has no limit in its own direction."""
        if self.tree[top].down < self.tree[top].up:
            return self.tree[top].down
        return -self.tree[top].up
