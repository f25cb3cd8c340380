# The cheap ways to reach the sinks, which settle nearly every node of a small-world graph.

cdef enum:
    LONGEST_ROUTE = 16


@cython.final
cdef class ShortRoutes:
    """A node's label is the base plus its level."""

    cdef CertifiedFlow flow
    cdef Sinks sinks
    cdef Tuning tuning
    cdef FlowNode[::1] nodes
    cdef Link[::1] arcs
    cdef Lead[::1] leads
    cdef uint32_t base
    cdef int64_t work_limit
    cdef int64_t patience
    cdef int64_t worthwhile  # A path that carries less does not renew the patience.
    cdef arc_t[::1] open_arcs

    def __cinit__(self, CertifiedFlow flow not None):
        self.flow, self.sinks, self.tuning = flow, flow.sinks, flow.tuning
        self.nodes, self.arcs = flow.nodes, flow.arcs
        self.leads, self.open_arcs = flow.sinks.leads, new_indices(flow.network.n_nodes)

    cdef inline bint is_served_by_lead(self, arc_t arc, int64_t amount) noexcept nogil:
        """Before any routing: whether the lead of the head takes so much to a sink."""
        cdef const Lead* lead = &self.leads[self.arcs[arc].head]
        return self.sinks.has(lead.head) & (whole_units(lead.room, self.flow.unit) >= amount)

    cdef inline void prefetch_lists(self, arc_t at, arc_t count) noexcept nogil:
        cdef arc_t onward
        if at + LOOKAHEAD // 2 < count:
            onward = self.nodes[self.arcs[self.open_arcs[at + LOOKAHEAD // 2]].head].first
            prefetch(&self.arcs[onward])
            prefetch(&self.flow.room[onward])

    cdef void offer_leads(self, node_t sink) noexcept nogil:
        """A node whose cut is its own edges is a sink for all weaker ones."""
        cdef const room_t* rooms = <room_t*>data_of(self.flow.network.rooms)
        cdef Lead* lead
        cdef arc_t arc
        for arc in range(self.nodes[sink].first, self.nodes[sink + 1].first):
            lead = &self.leads[self.arcs[arc].head]
            if size_key(rooms[arc]) > size_key(lead.room) or not self.sinks.has(lead.head):
                self.flow.counts.widest_leads += 1
                self.sinks.set_lead(self.arcs[arc].head, sink, self.arcs[arc].reverse, rooms[arc])
        self.flow.work += self.flow.degree(sink)

    cdef int more_than_suffices(self) except -1 nogil:
        """Whether routing fills the source's arcs, rounded up, which needs no test of margins."""
        cdef arc_t arc, source = self.flow.source
        cdef const Lead* lead
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            lead = &self.leads[self.arcs[arc].head]
            # A lead under one unit carries nothing else, so it may take a still thinner arc's all.
            if not self.sinks.has(self.arcs[arc].head) and not (
                self.sinks.has(lead.head) and whole_units(lead.room, self.flow.unit) == 0
                and size_key(lead.room) > size_key(self.flow.room[arc])
            ):
                self.flow.adjust(arc, 1)
                self.flow.missing += 1
        self.route_by_levels()
        self.flow.clear()
        return self.flow.missing == 0

    cdef int route_by_levels(self) except -1 nogil:
        """Shortest augmenting paths by distance labels, which outlive each path length.

        A node's level is a lower bound on its distance to the sinks: 1 when first seen, and one
        more each time that it has no way down. So a node is searched once a level, where Dinitz
        would search it twice a round. Labels are slow to prove that a cut is closed, so this stops
        when they no longer find flow. To go on from it, call `write_easy_paths`.
        """
        self.base = self.flow.claim_labels(LONGEST_ROUTE + 1)
        self.nodes[self.flow.source].label = self.base + LONGEST_ROUTE
        cdef arc_t n_open = self.route_two_arcs(self.count_easy_paths())
        if n_open:
            self.route_longer_paths(n_open)
        return 0

    cdef arc_t count_easy_paths(self) noexcept nogil:
        """Count the flow to a sink, at once or by a lead, but write it only if a search gets
        there. Such a neighbour has level 0, and its arc in next_arc. Lists the other arcs.
        """
        cdef arc_t arc, count = 0, source = self.flow.source
        cdef node_t node
        cdef int64_t counted = 0, room
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            node, room = self.arcs[arc].head, self.flow.room_of(arc)
            if self.sinks.has(node) or room == 0:
                counted += room
            elif self.is_served_by_lead(arc, room):
                self.nodes[node].label, self.nodes[node].next_arc = self.base, arc
                counted += room
            else:
                self.open_arcs[count], count = arc, count + 1
        self.flow.missing -= counted
        self.flow.work += self.flow.degree(source)
        return count

    cdef inline void write_path_by_lead(self, node_t node) noexcept nogil:
        cdef int64_t amount = self.flow.room_of(self.nodes[node].next_arc)
        self.flow.push_at_terminal(self.nodes[node].next_arc, amount)
        self.flow.push_at_terminal(self.leads[node].arc, amount)

    cdef void write_easy_paths(self) noexcept nogil:
        cdef arc_t arc, source = self.flow.source
        for arc in range(self.nodes[source].first, self.nodes[source + 1].first):
            if self.flow.room_of(arc) == 0:
                continue
            if self.sinks.has(self.arcs[arc].head):
                self.flow.push_at_terminal(arc, self.flow.room_of(arc))
            elif self.nodes[self.arcs[arc].head].label == self.base:
                self.write_path_by_lead(self.arcs[arc].head)

    cdef int route_longer_paths(self, arc_t n_open) except -1 nogil:
        cdef arc_t at, arc, n_kept
        cdef int length
        cdef int64_t missing_before
        self.patience = self.tuning.patience_per_arc * self.flow.degree(self.flow.source)
        self.patience += self.tuning.patience
        self.work_limit = self.flow.work + self.patience
        for length in range(3, LONGEST_ROUTE):
            missing_before, n_kept = self.flow.missing, 0
            self.worthwhile = (missing_before - 1) // (self.tuning.worthwhile_share * n_open) + 1
            for at in range(n_open):
                self.prefetch_lists(at, n_open)
                arc = self.open_arcs[n_kept] = self.open_arcs[at]
                if not self.route_from(arc, length):
                    return 0
                n_kept += self.flow.room_of(arc) != 0
            n_open = n_kept
            if n_open == 0 or (
                missing_before - self.flow.missing < self.worthwhile
                and length >= self.tuning.last_fruitless_length
            ):
                break
        return 0

    cdef arc_t route_two_arcs(self, arc_t count) except -1 nogil:
        """Fill the listed arcs by paths of two arcs. Keeps those that still have room."""
        cdef arc_t at, arc, onward, n_open = 0
        cdef node_t node
        cdef int64_t left, amount
        for at in range(count):
            self.prefetch_lists(at, count)
            arc = self.open_arcs[at]
            node, left = self.arcs[arc].head, self.flow.room_of(arc)
            onward = self.nodes[node].first
            while left != 0:
                onward = self.flow.arc_to_sink(node, onward)
                if onward == NONE:
                    self.nodes[node].label = self.base + 2
                    self.nodes[node].next_arc = self.nodes[node].first
                    self.open_arcs[n_open] = arc
                    n_open += 1
                    break
                amount = min(left, self.flow.room_of(onward))
                self.flow.push_at_terminal(onward, amount)
                left -= amount
            self.leave_source(arc, self.flow.room_of(arc) - left)
        self.flow.charge(count)
        return n_open

    cdef inline void leave_source(self, arc_t arc, int64_t amount) noexcept nogil:
        self.flow.missing -= amount
        self.flow.push_at_terminal(arc, amount)

    cdef inline int level(self, node_t node) noexcept nogil:
        if self.nodes[node].label <= self.base:
            if self.nodes[node].label == self.base:
                self.write_path_by_lead(node)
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
        cdef int64_t amount
        path[0] = first_arc
        if self.level(self.arcs[first_arc].head) != length - 1:
            return True
        while depth > 0:
            node, level = self.arcs[path[depth - 1]].head, length - depth
            arc = self.nodes[node].next_arc
            if level == 1:
                arc = self.flow.arc_to_sink(node, arc)
            else:
                end = arc + <arc_t>min(self.nodes[node + 1].first - arc, self.flow.longest_look)
                while arc < end and (
                    self.flow.room_of(arc) == 0 or self.level(self.arcs[arc].head) != level - 1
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
            if level > 1 and not self.sinks.has(self.arcs[arc].head):
                continue

            amount = self.flow.room_of(arc)
            for at in range(depth - 1):
                amount = min(amount, self.flow.room_of(path[at]))
            self.flow.push_at_terminal(arc, amount)
            for at in range(1, depth - 1):
                self.flow.push(path[at], amount)
            self.leave_source(first_arc, amount)
            if amount >= self.worthwhile:
                self.work_limit = self.flow.work + self.patience
            depth = 0
            while self.flow.room_of(path[depth]) != 0:
                depth += 1
        return True
