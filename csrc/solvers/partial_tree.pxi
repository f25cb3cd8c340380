# Gusfield's bookkeeping ("Very Simple Methods for All Pairs Network Flow Analysis", 1990).


@cython.final
cdef class PartialTree(Task):
    """A cut tree under construction, updated in time proportional to one side of each cut.

    Nodes with the same parent form a group, so that the side that is not listed changes parent in
    O(1). Each finished node leads one group. Invariant: the edge above a finished node stands for
    a minimum cut between it and its parent, whose side is the subtree below that edge.
    """

    cdef node_t n_nodes
    cdef node_t[::1] group  # The group that a node is in. NONE for the root.
    cdef node_t[::1] leader  # By group: the parent of its members.
    cdef sum_t[::1] weight

    def __init__(self, node_t n_nodes, node_t root):
        self.n_nodes = n_nodes
        self.group, self.leader = np.full(n_nodes, root, np.int32), new_indices(n_nodes)
        bind_view(self.weight, self.storage(n_nodes, layout_of[sum_t]()))
        self.group[root], self.leader[root] = NONE, root

    cdef inline node_t parent(self, node_t node) noexcept nogil:
        return NONE if self.group[node] == NONE else self.leader[self.group[node]]

    cdef void split(
        self, node_t source, sum_t value, int side, const node_t* members, node_t n_members
    ) noexcept nogil:
        """Finish `source`, given one side of a minimum cut between it and its parent.

        The listed members of the parent's group move to a new group, whose id is `source`.
        """
        cdef node_t old_group = self.group[source], sink = self.leader[old_group]
        cdef node_t above_sink = self.parent(sink), at
        cdef node_t under_sink = old_group if side == FORWARD else source
        cdef node_t under_source = source if side == FORWARD else old_group
        cdef bint above_sink_is_listed = False
        for at in range(n_members):
            above_sink_is_listed |= members[at] == above_sink
            if self.group[members[at]] == old_group:
                self.group[members[at]] = source
        self.leader[under_source], self.leader[under_sink] = source, sink
        if above_sink != NONE and above_sink_is_listed == (side == FORWARD):
            self.group[source], self.weight[source] = self.group[sink], self.weight[sink]
            self.group[sink], self.weight[sink] = under_source, value
        else:
            self.group[source], self.weight[source] = under_sink, value
