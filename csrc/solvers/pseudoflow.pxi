# The pseudoflow algorithm of base/pseudoflow_forest.pxi, on a whole network.

cdef enum:
    PROGRESS_SHARE = 8  # Of the demands, to be met each time that the work doubles.
    MOST_EXTENSIONS = 6


@cython.final
cdef class Pseudoflow(SupplySolver):
    """Only roots have a supply or a demand. The label n means that demands are out of reach."""

    cdef node_t[::1] label
    cdef Member[::1] nodes
    cdef Tier[::1] tiers
    cdef node_t[::1] queue
    cdef node_t top
    cdef node_t n_demands
    cdef int64_t n_relabels, n_gaps

    def __cinit__(self):
        self.label, self.queue = new_indices(self.n_nodes), new_indices(self.n_nodes)
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Member]()))
        bind_view(self.tiers, self.storage(self.n_nodes + 1, layout_of[Tier]()))

    cdef dict counters(self):
        return {**Solver.counters(self), "relabels": self.n_relabels, "gaps": self.n_gaps}

    cdef int solve(self) except -1 nogil:
        """While demands are still being met, it goes on past its work limit."""
        cdef int64_t start = self.work, n_demands
        self.fold_terminal_arcs()
        self.label_by_distance()
        empty_tiers(self, start + (self.work_limit - start) // 2)
        for _ in range(1 + MOST_EXTENSIONS):
            n_demands = self.n_demands
            empty_tiers(self, 2 * self.work - start)
            if PROGRESS_SHARE * (n_demands - self.n_demands) <= n_demands + PROGRESS_SHARE:
                break
        if self.top >= 0:
            self.list_all_holders()
        self.unfold_terminal_arcs()
        return self.top < 0

    cdef int label_by_distance(self) except -1 nogil:
        """Each node starts as a tree of its own. Doing this again later would cost more than it
        saves: on chains, the trees are what spares each unit a search of its own.
        """
        cdef node_t at, node, head, end = 0
        cdef arc_t arc
        self.top = NONE
        self.tiers[self.n_nodes] = Tier(0, NONE, NONE)
        for node in range(self.n_nodes):
            self.label[node] = self.n_nodes
            self.nodes[node] = Member(self.first[node], NONE, NONE, NONE, NONE, NONE)
            self.tiers[node] = Tier(0, NONE, NONE)
            if self.supply[node] < 0:
                self.label[node], self.queue[end] = 0, node
                end += 1
            self.charge(1)
        at, self.n_demands = 0, end
        while at < end:
            node = self.queue[at]
            at += 1
            if at + 4 < end:
                self.prefetch_arcs(self.queue[at + 4])
            self.tiers[self.label[node]].size += 1
            if self.supply[node] > 0:
                list_root(self, node)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.arcs[arc].head
                if (self.label[head] == self.n_nodes and self.arcs[arc].room[BACKWARD] != 0
                        and self.net.role[head] == INNER):
                    self.label[head], self.queue[end] = self.label[node] + 1, head
                    end += 1
            self.charge(self.degree(node))
        return 0

    # For base/pseudoflow_forest.pxi.

    cdef inline node_t tier_of(self, node_t node) noexcept nogil:
        return self.label[node]

    cdef inline sum_t* excess(self, node_t node) noexcept nogil:
        return &self.supply[node]

    cdef inline sum_t room_of(self, arc_t arc) noexcept nogil:
        return self.arcs[arc].room[FORWARD]

    cdef inline void push(self, arc_t arc, sum_t amount) noexcept nogil:
        self.net.push(arc, <cap_t>amount)

    cdef inline arc_t arc_down(self, node_t node, node_t below) noexcept nogil:
        cdef arc_t arc = self.nodes[node].cursor, end = self.first[node + 1]
        while arc < end and (
            self.label[self.arcs[arc].head] != below or self.arcs[arc].room[FORWARD] == 0
        ):
            arc += 1
        self.work += arc - self.nodes[node].cursor + 1
        self.nodes[node].cursor = arc
        self.rounds += arc < end
        return arc if arc < end else NONE

    cdef inline void relabel(self, node_t node) noexcept nogil:
        self.label[node] += 1
        self.tiers[self.label[node]].size += 1
        self.nodes[node].cursor = self.first[node]
        self.n_relabels += 1

    cdef inline bint receive(self, node_t root, sum_t amount) noexcept nogil:
        """Returns whether that gives it a supply."""
        cdef bint had_supply = self.supply[root] > 0, had_demand = self.supply[root] < 0
        self.supply[root] += amount
        self.n_demands -= had_demand and self.supply[root] >= 0
        return not had_supply and self.supply[root] > 0

    cdef inline bint gives_up_on(self, node_t root) noexcept nogil:
        if self.top < self.n_nodes and (self.top == 0 or self.tiers[self.top - 1].size != 0):
            return False
        self.n_gaps += 1
        self.add_holder(root)
        return True

    cdef inline void leave_out(self, node_t node) noexcept nogil:
        self.label[node] = self.n_nodes


ctypedef Pseudoflow pseudoflow_t
ctypedef sum_t excess_t

include "base/pseudoflow_forest.pxi"
