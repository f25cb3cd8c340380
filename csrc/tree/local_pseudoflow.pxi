# The pseudoflow algorithm of base/pseudoflow_forest.pxi, on a region around the excess.
#
# Each round solves a breadth-first ball that has sinks beside it, and the next ball is larger. So
# a flow costs a few times what the algorithm takes on the last one.


@cython.final
cdef class LocalPseudoflow(Task):
    """Completes a flow that has begun searching."""

    cdef CertifiedFlow flow
    cdef FlowNode[::1] labels
    cdef Link[::1] arcs
    cdef Member[::1] nodes
    cdef Tier[::1] tiers
    cdef node_t[::1] queue
    cdef node_t n_inside  # The region is the flow's first so many members.
    cdef node_t n_outlets  # Its nodes with room to a sink, which are first in the queue.
    cdef int64_t room_to_sinks
    # A node's label is the base plus its tier, a bound on its distance to a sink; or plus 0.
    cdef uint32_t base
    cdef node_t n_tiers, top

    def __cinit__(self, SearchTrees trees not None):
        """It borrows their memory."""
        self.flow, self.labels, self.arcs = trees.flow, trees.labels, trees.arcs
        self.queue, self.tiers = trees.subtree, np.empty(trees.n_nodes + 2, record("i4,i4,i4"))
        bind_view(self.nodes, trees.scratch)

    cdef int finish(self, int64_t volume) except -1 nogil:
        """Leaves a maximum preflow, with what its excess reaches as the members."""
        cdef node_t at
        cdef int64_t passes = self.flow.tuning.passes_a_round
        self.flow.counts.pseudoflow += 1
        while self.flow.missing != 0:
            volume = self.find_region(volume)
            if self.n_outlets == 0:
                return 0
            self.label_by_distance()
            empty_tiers(self, self.work + passes * volume)
            self.flow.n_holders = 0
            for at in range(self.flow.n_members):
                if self.flow.excess[self.flow.members[at]] != 0:
                    self.flow.add_holder(self.flow.members[at])
            volume, passes = volume * self.flow.tuning.region_growth, passes + passes // 4
        self.flow.n_members = 0
        return 0

    cdef int64_t find_region(self, int64_t least_volume) except -1 nogil:
        """Until the sinks beside it might take all, or it is closed. Returns its volume."""
        cdef node_t* members = &self.flow.members[0]
        cdef uint32_t met = self.flow.claim_labels(1)
        cdef node_t at, node
        cdef int64_t volume = 0, most_volume = least_volume, room_before
        self.flow.n_members = self.n_inside = self.n_outlets = self.room_to_sinks = 0
        for at in range(self.flow.n_holders):
            if self.flow.excess[self.flow.holders[at]] != 0:
                self.flow.add_member(self.flow.holders[at])
                self.labels[self.flow.holders[at]].label = met
        at = 0
        while self.n_inside < self.flow.n_members:
            if at == self.flow.n_members or volume > most_volume:
                if self.n_outlets:
                    break
                at, most_volume = self.n_inside, 2 * most_volume + 1
            node, at = members[at], at + 1
            if self.flow.excess[node] == 0 and self.flow.degree(node) > max(
                self.flow.longest_look, most_volume // self.flow.tuning.hub_share
            ):
                continue
            members[at - 1], members[self.n_inside] = members[self.n_inside], node
            self.n_inside += 1
            volume += self.flow.degree(node)
            if at + 4 < self.flow.n_members:
                self.flow.prefetch_list(members[at + 4])
            room_before = self.room_to_sinks
            self.meet_neighbours(node, met)
            if room_before == 0 < self.room_to_sinks:
                most_volume = max(least_volume, volume) * self.flow.tuning.growth_past_sinks
            if room_before < self.flow.missing <= self.room_to_sinks:
                most_volume = max(least_volume, volume * self.flow.tuning.region_growth)
        return volume

    cdef inline int meet_neighbours(self, node_t node, uint32_t met) except -1 nogil:
        cdef FlowNode* labels = &self.labels[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef node_t head
        cdef arc_t arc
        cdef int64_t room = 0
        for arc in range(labels[node].first, labels[node + 1].first):
            head = arcs[arc].head
            if labels[head].label == met or self.flow.room_of(arc) == 0:
                continue
            if self.flow.sinks.has(head):
                self.nodes[head].parent = self.nodes[head].first_child = NONE
                room = min(room + self.flow.room_of(arc), self.flow.missing)
            else:
                labels[head].label = met
                self.flow.add_member(head)
        if room:
            self.room_to_sinks = min(self.room_to_sinks + room, self.flow.missing)
            self.queue[self.n_outlets] = node
            self.n_outlets += 1
        return self.charge(self.flow.degree(node))

    cdef int label_by_distance(self) except -1 nogil:
        """Each node starts as a tree of its own."""
        cdef FlowNode* labels = &self.labels[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef uint32_t base = self.flow.claim_labels(self.n_inside + 2)
        cdef node_t at, node, head, end = self.n_outlets
        cdef arc_t arc
        self.base, self.top, self.n_tiers, self.tiers[0] = base, NONE, 1, Tier(1, NONE, NONE)
        for at in range(self.n_inside):
            labels[self.flow.members[at]].label = base
        for at in range(end):
            labels[self.queue[at]].label = base + 1
        at = 0
        while at < end:
            node, at = self.queue[at], at + 1
            self.nodes[node] = Member(NONE, NONE, NONE, NONE, NONE, NONE)
            self.enter_tier(node)
            if self.flow.excess[node] != 0:
                list_root(self, node)
            if end == self.n_inside:
                continue
            if at + 4 < end:
                self.flow.prefetch_list(self.queue[at + 4])
            for arc in range(labels[node].first, labels[node + 1].first):
                head = arcs[arc].head
                if labels[head].label == base and self.flow.room_back(arc) != 0:
                    labels[head].label, self.queue[end] = labels[node].label + 1, head
                    end += 1
            self.charge(self.flow.degree(node))
        return 0

    cdef inline void enter_tier(self, node_t node) noexcept nogil:
        if self.tier_of(node) == self.n_tiers:
            self.tiers[self.n_tiers] = Tier(0, NONE, NONE)
            self.n_tiers += 1
        self.tiers[self.tier_of(node)].size += 1
        self.nodes[node].cursor = self.labels[node].first

    # For base/pseudoflow_forest.pxi.

    cdef inline node_t tier_of(self, node_t node) noexcept nogil:
        return self.labels[node].label - self.base

    cdef inline int64_t* excess(self, node_t node) noexcept nogil:
        return &self.flow.excess[node]

    cdef inline int64_t room_of(self, arc_t arc) noexcept nogil:
        return self.flow.room_of(arc)

    cdef inline void push(self, arc_t arc, int64_t amount) noexcept nogil:
        self.flow.push(arc, amount)

    cdef inline arc_t arc_down(self, node_t node, node_t tier) noexcept nogil:
        cdef const FlowNode* labels = &self.labels[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef arc_t arc = self.nodes[node].cursor, end = labels[node + 1].first
        cdef uint32_t below = self.base + tier
        while arc < end and not (
            (labels[arcs[arc].head].label == below if tier else self.flow.sinks.has(arcs[arc].head))
            and self.room_of(arc) != 0
        ):
            arc += 1
        self.work += arc - self.nodes[node].cursor + 1
        self.nodes[node].cursor = arc
        return arc if arc < end else NONE

    cdef inline void relabel(self, node_t node) noexcept nogil:
        self.labels[node].label += 1
        self.enter_tier(node)

    cdef inline bint receive(self, node_t root, int64_t amount) noexcept nogil:
        if amount != 0 and self.flow.sinks.has(root):
            self.flow.absorb(root, amount)
            return False
        self.flow.excess[root] += amount
        return 0 < amount == self.flow.excess[root]

    cdef inline bint gives_up_on(self, node_t root) noexcept nogil:
        return self.tiers[self.top - 1].size == 0

    cdef inline void leave_out(self, node_t node) noexcept nogil:
        self.labels[node].label = self.base


ctypedef LocalPseudoflow pseudoflow_t
ctypedef int64_t excess_t

include "base/pseudoflow_forest.pxi"
