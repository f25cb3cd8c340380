# For each node, the few arcs with the least keys.


@cython.final
cdef class Shortlists(Task):
    cdef int length
    cdef double[:, ::1] keys  # Rising.
    cdef int32_t[:, ::1] ids  # NONE where a list has no more.
    cdef double[::1] bound  # A key must be below this to get on the node's list.

    def __init__(self, Py_ssize_t n_lists, int length, double bound):
        self.length = length
        self.keys = np.full((n_lists, length), bound)
        self.ids = np.full((n_lists, length), NONE, np.int32)
        self.bound = np.full(n_lists, bound)

    cdef inline void offer(self, Py_ssize_t node, double key, int32_t id) noexcept nogil:
        cdef int at = self.length - 1
        if key < self.bound[node]:
            while at > 0 and key < self.keys[node, at - 1]:
                self.keys[node, at] = self.keys[node, at - 1]
                self.ids[node, at] = self.ids[node, at - 1]
                at -= 1
            self.keys[node, at], self.ids[node, at] = key, id
            self.bound[node] = self.keys[node, self.length - 1]
