# The base class of the solvers.

cdef enum:
    FEW_PATHS = 24

cdef struct Budget:  # That of pyflow/_engine/plan.py, in arcs scanned.
    int64_t first, sure, most, thin, kept


cdef class Solver(ResidualTask):
    """Grows the flow in its Residual to a maximum flow, or to a maximum preflow."""

    cdef int64_t rounds
    cdef Budget budget
    cdef int64_t work_at_start, next_review
    cdef int64_t n_paths  # Augmented within this budget.

    def __cinit__(self):
        self.next_review = INT64_MAX

    cdef int solve(self) except -1 nogil:
        """Returns 1 when the flow is maximum, and 0 if it gave up."""
        return 0

    cdef inline void start_budget(self, Budget budget) noexcept nogil:
        self.budget, self.work_at_start, self.n_paths = budget, self.work, 0
        self.next_review = self.work + budget.first

    cdef inline bint is_spent(self) noexcept nogil:
        """For a solver that can give up. Once true, it stays so."""
        return self.work >= self.next_review and not self.passes_review()

    cdef bint passes_review(self) noexcept nogil:
        cdef int64_t spent = self.work - self.work_at_start
        if (
            (spent < self.budget.most and self.is_on_course(spent))
            or spent < self.budget.sure
            or (spent < self.budget.thin and self.n_paths <= FEW_PATHS)
        ):
            self.next_review = self.work + spent // 2
            return True
        self.budget.most = 0
        return False

    cdef bint is_on_course(self, int64_t spent) noexcept nogil:
        """Whether its progress since the last review deserves half as much work again."""
        return False

    cdef dict counters(self):
        """Operation counts that have only ever grown since this solver was made."""
        cdef Task helper
        work = self.work + sum([helper.work for helper in self.helpers()])
        return {"rounds": self.rounds, "arcs_scanned": work}
