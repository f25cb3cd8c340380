# Numbering distinct integers by hashing, which for sparse ids is far quicker than sorting them all.

cdef enum:
    LOOKAHEAD = 12
    VALUES_BETWEEN_SIGNAL_CHECKS = 1 << 19

cdef packed struct entry_t:
    int64_t value
    uint32_t number  # One more than the value's index; 0 in a free entry.


cdef inline size_t home_of(int64_t value, uint64_t seed) noexcept nogil:
    cdef uint64_t mixed = (<uint64_t>value ^ seed) * GOLDEN_RATIO
    return (mixed ^ mixed >> 32) * GOLDEN_RATIO >> 32


cdef inline entry_t* find_entry(
    entry_t* entries, size_t mask, int64_t value, uint64_t seed
) noexcept nogil:
    """The entry that holds `value`, or the free one where it belongs."""
    cdef size_t at = home_of(value, seed) & mask
    while entries[at].value != value and entries[at].number:
        at = (at + 1) & mask
    return &entries[at]


cdef inline int poll_signals(size_t step) except -1 nogil:
    if (step + 1) % VALUES_BETWEEN_SIGNAL_CHECKS == 0:
        with gil:
            PyErr_CheckSignals()
    return 0


def number_distinct(const int64_t[::1] values not None, int32_t[::1] indices not None):
    """The distinct `values` in order of first appearance, as bytes. Fills in each one's index."""
    cdef size_t item, known, mask = 63, n_values = values.shape[0]
    if <size_t>indices.shape[0] != n_values or n_values >> 31:
        raise ValueError("there must be an index for each value, and fewer than 2**31")
    cdef uint64_t seed = process_seed()
    cdef vector[int64_t] distinct
    cdef vector[entry_t] entries  # Linear probing; at most half full.
    cdef entry_t* entry
    distinct.reserve(mask)
    entries.resize(mask + 1)
    with nogil:
        for item in range(n_values):
            poll_signals(item)
            if item + LOOKAHEAD < n_values:
                prefetch(entries.data() + (home_of(values[item + LOOKAHEAD], seed) & mask))
            entry = find_entry(entries.data(), mask, values[item], seed)
            if not entry.number:
                distinct.push_back(values[item])
                entry.value, entry.number = values[item], <uint32_t>distinct.size()
            indices[item] = entry.number - 1
            if 2 * distinct.size() > mask:
                mask = 2 * mask + 1
                entries.clear()
                entries.resize(mask + 1)
                for known in range(distinct.size()):
                    poll_signals(known)
                    entry = find_entry(entries.data(), mask, distinct[known], seed)
                    entry.value, entry.number = distinct[known], <uint32_t>known + 1
    return (<const char*>distinct.data())[:distinct.size() * sizeof(int64_t)]
