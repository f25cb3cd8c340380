# A binary heap of nodes.


@cython.final
cdef class NodeHeap(Task):
    """Yields the node of greatest key. A node is held at most once."""

    cdef node_t[::1] nodes  # From index 1.
    cdef node_t[::1] place  # Index into nodes; 0 if absent.
    cdef sum_t[::1] key
    cdef node_t size

    def __init__(self, node_t n_nodes):
        self.nodes, self.place = new_indices(n_nodes + 1), zero_indices(n_nodes)
        bind_view(self.key, self.storage(n_nodes, layout_of[sum_t]()))

    cdef void clear(self) noexcept nogil:
        while self.size:
            self.place[self.nodes[self.size]] = 0
            self.size -= 1

    cdef void lift(self, node_t node, sum_t key) noexcept nogil:
        """Insert `node`, or raise its key."""
        cdef node_t at = self.place[node]
        if at == 0:
            at = self.size = self.size + 1
        self.key[node] = key
        while at > 1 and self.key[self.nodes[at >> 1]] < key:
            self.put(at, self.nodes[at >> 1])
            at >>= 1
        self.put(at, node)

    cdef node_t pop(self) noexcept nogil:
        cdef node_t top = self.nodes[1], moved = self.nodes[self.size], at = 1, child = 2
        self.size -= 1
        while child <= self.size:
            if child < self.size and self.key[self.nodes[child]] < self.key[self.nodes[child + 1]]:
                child += 1
            if self.key[self.nodes[child]] <= self.key[moved]:
                break
            self.put(at, self.nodes[child])
            at, child = child, 2 * child
        self.put(at, moved)
        self.place[top] = 0
        return top

    cdef inline void put(self, node_t at, node_t node) noexcept nogil:
        self.nodes[at] = node
        self.place[node] = at
