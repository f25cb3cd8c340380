# The minimum cut between a node and its root.


@cython.final
cdef class CutFinder(Task):
    """Lists the smallest source side of a minimum cut; or if that has more than half the volume,
    the smallest root side. Both are unique, so the answer does not depend on which sinks are known.
    """

    cdef Star star
    cdef Tuning tuning
    cdef CertifiedFlow flow
    cdef Sinks sinks
    cdef ShortRoutes routes
    cdef SearchTrees trees
    cdef LocalPseudoflow pseudoflow
    cdef Refinement refinement
    cdef KeptFlow kept
    cdef Part part  # As of the last cut. The sinks have its events.
    cdef sum_t value
    cdef readonly Headway headway  # Of the cuts that this thread has committed.
    cdef int64_t batch_size  # The builder's.

    def __cinit__(self, Star star not None):
        self.star, self.tuning, self.flow = star, star.tuning, CertifiedFlow(star.schedule)
        self.sinks, self.part.first_root, self.batch_size = self.flow.sinks, NONE, 1
        self.routes, self.trees = ShortRoutes(self.flow), SearchTrees(self.flow)
        self.pseudoflow, self.kept = LocalPseudoflow(self.trees), KeptFlow(self.flow)
        self.refinement = Refinement(self.flow)

    def __dealloc__(self):
        self.value = 0

    def counts(self):
        return {"arcs_scanned": self.arcs_scanned(), **<dict>self.flow.counts}

    cdef list helpers(self):
        return [self.flow, self.trees, self.pseudoflow, self.refinement, self.kept]

    cdef inline int64_t arcs_scanned(self) noexcept nogil:
        cdef int64_t work = self.flow.work + self.trees.work + self.pseudoflow.work
        return work + self.refinement.work + self.kept.work

    cdef inline void prefetch_turn(self, node_t turn) noexcept nogil:
        cdef node_t* turns = &self.star.schedule.turns[turn]
        if turn + 4 < self.flow.network.n_nodes:
            prefetch(&self.flow.nodes[turns[4]])
            prefetch(&self.sinks.key[turns[4]])
            prefetch(&self.flow.network.strength[turns[4]])
            prefetch(&self.star.pivot_of[turns[4]])
            self.flow.prefetch_list(turns[2])

    cdef inline int catch_up(self, Part part) except -1 nogil:
        cdef int64_t at, start = self.part.end_event
        cdef Event event
        if part.first_root != self.part.first_root:
            self.kept.drop()
            self.sinks.key[part.first_root], start = INT64_MAX, part.first_event
        for at in range(start, part.end_event):
            event = self.star.events[at]
            if event.pivot < 0:
                self.kept.drop()
                self.sinks.change_root(event.node, self.star.weight[~event.pivot])
            elif event.node == event.pivot or self.tuning.piece_sinks:
                self.sinks.learn(event.node, self.star.weight[event.pivot])
                self.flow.counts.piece_sinks += event.node != event.pivot
            elif self.sinks.key[event.node] <= 0:
                self.sinks.learn(event.node, 0)
        self.part = part
        return 0

    cdef int find(self, node_t source, Part part) except -1 nogil:
        """Sets value and members, and returns the side listed. The source alone may be unlisted."""
        cdef int64_t work = self.arcs_scanned(), volume, length
        self.catch_up(part)
        self.flow.source, self.value = source, self.flow.network.strength[source]
        self.flow.counts.flows += 1
        if self.sinks.key[source] > 0 or not self.kept.suits(source):
            self.kept.drop()
            self.sinks.key[source] = min(self.sinks.key[source], 0)  # Found ahead, and in vain.
        if IS_ROUNDED and self.is_plainly_alone():
            return FORWARD
        self.trees.longest_path = self.pseudoflow.n_tiers = 0
        self.solve(self.value)
        if self.sinks.weakest < self.value:  # Only a kept flow brings in such sinks.
            self.solve_again(self.value)
        volume = self.listed_volume()
        if volume <= part.volume // 2:
            length = max(self.trees.longest_path, self.pseudoflow.n_tiers)
            self.kept.note_flow(self.arcs_scanned() - work, length, volume, part)
            self.flow.clear()
            return FORWARD
        # A sink of just this connectivity may lie outside the smallest root side.
        if self.sinks.weakest <= self.value or self.flow.has_kept_flow:
            self.solve_again(self.value + shifted(1, -self.flow.network.point))
        self.list_root_side(part.root)
        self.flow.clear()
        return BACKWARD

    cdef inline int note_cut(self, int side) except -1 nogil:
        """Once the members have been read, use the last cut for the flows to come."""
        if side == BACKWARD:
            return 0
        if self.tuning.widest_leads and self.flow.n_members <= 1:
            self.routes.offer_leads(self.flow.source)
        if self.kept.is_due and self.value > 0:
            self.keep_flow()
        self.sinks.learn(self.flow.source, self.value)
        return 0

    cdef inline int is_plainly_alone(self) except -1 nogil:
        """Whether short paths show that the source's own edges are its cut."""
        if self.flow.has_kept_flow or self.is_postponed() or not self.tuning.short_paths:
            return False
        self.start(self.value, self.flow.unit_for(self.flow.source))
        self.kept.is_due = False
        cdef bint is_alone = self.routes.more_than_suffices()
        self.flow.counts.short_paths += is_alone
        return is_alone

    cdef inline bint is_postponed(self) noexcept nogil:
        """By a cluster without the root. One with it would give the root a bound no higher."""
        return self.star.schedule.is_postponed[self.flow.source] and (
            self.star.schedule.bound[self.flow.source] < self.star.schedule.bound[self.part.root]
        )

    cdef int solve_again(self, sum_t bound) except -1 nogil:
        self.flow.counts.second_flows += 1
        self.flow.clear()
        self.kept.drop()
        return self.solve(bound)

    cdef int solve(self, sum_t bound) except -1 nogil:
        """With the sinks of this connectivity, and those that lighter cuts certify."""
        cdef int64_t work = self.arcs_scanned()
        self.find_rounded_flow(bound, IS_ROUNDED)
        if not IS_ROUNDED:
            self.value = self.flow.supply - self.flow.missing
            return 0
        self.refinement.begin()
        while not self.refinement.is_exact(self.arcs_scanned() - work):
            if self.flow.has_kept_flow:  # Its rooms are not in the log, and would stay coarse.
                self.sinks.take_back()
                return self.solve_again(bound)
            self.refinement.refine_unit()
            self.search()
        self.value = self.refinement.complete_side()
        return 0

    cdef int find_rounded_flow(self, sum_t bound, bint needs_rooms) except -1 nogil:
        if self.flow.has_kept_flow:
            return self.add_to_kept_flow(min(bound, self.kept.connectivity))
        self.start(bound, self.flow.unit_for(self.flow.source))
        if self.tuning.short_paths:
            self.routes.route_by_levels()
            self.flow.counts.short_paths += self.flow.missing == 0
            if self.flow.missing == 0 and not needs_rooms:
                return 0
            self.routes.write_easy_paths()
        self.flow.begin_searching()
        return self.search()

    cdef int add_to_kept_flow(self, sum_t bound) except -1 nogil:
        """To it or its opposite, whichever is quick."""
        cdef int64_t work = self.tuning.least_dear_work
        self.flow.counts.kept_flows += 1
        self.trees.early_root = NONE
        while True:
            self.start(bound, self.kept.unit)
            self.flow.begin_searching()
            if work > 2 * self.kept.usual_work(self.part):
                return self.search()
            if self.trees.search(work, 0):
                return 0
            self.flow.clear()
            self.kept.turn_round()
            work *= 2

    cdef inline void start(self, sum_t bound, int unit) noexcept nogil:
        self.flow.start(unit)
        self.sinks.start(bound)
        if self.is_postponed():
            self.sinks.admit_above(self.star.schedule.bound[self.flow.source])

    cdef int search(self) except -1 nogil:
        """The trees suit few paths and near sinks, and the pseudoflow many paths or long ones."""
        cdef int64_t work = self.tuning.search_work if self.tuning.pseudoflow else INT64_MAX // 2
        if self.flow.missing == 0:
            return 0
        self.trees.volume, self.trees.early_root = 0, NONE
        if self.part.n_pivots < self.tuning.few_pivots:
            self.trees.early_root = self.part.root
        if self.tuning.search_trees:
            self.flow.counts.search_trees += 1
            if self.trees.search(work, self.tuning.search_work_per_volume):
                return 0
        return self.pseudoflow.finish(self.trees.volume)

    cdef int keep_flow(self) except -1 nogil:
        """Find it again, in one unit, and return to the source whatever is stuck."""
        self.find_rounded_flow(self.value, True)
        self.sinks.learn(self.flow.source, self.value)
        self.flow.missing -= self.flow.excess[self.flow.source]
        self.flow.excess[self.flow.source], self.flow.has_coarser_flow = 0, True
        self.search()
        return self.kept.take_over(min(self.value, self.sinks.weakest))

    cdef int list_root_side(self, node_t root) except -1 nogil:
        """Make the members those that reach the root."""
        cdef node_t at, node, head
        cdef arc_t arc
        cdef uint32_t reached = self.flow.claim_labels(1)
        for at in range(self.flow.n_members):
            self.flow.nodes[self.flow.members[at]].label = reached
        self.flow.members[0], self.flow.nodes[root].label, self.flow.n_members = root, reached, 1
        at = 0
        while at < self.flow.n_members:
            node, at = self.flow.members[at], at + 1
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                head = self.flow.arcs[arc].head
                if self.flow.nodes[head].label != reached and (self.flow.room_back(arc) != 0 or (
                    IS_ROUNDED and self.refinement.true_room(self.flow.arcs[arc].reverse).digits
                )):
                    self.flow.nodes[head].label = reached
                    self.flow.add_member(head)
            self.flow.charge(self.flow.degree(node))
        return 0

    cdef node_t far_node(self, node_t start, int64_t volume) except -2 nogil:
        """The strongest uncut node in the outer half of a ball of this volume, or NONE."""
        cdef node_t* ball = &self.flow.members[0]
        cdef node_t at = 0, end = 1, node, best = NONE
        cdef uint32_t reached = self.flow.claim_labels(1)
        cdef arc_t arc
        ball[0], self.flow.nodes[start].label = start, reached
        while at < end and volume > 0:
            node, at = ball[at], at + 1
            volume -= self.flow.short_degree(node) + 1
            self.flow.charge(self.flow.short_degree(node))
            if self.star.is_outside(node) or (self.flow.is_hub(node) and node != start):
                continue
            for arc in range(self.flow.nodes[node].first, self.flow.nodes[node + 1].first):
                if self.flow.nodes[self.flow.arcs[arc].head].label != reached:
                    ball[end] = self.flow.arcs[arc].head
                    self.flow.nodes[ball[end]].label = reached
                    end += 1
        for at in range(at // 2, at):
            node = ball[at]
            if self.star.needs_cut(node) and (
                best == NONE or self.flow.network.strength[node] > self.flow.network.strength[best]
            ):
                best = node
        return best

    cdef int64_t listed_volume(self) noexcept nogil:
        cdef int64_t volume = 0
        cdef node_t at
        for at in range(self.flow.n_members):
            volume += self.flow.degree(self.flow.members[at]) + 1
        return volume
