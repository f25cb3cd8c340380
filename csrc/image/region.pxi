# Boykov and Kolmogorov's algorithm on a run of a Lattice's cells. Runs are solved apart and then
# joined, after Liu and Sun, "Parallel Graph-cuts by Adaptive Bottom-up Merging" (2010).


@cython.final
cdef class Region(Task):
    """Ignores the arcs that leave it. Once solved, the planted side's forest is a smallest side."""

    cdef Lattice lattice
    cdef Pixel* nodes
    cdef int32_t* room
    cdef int64_t* supply
    cdef const arc_t* jumps
    cdef int64_t shift, n_directions, jump_mask, start, size, work_limit
    cdef node_t* queue  # Rings of `size` slots.
    cdef node_t* orphans
    cdef int64_t first_active, n_active, first_orphan, n_orphans
    cdef readonly int64_t clock

    def __init__(self, Lattice lattice not None, node_t start, node_t end, int64_t clock):
        """The clock must be past that of every region within this one."""
        self.lattice, self.start, self.size, self.clock = lattice, start, end - start, clock
        self.nodes, self.room = &lattice.pixels[0], &lattice.room[0]
        self.supply = &lattice.supply[0]
        self.jumps, self.jump_mask = &lattice.jumps[0], lattice.jumps.shape[0] - 1
        self.shift, self.n_directions = lattice.shift, lattice.n_directions
        self.queue, self.orphans = &lattice.queue[start], &lattice.orphans[start]

    def plant(self, int side):
        """Fill the cells, send flow between neighbours, and make roots of the rest."""
        cdef int64_t block, node, n_roots = 0
        cdef int64_t start = self.start >> BLOCK_BITS, end = start + (self.size >> BLOCK_BITS)
        cdef int waking
        with nogil:
            for block in range(start, end):
                self.lattice.fill(block)
                n_roots += self.lattice.note_signs(block)
                self.charge(BLOCK * self.n_directions)
            for block in range(start, end):
                if not self.lattice.is_calm(block, start, end):
                    for node in range(block << BLOCK_BITS, (block + 1) << BLOCK_BITS):
                        if self.supply[node] > 0:
                            self.supply_neighbours(<node_t>node)
            for block in range(start, end):
                self.lattice.note_signs(block)
                self.charge(BLOCK)
            # If few cells are free, the other side need not be scanned.
            waking = SOURCE + side if 2 * n_roots > self.size else SOURCE | SINK
            for block in range(start, end):
                self.make_roots(block, INNER if self.lattice.is_calm(block, start, end) else waking)
                self.charge(BLOCK)

    cdef inline void make_roots(self, int64_t block, int waking) noexcept nogil:
        cdef Pixel* nodes = &self.nodes[block << BLOCK_BITS]
        cdef const int64_t* supply = &self.supply[block << BLOCK_BITS]
        cdef int cell, role
        for cell in range(BLOCK):
            role = SOURCE * (supply[cell] > 0) + SINK * (supply[cell] < 0)
            nodes[cell].role, nodes[cell].to_parent = role, ROOT
            if role & waking:
                self.activate(<node_t>(block << BLOCK_BITS) + cell)

    def wake(self, node_t start, node_t end):
        """These cells may have arcs that the regions within this one ignored."""
        cdef int64_t node
        with nogil:
            for node in range(max(start, self.start), min(end, self.start + self.size)):
                if self.nodes[node].role != INNER:
                    self.activate(<node_t>node)
                self.charge(1)

    def solve(self, int64_t most_work):
        """Returns False on giving up."""
        cdef node_t node
        # An augmentation costs at least 8, and the clock must not wrap.
        self.work_limit = self.work + min(most_work, 8 * (<int64_t>UINT32_MAX - 64 - self.clock))
        with nogil:
            while self.n_active and self.work < self.work_limit:
                node = self.queue[self.first_active]
                self.first_active = self.slot(self.first_active + 1)
                self.n_active -= 1
                self.nodes[node].is_queued = False
                if self.nodes[node].role != INNER:
                    self.grow(node)
        return self.work < self.work_limit

    cdef inline int64_t slot(self, int64_t at) noexcept nogil:
        return at if at < self.size else at - self.size

    cdef inline bint contains(self, node_t node) noexcept nogil:
        return <uint64_t>(node - self.start) < <uint64_t>self.size

    cdef inline arc_t reverse(self, arc_t arc) noexcept nogil:
        return arc + self.jumps[arc & self.jump_mask]

    cdef inline void activate(self, node_t node) noexcept nogil:
        if not self.nodes[node].is_queued:
            self.queue[self.slot(self.first_active + self.n_active)] = node
            self.n_active += 1
            self.nodes[node].is_queued = True

    cdef inline int supply_neighbours(self, node_t node) except -1 nogil:
        cdef arc_t arc
        cdef node_t head
        cdef int64_t amount
        for arc in range(self.first_arc(node), self.end_of_arcs(node)):
            head = self.head(arc)
            if self.contains(head) and self.supply[head] < 0:
                amount = min(<int64_t>self.room[arc], self.supply[node], -self.supply[head])
                self.room[arc] -= amount
                self.room[self.reverse(arc)] += amount
                self.supply[node] -= amount
                self.supply[head] += amount
        return self.charge(self.n_directions)

    cdef inline int grow(self, node_t node) except -1 nogil:
        cdef Pixel* pixel = &self.nodes[node]
        cdef Pixel* other
        cdef int own = pixel.role
        cdef arc_t first = self.first_arc(node), arc = first, end = self.end_of_arcs(node), back
        cdef node_t head
        while arc < end:
            back = self.reverse(arc)
            head = back >> self.shift
            arc += 1
            if not self.contains(head):
                continue
            other = &self.nodes[head]
            # A node of the same forest moves here if that brings it nearer to a root.
            if other.role == own and (
                other.depth <= pixel.depth + 1 or other.rooted_at > pixel.rooted_at
            ):
                continue
            if self.room[arc - 1 if own == SOURCE else back] == 0:
                continue
            if other.role == SOURCE + SINK - own:
                arc -= 1
                self.augment(arc if own == SOURCE else back)
                if pixel.role != own or self.work >= self.work_limit:
                    break
                continue
            if other.role == INNER:
                self.activate(head)
            other.role, other.parent, other.to_parent = own, node, (arc - 1 - first) ^ 1
            other.depth, other.rooted_at = pixel.depth + 1, pixel.rooted_at
        return self.charge(self.n_directions)

    cdef int augment(self, arc_t crossing) except -1 nogil:
        cdef Pixel* nodes = self.nodes
        cdef int32_t* room = self.room
        cdef int64_t amount = room[crossing], shift = self.shift, n_steps = 8, node, up, down
        cdef int64_t ends[2]
        cdef int side
        node = ends[FORWARD] = crossing >> shift
        while nodes[node].to_parent != ROOT:
            up, node = nodes[node].to_parent, nodes[node].parent
            amount, n_steps = min(amount, <int64_t>room[node << shift | (up ^ 1)]), n_steps + 1
        amount = min(amount, self.supply[node])
        node = ends[BACKWARD] = self.head(crossing)
        while nodes[node].to_parent != ROOT:
            amount = min(amount, <int64_t>room[node << shift | nodes[node].to_parent])
            node, n_steps = nodes[node].parent, n_steps + 1
        amount = min(amount, -self.supply[node])
        room[crossing] -= amount
        room[self.reverse(crossing)] += amount
        self.clock += 1
        self.first_orphan = self.size
        for side in range(2):
            node = ends[side]
            while nodes[node].to_parent != ROOT:
                up = node << shift | nodes[node].to_parent
                down = <int64_t>nodes[node].parent << shift | (nodes[node].to_parent ^ 1)
                if side == BACKWARD:
                    up, down = down, up
                room[up] += amount
                room[down] -= amount
                if room[down] == 0:
                    self.orphan_first(<node_t>node)
                node = nodes[node].parent
            self.supply[node] -= amount if side == FORWARD else -amount
            if self.supply[node] == 0:
                self.orphan_first(<node_t>node)
        while self.n_orphans:
            node = self.orphans[self.first_orphan]
            self.first_orphan, self.n_orphans = self.slot(self.first_orphan + 1), self.n_orphans - 1
            adopt(self, nodes[node].role - SOURCE, <node_t>node)
            self.charge(0)
        return self.charge(n_steps)

    cdef inline void orphan_first(self, node_t node) noexcept nogil:
        """Orphans nearer to a root go first, as their adoption lets those below them be adopted."""
        self.nodes[node].to_parent = ORPHAN
        self.first_orphan, self.n_orphans = self.first_orphan - 1, self.n_orphans + 1
        self.orphans[self.first_orphan] = node

    # For base/adoption.pxi.

    cdef inline arc_t first_arc(self, node_t node) noexcept nogil:
        return node << self.shift

    cdef inline arc_t end_of_arcs(self, node_t node) noexcept nogil:
        return <arc_t>((node << self.shift) + self.n_directions)

    cdef inline arc_t arc_after(self, arc_t arc) noexcept nogil:
        return arc + 1

    cdef inline node_t head(self, arc_t arc) noexcept nogil:
        return self.reverse(arc) >> self.shift

    cdef inline node_t parent(self, node_t node) noexcept nogil:
        return self.nodes[node].parent

    cdef inline bint leads_to_child(self, node_t node, arc_t arc) noexcept nogil:
        return self.parent(self.head(arc)) == node and self.nodes[self.head(arc)].to_parent >= 0

    cdef inline bint is_in_tree(self, int side, node_t node) noexcept nogil:
        return self.contains(node) and self.nodes[node].role == SOURCE + side

    cdef inline int32_t room_out(self, int side, arc_t arc) noexcept nogil:
        return self.room[arc if side == FORWARD else self.reverse(arc)]

    cdef inline bint may_be_parent(self, int side, arc_t arc) noexcept nogil:
        return self.is_in_tree(side, self.head(arc)) and self.room_out(side ^ 1, arc) != 0

    cdef inline bint is_shallow_enough(self, node_t node, node_t depth) noexcept nogil:
        return depth == 0

    cdef inline void hang(self, int side, node_t node, arc_t arc) noexcept nogil:
        self.nodes[node].to_parent = arc - self.first_arc(node)
        self.nodes[node].parent = self.head(arc)

    cdef inline void set_free(self, node_t node) noexcept nogil:
        self.nodes[node].role = INNER

    cdef inline void wake_head(self, int side, arc_t arc) noexcept nogil:
        self.activate(self.head(arc))

    cdef inline void list_orphan(self, node_t node) noexcept nogil:
        self.nodes[node].to_parent = ORPHAN
        self.orphans[self.slot(self.first_orphan + self.n_orphans)] = node
        self.n_orphans += 1


ctypedef Region forest_t
include "base/adoption.pxi"
