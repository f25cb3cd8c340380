# A network so small that it lies on the stack: allocating would cost more than solving.

cdef enum:
    MOST_NODES = 512
    MOST_EDGES = 1024
    NO_LEVEL = MOST_NODES

cdef struct SmallNetwork:
    int n_nodes
    int exponent  # A capacity is in units of 2**exponent.
    bint integral
    sum_t infinity  # What stands for inf, or more than any flow.
    int rounds, arcs_scanned
    int8_t role[MOST_NODES]
    int16_t level[MOST_NODES]
    int16_t first[MOST_NODES + 2]
    int16_t head[2 * MOST_EDGES]
    int16_t reverse[2 * MOST_EDGES]
    sum_t room[2 * MOST_EDGES]


cdef int load_small(SmallNetwork* net, graph) except -1:
    """From nodes, tails, heads, capacities, has floats, integral, directed. False if too large."""
    cdef Column tails = column_of(graph[1]), heads = column_of(graph[2])
    cdef Column capacities = column_of(graph[3])
    cdef bint has_floats = graph[4], directed = graph[6]
    cdef int edge, node, tail, head, arc, back
    cdef int64_t digits[MOST_EDGES]
    cdef int16_t lowest[MOST_EDGES]
    net.n_nodes, net.integral = graph[0], graph[5]
    net.exponent, net.infinity, net.rounds, net.arcs_scanned = 0, unlimited(), 0, 0
    if net.n_nodes > MOST_NODES or tails.count > MOST_EDGES:
        return False
    if has_floats and not choose_scale(net, capacities, digits, lowest):
        return False
    memset(net.role, 0, net.n_nodes)
    memset(net.first, 0, (net.n_nodes + 2) * sizeof(int16_t))
    for edge in range(tails.count):
        net.first[integer_at(tails, edge) + 2] += 1
        net.first[integer_at(heads, edge) + 2] += 1
    for node in range(net.n_nodes):
        net.first[node + 2] += net.first[node + 1]
    for edge in range(tails.count):
        tail, head = integer_at(tails, edge), integer_at(heads, edge)
        arc = net.first[tail + 1]
        net.first[tail + 1] += 1
        back = net.first[head + 1]
        net.first[head + 1] += 1
        net.head[arc], net.head[back], net.reverse[arc], net.reverse[back] = head, tail, back, arc
        if not has_floats:
            net.room[arc] = integer_at(capacities, edge)
        elif digits[edge] != 0:
            net.room[arc] = shifted(digits[edge], lowest[edge] - net.exponent)
        else:
            net.room[arc] = net.infinity if float_at(capacities, edge) == INFINITY else <sum_t>0
        net.room[back] = <sum_t>0 if directed else net.room[arc]
    return True


cdef bint choose_scale(
    SmallNetwork* net, Column floats, int64_t* digits, int16_t* lowest
) noexcept nogil:
    """Splits the floats, and returns whether all sums fit."""
    cdef int edge, top = -2000, count_bits = bit_length(floats.count)
    cdef int exponent = 0 if net.integral else 1024
    cdef bint has_infinity = False
    for edge in range(floats.count):
        lowest[edge] = split_float(float_at(floats, edge), &digits[edge])
        if digits[edge] != 0:
            exponent = min(exponent, <int>lowest[edge])
            top = max(top, lowest[edge] + bit_length(digits[edge]))
        else:
            has_infinity |= float_at(floats, edge) == INFINITY
    net.exponent = exponent
    cdef int total_bits = max(top - net.exponent, 0) + count_bits
    if total_bits + has_infinity * (count_bits + 1) > 125:
        return False
    if has_infinity:
        net.infinity = shifted(1, total_bits)
    return True


cdef object as_number(SmallNetwork* net, sum_t value):
    if net.integral:
        return to_python(value, 0)
    return nearest_double(value, net.exponent)
