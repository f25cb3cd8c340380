# The base class of the solvers.


cdef class Solver(ResidualTask):
    """Grows the flow in its Residual to a maximum flow, or to a maximum preflow."""

    cdef int64_t rounds
    cdef int64_t work_limit  # Some solvers give up here. They leave a flow; pseudoflow, a preflow.

    def __cinit__(self):
        self.work_limit = INT64_MAX

    cdef int solve(self) except -1 nogil:
        """Returns 1 when the flow is maximum, and 0 on reaching work_limit."""
        return 0

    cdef dict counters(self):
        """Operation counts that have only ever grown since this solver was made."""
        cdef Task helper
        work = self.work + sum([helper.work for helper in self.helpers()])
        return {"rounds": self.rounds, "arcs_scanned": work}
