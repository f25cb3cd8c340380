# Gusfield's cut tree of a SmallNetwork.

cdef enum:
    MOST_TREE_NODES = 64


cdef void grow_tree(SmallNetwork* net, node_t* parent, sum_t* weight) noexcept nogil:
    """On the root 0."""
    cdef int source, sink, node, arc
    cdef sum_t capacity[2 * MOST_EDGES]
    for arc in range(net.first[net.n_nodes]):
        capacity[arc] = net.room[arc]
    for node in range(net.n_nodes):
        parent[node], weight[node] = 0 if node else NONE, 0
    for source in range(1, net.n_nodes):
        sink = parent[source]
        net.role[source], net.role[sink] = SINK, SOURCE  # So the levels end on the source's side.
        weight[source] = maximise(net)
        net.role[source] = net.role[sink] = INNER
        for node in range(net.n_nodes):
            if parent[node] == sink and node != source and net.level[node] != NO_LEVEL:
                parent[node] = source
        if sink != 0 and net.level[parent[sink]] != NO_LEVEL:
            parent[source], parent[sink] = parent[sink], source
            weight[source], weight[sink] = weight[sink], weight[source]
        for arc in range(net.first[net.n_nodes]):
            net.room[arc] = capacity[arc]


def small_tree(tuple graph, parents, weights, heaviest_first):
    """Fills int32, int64 or float64, and int32 arrays. False if too large, or if a cut is."""
    cdef SmallNetwork net
    cdef sum_t weight[MOST_TREE_NODES]
    cdef node_t* parent = <node_t*>column_of(parents, True).data
    cdef node_t* order = <node_t*>column_of(heaviest_first, True).data
    cdef char* values = column_of(weights, True).data
    cdef int node, at
    if graph[0] > MOST_TREE_NODES or not load_small(&net, graph):
        return False
    with nogil:
        grow_tree(&net, parent, weight)
    for node in range(net.n_nodes):
        if weight[node] >= net.infinity or (net.integral and weight[node] > INT64_MAX):
            return False
        if net.integral:
            (<int64_t*>values)[node] = get_limb(weight[node], 0)
        else:
            (<double*>values)[node] = nearest_double(weight[node], net.exponent)
    for node in range(1, net.n_nodes):
        at = node - 1
        while at > 0 and weight[order[at - 1]] <= weight[node]:
            order[at] = order[at - 1]
            at -= 1
        order[at] = node
    return True
