# Strong components, by Tarjan's depth-first search.


def strong_components(const arc_t[::1] first, const node_t[::1] heads):
    """Each node's component, and their number. No arc leads to a higher one.

    The arcs out of v end at heads[first[v]:first[v + 1]].
    """
    cdef node_t n_nodes = first.shape[0] - 1, root, node, head, member
    cdef node_t n_components = 0, n_seen = 0, n_open = 0, length
    cdef node_t[::1] component = np.full(n_nodes, NONE, np.int32)
    cdef node_t[::1] seen_at = zero_indices(n_nodes), low = new_indices(n_nodes)
    cdef node_t[::1] path = new_indices(n_nodes), unassigned = new_indices(n_nodes)
    cdef arc_t[::1] cursor = np.array(first)
    cdef Task task = Task()
    with nogil:
        for root in range(n_nodes):
            path[0], length = root, seen_at[root] == 0
            while length:
                node = path[length - 1]
                task.charge(1)
                if seen_at[node] == 0:
                    seen_at[node] = low[node] = n_seen = n_seen + 1
                    unassigned[n_open], n_open = node, n_open + 1
                if cursor[node] < first[node + 1]:
                    head = heads[cursor[node]]
                    if seen_at[head] == 0:  # The arc is met again on the way back.
                        path[length], length = head, length + 1
                        continue
                    if component[head] == NONE:
                        low[node] = min(low[node], low[head])
                    cursor[node] += 1
                    continue
                length, member = length - 1, NONE
                if low[node] == seen_at[node]:
                    while member != node:
                        n_open -= 1
                        member = unassigned[n_open]
                        component[member] = n_components
                    n_components += 1
    return component.base, n_components
