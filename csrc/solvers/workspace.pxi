# What Python calls to compute flows: one Workspace a thread, and the table of solvers.

cdef enum:
    LEAST_SIZE = 4000  # Added to a pass, so that a small graph keeps to one solver.

SOLVERS = {
    "dinitz_bidirectional": BidirectionalDinitz,
    "dinitz": Dinitz,
    "push_relabel": WavePushRelabel,
    "push_relabel_fifo": FifoPushRelabel,
    "boykov_kolmogorov": BoykovKolmogorov,
    "eibfs": ExcessesIbfs,
    "pseudoflow": Pseudoflow,
    "edmonds_karp": EdmondsKarp,
    "widest_path": WidestPath,
    "ford_fulkerson": FordFulkerson,
    "goldberg_rao": GoldbergRao,
    "overlay": Overlay,
}


@cython.final
cdef class Workspace(Task):
    """A Residual with its solvers, made on first use. Between calls the flow is zero.

    A flow leaves as (arcs, amounts), in space and time proportional to the arcs that carry it.
    """

    cdef Residual net
    cdef dict tools
    cdef int point

    def __init__(self, Network network not None):
        self.net, self.point = Residual(network), network.edges.point
        self.tools = {}

    cdef object tool(self, kind):
        if kind not in self.tools:
            self.tools[kind] = kind(self.net)
        cdef Task task = self.tools[kind]
        task.set_on_poll(self.on_poll)
        return task

    def release_callbacks(self):
        self.on_poll = None
        for task in self.tools.values():
            (<Task>task).set_on_poll(None)

    def solve(self, method, budget, sources, sinks):
        """Add to the flow in place. Returns whether it is then maximum, and counters."""
        cdef Solver solver = self.tool(SOLVERS[method])
        cdef Budget in_scans = self.in_scans(budget)
        cdef bint is_done
        before = solver.counters()
        self.set_terminals(sources, sinks)
        solver.start_budget(in_scans)
        with nogil:
            is_done = solver.solve()
        solver.next_review = INT64_MAX
        counts, solver = counted_since(before, solver), None
        if self.net.network.is_folded:  # It has only this one flow.
            self.tools.clear()
        if not is_done and counts["arcs_scanned"] > in_scans.kept:
            self.remove_flow()
        return is_done, counts

    cdef int remove_flow(self) except -1:
        if self.net.network.is_folded:
            arguments, self.net = (<FoldedNetwork>self.net.network).arguments, None
            self.net = Residual(FoldedNetwork(*arguments))
        else:
            with nogil:
                self.net.remove_flow(NULL, NULL)
        return 0

    def max_flow_values(self, method, budget, const node_t[:, ::1] pairs, finish):
        """Returns the values, and counters. If the solver gives up, `finish(source, sink)` must
        put a maximum flow in place of none.
        """
        cdef Solver solver = self.tool(SOLVERS[method])
        cdef Numbers values = Numbers(pairs.shape[0], self.point)
        cdef Budget each = self.in_scans(budget)
        cdef Py_ssize_t at
        before = solver.counters()
        with nogil:
            for at in range(pairs.shape[0]):
                solver.start_budget(each)
                if not self.solve_pair(solver, pairs[at, 0], pairs[at, 1]):
                    self.net.remove_flow(NULL, NULL)
                    with gil:
                        finish(pairs[at, 0], pairs[at, 1])
                values.items[at] = self.net.value
                self.net.reset()
        solver.next_review = INT64_MAX
        return values, counted_since(before, solver)

    cdef Budget in_scans(self, budget) except *:
        """From passes over the network. None is no limit."""
        cdef double first, sure, most, thin, kept, size = self.net.network.size() + LEAST_SIZE
        if budget is None:
            return Budget(INT64_MAX // 2, 0, 0, 0, 0)
        first, sure, most, thin, kept = budget
        return Budget(
            <int64_t>(first * size) + 1, <int64_t>(sure * size), <int64_t>(most * size),
            <int64_t>(thin * size), <int64_t>(kept * size),
        )

    @property
    def is_pruned(self):
        return self.net.network.n_pruned > 0

    def value(self):
        """Of the flow in place."""
        return to_python(self.net.value, self.point)

    def places(self, int64_t margin, sides):
        """For the flow in place: the roles that `Reach.mark_widely` gives, for these sides."""
        cdef Reach reach = Reach(self.net)  # Threads may share a folded workspace for this.
        cdef int8_t[::1] roles = np.zeros(reach.n_nodes, np.int8)
        cdef int side
        if self.net.is_preflow:
            self.settle()
        for side in sides:
            with nogil:
                reach.mark_widely(side, shifted(margin, -self.point), roles)
        return roles.base

    def rooms_between(self, const int8_t[::1] places, int64_t most):
        """For the flow in place. See `Reach.rooms_between`."""
        return (<Reach>self.tool(Reach)).rooms_between(places, most)

    def arcs_with_room(self, Numbers above not None):
        """For the flow in place: the arcs whose room is more than the one number in `above`."""
        return (<Reach>self.tool(Reach)).arcs_with_room(items_of(above, 1)[0])

    def take_over(self, Workspace folded not None, sources, sinks):
        """Put in place the flow that `folded` holds, on a folded form of this network."""
        cdef SupplySolver solver = self.tool(SupplySolver)
        cdef FoldedNetwork solved = <FoldedNetwork?>folded.net.network
        self.set_terminals(sources, sinks)
        with nogil:
            solver.take_over(solved)

    cpdef int clear(self) except -1:
        with nogil:
            self.net.reset()
        return 0

    cpdef int settle(self) except -1:
        """Make the maximum preflow in place a maximum flow without cycles."""
        cdef Settler settler = self.tool(Settler)
        with nogil:
            settler.settle()
        return 0

    def cut_side(self, flow, sources, sinks, int side):
        """For a maximum preflow: the smallest source side, or the smallest sink side."""
        cdef Reach reach = self.tool(Reach)
        cdef const arc_t[::1] arcs = flow[0]
        cdef const sum_t* amounts = items_of(flow[1], arcs.shape[0])
        self.put_flow(flow)
        self.set_terminals(sources, sinks)
        with nogil:
            if side == FORWARD:
                reach.list_source_side(arcs, amounts)
            else:
                reach.list_side(side)
            self.net.reset()
        return np.array(reach.found[side, :reach.n_found[side]])

    def arc_ends(self, const arc_t[::1] arcs):
        cdef node_t[:, ::1] ends = np.empty((arcs.shape[0], 2), np.int32)
        cdef arc_t at
        with nogil:
            for at in range(arcs.shape[0]):
                ends[at, 0], ends[at, 1] = self.net.tail(arcs[at]), self.net.arcs[arcs[at]].head
                self.charge(1)
        return ends.base

    def take_edge_flows(self):
        """Clear the flow in place, and return its amount on each edge. Parallels fill in order."""
        cdef Network network = self.net.network
        cdef Numbers flows = Numbers(network.edges.n_edges, self.point)
        cdef edge_t edge
        cdef arc_t arc
        cdef cap_t amount, capacity
        with nogil:
            for edge in range(network.edges.n_edges):
                arc = network.arc_of(edge)
                self.charge(1)
                if arc == NONE or self.net.arcs[arc].room[FORWARD] == network.capacity[arc]:
                    continue
                capacity = <cap_t>network.edges.capacity(edge)
                amount = min(self.net.flow(arc), capacity)
                amount = max(amount, <cap_t>0 if network.edges.directed else -capacity)
                self.net.push(arc, -amount)
                flows.items[edge] = amount
            self.net.reset()
        return flows

    def put_edge_flows(self, numbers):
        """The inverse of take_edge_flows."""
        cdef Network network = self.net.network
        cdef const sum_t* flows = items_of(numbers, network.edges.n_edges)
        cdef edge_t edge
        with nogil:
            for edge in range(network.edges.n_edges):
                if network.arc_of(edge) != NONE:
                    self.net.push(network.arc_of(edge), <cap_t>flows[edge])
                self.charge(1)

    def infinite_path(self, sources, sinks, infinity):
        """The nodes, from a sink back to a source, of a path of infinite arcs; or None."""
        cdef EdmondsKarp search = self.tool(EdmondsKarp)
        cdef node_t node
        self.set_terminals(sources, sinks)
        from_python(infinity, self.point, &search.least_room)
        with nogil:
            node = search.search()
        search.least_room = shifted(1, -self.point)
        self.net.clear_terminals()
        if node == NONE:
            return None
        path = [node]
        while search.arc_into[node] != NONE:
            node = self.net.tail(search.arc_into[node])
            path.append(node)
        return path

    cdef inline int solve_pair(self, Solver solver, node_t source, node_t sink) except -1 nogil:
        self.net.add_terminal(FORWARD, source)
        self.net.add_terminal(BACKWARD, sink)
        self.charge(64)
        return solver.solve()

    cpdef int set_terminals(self, sources, sinks) except -1:
        self.net.clear_terminals()
        for node in sources:
            self.net.add_terminal(FORWARD, node)
        for node in sinks:
            self.net.add_terminal(BACKWARD, node)
        return 0

    cpdef object take_flow(self):
        """Clear the flow in place, and return it. It may be a preflow, or have cycles."""
        cdef Py_ssize_t count = min(self.net.n_suspects(), self.net.network.n_arcs // 2) + 1
        cdef arc_t[::1] arcs = new_indices(count)
        cdef Numbers amounts = Numbers(count, self.point)
        with nogil:
            count = self.net.reset(&arcs[0], &amounts.items[0])
        amounts.items.shape[0] = count  # The rest is untouched.
        return arcs.base[:count], amounts

    cpdef int put_flow(self, flow) except -1:
        cdef const arc_t[::1] arcs = flow[0]
        cdef const sum_t* amounts = items_of(flow[1], arcs.shape[0])
        cdef arc_t at
        with nogil:
            for at in range(arcs.shape[0]):
                self.net.push(arcs[at], <cap_t>amounts[at])
                self.charge(1)
        return 0


cdef dict counted_since(dict before, Solver solver):
    return {name: count - before.get(name, 0) for name, count in solver.counters().items()}
