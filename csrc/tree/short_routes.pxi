# The cheap ways to reach the sinks, which settle nearly every node of a small-world graph.
# Builds on: tree/certified_flow

cdef enum:
    LONGEST_ROUTE = 16
    # Routing by levels ends after a path length from this one up that finds no flow, or after
    # PATIENCE_PER_ARC scans for each of the source's arcs, plus PATIENCE, without finding any.
    LAST_FRUITLESS_LENGTH = 4
    PATIENCE_PER_ARC = 16
    PATIENCE = 64
    WORTHWHILE_SHARE = 8  # Of what the average open arc lacks. Less counts as no flow.


@cython.final
cdef class ShortRoutes:
    """The ROUTING phase, which may be taken up again while SEARCHING.

    A node's label is the base plus its level.
    """

    cdef CertifiedFlow flow
    cdef FlowNode[::1] nodes
    cdef Link[::1] arcs
    cdef cap_t[::1] room
    cdef Lead[::1] leads
    cdef uint32_t base
    cdef int64_t work_limit
    cdef int64_t patience
    cdef arc_t longest_list
    cdef sum_t worthwhile  # A path that carries less does not renew the patience.
    cdef arc_t[::1] open_arcs

    def __cinit__(self, CertifiedFlow flow not None):
        self.flow, self.nodes, self.arcs, self.room = flow, flow.nodes, flow.arcs, flow.room
        self.leads, self.open_arcs = flow.network.leads, new_indices(flow.network.n_nodes)

    def __dealloc__(self):
        self.worthwhile = 0

    cdef inline bint is_served_by_lead(self, arc_t arc) noexcept nogil:
        """Before any routing: whether the first arc of the head takes all to a sink."""
        cdef const Lead* lead = &self.leads[self.arcs[arc].head]
        return self.flow.is_sink(lead.head) & (lead.capacity >= self.room[arc])

    cdef inline arc_t list_doubtful_arcs(self) noexcept nogil:
        """The source's arcs that lead to no sink, at once or by a lead."""
        cdef arc_t arc, count = 0, source = self.flow.source
        expect(self.flow.phase == ROUTING and self.flow.n_touched == 0, "nothing is routed yet")
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            self.open_arcs[count] = arc
            count += 1 - (self.flow.is_sink(self.arcs[arc].head) | self.is_served_by_lead(arc))
        self.flow.work += self.flow.degree(source)
        return count

    cdef inline void prefetch_lists(self, arc_t at, arc_t count) noexcept nogil:
        cdef arc_t onward
        if at + LOOKAHEAD // 2 < count:
            onward = self.nodes[self.arcs[self.open_arcs[at + LOOKAHEAD // 2]].head].first
            prefetch(&self.arcs[onward])
            prefetch(&self.room[onward])

    cdef bint two_arcs_suffice(self) noexcept nogil:
        """Whether paths of one and two arcs fill the source's arcs. They are disjoint, so this
        writes nothing.
        """
        cdef arc_t at, onward, count = self.list_doubtful_arcs()
        cdef node_t node
        cdef cap_t left
        for at in range(count):
            self.prefetch_lists(at, count)
            node, left = self.arcs[self.open_arcs[at]].head, self.room[self.open_arcs[at]]
            onward = self.nodes[node].first
            while left > 0:
                onward = self.flow.arc_to_sink(node, onward)
                if onward == NONE:
                    return False
                left -= self.room[onward]
                onward += 1
        return True

    cdef int route_by_levels(self, bint is_thorough) except -1 nogil:
        """Shortest augmenting paths by distance labels, which outlive each path length.

        A node's level is a lower bound on its distance to the sinks: 1 when first seen, and one
        more each time that it has no way down. So a node is searched once a level, where Dinitz
        would search it twice a round. Labels are slow to prove that a cut is closed, so this stops
        when they no longer find flow. If thorough, it reads hubs' lists, and any flow counts.
        """
        cdef arc_t arc, n_open = 0, source = self.flow.source
        expect(self.flow.phase != EMPTY and self.flow.is_all_at_source(), "no other has an excess")
        self.base = self.flow.claim_labels(LONGEST_ROUTE + 1)
        self.nodes[source].label = self.base + LONGEST_ROUTE
        if self.flow.phase == ROUTING:
            n_open = self.promise_easy_paths()
        else:
            for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
                self.open_arcs[n_open], n_open = arc, n_open + 1
        n_open = self.route_two_arcs(n_open)
        if n_open:
            self.route_longer_paths(n_open, is_thorough)
        if self.flow.phase == ROUTING and self.flow.missing != 0:
            self.keep_all_promises()
        return 0

    cdef arc_t promise_easy_paths(self) noexcept nogil:
        """Count the flow to a sink, at once or by a lead, but write it only if a search gets
        there. Such a neighbour has level 0, and its arc in next_arc. Lists the other arcs.
        """
        cdef arc_t arc, count = 0, source = self.flow.source
        cdef node_t node
        cdef sum_t promised = 0
        expect(self.flow.n_touched == 0, "nothing is routed yet")
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            node = self.arcs[arc].head
            if self.flow.is_sink(node):
                promised += self.room[arc]
            elif self.is_served_by_lead(arc):
                self.nodes[node].label, self.nodes[node].next_arc = self.base, arc
                promised += self.room[arc]
            else:
                self.open_arcs[count], count = arc, count + 1
        self.flow.missing -= promised
        self.flow.work += self.flow.degree(source)
        return count

    cdef inline void keep_promise(self, node_t node) noexcept nogil:
        cdef cap_t amount = self.room[self.nodes[node].next_arc]
        self.flow.adjust(self.nodes[node].next_arc, -amount)
        self.flow.adjust(self.nodes[node].first, -amount)

    cdef void keep_all_promises(self) noexcept nogil:
        cdef arc_t arc, source = self.flow.source
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            if self.flow.is_sink(self.arcs[arc].head):
                self.flow.adjust(arc, -self.room[arc])
            elif self.nodes[self.arcs[arc].head].label == self.base:
                self.keep_promise(self.arcs[arc].head)

    cdef int route_longer_paths(self, arc_t n_open, bint is_thorough) except -1 nogil:
        cdef arc_t at, arc, n_kept
        cdef int length
        cdef sum_t missing_before
        self.patience = PATIENCE_PER_ARC * self.flow.degree(self.flow.source) + PATIENCE
        self.longest_list = LONG_LIST
        if is_thorough:
            self.patience = self.longest_list = self.flow.network.n_arcs
        self.work_limit = self.flow.work + self.patience
        for length in range(3, LONGEST_ROUTE):
            missing_before, n_kept = self.flow.missing, 0
            self.worthwhile = divided_up(
                missing_before, WORTHWHILE_SHARE * min(n_open, 1 << 24), self.flow.network.point
            )
            if is_thorough:
                self.worthwhile = self.flow.least_positive()
            for at in range(n_open):
                self.prefetch_lists(at, n_open)
                arc = self.open_arcs[n_kept] = self.open_arcs[at]
                if not self.route_from(arc, length):
                    return 0
                n_kept += self.room[arc] != 0
            n_open = n_kept
            if n_open == 0 or (
                missing_before - self.flow.missing < self.worthwhile
                and length >= LAST_FRUITLESS_LENGTH
            ):
                break
        return 0

    cdef arc_t route_two_arcs(self, arc_t count) except -1 nogil:
        """Fill the listed arcs by paths of one and two arcs. Keeps those that still have room."""
        cdef arc_t at, arc, onward, n_open = 0
        cdef node_t node
        cdef cap_t left, amount
        for at in range(count):
            self.prefetch_lists(at, count)
            arc = self.open_arcs[at]
            node, left = self.arcs[arc].head, 0
            if not self.flow.is_sink(node):
                left, onward = self.room[arc], self.nodes[node].first
                while left != 0:
                    onward = self.flow.arc_to_sink(node, onward)
                    if onward == NONE:
                        self.nodes[node].label = self.base + 2
                        self.nodes[node].next_arc = self.nodes[node].first
                        self.open_arcs[n_open] = arc
                        n_open += 1
                        break
                    amount = min(left, self.room[onward])
                    self.flow.enter_sink(onward, amount)
                    left -= amount
            elif self.room[arc] != 0:
                self.flow.note_sink(node)
            self.flow.leave_source(arc, self.room[arc] - left)
        self.flow.charge(count)
        return n_open

    cdef inline int level(self, node_t node) noexcept nogil:
        if self.nodes[node].label <= self.base:
            if self.nodes[node].label == self.base:
                self.keep_promise(node)
            self.nodes[node].label = self.base + 1
            self.nodes[node].next_arc = self.nodes[node].first
            self.flow.prefetch_list(node)
        return self.nodes[node].label - self.base

    cdef int route_from(self, arc_t first_arc, int length) except -1 nogil:
        """Fill `first_arc` by paths of `length` arcs. Returns False when patience runs out."""
        cdef arc_t path[LONGEST_ROUTE]
        cdef int depth = 1, at, level
        cdef node_t node
        cdef arc_t arc, end
        cdef cap_t amount
        path[0] = first_arc
        if self.level(self.arcs[first_arc].head) != length - 1:
            return True
        while depth > 0:
            node, level = self.arcs[path[depth - 1]].head, length - depth
            arc = self.nodes[node].next_arc
            if level == 1:
                arc = self.flow.arc_to_sink(node, arc)
            else:
                end = arc + min(self.nodes[node + 1].first - arc, self.longest_list)
                while arc < end and (
                    self.room[arc] == 0 or self.level(self.arcs[arc].head) != level - 1
                ):
                    arc += 1
                self.flow.charge(arc - self.nodes[node].next_arc + 1)
                if arc == end:
                    arc = NONE
            if arc == NONE:
                self.nodes[node].label += 1
                self.nodes[node].next_arc = self.nodes[node].first
                depth -= 1
                if self.flow.work > self.work_limit:
                    return False
                continue
            self.nodes[node].next_arc = path[depth] = arc
            depth += 1
            if level > 1 and not self.flow.is_sink(self.arcs[arc].head):
                continue

            amount = self.room[arc]
            for at in range(depth - 1):
                amount = min(amount, self.room[path[at]])
            self.flow.enter_sink(arc, amount)
            for at in range(1, depth - 1):
                self.flow.push(path[at], amount)
            self.flow.leave_source(first_arc, amount)
            if amount >= self.worthwhile:
                self.work_limit = self.flow.work + self.patience
            depth = 0
            while self.room[path[depth]] != 0:
                depth += 1
        return True
