# The order in which the top level's nodes are cut: by falling strength, but for the largest hubs.
# Among equals it is by falling tie_level, which spreads finished nodes evenly, and then by number,
# which keeps memory access local.
# Builds on: tree/ranked_network tree/series_reduction

cdef enum:
    RADIX_BITS = 11
    LEAST_HUB_DEGREE = 64


cdef inline int tie_level(uint32_t node) noexcept nogil:
    """A fixed pseudo-random level: k with probability 2^-(k+1)."""
    cdef uint64_t bits = (node + <uint64_t>1) * <uint64_t>0x9E3779B97F4A7C15
    bits = (bits ^ bits >> 31) * <uint64_t>0xBF58476D1CE4E5B9
    return count_trailing_zeros(bits >> 32 | <uint64_t>1 << 31)


cdef int rank_by_strength(RankedNetwork network, node_t[::1] scratch) except -1 nogil:
    """Radix sort, least significant digit first, skipping digits that never differ."""
    cdef node_t node
    cdef int limb, shift
    cdef uint64_t varying
    for node in range(network.n_nodes):
        network.by_rank[node] = node
    sort_by_digit(network, NONE, 0, scratch)
    for limb in range(2):
        varying = 0
        for node in range(network.n_nodes):
            varying |= sorting_digit(network.strength[node], limb) ^ sorting_digit(
                network.strength[0], limb
            )
        shift = 0
        while shift < 64:
            if varying >> shift & ((1 << RADIX_BITS) - 1):
                sort_by_digit(network, limb, shift, scratch)
            shift += RADIX_BITS
    return 0


cdef void rank_first(RankedNetwork network, node_t root) noexcept nogil:
    cdef node_t at = 0, moved = root
    while True:
        network.by_rank[at], moved = moved, network.by_rank[at]
        at += 1
        if moved == root:
            return


cdef node_t advance_hubs(
    RankedNetwork network, SeriesReduction reduced, node_t[::1] hubs
) except -1 nogil:
    """Returns their number. However weak a hub is, it may be a sink that all are near."""
    cdef node_t at, node, n_hubs = 0, start = network.n_nodes
    cdef double least = max(sqrt(reduced.edges.n_edges), <double>LEAST_HUB_DEGREE)
    for at in range(network.n_nodes - 1, 0, -1):
        node = network.by_rank[at]
        if reduced.incidence[network.original[node]].count > least:
            hubs[n_hubs] = node
            n_hubs += 1
        else:
            start -= 1
            network.by_rank[start] = node
    for at in range(n_hubs):
        network.by_rank[n_hubs - at] = hubs[at]
    return n_hubs


cdef int sort_by_digit(
    RankedNetwork network, int limb, int shift, node_t[::1] scratch
) except -1 nogil:
    cdef node_t end[(1 << RADIX_BITS) + 1]
    cdef node_t node, at
    cdef int digit
    memset(end, 0, sizeof(end))
    for node in range(network.n_nodes):
        end[rank_digit(network, node, limb, shift)] += 1
        scratch[node] = network.by_rank[node]
    for digit in range((1 << RADIX_BITS) - 1, -1, -1):
        end[digit] += end[digit + 1]
    for at in range(network.n_nodes - 1, -1, -1):
        digit = rank_digit(network, scratch[at], limb, shift)
        end[digit] -= 1
        network.by_rank[end[digit]] = scratch[at]
        network.charge(1)
    return 0


cdef inline int rank_digit(
    RankedNetwork network, node_t node, int limb, int shift
) noexcept nogil:
    if limb == NONE:
        return tie_level(node)
    return sorting_digit(network.strength[node], limb) >> shift & ((1 << RADIX_BITS) - 1)
