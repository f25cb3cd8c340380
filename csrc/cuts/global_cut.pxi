# A lightest cut of a whole graph: contraction for as long as it pays, and then flows.

cdef enum:
    # Shares of the nodes: a round tries dearer tests until it has joined the first, and is the last
    # unless it has joined the second.
    ENOUGH_JOINS = 4
    FEWEST_JOINS = 12
    FIRST_SCANS = 12  # An edge, for Hao and Orlin.


@cython.final
cdef class GlobalCut(Contraction):
    cdef uint8_t[::1] may_move  # Whether no test of this round counts on a node's staying put.

    def find(self):
        """Returns the value, the source side's mask, and the arcs scanned. It needs two nodes.

        The value is -1 if the graph is undirected and its flows are slow.
        """
        cdef bint is_stalled = False
        with nogil:
            self.measure_strength()
        while not (self.is_settled() or is_stalled):
            if self.edges.directed:
                self.join_heavy_cycles()
            else:
                self.join_edges()
            is_stalled = self.n_joins <= self.n_nodes // FEWEST_JOINS
            if self.n_joins == self.n_nodes - 1:
                self.n_nodes = 1
            elif self.bound != 0:
                self.contract()
        for is_reversed in range(1 + self.edges.directed):
            if not (self.is_settled() or self.run_flows(is_reversed)):
                return -1, None, self.work
        return to_python(self.bound, self.edges.point), np.array(self.mask, bool), self.work

    cdef inline bint has_joined_enough(self) noexcept nogil:
        return self.n_joins > self.n_nodes // ENOUGH_JOINS or self.bound == 0

    cdef int join_edges(self) except -1:
        self.may_move = np.ones(self.n_nodes, np.uint8)
        if not (self.is_original and self.edges.is_unit and self.bound > 2):
            with nogil:
                self.join_heavy_edges()
        if self.has_joined_enough():
            return 0
        self.list_ways(False)
        self.join_by_adjacency(NodeHeap(self.n_nodes), new_indices(self.n_nodes))
        if not self.has_joined_enough():
            self.join_in_triangles(np.full(self.n_nodes, NONE, np.int32))
        return 0

    cdef int join_heavy_edges(self) except -1 nogil:
        """Padberg and Rinaldi's first two tests (1990). No lighter cut crosses an edge as heavy as
        the bound; and a node may side at no loss with one edge that has half its strength.
        """
        cdef edge_t edge
        cdef node_t tail, head
        cdef sum_t weight
        for edge in range(self.n_edges):
            tail, head, weight = self.tails[edge], self.heads[edge], self.weight(edge)
            self.charge(1)
            if weight >= self.bound:
                self.join(tail, head)
            elif weight + weight >= self.strength[tail] and self.may_move[tail]:
                self.may_move[tail] = False
                self.join(tail, head)
            elif weight + weight >= self.strength[head] and self.may_move[head]:
                self.may_move[head] = False
                self.join(tail, head)
        return 0

    cdef int join_by_adjacency(self, NodeHeap heap, node_t[::1] order) except -1:
        """Nagamochi, Ono and Ibaraki (1994). Take always a node with most weight to those taken:
        no cut lighter than that weight parts it from the one that last added to it. All weights
        from the bound up may count as equal (Henzinger, Noe, Schulz and Strash, 2019).
        """
        cdef uint8_t[::1] is_due = np.zeros(self.n_nodes, np.uint8)  # 2 once taken.
        cdef sum_t* attached = &heap.key[0]
        cdef sum_t boundary = 0, bound = self.bound
        cdef node_t at, end = 1, node, head, best_count = 0
        cdef arc_t arc
        order[0], is_due[0] = 0, True
        with nogil:
            for at in range(self.n_nodes - 1):
                while at == end:
                    node = heap.pop()
                    if not is_due[node]:
                        order[end], end = node, end + 1
                node = order[at]
                is_due[node] = 2
                boundary += self.strength[node]
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.ways[arc].head
                    if is_due[head] == 2:
                        boundary -= self.ways[arc].room + self.ways[arc].room
                    elif is_due[head]:
                        if self.leader[head] != self.leader[node]:
                            self.join(node, head)
                    elif attached[head] + self.ways[arc].room < bound:
                        heap.lift(head, attached[head] + self.ways[arc].room)
                    else:
                        self.join(node, head)
                        order[end], is_due[head], end = head, True, end + 1
                self.charge(self.first[node + 1] - self.first[node])
                if boundary < bound:
                    bound, best_count = boundary, at + 1
                    if bound == 0:
                        break
            if best_count:
                memset(&self.is_inside[0], False, self.n_nodes)
                for at in range(best_count):
                    self.is_inside[order[at]] = True
                self.keep_cut(bound)
        return 0

    cdef int join_in_triangles(self, arc_t[::1] arc_to) except -1:
        """Padberg and Rinaldi's last two tests, on edges that share no node."""
        cdef node_t node, head
        cdef arc_t arc, best
        with nogil:
            for node in range(self.n_nodes):
                best = NONE
                for arc in range(self.first[node], self.first[node + 1] * self.may_move[node]):
                    head = self.ways[arc].head
                    arc_to[head] = arc
                    if self.may_move[head] and (
                        best == NONE or self.ways[arc].room > self.ways[best].room
                    ):
                        best = arc
                self.charge(1 + self.first[node + 1] - self.first[node])
                if best != NONE:
                    self.may_move[node] = self.may_move[self.ways[best].head] = False
                    if self.triangles_allow(node, best, &arc_to[0]):
                        self.join(node, self.ways[best].head)
        return 0

    cdef bint triangles_allow(self, node_t node, arc_t between, arc_t* arc_to) noexcept nogil:
        """Whether paths of two edges carry the bound; or whether each end has half its strength
        in one triangle, so that one of them can join the other two at no loss.
        """
        cdef node_t other = self.ways[between].head
        cdef sum_t direct = self.ways[between].room, carried = direct, near, far
        cdef arc_t arc, twin
        for arc in range(self.first[other], self.first[other + 1]):
            twin = arc_to[self.ways[arc].head]
            if self.first[node] <= twin < self.first[node + 1]:
                arc_to[self.ways[arc].head] = NONE
                near, far = direct + self.ways[twin].room, direct + self.ways[arc].room
                carried += min(near, far) - direct
                if near + near >= self.strength[node] and far + far >= self.strength[other]:
                    return True
        return carried >= self.bound

    cdef int join_heavy_cycles(self) except -1:
        """No lighter cut parts a cycle of arcs that are each as heavy as the bound."""
        cdef arc_t[::1] first = zero_indices(self.n_nodes + 2)
        cdef node_t[::1] heads = new_indices(self.n_edges)
        cdef edge_t edge
        cdef node_t node
        with nogil:
            for edge in range(self.n_edges):
                first[self.tails[edge] + 2] += self.weight(edge) >= self.bound
                self.charge(1)
            for node in range(self.n_nodes):
                first[node + 2] += first[node + 1]
            for edge in range(self.n_edges):
                if self.weight(edge) >= self.bound:
                    heads[first[self.tails[edge] + 1]] = self.heads[edge]
                    first[self.tails[edge] + 1] += 1
                self.charge(1)
        cdef node_t[::1] component = strong_components(first[:self.n_nodes + 1], heads)[0]
        cdef node_t[::1] member = np.full(self.n_nodes, NONE, np.int32)
        with nogil:
            for node in range(self.n_nodes):
                if member[component[node]] == NONE:
                    member[component[node]] = node
                self.join(node, member[component[node]])
        return 0

    cdef int run_flows(self, bint is_reversed) except -1:
        """For the cuts with node 0 on the source's side, or if reversed the sink's. Each method is
        quadratic somewhere, so they take turns; undirected, only once. Returns whether it is done.
        """
        cdef int64_t work = FIRST_SCANS * <int64_t>self.n_edges + 1000
        cdef LocalFlows local = None
        cdef bint is_done = False
        while not is_done:
            is_done = self.run_hao_orlin(is_reversed, work)
            if not is_done:
                if local is None:
                    self.list_ways(not is_reversed)
                    local = LocalFlows(self, not is_reversed)
                with nogil:
                    is_done = local.run((16 if self.edges.directed else 8) * work)
            if not self.edges.directed:
                break
            work *= 4
        self.work += 0 if local is None else local.work
        return is_done

    cdef int run_hao_orlin(self, bint is_reversed, int64_t work_limit) except -1:
        """Returns whether it is done. Every phase may improve the cut, so a second run lists it."""
        cdef node_t phase = NONE, node
        cdef HaoOrlin run
        for _ in range(2):
            self.list_ways(is_reversed)
            run = HaoOrlin(self)
            with nogil:
                phase = run.run(phase, work_limit)
            self.work += run.work
            if phase < 0:
                return phase == NONE
        for node in range(self.n_nodes):
            self.is_inside[node] = run.is_awake(node) == is_reversed
        self.keep_cut(run.lightest)
        return True
