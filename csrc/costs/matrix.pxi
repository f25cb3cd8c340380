# The simplex on a dense matrix of costs, by column generation: only pairs that are cheap at the
# present potentials become arcs. Row i is node i, and the columns follow the rows.

cdef extern from "base/vectors.h" namespace "pyflow" nogil:
    Py_ssize_t next_below(
        const double* row, const double* prices, double bound, Py_ssize_t at, Py_ssize_t end
    )


def cheapest_in_rows(
    const double[:, ::1] costs, const double[::1] prices, int length, rows not None, on_poll
):
    """For each row in a range, the columns with the least cost - price, and those values."""
    cdef Py_ssize_t row, column, first = rows.start, end = rows.stop, width = costs.shape[1]
    cdef Shortlists lists = Shortlists(end - first, length, INFINITY)
    lists.on_poll = on_poll
    with nogil:
        for row in range(first, end):
            column = next_below(&costs[row, 0], &prices[0], INFINITY, 0, width)
            while column < width:
                lists.offer(row - first, costs[row, column] - prices[column], <int32_t>column)
                column = next_below(
                    &costs[row, 0], &prices[0], lists.bound[row - first], column + 1, width
                )
            lists.charge(width)
    return lists.ids.base, lists.keys.base


def cheapest_in_columns(
    const double[:, ::1] costs, const double[::1] prices, int length, columns not None, on_poll
):
    """For each column in a range, the rows with the least cost + price, and those values."""
    cdef Py_ssize_t row, at, first = columns.start, width = len(columns)
    cdef Shortlists lists = Shortlists(width, length, INFINITY)
    lists.on_poll = on_poll
    with nogil:
        for row in range(costs.shape[0] if width else 0):
            if prices[row] == INFINITY:
                continue
            at = next_below(&costs[row, first], &lists.bound[0], -prices[row], 0, width)
            while at < width:
                lists.offer(at, costs[row, first + at] + prices[row], <int32_t>row)
                at = next_below(&costs[row, first], &lists.bound[0], -prices[row], at + 1, width)
            lists.charge(width)
    return lists.ids.base, lists.keys.base


@cython.final
cdef class MatrixSimplex(Simplex):
    cdef const double[:, ::1] costs

    def __init__(self, CostNetwork net not None, slack, const double[:, ::1] costs not None):
        super().__init__(net, slack)
        self.costs = costs

    cdef inline sum_t cost_of(self, Py_ssize_t row, Py_ssize_t column) noexcept nogil:
        return float_in_units(
            self.costs[row, column], self.net.cost_exponent, self.net.cost_bits, False
        )

    def admit_pairs(self, const int32_t[::1] rows, const int32_t[::1] columns):
        cdef Py_ssize_t at
        cdef sum_t cost = 0, room = shifted(1, self.net.amount_bits)
        cdef node_t n_rows = <node_t>self.costs.shape[0]
        with nogil:
            for at in range(rows.shape[0]):
                cost = self.cost_of(rows[at], columns[at])
                self.add(rows[at], n_rows + columns[at], cost, room, NONE - 1)
            self.charge(rows.shape[0])

    def float_prices(self, int exponent):
        """The potentials times 2**exponent, with 0 at the first row."""
        cdef double[::1] prices = np.empty(self.root)
        cdef node_t node
        for node in range(self.root):
            prices[node] = roughly(self.price(node) - self.price(0), exponent)
        return prices.base

    def violators(self, const double[::1] prices, double margin, int length, rows, on_poll):
        """For each row in a range, some columns of the most negative reduced cost, if it has any.

        Floats pick the pairs, with `margin` for their error, and exact numbers confirm each.
        Threads may share the rows, as it changes nothing.
        """
        cdef Py_ssize_t row, column, first = rows.start, end = rows.stop
        cdef Py_ssize_t n_rows = self.costs.shape[0], width = self.costs.shape[1]
        cdef Shortlists lists = Shortlists(end - first, length, INFINITY)
        cdef const double* cells
        cdef double bound
        lists.on_poll = on_poll
        with nogil:
            for row in range(first, end):
                cells, bound = &self.costs[row, 0], margin - prices[row]
                column = next_below(cells, &prices[n_rows], bound, 0, width)
                while column < width:
                    if self.cost_of(row, column) + self.price(row) < self.price(n_rows + column):
                        lists.offer(row - first, cells[column] - prices[n_rows + column], column)
                        bound = min(bound, lists.bound[row - first])
                    column = next_below(cells, &prices[n_rows], bound, column + 1, width)
                lists.charge(width)
        return lists.ids.base

    def used_pairs(self):
        """Before `finish`: the rows and columns of its arcs in the tree, and their flows."""
        cdef int32_t[:, ::1] ends = np.empty((2, self.root), np.int32)
        cdef Numbers flows = Numbers(self.root, 0)
        cdef node_t node, one, other, count = 0
        cdef arc_t arc
        for node in range(self.root):
            arc = self.thread[node].arc
            if arc != NONE and self.id[arc] < 0:
                one, other = self.thread[node].name, self.thread[self.tree[node].parent].name
                ends[0, count] = min(one, other)
                ends[1, count] = max(one, other) - <node_t>self.costs.shape[0]
                flows.items[count] = self.tree[node].down if one < other else self.tree[node].up
                count += 1
        return ends.base[:, :count], flows
