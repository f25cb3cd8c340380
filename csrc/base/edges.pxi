# A graph as Python hands it to the kernels.

from libc.math cimport ldexp


@cython.final
cdef class Edges:
    """The input of every kernel. Its capacities are None for 1 each, int64, or float64.

    A float is divided by 2**exponent. A negative one, -k, stands for large[k - 1], and inf for the
    last of `large`. With `rounds`, floats are rounded down, and the quotients fit int64.
    """

    cdef node_t n_nodes
    cdef readonly edge_t n_edges
    cdef const node_t[::1] tails, heads
    cdef const int64_t[::1] integers
    cdef const double[::1] floats
    cdef Numbers large
    cdef int exponent
    cdef double per_unit  # Zero unless floats are rounded.
    cdef readonly int point
    cdef bint directed, is_unit, has_floats

    def __init__(self, n_nodes, tails, heads, capacities, exponent, large, point, directed, rounds):
        self.n_nodes, self.n_edges, self.directed = n_nodes, len(tails), directed
        self.tails, self.heads, self.exponent, self.point = tails, heads, exponent, point
        self.per_unit = ldexp(1, -self.exponent) if rounds else 0
        self.is_unit = capacities is None
        self.has_floats = not self.is_unit and capacities.dtype.kind == "f"
        if self.has_floats:
            self.floats = capacities
        else:
            self.integers = capacities
        if large:
            self.large = Numbers(len(large), point)
            self.large.set_integers(large)

    cdef inline bint is_empty(self, edge_t edge) noexcept nogil:
        if self.has_floats:
            return self.floats[edge] == 0
        return not self.is_unit and self.integers[edge] == 0

    cdef inline const int64_t* plain_integers(self) noexcept nogil:
        """The capacities, if they can be read as they are; else NULL."""
        if self.has_floats or self.is_unit:
            return NULL
        return <const int64_t*>data_of(self.integers)

    cdef inline sum_t capacity(self, edge_t edge) noexcept nogil:
        if self.has_floats:
            return self.from_float(self.floats[edge])
        if self.is_unit:
            return 1
        return self.integers[edge]

    cdef inline sum_t from_float(self, double value) noexcept nogil:
        cdef int64_t digits = 0
        if value < 0:
            return self.large.items[<Py_ssize_t>-value - 1]
        if value == INFINITY:
            return self.large.items[self.large.items.shape[0] - 1]
        if self.per_unit != 0:
            return <int64_t>(value * self.per_unit)
        cdef int exponent = split_float(value, &digits)
        return shifted(digits, exponent - self.exponent - self.point)
