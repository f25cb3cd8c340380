# distutils: language = c++
"""The flows, with variants that reproduce the papers' experiments. No wheel has this module."""

from functools import partial

include "flows.pyx"

cdef struct PaperNode:
    uint32_t stamp
    node_t distance[2]  # From the source, and to the sink. NONE if unknown.
    arc_t cursor


cdef class PaperDinitz(Solver):
    """Dinitz's algorithm as Bläsius et al. describe it, with a switch for each of their ideas."""

    cdef public bint is_bidirectional, resets_touched_only, has_timestamps, skips_next_layer
    cdef PaperNode[::1] nodes
    cdef uint32_t stamp
    cdef node_t[:, ::1] queue
    cdef arc_t[::1] path
    cdef node_t n_forward_layers
    cdef int64_t n_search_arcs
    cdef double init_seconds, search_seconds, augment_seconds

    def __cinit__(self):
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[PaperNode]()))
        self.queue, self.path = np.empty((2, self.n_nodes), np.int32), new_indices(self.n_nodes)

    cdef dict counters(self):
        return {
            **Solver.counters(self),
            "search_arcs": self.n_search_arcs,
            "init_seconds": self.init_seconds,
            "search_seconds": self.search_seconds,
            "augment_seconds": self.augment_seconds,
        }

    cdef int solve(self) except -1 nogil:
        cdef bint has_met = True
        cdef node_t node
        cdef double start, initialised, searched
        if not self.resets_touched_only:
            self.net.n_pushes = self.net.touched.shape[0] + 1
        while has_met:
            start = seconds_now()
            self.rounds += 1
            self.stamp += 1
            if not self.has_timestamps:
                for node in range(self.n_nodes):
                    self.visit(node)
            initialised = seconds_now()
            self.n_search_arcs -= self.work
            has_met = self.search()
            self.n_search_arcs += self.work
            searched = seconds_now()
            if has_met:
                self.block()
            self.init_seconds += initialised - start
            self.search_seconds += searched - initialised
            self.augment_seconds += seconds_now() - searched
        return 1

    cdef inline PaperNode* visit(self, node_t node) noexcept nogil:
        cdef PaperNode* state = &self.nodes[node]
        if state.stamp != self.stamp:
            state.stamp, state.cursor = self.stamp, self.first[node]
            state.distance[FORWARD] = state.distance[BACKWARD] = NONE
        return state

    cdef int search(self) except -1 nogil:
        cdef node_t start[2]
        cdef node_t end[2]
        cdef int64_t volume[2]
        cdef node_t at, node, head, layer_end
        cdef arc_t arc
        cdef int side
        cdef bint has_met = False
        self.n_forward_layers = 0
        for side in range(2):
            node = self.queue[side, 0] = self.net.terminals[side, 0]
            start[side], end[side], volume[side] = 0, 1, self.degree(node)
            self.visit(node).distance[side] = 0
        while not has_met and start[FORWARD] < end[FORWARD] and start[BACKWARD] < end[BACKWARD]:
            side = self.is_bidirectional and volume[BACKWARD] < volume[FORWARD]
            self.n_forward_layers += side == FORWARD
            layer_end, volume[side] = end[side], 0
            for at in range(start[side], layer_end):
                node = self.queue[side, at]
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.arcs[arc].head
                    if self.arcs[arc].room[side] != 0 and self.visit(head).distance[side] == NONE:
                        self.nodes[head].distance[side] = self.nodes[node].distance[side] + 1
                        has_met |= self.nodes[head].distance[side ^ 1] != NONE
                        self.queue[side, end[side]] = head
                        end[side] += 1
                        volume[side] += self.degree(head)
                self.charge(self.degree(node))
            start[side] = layer_end
        return has_met

    cdef inline bint is_admissible(self, node_t node, arc_t arc) noexcept nogil:
        if self.arcs[arc].room[FORWARD] == 0:
            return False
        cdef PaperNode* tail = &self.nodes[node]
        cdef PaperNode* head = self.visit(self.arcs[arc].head)
        if tail.distance[BACKWARD] != NONE:
            return head.distance[BACKWARD] == tail.distance[BACKWARD] - 1
        if head.distance[FORWARD] != tail.distance[FORWARD] + 1:
            return False
        return not (self.skips_next_layer and head.distance[FORWARD] == self.n_forward_layers
                    and head.distance[BACKWARD] == NONE)

    cdef int block(self) except -1 nogil:
        cdef node_t source = self.net.terminals[FORWARD, 0], node = source, length = 0, at
        cdef arc_t arc
        cdef cap_t amount
        while True:
            arc = self.nodes[node].cursor
            if self.net.role[node] == SINK:
                amount = self.arcs[self.path[0]].room[FORWARD]
                for at in range(length):
                    amount = min(amount, self.arcs[self.path[at]].room[FORWARD])
                for at in range(length):
                    self.net.push(self.path[at], amount)
                self.net.value += amount
                node, length = source, 0
            elif arc == self.first[node + 1]:
                if length == 0:
                    return 0
                length -= 1
                node = self.net.tail(self.path[length])
                self.nodes[node].cursor += 1
            else:
                self.charge(1)
                if self.is_admissible(node, arc):
                    self.path[length] = arc
                    node, length = self.arcs[arc].head, length + 1
                else:
                    self.nodes[node].cursor += 1


def paper_dinitz(int n_ideas, Residual net not None):
    """With the first `n_ideas` of the four, in the order of the paper's Table 1."""
    solver = PaperDinitz(net)
    solver.is_bidirectional, solver.resets_touched_only = n_ideas >= 1, n_ideas >= 2
    solver.has_timestamps, solver.skips_next_layer = n_ideas >= 3, n_ideas >= 4
    return solver


@cython.final
cdef class GoldbergRaoByPaths(GoldbergRao):
    cdef bint prefers_paths(self, sum_t delta) noexcept nogil:
        return True


@cython.final
cdef class GoldbergRaoByPreflow(GoldbergRao):
    cdef bint prefers_paths(self, sum_t delta) noexcept nogil:
        return False


@cython.final
cdef class PreflowGusfield(Gusfield):
    """Gusfield with each of three ways to get a cut from a preflow: convert, t-side or swap."""

    cdef bint converts, swaps
    cdef readonly double preflow_seconds, convert_seconds, cut_seconds

    def __init__(self, Workspace workspace not None, way):
        Gusfield.__init__(self, workspace, "push_relabel")
        self.converts, self.swaps = way == "convert", way == "swap"

    cdef int list_cut(self, node_t source, node_t sink) except -1 nogil:
        cdef double start = seconds_now(), solved, converted
        cdef node_t at
        if self.swaps:
            source, sink = sink, source
        self.workspace.solve_pair(self.solver, source, sink)
        solved = seconds_now()
        if self.converts:
            self.settler.settle()
        converted = seconds_now()
        self.reach.list_side(FORWARD if self.converts else BACKWARD)
        if self.swaps:  # What reaches the swapped sink is the true source's side.
            self.reach.n_found[FORWARD] = self.reach.n_found[BACKWARD]
            for at in range(self.reach.n_found[BACKWARD]):
                self.reach.found[FORWARD, at] = self.reach.found[BACKWARD, at]
        self.preflow_seconds += solved - start
        self.convert_seconds += converted - solved
        self.cut_seconds += seconds_now() - converted
        return FORWARD if self.converts or self.swaps else BACKWARD


SOLVERS.update({f"paper_dinitz_{n_ideas}": partial(paper_dinitz, n_ideas) for n_ideas in range(5)})
SOLVERS["goldberg_rao_by_paths"] = GoldbergRaoByPaths
SOLVERS["goldberg_rao_by_preflow"] = GoldbergRaoByPreflow
