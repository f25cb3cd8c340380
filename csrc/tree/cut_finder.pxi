# The minimum cut between a node and its root.
# Builds on: tree/adjacency_order tree/descent tree/landmarks tree/search_trees
# Builds on: tree/short_routes tree/star

cdef enum:
    FEW_PIVOTS = 8
    WEAK_NODES_TO_TIGHTEN = 12
    # In arcs scanned. Past these, the trees are taken to be moving too little at a time.
    FIRST_TRY = 1000
    WORK_PER_VOLUME = 32
    WORK_TO_ROUTE_AGAIN = 8  # For each arc of the network, in the first turn.


@cython.final
cdef class CutFinder(Task):
    """Lists the smallest source side of a minimum cut; or if that has more than half the volume,
    the smallest root side. Both are unique, so the answer does not depend on which sinks are known.
    """

    cdef CertifiedFlow flow
    cdef ShortRoutes routes
    cdef SearchTrees trees
    cdef Descent descent
    cdef AdjacencyOrder order
    cdef Landmarks landmarks
    cdef sum_t value
    cdef bint has_sinks_everywhere

    def __cinit__(self, RankedNetwork network not None):
        self.flow = CertifiedFlow(network)
        self.routes, self.trees = ShortRoutes(self.flow), SearchTrees(self.flow)
        self.landmarks = Landmarks(self.flow)
        # The two never work at once.
        cdef Ball ball = Ball(
            self.flow, <size_t>data_of(self.trees.nodes), <size_t>data_of(self.trees.orphans)
        )
        self.descent = Descent(ball)
        self.order = AdjacencyOrder(self.flow, ball.heap, <size_t>data_of(self.descent.share))

    def __dealloc__(self):
        self.value = 0

    cdef list helpers(self):
        return [self.flow, self.trees, self.descent, self.descent.ball, self.order, self.landmarks]

    cdef inline int64_t arcs_scanned(self) noexcept nogil:
        return self.flow.work + self.trees.work + self.landmarks.work + self.work_in_bulk()

    cdef inline int64_t work_in_bulk(self) noexcept nogil:
        return self.descent.work + self.descent.ball.work + self.order.work

    cdef int find(self, node_t source, Part part) except -1 nogil:
        """Sets value and members, and returns the side listed. The source alone is not listed."""
        cdef int side = FORWARD
        cdef int64_t work
        if self.landmarks.is_due():
            self.add_landmark()
        self.landmarks.forget_around(source)
        self.value = self.flow.network.strength[source]
        self.flow.start(source, self.value)
        if not self.routes.two_arcs_suffice():
            work, self.trees.volume, self.trees.largest_volume = self.arcs_scanned(), 0, 0
            self.has_sinks_everywhere = part.has_root_everywhere
            self.trees.early_root = part.root if part.n_pivots < FEW_PIVOTS else NONE
            if not self.route_and_search(WEAK_NODES_TO_TIGHTEN):
                self.tighten_and_search()
            self.value = self.flow.value()
            if 2 * self.listed_volume() > part.volume:
                side = BACKWARD
                # Such a sink, or a landmark, may lie outside the smallest root side.
                if self.flow.weakest_sink <= self.value or self.landmarks.n_enclosed:
                    self.landmarks.forget_all()
                    self.solve_again(self.value + self.flow.least_positive())
                self.list_root_side(part.root)
            elif self.landmarks.is_dear(self.arcs_scanned() - work, part):
                self.landmarks.note_dear_flow(
                    self.arcs_scanned() - work,
                    max(self.trees.volume, self.trees.largest_volume),
                    self.listed_volume(),
                )
        self.flow.clear()
        return side

    cdef int add_landmark(self) except -1 nogil:
        """Near the last source, for cuts that are no heavier than its."""
        cdef int64_t start = self.arcs_scanned()
        cdef node_t node = self.landmarks.choose()
        cdef bint is_proved = False
        if node != NONE and self.value > 0:
            self.flow.start(node, self.value)
            self.flow.begin_searching()
            self.flow.has_fixed_sinks, self.trees.early_root = True, NONE
            self.search(INT64_MAX)
            if self.landmarks.supply_neighbours():
                self.search(INT64_MAX)
                is_proved = self.flow.missing == 0
        self.landmarks.end_trial(is_proved, self.arcs_scanned() - start)
        return self.flow.clear()

    cdef int route_and_search(self, int64_t most_weak_nodes) except -1 nogil:
        """Complete a flow that has just been started. Returns False as `search` does."""
        cdef bint is_spreading = (
            self.has_sinks_everywhere and self.flow.degree(self.flow.source) > LONG_LIST
        )
        self.routes.route_by_levels(is_spreading)
        if self.flow.missing == 0:
            return True
        self.flow.begin_searching()
        if is_spreading:
            # Each node takes a little, so a whole tree of them is served at once.
            if self.descent.descend(INT64_MAX, 6 * <int64_t>self.flow.network.n_arcs) == COMPLETE:
                return True
        return self.search(most_weak_nodes)

    cdef int search(self, int64_t most_weak_nodes) except -1 nogil:
        """The trees suit near sinks and large closed sides, and the descent long ways and bulk.
        They take turns. Returns False if sinks are rare.
        """
        cdef int64_t work = FIRST_TRY, start
        cdef int64_t most_work = WORK_TO_ROUTE_AGAIN * <int64_t>self.flow.network.n_arcs
        cdef int progress = PAUSED
        cdef bint may_route = (
            self.flow.degree(self.flow.source) <= LONG_LIST and self.flow.is_all_at_source()
        )
        self.trees.begin()
        while progress == PAUSED:
            start = self.trees.work
            progress = self.trees.search(work, WORK_PER_VOLUME, most_weak_nodes)
            work = 2 * (self.trees.work - start)
            if progress == PAUSED and may_route and work > most_work:
                # In an expander, a cut of very many thin edges needs as many short paths.
                self.routes.route_by_levels(True)
            elif progress == PAUSED:
                progress = self.move_in_bulk(work // 2)
            may_route = False
            if progress == PAUSED:
                self.trees.begin()
        return progress == COMPLETE

    cdef int move_in_bulk(self, int64_t work) except -1 nogil:
        """Waves while each delivers an eighth of what the last did, and then searches from what
        they leave. Given enough work those always finish, which bounds the whole.
        """
        cdef int64_t limit = self.work_in_bulk() + work
        cdef sum_t before, due = self.flow.least_positive()
        while self.work_in_bulk() < limit:
            before = self.flow.missing
            self.order.arrange(work // 8)
            if self.descent.descend(0, 0) == COMPLETE:
                return COMPLETE
            if before - self.flow.missing < due:
                break
            due = divided_up(before - self.flow.missing, 8, self.flow.network.point)
        return self.descent.descend(INT64_MAX, work // 8)

    cdef int list_root_side(self, node_t root) except -1 nogil:
        """Make the members those that reach the root."""
        cdef node_t at = 0, node, head
        cdef arc_t arc
        cdef uint32_t reached = self.flow.claim_labels(1)
        self.flow.members[0], self.flow.nodes[root].label, self.flow.n_members = root, reached, 1
        while at < self.flow.n_members:
            node = self.flow.members[at]
            at += 1
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                head = self.flow.arcs[arc].head
                if self.flow.nodes[head].label != reached and self.flow.room_back(arc) != 0:
                    self.flow.nodes[head].label = reached
                    self.flow.add_member(head)
            self.flow.charge(self.flow.degree(node))
        return 0

    cdef int tighten_and_search(self) except -1 nogil:
        """When the source's strength is a poor bound, few sinks are certified. The cut from all
        nodes of known connectivity is a better one, and is often a minimum cut itself.
        """
        cdef sum_t least_for_sink = self.flow.least_for_sink
        self.flow.add_sinks(self.flow.least_positive())
        self.search(INT64_MAX)
        if self.flow.weakest_sink < self.flow.value():
            self.solve_again(min(self.flow.value(), least_for_sink))
        return 0

    cdef int solve_again(self, sum_t least_for_sink) except -1 nogil:
        self.flow.clear()
        self.flow.start(self.flow.source, least_for_sink)
        return self.route_and_search(INT64_MAX)

    cdef node_t far_node(self, Star star, node_t start, int64_t volume) except -2 nogil:
        """The strongest uncut node in the outer half of a ball of this volume, or NONE."""
        cdef node_t* ball = &self.flow.members[0]
        cdef node_t at = 0, end = 1, node, best = NONE
        cdef uint32_t reached = self.flow.claim_labels(1)
        cdef arc_t arc
        ball[0], self.flow.nodes[start].label = start, reached
        while at < end and volume > 0:
            node = ball[at]
            at += 1
            volume -= self.flow.short_degree(node) + 1
            self.flow.charge(self.flow.short_degree(node))
            if star.is_outside(node) or (self.flow.degree(node) > LONG_LIST and node != start):
                continue
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                if self.flow.nodes[self.flow.arcs[arc].head].label != reached:
                    ball[end] = self.flow.arcs[arc].head
                    self.flow.nodes[ball[end]].label = reached
                    end += 1
        for at in range(at // 2, at):
            node = ball[at]
            if star.needs_cut(node) and not star.is_outside(node) and (
                best == NONE or star.network.strength[node] > star.network.strength[best]
            ):
                best = node
        return best

    cdef int64_t listed_volume(self) noexcept nogil:
        cdef int64_t volume = 0
        cdef node_t at
        for at in range(self.flow.n_members):
            volume += self.flow.degree(self.flow.members[at]) + 1
        return volume
