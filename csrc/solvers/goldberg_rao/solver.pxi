# Goldberg and Rao, "Beyond the Flow Decomposition Barrier" (1998).

from libc.math cimport cbrt, ceil


cdef class GoldbergRao(Solver):
    """Keeps a bound on the flow still to come, and halves it in each phase.

    A round routes delta = bound / min(sqrt(m), n^(2/3)) units, or else a blocking flow, which
    lengthens the shortest path. Either way a phase has O(min(sqrt(m), n^(2/3))) rounds.
    """

    cdef BinaryLengths lengths
    cdef Contraction contraction
    cdef int64_t n_phases, n_delta_flows, n_blocking_flows, n_by_paths, n_by_preflow
    cdef int64_t longest_phase  # In rounds, since the counters were last read.

    def __cinit__(self):
        self.lengths, self.contraction = BinaryLengths(self.net), Contraction(self.net)
        self.contraction.lengths = self.lengths

    cdef list helpers(self):
        return [self.lengths, self.contraction, self.contraction.dag]

    cdef dict counters(self):
        longest_phase, self.longest_phase = self.longest_phase, 0
        return {
            **Solver.counters(self),
            "phases": self.n_phases,
            "longest_phase": longest_phase,
            "delta_flows": self.n_delta_flows,
            "blocking_flows": self.n_blocking_flows,
            "zero_length_arcs": self.lengths.n_zero_arcs,
            "special_arcs": self.lengths.n_special_arcs,
            "contracted_components": self.contraction.n_contracted,
            "tree_routings": self.contraction.n_tree_routings,
            "dinitz_rounds": self.n_by_paths,
            "goldberg_tarjan_rounds": self.n_by_preflow,
            "pulls": self.contraction.dag.n_pulls,
            "reroutes": self.contraction.dag.n_reroutes,
        }

    cdef int solve(self) except -1 nogil:
        cdef double n_nodes = self.n_nodes, n_arcs = self.net.network.n_arcs
        cdef uint32_t n_shares = <uint32_t>ceil(min(sqrt(n_arcs + 1), cbrt(n_nodes * n_nodes)))
        # Not n times the largest capacity, which parallel edges can exceed.
        cdef sum_t bound = min(self.terminal_room(FORWARD), self.terminal_room(BACKWARD))
        cdef sum_t delta, cut
        cdef int64_t rounds_before
        while bound != 0:
            self.n_phases += 1
            delta, rounds_before = divided_up(bound, n_shares, self.point), self.rounds
            while True:
                self.lengths.measure(delta)
                cut = self.lengths.least_canonical_cut()
                if cut < bound and cut + cut <= bound:
                    break
                self.run_round(delta)
            bound = cut
            self.longest_phase = max(self.longest_phase, self.rounds - rounds_before)
        return 1

    cdef int run_round(self, sum_t delta) except -1 nogil:
        cdef sum_t value
        self.rounds += 1
        self.lengths.shorten_special_arcs(delta)
        self.contraction.contract()
        if self.prefers_paths(delta):
            self.n_by_paths += 1
            value = self.contraction.dag.block_by_paths(delta)
        else:
            self.n_by_preflow += 1
            value = self.contraction.dag.block_by_preflow(delta)
        self.contraction.expand()
        self.net.value += value
        self.n_delta_flows += value == delta
        self.n_blocking_flows += value < delta
        return 0

    cdef bint prefers_paths(self, sum_t delta) noexcept nogil:
        """Each path carries a unit or more, so for a small delta paths have the better bound."""
        return delta <= shifted(self.contraction.dag.n_nodes, -self.point)
