# The arcs out of each node, for the solvers that search.

cdef struct OutArc:
    node_t head
    arc_t id
    sum_t cost


cdef class SearchingSolver(Task):
    cdef CostNetwork net
    cdef arc_t[::1] first
    cdef OutArc[::1] arcs
    cdef NodeHeap heap  # The key is minus the distance.
    cdef Marks settled
    cdef node_t[::1] order  # The settled nodes.

    def __init__(self, CostNetwork net not None):
        self.net, self.heap, self.settled = net, NodeHeap(net.n_nodes), Marks(net.n_nodes)
        self.on_poll = net.on_poll
        self.first, self.order = zero_indices(net.n_nodes + 2), new_indices(net.n_nodes)
        bind_view(self.arcs, self.dense_storage(2 * <Py_ssize_t>net.n_edges, layout_of[OutArc]()))
        with nogil:
            self.list_arcs()

    cdef int list_arcs(self) except -1 nogil:
        cdef arc_t* first = &self.first[0]
        cdef edge_t edge
        cdef node_t node, tail, head
        for edge in range(self.net.n_edges):
            first[self.net.tails[edge] + 2] += 1
            first[self.net.heads[edge] + 2] += 1
        for node in range(self.net.n_nodes):
            first[node + 2] += first[node + 1]
        for edge in range(self.net.n_edges):
            tail, head = self.net.tails[edge], self.net.heads[edge]
            self.put(&first[tail + 1], head, 2 * edge, self.net.cost[edge])
            self.put(&first[head + 1], tail, 2 * edge + 1, -self.net.cost[edge])
            if edge % RUN == 0:
                self.charge(RUN)
        return 0

    cdef inline void put(self, arc_t* at, node_t head, arc_t id, sum_t cost) noexcept nogil:
        self.arcs[at[0]].head, self.arcs[at[0]].id, self.arcs[at[0]].cost = head, id, cost
        at[0] += 1

    cdef inline bint is_in_range(self, sum_t potential) noexcept nogil:
        """A solver gives up on a potential that is not, so that none overflows."""
        return -shifted(2, self.net.path_bits) < potential < shifted(2, self.net.path_bits)
