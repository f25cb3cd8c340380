# The network on which the cut tree is built: undirected, with likely sinks first in each list.
# Builds on: base/numbers

cdef enum:
    LOOKAHEAD = 8  # How many steps ahead a loop asks for the memory that it will need.

cdef struct Link:
    node_t head
    arc_t reverse

cdef struct Lead:  # A copy of a node's first arc, in an array small enough for the cache.
    node_t head
    cap_t capacity


cdef class RankedNetwork(Task):
    """An undirected graph without parallel edges. Rank is the order in which nodes are cut.

    Each adjacency list starts with the neighbours of earlier rank, in order.
    """

    cdef readonly node_t n_nodes
    cdef readonly node_t n_terminals  # The nodes ranked after these stand for contracted parts.
    cdef readonly arc_t n_arcs
    cdef node_t[::1] original  # Each node's number in the graph that this one was made from.
    cdef node_t[::1] by_rank
    cdef node_t[::1] part_of  # No edge joins two parts.
    cdef node_t n_parts
    cdef node_t n_remaining  # The first nodes, which are in no piece of the level above.
    cdef node_t n_pieces  # The last nodes, which are the outsides of those pieces.
    cdef int point
    cdef sum_t[::1] strength  # Weighted degree.
    cdef arc_t[::1] first
    cdef Link[::1] arcs
    cdef cap_t[::1] capacity
    cdef Lead[::1] leads  # From `copy_leads` on.

    cdef inline void prefetch_arcs(self, node_t node) noexcept nogil:
        prefetch(&self.arcs[self.first[node]])
        prefetch(&self.capacity[self.first[node]])

    cdef int allocate_nodes(self, node_t n_nodes) except -1:
        self.n_nodes = n_nodes
        self.original, self.by_rank = dense_indices(n_nodes), dense_indices(n_nodes)
        self.part_of, self.first = dense_zero_indices(n_nodes), dense_zero_indices(n_nodes + 2)
        bind_view(self.strength, self.dense_storage(n_nodes, layout_of[sum_t]()))
        return 0

    cdef int allocate_arcs(self, arc_t n_arcs) except -1:
        bind_view(self.arcs, self.dense_storage(n_arcs, layout_of[Link]()))
        bind_view(self.capacity, self.dense_storage(n_arcs, layout_of[cap_t]()))
        return 0

    cdef int copy_leads(self) except -1:
        cdef node_t node
        bind_view(self.leads, self.dense_storage(self.n_nodes, layout_of[Lead]()))
        with nogil:
            for node in range(self.n_nodes):
                if self.first[node] < self.first[node + 1]:
                    self.leads[node].head = self.arcs[self.first[node]].head
                    self.leads[node].capacity = self.capacity[self.first[node]]
                self.charge(1)
        return 0
