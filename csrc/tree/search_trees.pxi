# Augmenting paths of any length, from two search trees that are repaired and not regrown, as in
# Boykov and Kolmogorov's algorithm. One grows from the source, the other from sinks. They take wide
# arcs first, so that weights of many magnitudes need few paths.

cdef enum:
    # A label is the base plus FORWARD, BACKWARD or this.
    FREED = 2
    DEFERRED = 4  # Beside a bit for each side's queue, this and the next for its deferred nodes.
    MOST_AT_ONCE = 256  # Arcs that are scanned together, with no branch on what they lead to.

cdef struct Step:
    node_t node
    arc_t arc

cdef struct Branch:
    arc_t to_parent  # The arc between the two, in the direction of flow.
    node_t parent
    node_t depth  # Exact if seen_at is last_path_at, and a hint otherwise.
    uint32_t seen_at
    int queued

cdef union BranchOrMember:  # The trees and the pseudoflow take turns, and share their memory.
    Branch branch
    Member member


@cython.final
cdef class SearchTrees(Task):
    """A node's label says which tree it is in."""

    cdef CertifiedFlow flow
    cdef Sinks sinks
    cdef Tuning tuning
    cdef node_t n_nodes
    cdef FlowNode[::1] labels  # With the start of each list of arcs.
    cdef Link[::1] arcs
    cdef uint32_t base
    cdef Storage scratch
    cdef Branch[::1] nodes
    cdef node_t[:, ::1] queue  # For each side, a ring of the nodes that may have arcs to grow by.
    cdef node_t queue_start[2]
    cdef node_t queue_end[2]
    cdef int64_t effort[2]
    cdef node_t[::1] orphans
    cdef node_t n_orphans
    cdef node_t[::1] subtree  # This and the next are a rescue's.
    cdef arc_t[::1] ways_out
    # The clock advances with each path, and with each rescue. A node that was seen at the time of
    # the last path has a root. One that was seen in this rescue is below an orphan.
    cdef uint32_t clock, last_path_at
    cdef bint must_replant
    cdef int64_t longest_path  # Since the owner last cleared it.
    cdef node_t early_root  # While sinks are few, the root, to search from at once. Or NONE.
    cdef int64_t work_limit, work_per_volume
    cdef int64_t volume  # Of the nodes labelled, with long lists cut short.
    cdef int64_t n_arcs_met  # The same, in full.
    cdef int64_t wanted  # About how much more flow there can be.
    cdef int64_t least_room  # Thinner arcs wait.
    cdef node_t[:, ::1] deferred  # By side: the nodes that may have such an arc out of their tree.
    cdef node_t n_deferred[2]
    cdef int64_t room_to_resume  # The sinks' tree tries its thin arcs again below this least_room.

    def __cinit__(self, CertifiedFlow flow not None):
        self.flow, self.sinks, self.tuning = flow, flow.sinks, flow.tuning
        self.labels, self.arcs, self.n_nodes = flow.nodes, flow.arcs, flow.network.n_nodes
        self.scratch = self.raw_storage(self.n_nodes, layout_of[BranchOrMember]())
        bind_view(self.nodes, self.scratch)
        self.orphans = new_indices(self.n_nodes)
        self.subtree = new_indices(self.n_nodes + 1)
        self.ways_out = new_indices(self.n_nodes + MOST_AT_ONCE + 1)
        self.queue = np.empty((2, self.n_nodes + 1), np.int32)
        self.deferred = np.empty((2, self.n_nodes), np.int32)

    cdef int search(self, int64_t most_work, int64_t work_per_volume) except -1 nogil:
        """Augment until nothing is missing or the source's tree is closed.

        Repaired trees have no polynomial bound, and are slow on many paths. So it may give up, and
        then returns False.
        """
        cdef node_t at, n_kept = 0, source = self.flow.source
        cdef arc_t arc
        cdef int64_t widest = 1
        for arc in range(self.labels[source].first, self.labels[source + 1].first):
            widest = max(widest, (self.flow.room_of(arc) + self.flow.room_back(arc)) // 2)
        # From many holders, most paths are short whatever their width.
        self.least_room = 1
        if self.tuning.wide_arcs_first and self.flow.n_holders == 1:
            self.least_room = INT64_MAX
        self.admit_arcs(widest, self.flow.missing)
        self.plant()
        self.work_limit, self.work_per_volume = self.work + most_work, work_per_volume
        while self.flow.missing != 0 and (self.has_queued(FORWARD) or self.widen()):
            if self.is_behind():
                return False
            if self.least_room < self.room_to_resume and not self.has_queued(BACKWARD):
                self.room_to_resume = (self.least_room + 1) // 2
                self.resume(BACKWARD)
            self.grow_many(self.is_backward_due())
            if self.must_replant:
                self.plant()
        if self.flow.missing != 0:
            for at in range(self.flow.n_members):
                self.flow.members[n_kept] = self.flow.members[at]
                n_kept += self.is_in_tree(FORWARD, self.flow.members[at])
        self.flow.n_members = n_kept
        return True

    cdef inline bint is_behind(self) noexcept nogil:
        return self.work > self.work_limit + self.work_per_volume * self.volume

    cdef inline void admit_arcs(self, int64_t widest, int64_t wanted) noexcept nogil:
        """An arc is wide if it is near the widest at hand, or few like it carry what is wanted."""
        self.least_room = min(self.least_room, (widest - 1) // self.tuning.wide_share + 1)
        self.expect_more(wanted)

    cdef inline void expect_more(self, int64_t wanted) noexcept nogil:
        self.wanted = max(wanted, 1)
        self.least_room = min(self.least_room, (self.wanted - 1) // self.tuning.n_wide_paths + 1)

    cdef int widen(self) except -1 nogil:
        """The source's tree has no wide arc out. Let in thinner ones, or return False if none."""
        cdef node_t at, node, n_kept = 0
        cdef arc_t arc
        cdef int64_t total = 0, widest = 0, own
        for at in range(self.n_deferred[FORWARD]):
            node, own = self.deferred[FORWARD, at], 0
            if self.is_in_tree(FORWARD, node):
                for arc in range(self.labels[node].first, self.labels[node + 1].first):
                    if not self.is_in_tree(FORWARD, self.arcs[arc].head):
                        total = min(total + self.flow.room_of(arc), self.flow.missing)
                        own = max(own, self.flow.room_of(arc))
                self.charge(self.flow.degree(node))
            if own == 0:
                self.nodes[node].queued &= ~DEFERRED
            else:
                self.deferred[FORWARD, n_kept], widest = node, max(widest, own)
                n_kept += 1
        self.n_deferred[FORWARD] = n_kept
        if total == 0:
            return False
        # The tree is one side of a cut, which bounds the source's connectivity.
        self.flow.bound_by(total + self.n_arcs_met * IS_ROUNDED)
        self.flow.counts.wide_arcs_first += 1
        self.work_limit += self.work_per_volume * self.volume  # For the thinner paths.
        self.admit_arcs(widest, total)
        self.resume(FORWARD)
        return True

    cdef void resume(self, int side) noexcept nogil:
        cdef node_t at, node
        for at in range(self.n_deferred[side]):
            node = self.deferred[side, at]
            self.nodes[node].queued &= ~(DEFERRED << side)
            if self.is_in_tree(side, node):
                self.labels[node].next_arc = self.labels[node].first
                self.enqueue(side, node)
        self.n_deferred[side] = 0

    cdef inline bint is_backward_due(self) noexcept nogil:
        return self.has_queued(BACKWARD) and self.effort[FORWARD] > (
            self.effort[BACKWARD]
            + self.flow.degree(self.queue[BACKWARD, self.queue_start[BACKWARD]])
        )

    cdef void plant(self) noexcept nogil:
        cdef int side
        cdef node_t at
        self.volume = self.n_arcs_met = 0
        self.room_to_resume = self.least_room
        self.base = self.flow.claim_labels(FREED + 1)
        self.flow.n_members, self.clock, self.must_replant = 0, 1, False
        for side in range(2):
            self.queue_start[side] = self.queue_end[side] = self.n_deferred[side] = 0
            self.effort[side] = 0
        for at in range(self.flow.n_holders):
            if self.flow.excess[self.flow.holders[at]] != 0:
                self.attach(FORWARD, self.flow.holders[at], NONE, ROOT)
        self.work += self.flow.n_holders
        if self.early_root != NONE:
            self.attach(BACKWARD, self.early_root, NONE, ROOT)

    cdef inline bint is_in_tree(self, int side, node_t node) noexcept nogil:
        return self.labels[node].label == self.base + side

    cdef inline arc_t outward(self, int side, arc_t arc) noexcept nogil:
        """The arc that carries flow when the side's tree grows across `arc`."""
        return arc if side == FORWARD else self.arcs[arc].reverse

    cdef inline int64_t room_out(self, int side, arc_t arc) noexcept nogil:
        return self.flow.room_of(arc) if side == FORWARD else self.flow.room_back(arc)

    cdef inline bint has_queued(self, int side) noexcept nogil:
        return self.queue_start[side] != self.queue_end[side]

    cdef inline node_t next_slot(self, node_t slot) noexcept nogil:
        return slot + 1 if slot < self.n_nodes else 0

    cdef inline void enqueue(self, int side, node_t node) noexcept nogil:
        if not self.nodes[node].queued >> side & 1:
            self.nodes[node].queued |= 1 << side
            self.queue[side, self.queue_end[side]] = node
            self.queue_end[side] = self.next_slot(self.queue_end[side])

    cdef inline void attach(self, int side, node_t node, node_t parent, arc_t arc) noexcept nogil:
        if self.labels[node].label < self.base:
            self.count_new(node)
            self.nodes[node].queued = self.nodes[node].seen_at = 0
        self.labels[node].label, self.nodes[node].to_parent = self.base + side, arc
        self.nodes[node].parent, self.labels[node].next_arc = parent, self.labels[node].first
        self.nodes[node].depth = 0 if arc == ROOT else self.nodes[parent].depth + 1
        self.enqueue(side, node)

    cdef inline int grow_many(self, int side) except -1 nogil:
        """From the next nodes of the queue into nodes that the search has not met. Their other
        neighbours are left to `grow`.
        """
        cdef Step steps[2 * MOST_AT_ONCE + 1]
        cdef int64_t start = self.effort[side]
        cdef int64_t limit = start + min(self.volume // 16, <int64_t>MOST_AT_ONCE)
        cdef node_t at, node = NONE, n_left = 0
        while n_left == 0 and self.has_queued(side) and self.effort[side] <= limit:
            n_left = self.take_steps(side, steps, self.find_steps(side, steps, limit))
        self.charge(self.effort[side] - start)
        for at in range(n_left):
            if self.flow.missing == 0 or self.must_replant:
                break
            if steps[at].node != node and self.is_in_tree(side, steps[at].node):
                node = steps[at].node
                if at and self.is_behind():
                    self.enqueue(side, node)
                else:
                    self.grow(side, node)
        return 0

    cdef inline node_t find_steps(self, int side, Step* steps, int64_t limit) noexcept nogil:
        """Lists the arcs that leave the tree, and in place of a hub's, NONE."""
        cdef const FlowNode* labels = &self.labels[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef const node_t* queue = &self.queue[side, 0]
        cdef node_t node, slot = self.queue_start[side], end_slot = self.queue_end[side]
        cdef uint32_t own = self.base + side
        cdef int64_t arc, end, count = 0, effort = self.effort[side]
        while slot != end_slot and effort <= limit:
            node, slot = queue[slot], self.next_slot(slot)
            self.nodes[node].queued &= ~(1 << side)
            if labels[node].label != own:
                continue
            arc, end = labels[node].first, labels[node + 1].first
            if end - arc > min(self.tuning.long_list, MOST_AT_ONCE):
                steps[count], count = Step(node, NONE), count + 1
                break
            effort += end - arc
            while arc < end:
                steps[count] = Step(node, <arc_t>arc)
                count += labels[arcs[arc].head].label != own
                arc += 1
        self.queue_start[side], self.effort[side] = slot, effort
        return <node_t>count

    cdef inline node_t take_steps(self, int side, Step* steps, node_t count) noexcept nogil:
        """Returns how many are left, at the start of the list."""
        cdef FlowNode* labels = &self.labels[0]
        cdef Branch* nodes = &self.nodes[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef node_t at, node, head, n_left = 0
        cdef arc_t arc
        cdef uint32_t base = self.base, own = base + side
        for at in range(count):
            node, arc = steps[at].node, steps[at].arc
            if arc != NONE:
                head = arcs[arc].head
                if labels[head].label == own:
                    continue
                if self.room_out(side, arc) < self.least_room:
                    if self.room_out(side, arc) != 0:
                        self.defer(side, node)
                    continue
            if arc == NONE or labels[head].label >= base or self.sinks.has(head):
                steps[n_left].node, n_left = node, n_left + 1
                continue
            nodes[head] = Branch(self.outward(side, arc), node, nodes[node].depth + 1, 0, 1 << side)
            labels[head].label, labels[head].next_arc = own, labels[head].first
            prefetch(&arcs[labels[head].first])
            prefetch(&self.flow.room[labels[head].first])
            self.queue[side, self.queue_end[side]] = head
            self.queue_end[side] = self.next_slot(self.queue_end[side])
            self.count_new(head)
        return n_left

    cdef inline void count_new(self, node_t node) noexcept nogil:
        self.flow.add_member(node)
        self.volume += self.flow.short_degree(node)
        self.n_arcs_met += self.flow.degree(node) * IS_ROUNDED

    cdef inline void defer(self, int side, node_t node) noexcept nogil:
        if not self.nodes[node].queued & DEFERRED << side:
            self.nodes[node].queued |= DEFERRED << side
            self.deferred[side, self.n_deferred[side]] = node
            self.n_deferred[side] += 1

    cdef inline int grow(self, int side, node_t node) except -1 nogil:
        cdef arc_t arc = self.labels[node].first, end = self.labels[node + 1].first
        cdef node_t head
        cdef int64_t room
        if self.flow.is_hub(node):  # A hub takes turns with the others.
            arc = self.labels[node].next_arc
            if end - arc > self.patience_for_hubs():
                end = arc + <arc_t>self.patience_for_hubs()
                self.enqueue(side, node)
            self.labels[node].next_arc = end
        self.effort[side] += end - arc
        self.charge(end - arc)
        cdef const FlowNode* labels = &self.labels[0]
        cdef const Link* arcs = <Link*>data_of(self.arcs)
        cdef uint32_t own = self.base + side
        while arc < end:
            head = arcs[arc].head
            if labels[head].label == own:
                arc += 1
                continue
            room = self.room_out(side, arc)
            if room < self.least_room:
                if room != 0:
                    self.defer(side, node)
                arc += 1
            elif labels[head].label == self.base + (side ^ 1):
                self.augment(self.outward(side, arc))
                if self.flow.missing == 0 or self.must_replant or not self.is_in_tree(side, node):
                    break
                if self.is_behind():
                    self.labels[node].next_arc = min(self.labels[node].next_arc, arc)
                    self.enqueue(side, node)
                    break
            elif self.sinks.has(head):
                self.attach(BACKWARD, head, NONE, ROOT)
                self.effort[BACKWARD] = self.effort[FORWARD]
            else:
                self.attach(side, head, node, self.outward(side, arc))
                arc += 1
        return 0

    cdef int augment(self, arc_t crossing) except -1 nogil:
        cdef int64_t amount = self.flow.room_of(crossing)
        cdef node_t node
        cdef node_t roots[2]
        cdef int side
        cdef int64_t start = self.work
        for side in range(2):
            node = self.arcs[self.outward(side ^ 1, crossing)].head
            while self.nodes[node].to_parent != ROOT:
                amount = min(amount, self.flow.room_of(self.nodes[node].to_parent))
                node = self.nodes[node].parent
                self.work += 1
            roots[side] = node
        self.longest_path = max(self.longest_path, self.work - start)
        amount = min(amount, self.flow.excess[roots[FORWARD]])
        self.flow.excess[roots[FORWARD]] -= amount
        self.flow.absorb(roots[BACKWARD], amount)
        self.flow.push(crossing, amount)
        self.expect_more(self.wanted - amount)
        self.last_path_at = self.clock = self.clock + 1
        for side in range(2):
            node = self.arcs[self.outward(side ^ 1, crossing)].head
            self.n_orphans = 0
            while self.nodes[node].to_parent != ROOT:
                self.flow.push(self.nodes[node].to_parent, amount)
                if self.flow.room_of(self.nodes[node].to_parent) < self.least_room:
                    self.list_orphan(node)
                node = self.nodes[node].parent
            if side == FORWARD and self.flow.excess[node] == 0:
                self.list_orphan(node)
            self.adopt_orphans(side)
        return 0

    cdef inline int64_t patience_for_hubs(self) noexcept nogil:
        return self.tuning.long_list + 2 * (self.effort[FORWARD] + self.effort[BACKWARD])

    cdef inline int adopt_orphans(self, int side) except -1 nogil:
        """While the trees are small, starting again costs less than reading a hub's list."""
        cdef node_t node
        while self.n_orphans and self.flow.missing != 0 and not self.must_replant:
            self.n_orphans -= 1
            node = self.orphans[self.n_orphans]
            if self.flow.degree(node) > self.patience_for_hubs() or self.clock > INT32_MAX:
                self.must_replant = True
            else:
                rescue(self, side, node)
        return 0

    cdef inline void list_orphan(self, node_t node) noexcept nogil:
        self.nodes[node].to_parent = ORPHAN
        self.orphans[self.n_orphans] = node
        self.n_orphans += 1


include "tree/rescue.pxi"
