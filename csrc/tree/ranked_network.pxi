# The network on which the cut tree is built: undirected, with likely sinks first in each list.

cdef enum:
    LOOKAHEAD = 8  # How many steps ahead a loop asks for the memory that it will need.

cdef struct Link:
    node_t head
    arc_t reverse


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
    cdef node_t n_pieces  # If the parts are pieces: the last nodes, which are their outsides.
    cdef int point
    cdef Tuning tuning
    cdef sum_t[::1] strength  # Weighted degree.
    cdef arc_t[::1] first
    cdef Link[::1] arcs
    cdef cap_t[::1] capacity
    cdef room_t[::1] rooms  # The capacities as flows read them. From `prepare_rooms` on.

    cdef inline arc_t volume(self, node_t node) noexcept nogil:
        return self.first[node + 1] - self.first[node] + 1

    cdef void inherit(self, RankedNetwork above) noexcept nogil:
        self.point, self.tuning = above.point, above.tuning

    cdef inline void prefetch_arcs(self, node_t node) noexcept nogil:
        prefetch(&self.arcs[self.first[node]])
        prefetch(&self.capacity[self.first[node]])

    cdef int allocate_nodes(self, node_t n_nodes) except -1:
        self.n_nodes = n_nodes
        self.original, self.by_rank = dense_indices(n_nodes), dense_indices(n_nodes)
        self.part_of, self.first = zero_indices(n_nodes), dense_zero_indices(n_nodes + 2)
        bind_view(self.strength, self.dense_storage(n_nodes, layout_of[sum_t]()))
        return 0

    cdef int allocate_arcs(self, arc_t n_arcs) except -1:
        bind_view(self.arcs, self.dense_storage(n_arcs, layout_of[Link]()))
        bind_view(self.capacity, self.dense_storage(n_arcs, layout_of[cap_t]()))
        return 0

    cdef int prepare_rooms(self) except -1:
        cdef arc_t arc
        if not IS_ROUNDED:
            bind_view(self.rooms, Storage(data_of(self.capacity), self.n_arcs, sizeof(room_t)))
            return 0
        bind_view(self.rooms, self.dense_storage(self.n_arcs, layout_of[room_t]()))
        with nogil:
            for arc in range(self.n_arcs):
                set_room(&self.rooms[arc], self.capacity[arc])
                self.charge(1)
        return 0
