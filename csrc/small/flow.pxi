# Dinitz's algorithm on a SmallNetwork.


cdef inline bint find_levels(SmallNetwork* net, int side) noexcept nogil:
    """Level 0 for the side's terminals, and then one for each node in breadth-first order, with the
    other's terminals on top. Returns whether one of those is reached.

    Paths may thus step sideways. A round still blocks all shortest ones, and far fewer are needed.
    """
    cdef int16_t queue[MOST_NODES]
    cdef int node, head, arc, last, at = 0, end = 0, n_scanned = 0
    cdef int n_reachable = net.n_nodes  # Less those of the other's terminals that are reached.
    cdef bint is_reached = False
    for node in range(net.n_nodes):
        net.level[node] = 0 if net.role[node] == SOURCE + side else NO_LEVEL
        if net.role[node] == SOURCE + side:
            queue[end], end = node, end + 1
    while at < end and end < n_reachable:
        node, at = queue[at], at + 1
        last = net.first[node + 1]
        n_scanned += last - net.first[node]
        for arc in range(net.first[node], last):
            head = net.head[arc]
            if net.level[head] == NO_LEVEL and net.room[net.reverse[arc] if side else arc] != 0:
                if net.role[head] == INNER:
                    net.level[head], queue[end] = end, head
                    end += 1
                else:
                    net.level[head], is_reached = NO_LEVEL - 1, True
                    n_reachable -= 1
    net.arcs_scanned += n_scanned
    return is_reached


cdef sum_t fill_paths(SmallNetwork* net, int source, int16_t* cursor) noexcept nogil:
    """Fill the paths from the source that go down with each arc."""
    cdef int16_t path[MOST_NODES]
    cdef int node = source, length = 0, arc, at
    cdef sum_t amount, total = 0
    while True:
        if net.level[node] == 0:
            amount = net.room[path[0]]
            for at in range(1, length):
                amount = min(amount, net.room[path[at]])
            for at in range(length - 1, -1, -1):
                net.room[path[at]] -= amount
                net.room[net.reverse[path[at]]] += amount
                if net.room[path[at]] == 0:
                    length = at
            total += amount
        else:
            arc = cursor[node]
            while arc < net.first[node + 1] and (
                net.level[net.head[arc]] >= net.level[node] or net.room[arc] == 0
            ):
                arc += 1
            net.arcs_scanned += arc - cursor[node] + 1
            if arc < net.first[node + 1]:
                cursor[node] = path[length] = arc
                length += 1
            elif length == 0:
                return total
            else:
                net.level[node] = NO_LEVEL
                length -= 1
        node = net.head[path[length - 1]] if length else source


cdef sum_t maximise(SmallNetwork* net) noexcept nogil:
    """Afterwards the nodes with a level are the smallest sink side."""
    cdef int16_t cursor[MOST_NODES]
    cdef sum_t value = 0
    cdef int node
    while find_levels(net, BACKWARD):
        net.rounds += 1
        memcpy(cursor, net.first, net.n_nodes * sizeof(int16_t))
        for node in range(net.n_nodes):
            if net.role[node] == SOURCE and net.level[node] != NO_LEVEL:
                value += fill_paths(net, node, cursor)
    return value


def small_flow(tuple graph, list sources, list sinks):
    """The value, each node's place as a byte, and two counts. None if too large, or unbounded."""
    cdef SmallNetwork net
    cdef char places[MOST_NODES]
    cdef sum_t value
    cdef int node
    if not load_small(&net, graph):
        return None
    for node in sources:
        net.role[node] = SOURCE
    for node in sinks:
        net.role[node] = SINK
    with nogil:
        value = maximise(&net)
        for node in range(net.n_nodes):
            places[node] = INNER if net.level[node] == NO_LEVEL else SINK
        find_levels(&net, FORWARD)
        for node in range(net.n_nodes):
            places[node] |= net.level[node] != NO_LEVEL
    if value >= net.infinity:
        return None
    return as_number(&net, value), places[:net.n_nodes], net.rounds, net.arcs_scanned
