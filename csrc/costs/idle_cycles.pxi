# Removing flow that goes round in a cycle for nothing. Of a cheapest flow, these are the cycles of
# edges with flow above their lower bounds and a reduced cost of 0.


def cancel_idle_cycles(CostNetwork net not None):
    """By depth-first search. Where it cancels a cycle, it goes back to where that began."""
    cdef edge_t[::1] first = dense_nones(net.n_nodes), following = new_indices(net.n_edges)
    cdef node_t[::1] path = new_indices(net.n_nodes), place = dense_nones(net.n_nodes)
    cdef node_t start, node, head, depth, at
    cdef edge_t edge
    cdef sum_t amount = 0
    with nogil:
        for edge in range(net.n_edges):
            if net.room[2 * edge + 1] != 0 and net.reduced_cost(edge) == 0:
                following[edge], first[net.tails[edge]] = first[net.tails[edge]], edge
        for start in range(net.n_nodes):
            path[0], place[start], depth = start, 0, 0
            while depth >= 0:
                node = path[depth]
                edge = first[node]
                net.charge(1)
                if edge == NONE:
                    place[node], depth = NONE, depth - 1
                    continue
                head = net.heads[edge]
                if net.room[2 * edge + 1] == 0 or first[head] == NONE:
                    first[node] = following[edge]
                elif place[head] == NONE:
                    depth += 1
                    path[depth], place[head] = head, depth
                else:
                    amount = net.room[2 * edge + 1]
                    for at in range(place[head], depth):
                        if net.room[2 * first[path[at]] + 1] < amount:
                            amount = net.room[2 * first[path[at]] + 1]
                    for at in range(place[head], depth + 1):
                        net.push(2 * first[path[at]] + 1, amount)
                    while depth > place[head]:
                        place[path[depth]], depth = NONE, depth - 1
