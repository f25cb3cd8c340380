# Lazy initialisation: what an earlier search wrote is made stale by a timestamp.


@cython.final
cdef class Marks:
    """A set of nodes that is emptied in O(1), by timestamp."""

    cdef uint32_t[::1] stamps
    cdef uint32_t now

    def __init__(self, node_t n_nodes):
        self.stamps = np.zeros(n_nodes, np.uint32)
        self.now = first_timestamp

    cdef inline void clear(self) noexcept nogil:
        if self.now == UINT32_MAX:
            self.stamps[:] = 0
            self.now = 0
        self.now += 1

    cdef inline bint has(self, node_t node) noexcept nogil:
        return self.stamps[node] == self.now

    cdef inline void add(self, node_t node) noexcept nogil:
        self.stamps[node] = self.now


cdef uint32_t first_timestamp = 1


def set_first_timestamp(uint32_t timestamp):
    """Lets tests start new tasks just before their timestamps wrap around."""
    global first_timestamp
    first_timestamp = timestamp
