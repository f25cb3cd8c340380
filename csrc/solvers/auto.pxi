# The default method: start with the solver that suits the terminals, go on with pseudoflow if it
# falls behind, and then with push-relabel. Work before that is linear, so the whole is
# O(n^2 sqrt(m)).

cdef enum:
    # Budgets, in scans an arc.
    FOREST_BUDGET = 30
    UNIT_BUDGET = 30
    DINITZ_BUDGET = 12
    # Pseudoflow has no global relabelling, and can be slow to prove a cut that it has filled.
    PSEUDOFLOW_BUDGET = 16
    PSEUDOFLOW_BUDGET_AFTER_FORESTS = 100
    SMALL_WORK = 2000  # Added to each, so that a small graph keeps to one solver.


cdef class Auto(Solver):
    cdef BidirectionalDinitz dinitz
    cdef BoykovKolmogorov forests
    cdef Pseudoflow pseudoflow
    cdef PushRelabel push_relabel
    cdef int64_t n_dinitz_runs, n_forest_runs, n_pseudoflow_runs, n_push_relabel_runs

    cdef list helpers(self):
        tools = self.dinitz, self.forests, self.pseudoflow, self.push_relabel
        return [tool for tool in tools if tool is not None]

    cdef dict counters(self):
        cdef Solver helper
        return {
            **Solver.counters(self),
            "rounds": sum([helper.rounds for helper in self.helpers()]),
            "dinitz_bidirectional": self.n_dinitz_runs,
            "boykov_kolmogorov": self.n_forest_runs,
            "pseudoflow": self.n_pseudoflow_runs,
            "push_relabel": self.n_push_relabel_runs,
        }

    cdef object recruit(self, kind):
        cdef Solver solver = kind(self.net)
        solver.set_on_poll(self.on_poll)
        return solver

    cdef int solve(self) except -1 nogil:
        cdef int64_t at_sources = self.terminal_volume(FORWARD)
        cdef bint is_done
        if not are_all_over(
            self.n_nodes, self.net.network.n_arcs // 2, at_sources, self.terminal_volume(BACKWARD)
        ):
            # With few heavy edges, few paths fill a cut, and Dinitz needs few rounds.
            is_done = self.run_dinitz(
                16 * <int64_t>self.net.network.n_heavy_edges <= self.net.network.edges.n_edges
            )
        elif self.terminal_room(FORWARD) <= at_sources:  # A matching.
            is_done = self.run_dinitz(True)
        else:
            return self.run_forests() or self.finish(PSEUDOFLOW_BUDGET_AFTER_FORESTS)
        return is_done or self.finish(PSEUDOFLOW_BUDGET)

    cdef int finish(self, int pseudoflow_budget) except -1 nogil:
        if self.run_pseudoflow(pseudoflow_budget):
            return 1
        if self.push_relabel is None:
            with gil:
                self.push_relabel = self.recruit(WavePushRelabel)
        self.n_push_relabel_runs += 1
        return self.push_relabel.solve()

    cdef inline int64_t budget(self, double scans_per_arc) noexcept nogil:
        return <int64_t>(scans_per_arc * self.net.network.n_arcs) + SMALL_WORK

    cdef int run_forests(self) except -1 nogil:
        if self.forests is None:
            with gil:
                self.forests = self.recruit(BoykovKolmogorov)
        self.n_forest_runs += 1
        self.forests.work_limit = self.forests.work + self.budget(FOREST_BUDGET)
        if self.forests.solve():
            return True
        # Its flow has opened long chains in both directions, which would slow pseudoflow.
        self.net.remove_flow(NULL, NULL)
        return False

    cdef int run_pseudoflow(self, int scans_per_arc) except -1 nogil:
        if self.pseudoflow is None:
            with gil:
                self.pseudoflow = self.recruit(Pseudoflow)
        self.n_pseudoflow_runs += 1
        self.pseudoflow.work_limit = self.pseudoflow.work + self.budget(scans_per_arc)
        return self.pseudoflow.solve()

    cdef int run_dinitz(self, bint in_units) except -1 nogil:
        """Go on while, at the rate so far, the terminals' arcs would be full within the budget."""
        cdef double scans = 0.25
        cdef sum_t due
        if self.dinitz is None:
            with gil:
                self.dinitz = self.recruit(BidirectionalDinitz)
        cdef int64_t start = self.dinitz.work
        self.n_dinitz_runs += 1
        if in_units:
            self.dinitz.work_limit = start + self.budget(UNIT_BUDGET)
            return self.dinitz.solve()
        while scans < DINITZ_BUDGET:
            self.dinitz.work_limit = start + self.budget(scans)
            if self.dinitz.solve():
                return True
            due = divided_up(self.dinitz.value_limit, <uint32_t>(DINITZ_BUDGET / scans), self.point)
            if self.net.value < due:
                break
            scans *= 2
        # Its short paths have opened shortcuts backwards, which would mislead pseudoflow's labels.
        self.net.remove_flow(NULL, NULL)
        return False


@cython.final
cdef class AutoAfterForests(Auto):
    """For a flow that they have given up on in a FoldedNetwork."""

    cdef int solve(self) except -1 nogil:
        return self.finish(PSEUDOFLOW_BUDGET_AFTER_FORESTS)
