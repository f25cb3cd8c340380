# The primal network simplex. It prices blocks of the admitted arcs (Grigoriadis, 1986), and admits
# others when none of those is left to enter.

cdef enum:
    DENSE_DEGREE = 20  # Above this many edges a node, each node admits only its cheapest.
    N_CHEAPEST = 6
    RENUMBER_PERIOD = 12  # In passes' worth of work on the tree.


cdef class Simplex(Basis):
    cdef arc_t cursor
    cdef int64_t tree_work, n_rounds  # The first is since the nodes were renumbered.
    cdef double mean_work  # Of the latest pivots.

    def __init__(self, CostNetwork net not None, slack):
        """With a `slack`, admit only free edges, and arcs of at most that reduced cost."""
        cdef sum_t most = unlimited()
        self.on_poll = net.on_poll
        self.allocate(net)
        if slack is None and self.is_dense():
            self.reserve(3 * N_CHEAPEST * <Py_ssize_t>self.root)
            self.admit_cheapest(INFINITY)
        else:
            self.reserve(net.n_edges if slack is None else min(net.n_edges, 4 * <int64_t>self.root))
            if slack is not None:
                from_python(slack, 0, &most)
            with nogil:
                self.admit_up_to(most)

    def start(self, bint is_cold):
        cdef FirstBasis first = FirstBasis(self)
        first.on_poll = self.on_poll
        with nogil:
            first.build(is_cold)

    cdef inline bint is_dense(self) noexcept nogil:
        return self.net.n_edges > DENSE_DEGREE * <int64_t>self.root

    cdef int admit_up_to(self, sum_t slack) except -1 nogil:
        """Edges are taken by a stride, so that a block has those of many nodes."""
        cdef edge_t start, edge, stride = min(max(self.net.n_edges // (self.root + 1), 3), 20)
        cdef bint is_empty, is_full
        cdef sum_t reduced = 0
        for start in range(stride):
            edge = start
            while edge < self.net.n_edges:
                is_full, is_empty = self.net.room[2 * edge] == 0, self.net.room[2 * edge + 1] == 0
                reduced = self.net.reduced_cost(edge)
                if not is_full and (not is_empty or reduced <= slack):
                    self.admit(2 * edge)
                elif not is_empty and -reduced <= slack:
                    self.admit(2 * edge + 1)
                edge += stride
                self.charge(1)
        return 0

    cdef inline sum_t price(self, node_t name) noexcept nogil:
        return self.potential[self.number[name]]

    cdef int copy_prices(self) except -1 nogil:
        cdef node_t node
        for node in range(self.root):
            self.net.potential[self.thread[node].name] = self.potential[node]
        return self.charge(self.root)

    cdef int admit_cheapest(self, double bound) except -1:
        """Those that are among the cheapest out of a node, or into one."""
        cdef Shortlists lists = Shortlists(2 * <Py_ssize_t>self.root, N_CHEAPEST, bound)
        cdef edge_t edge
        cdef arc_t arc
        cdef Py_ssize_t at
        cdef double key
        with nogil:
            for edge in range(self.net.n_edges):
                key = roughly(self.net.reduced_cost(edge), 0)
                arc = 2 * edge + (bound == 0 and key > 0)
                key = -key if arc & 1 else key
                if key < bound and self.net.room[arc] != 0:
                    lists.offer(2 * self.net.tail(arc), key, arc)
                    lists.offer(2 * self.net.tail(arc ^ 1) + 1, key, arc)
                if edge % RUN == 0:
                    self.charge(RUN)
            for rank in range(N_CHEAPEST):
                for at in range(lists.ids.shape[0]):
                    arc = lists.ids[at, rank]
                    if arc != NONE and self.net.room[arc] != 0:
                        self.admit(arc)
        return 0

    def admit_violators(self):
        """Returns whether any arc that was left out could make the flow cheaper."""
        cdef arc_t before = self.n_arcs, arc
        cdef edge_t edge
        cdef sum_t reduced = 0
        self.n_rounds += 1
        self.copy_prices()
        if self.is_dense() and not OWNS_MEMORY:
            self.admit_cheapest(0)
            return self.n_arcs > before
        with nogil:
            for edge in range(self.net.n_edges):
                reduced = self.net.reduced_cost(edge)
                arc = 2 * edge + (reduced > 0)
                if reduced != 0 and self.net.room[arc] != 0:
                    self.admit(arc)
                self.charge(1)
        return self.n_arcs > before

    def run(self, int64_t most_pivots):
        """Returns whether no admitted arc can enter. If not, the call can be repeated.

        A block has 2 sqrt(m) arcs, or as many as a pivot takes steps, if that is more.
        """
        cdef arc_t arc = 0
        cdef double least = 2 * sqrt(self.n_arcs) + 1
        cdef int64_t work, due = RENUMBER_PERIOD * (<int64_t>self.root + self.n_arcs + RUN)
        cdef sum_t drift = shifted(8, self.net.path_bits)
        with nogil:
            while self.n_pivots < most_pivots:
                arc = self.find_entering(<arc_t>max(least, self.mean_work))
                if arc == NONE:
                    break
                work = self.pivot(arc)
                self.tree_work += work
                self.mean_work += (work - self.mean_work) / 256
                self.charge(work)
                if self.tree_work > due or not -drift < self.potential[self.root] < drift:
                    self.tree_work = 0
                    self.renumber()
        return arc == NONE

    cdef inline arc_t find_entering(self, arc_t block) except -2 nogil:
        """The arc of least reduced cost in the first block that has a negative one."""
        cdef const PricedArc* arcs = <PricedArc*>data_of(self.arcs)
        cdef const sum_t* potential = &self.potential[0]
        cdef arc_t arc, end, best = NONE, n_left = self.n_arcs
        cdef sum_t least = 0, reduced = 0
        while best == NONE and n_left > 0:
            end = self.cursor + min(block, self.n_arcs - self.cursor)
            for arc in range(self.cursor, end):
                reduced = arcs[arc].cost + potential[arcs[arc].tail] - potential[arcs[arc].head]
                if reduced < least:
                    least, best = reduced, arc
            n_left -= end - self.cursor
            self.charge(end - self.cursor)
            self.cursor = end if end < self.n_arcs else 0
        return best

    def share_left(self):
        """The supply that is not yet shipped, as a float."""
        cdef node_t top = self.next[self.root]
        cdef double total = 0
        while top != self.root:
            total += max(roughly(self.unshipped(top), 0), 0)
            top = self.next[self.thread[top].last]
        return total

    def counts(self):
        return {"pivots": self.n_pivots, "rounds": self.n_rounds, "arcs_scanned": self.work}

    def finish(self):
        with nogil:
            self.give_back()
