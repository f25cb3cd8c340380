# Sorting nodes by integer keys.

cdef enum:
    RADIX_BITS = 11


cdef inline int tie_level(uint32_t node) noexcept nogil:
    """A fixed pseudo-random level: k with probability 2^-(k+1)."""
    cdef uint64_t bits = (node + <uint64_t>1) * <uint64_t>0x9E3779B97F4A7C15
    bits = (bits ^ bits >> 31) * <uint64_t>0xBF58476D1CE4E5B9
    return count_trailing_zeros(bits >> 32 | <uint64_t>1 << 31)


cdef inline int64_t key_of(node_t node, const int64_t* keys) noexcept nogil:
    return tie_level(node) if keys == NULL else keys[node]


cdef int sort_falling(
    Task task, node_t* nodes, node_t count, const int64_t* keys, node_t* scratch
) except -1 nogil:
    """A stable radix sort by key, or by tie_level. It skips the bits that never differ."""
    cdef node_t end[(1 << RADIX_BITS) + 1]
    cdef node_t at
    cdef uint64_t varying = 0
    cdef int digit, shift, mask = (1 << min(<int>RADIX_BITS, bit_length(count))) - 1
    for at in range(count):
        varying |= key_of(nodes[at], keys) ^ key_of(nodes[0], keys)
    while varying:
        shift = count_trailing_zeros(varying)
        varying &= ~(<uint64_t>mask << shift)
        memset(end, 0, (mask + 2) * sizeof(node_t))
        for at in range(count):
            end[key_of(nodes[at], keys) >> shift & mask] += 1
            scratch[at] = nodes[at]
        for digit in range(mask, -1, -1):
            end[digit] += end[digit + 1]
        for at in range(count - 1, -1, -1):
            digit = key_of(scratch[at], keys) >> shift & mask
            end[digit] -= 1
            nodes[end[digit]] = scratch[at]
            task.charge(1)
    return 0
