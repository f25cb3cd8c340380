# The admissible arcs with their cycles contracted, and the way back from a flow on the result.


@cython.final
cdef class Contraction(ResidualTask):
    """Admissible cycles consist of arcs of length 0, and each such arc has room for 2 delta."""

    cdef BinaryLengths lengths
    cdef Dag dag
    cdef node_t[::1] component  # NONE until known.
    cdef node_t[::1] members  # Component by component.
    cdef node_t[::1] first_member
    cdef node_t[::1] visit, low, cursor, path, pending
    cdef node_t n_visited, n_pending
    cdef sum_t[::1] balance, load
    cdef Marks in_tree
    cdef int64_t n_contracted, n_tree_routings

    def __cinit__(self):
        self.dag = Dag(self.n_nodes, self.net.network.n_arcs)
        self.component, self.members = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.first_member, self.in_tree = zero_indices(self.n_nodes + 1), Marks(self.n_nodes)
        self.visit, self.low = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.cursor, self.path = new_indices(self.n_nodes), new_indices(self.n_nodes)
        self.pending = new_indices(self.n_nodes)
        bind_view(self.balance, self.storage(self.n_nodes, layout_of[sum_t]()))
        bind_view(self.load, self.storage(self.n_nodes, layout_of[sum_t]()))

    cdef int contract(self) except -1 nogil:
        """Fill the Dag with what the nearest sources reach."""
        cdef node_t at, node
        self.dag.n_nodes = self.n_visited = 0
        for node in range(self.n_nodes):
            self.visit[node] = self.component[node] = NONE
        for at in range(self.net.n_terminals[FORWARD]):
            node = self.net.terminals[FORWARD, at]
            if self.lengths.distance[node] == self.lengths.source_distance:
                self.find_components(node)
        return 0

    cdef int find_components(self, node_t source) except -1 nogil:
        """Tarjan's algorithm, which finds components in reverse topological order."""
        cdef node_t length = 1, node, head
        cdef arc_t arc
        self.enter(source, 0)
        while length > 0:
            node = self.path[length - 1]
            arc = self.cursor[node]
            self.charge(1)
            if arc == self.first[node + 1]:
                length -= 1
                if self.low[node] == self.visit[node]:
                    self.close_component(node)
                else:
                    head = self.path[length - 1]
                    self.low[head] = min(self.low[head], self.low[node])
                continue
            self.cursor[node] += 1
            head = self.arcs[arc].head
            if not self.lengths.is_admissible(node, arc):
                continue
            if self.visit[head] == NONE:
                self.enter(head, length)
                length += 1
            elif self.component[head] == NONE:
                self.low[node] = min(self.low[node], self.visit[head])
        return 0

    cdef inline void enter(self, node_t node, node_t depth) noexcept nogil:
        self.visit[node] = self.low[node] = self.n_visited
        self.path[depth] = self.pending[self.n_pending] = node
        self.cursor[node] = self.first[node]
        self.n_visited += 1
        self.n_pending += 1

    cdef void close_component(self, node_t leader) noexcept nogil:
        cdef node_t component = self.dag.n_nodes, end = self.first_member[component], at
        cdef node_t node = NONE, target
        cdef arc_t arc, n_arcs = self.dag.first[component]
        cdef DagArc* added
        while node != leader:
            self.n_pending -= 1
            node = self.members[end] = self.pending[self.n_pending]
            self.component[node], self.balance[node] = component, 0
            end += 1
        self.n_contracted += end - self.first_member[component] > 1
        for at in range(self.first_member[component], end):
            node = self.members[at]
            for arc in range(self.first[node], self.first[node + 1]):
                target = self.component[self.arcs[arc].head]
                if target != component and self.lengths.is_admissible(node, arc):
                    added = &self.dag.arcs[n_arcs]
                    added.tail, added.head, added.original = component, target, arc
                    added.capacity, added.flow = self.arcs[arc].room[FORWARD], 0
                    n_arcs += 1
        self.dag.role[component] = self.net.role[leader]  # A terminal is on no cycle.
        self.dag.n_nodes += 1
        self.first_member[component + 1], self.dag.first[component + 1] = end, n_arcs

    cdef int expand(self) except -1 nogil:
        """Add the Dag's flow to the network's."""
        cdef arc_t at
        cdef node_t component
        cdef DagArc* arc
        for at in range(self.dag.first[self.dag.n_nodes]):
            arc = &self.dag.arcs[at]
            if arc.flow != 0:
                self.net.push(arc.original, arc.flow)
                self.balance[self.arcs[arc.original].head] += arc.flow
                self.balance[self.net.tail(arc.original)] -= arc.flow
            self.charge(1)
        for component in range(self.dag.n_nodes):
            if self.first_member[component + 1] - self.first_member[component] > 1:
                self.route_by_tree(component, BACKWARD)
                self.route_by_tree(component, FORWARD)
        return 0

    cdef int route_by_tree(self, node_t component, int side) except -1 nogil:
        """BACKWARD: gather what enters the component at one member, by an in-tree.

        FORWARD: spread it from there by an out-tree. Each puts at most delta on an arc.
        """
        cdef node_t at = 0, end = 1, node, head
        cdef arc_t arc, along
        self.in_tree.clear()
        self.path[0] = self.members[self.first_member[component]]
        self.in_tree.add(self.path[0])
        while at < end:
            node = self.path[at]
            at += 1
            self.load[node] = max(-self.balance[node] if side == FORWARD else self.balance[node], 0)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                along = arc if side == FORWARD else self.arcs[arc].reverse
                if (self.component[head] == component and self.lengths.length[along] == 0
                        and not self.in_tree.has(head)):
                    self.in_tree.add(head)
                    self.path[end], self.cursor[head], self.low[head] = head, along, node
                    end += 1
            self.charge(self.degree(node))
        for at in range(end - 1, 0, -1):  # From here, cursor is the tree arc and low the parent.
            node = self.path[at]
            if self.load[node] != 0:
                self.net.push(self.cursor[node], <cap_t>self.load[node])
                self.load[self.low[node]] += self.load[node]
                self.n_tree_routings += 1
        return 0
