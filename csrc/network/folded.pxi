# A leaner network for one flow, between terminals that have arcs all over the graph.

cdef enum:
    PRUNED = 3  # In place of a role: no path leads here from the sources.
    MOST_PRUNING_PASSES = 6


@cython.final
cdef class FoldedNetwork(Network):
    """An edge at a terminal has no arcs: it adds to a number on its other end, as if it were full.

    The other arcs are in the order that they have in a Network. To undo a flow, it is
    built again from its arguments.
    """

    cdef sum_t[::1] supply  # Negative for a demand.
    cdef int8_t[::1] role
    cdef sum_t total_supply
    cdef tuple arguments

    def __init__(
        self, Edges edges not None, int8_t[::1] role, const int64_t[::1] gains, bint may_prune
    ):
        """`gains` are None, or supplies that come with no edge.

        If it prunes, the sinks' side of a cut cannot be read from it.
        """
        cdef node_t node
        # Chains of the inner edges by lower end, as ids plus one. A sort would take two passes.
        cdef edge_t[::1] chain_of = dense_zero_indices(edges.n_nodes + 1)
        cdef edge_t[::1] next_in_chain = dense_indices(edges.n_edges + 1)
        self.edges, self.n_nodes, self.is_folded = edges, edges.n_nodes, True
        bind_view(self.supply, self.dense_storage(self.n_nodes + 1, layout_of[sum_t]()))
        self.arguments = (edges, role.base, gains.base if gains is not None else None, may_prune)
        role = np.array(role)
        self.role = role
        for node in range(0 if gains is None else self.n_nodes):
            self.supply[node] = gains[node]
            self.total_supply += max(self.supply[node], <sum_t>0)
        if may_prune and edges.directed:
            self.prune(np.array(role))
        with nogil:
            self.fold_or_chain(&role[0], &chain_of[0], &next_in_chain[0])
        cdef arc_t[::1] scratch = dense_zero_indices(edges.n_nodes)
        cdef Merger merger = self.new_merger(edges.n_edges, scratch)
        with nogil:
            self.merge_chains(merger, &chain_of[0], &next_in_chain[0])
            self.fill_downward(chain_of)

    def __dealloc__(self):
        self.total_supply = 0

    cdef int prune(self, int8_t[::1] met) except -1:
        """In a closure problem, flow cannot reach much of the graph. Passes over the edges find
        that part if their order allows, at a fraction of the cost of its arcs.
        """
        cdef const node_t* tails = <const node_t*>data_of(self.edges.tails)
        cdef const node_t* heads = <const node_t*>data_of(self.edges.heads)
        cdef int8_t* role = &met[0]  # SOURCE spreads.
        cdef Py_ssize_t n_edges = self.edges.n_edges, n_reached = 0, before = 0, at, edge, start
        cdef int turn
        with nogil:
            for at in range(self.n_nodes):
                if self.supply[at] > 0:
                    role[at] = SOURCE
                    n_reached += 1
            for turn in range(MOST_PRUNING_PASSES):
                before, start = n_reached, 0
                while start < n_edges:
                    for at in range(start, min(start + RUN, n_edges)):
                        edge = n_edges - 1 - at if turn & 1 else at
                        if role[heads[edge]] == INNER and role[tails[edge]] == SOURCE:
                            role[heads[edge]] = SOURCE
                            n_reached += 1
                    start += RUN
                    self.charge(RUN)
                    if 3 * n_reached > 2 * self.n_nodes:
                        return 0
                if n_reached == before:
                    break
            for at in range(self.n_nodes if n_reached == before else 0):
                if role[at] == INNER:
                    self.role[at], self.supply[at] = PRUNED, 0
                    self.n_pruned += 1
        return 0

    cdef int fold_or_chain(
        self, const int8_t* role, edge_t* chain_of, edge_t* next_in_chain
    ) except -1 nogil:
        cdef const node_t* tails = <const node_t*>data_of(self.edges.tails)
        cdef const node_t* heads = <const node_t*>data_of(self.edges.heads)
        cdef Py_ssize_t edge = self.edges.n_edges, stop, tail, head
        while edge:
            stop = max(edge - RUN, 0)
            while edge > stop:
                edge -= 1
                tail, head = tails[edge], heads[edge]
                if role[tail] | role[head] == INNER:
                    if tail != head:
                        next_in_chain[edge] = chain_of[min(tail, head)]
                        chain_of[min(tail, head)] = <edge_t>edge + 1
                elif role[tail] != PRUNED:
                    self.fold(<edge_t>edge, <node_t>tail, role[tail], <node_t>head, role[head])
            self.charge(RUN)
        return 0

    cdef inline void fold(
        self, edge_t edge, node_t tail, int tail_role, node_t head, int head_role
    ) noexcept nogil:
        cdef sum_t capacity = self.edges.capacity(edge)
        if (head_role == SOURCE or tail_role == SINK) and not self.edges.directed:
            tail, tail_role, head, head_role = head, head_role, tail, tail_role
        if tail_role == SOURCE and head_role != SOURCE:
            self.total_supply += capacity
            if head_role == INNER:
                self.supply[head] += capacity
        elif tail_role == INNER and head_role == SINK:
            self.supply[tail] -= capacity

    cdef int merge_chains(
        self, Merger merger, edge_t* chain_of, const edge_t* next_in_chain
    ) except -1 nogil:
        """Afterwards v's upward arcs start at chain_of[v]."""
        cdef const node_t* tails = <const node_t*>data_of(self.edges.tails)
        cdef const node_t* heads = <const node_t*>data_of(self.edges.heads)
        cdef const int64_t* integers = self.edges.plain_integers()
        cdef Py_ssize_t lower, link, n_edges
        cdef node_t tail, head
        cdef sum_t capacity
        cdef bint directed = self.edges.directed
        for lower in range(self.n_nodes):
            link, chain_of[lower], n_edges = chain_of[lower], begin_node(&merger, lower), 1
            while link:
                # Most lists are a few runs in the order of nodes, more than the processor follows.
                prefetch(tails + link + 32)
                prefetch(heads + link + 32)
                prefetch(next_in_chain + link + 32)
                prefetch(merger.arcs + merger.n_arcs + 64)
                tail, head = tails[link - 1], heads[link - 1]
                if integers != NULL:
                    prefetch(integers + link + 24)
                    capacity = integers[link - 1]
                else:
                    capacity = self.edges.capacity(<edge_t>link - 1)
                add_room(arc_up_to(&merger, max(tail, head)), tail > head, capacity, directed)
                link, n_edges = next_in_chain[link - 1], n_edges + 1
            self.charge(n_edges)
        self.end_merger(merger.n_arcs)
        return 0

    cdef sum_t flow_value(self) noexcept nogil:
        cdef sum_t value = self.total_supply
        cdef node_t node
        for node in range(self.n_nodes):
            value -= max(self.supply[node], <sum_t>0)
        return value
