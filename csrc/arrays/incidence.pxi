# The ends of edges: taking them in, and finding edges by them.


def copy_ends(given, copy):
    """From int32 or int64 to int32. Returns the highest, taking a negative number as unsigned."""
    cdef Column source = column_of(given), target = column_of(copy, True)
    cdef Py_ssize_t count = min(source.count, target.count)
    cdef uint64_t highest
    with nogil:
        if source.item_size == 8:  # The compiler makes a loop for each size.
            highest = copy_and_bound(Column(source.data, count, source.stride, 8), target)
        else:
            highest = copy_and_bound(Column(source.data, count, source.stride, 4), target)
    return highest


cdef inline uint64_t copy_and_bound(Column source, Column target) noexcept nogil:
    cdef uint64_t highest = 0, node
    cdef Py_ssize_t at
    for at in range(source.count):
        node = integer_at(source, at)
        (<node_t*>target.data)[at], highest = <node_t>node, max(highest, node)
    return highest


def list_incident_edges(node_t n_nodes, const node_t[::1] tails, const node_t[::1] heads):
    """Returns first and edges: those at node v are edges[first[v]:first[v + 1]]."""
    cdef arc_t[::1] first = dense_zero_indices(n_nodes + 2)
    cdef edge_t[::1] edges = dense_indices(2 * tails.shape[0])
    cdef Task task = Task()
    cdef edge_t edge
    cdef node_t node
    cdef int end
    with nogil:
        for edge in range(tails.shape[0]):
            first[tails[edge] + 2] += 1
            first[heads[edge] + 2] += 1
            task.charge(1)
        for node in range(n_nodes):
            first[node + 2] += first[node + 1]
        for edge in range(tails.shape[0]):
            for end in range(2):
                node = heads[edge] if end else tails[edge]
                edges[first[node + 1]] = edge
                first[node + 1] += 1
            task.charge(1)
    return first.base[:n_nodes + 1], edges.base


def edges_not_within(const int8_t[::1] sets, const node_t[::1] tails, const node_t[::1] heads):
    """The ids of the edges whose ends have no bit of `sets` in common."""
    cdef edge_t[::1] ids = new_indices(tails.shape[0] + 1)
    cdef edge_t edge, count = 0
    cdef Task task = Task()
    with nogil:
        for edge in range(tails.shape[0]):
            if not sets[tails[edge]] & sets[heads[edge]]:
                ids[count] = edge
                count += 1
            task.charge(1)
    return ids.base[:count].copy()
