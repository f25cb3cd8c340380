# Sets that no arc leaves, in an acyclic graph whose arcs fall, and come by falling tail.


def next_closed_set(uint8_t[::1] inside, const node_t[::1] tails, const node_t[::1] heads):
    """Count up to the next, as a binary number with node 0 lowest. False after the last."""
    cdef Py_ssize_t at = 0
    cdef Task task = Task()
    with nogil:
        while at < inside.shape[0] and inside[at]:
            inside[at], at = False, at + 1
    if at == inside.shape[0]:
        return False
    inside[at] = True
    with nogil:
        for at in range(tails.shape[0]):
            inside[heads[at]] |= inside[tails[at]]
            task.charge(1)
    return True


def spread_bits(uint64_t[::1] bits, const node_t[::1] tails, const node_t[::1] heads):
    """Give each node the bits of all that reach it."""
    cdef Py_ssize_t at
    cdef Task task = Task()
    with nogil:
        for at in range(tails.shape[0]):
            bits[heads[at]] |= bits[tails[at]]
            task.charge(1)
