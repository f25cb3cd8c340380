# Queries on a finished cut tree. An edge is named by its lower node.


@cython.final
cdef class PathIndex(Task):
    """The lightest edge on any path, in O(log n).

    Edges join a union-find from heaviest to lightest, by size and without path compression. The
    lightest edge between two nodes is the one that joined their sets.
    """

    cdef const node_t[::1] heaviest_first
    cdef node_t[:, ::1] links  # By node: the root that it was hung on, and at which step.

    def __init__(self, const node_t[::1] parents, const node_t[::1] heaviest_first):
        cdef node_t[::1] sizes = np.ones(parents.shape[0], np.int32)
        cdef node_t step, small, large
        self.heaviest_first = heaviest_first
        self.links = np.full((parents.shape[0], 2), INT32_MAX, np.int32)
        with nogil:
            for step in range(heaviest_first.shape[0]):
                small = self.root_before(heaviest_first[step], step)
                large = self.root_before(parents[heaviest_first[step]], step)
                if sizes[small] > sizes[large]:
                    small, large = large, small
                sizes[large] += sizes[small]
                self.links[small, 0], self.links[small, 1] = large, step
                self.charge(4)

    cdef inline node_t root_before(self, node_t node, node_t step) noexcept nogil:
        while self.links[node, 1] < step:
            node = self.links[node, 0]
        return node

    cdef inline node_t find_lightest(self, node_t one, node_t other) noexcept nogil:
        cdef node_t step = 0
        while one != other:
            if self.links[one, 1] > self.links[other, 1]:
                one, other = other, one
            one, step = self.links[one, 0], self.links[one, 1]
        return self.heaviest_first[step]

    def lightest_edge(self, node_t one, node_t other):
        return self.find_lightest(one, other)

    def lightest_edges(self, const node_t[:, ::1] pairs):
        cdef node_t[::1] edges = new_indices(pairs.shape[0])
        cdef Task task = Task()
        cdef Py_ssize_t at
        with nogil:
            for at in range(pairs.shape[0]):
                edges[at] = self.find_lightest(pairs[at, 0], pairs[at, 1])
                task.charge(4)
        return edges.base

    def class_roots(self, node_t n_edges):
        """For each node, one that stands for all joined to it by the `n_edges` heaviest edges."""
        cdef node_t[::1] roots = new_indices(self.links.shape[0])
        cdef Task task = Task()
        cdef node_t node
        with nogil:
            for node in range(self.links.shape[0]):
                roots[node] = self.root_before(node, n_edges)
                task.charge(4)
        return roots.base


def list_mergers(const node_t[::1] parents, const node_t[::1] heaviest_first):
    """For each edge in turn, a row with the two clusters that it joins, a gap, and their size.

    Clusters are numbered as in SciPy: the nodes, and then one a row.
    """
    cdef PathIndex index = PathIndex(parents, heaviest_first)
    cdef node_t n_nodes = parents.shape[0], step, one, other
    cdef node_t[::1] cluster = np.arange(n_nodes, dtype=np.int32), size = np.ones(n_nodes, np.int32)
    cdef double[:, ::1] rows = np.zeros((heaviest_first.shape[0], 4))
    with nogil:
        for step in range(heaviest_first.shape[0]):
            one = index.root_before(heaviest_first[step], step)
            other = index.root_before(parents[heaviest_first[step]], step)
            rows[step, 0] = min(cluster[one], cluster[other])
            rows[step, 1] = max(cluster[one], cluster[other])
            size[one] = size[other] = size[one] + size[other]
            rows[step, 3] = size[one]
            cluster[one] = cluster[other] = n_nodes + step
            index.charge(4)
    return rows.base


def lay_out_subtrees(const node_t[::1] parents):
    """Returns each node's position in a preorder, and the size of its subtree.

    Returns None if the parents, which must be in range, contain a cycle.
    """
    cdef node_t n_nodes = parents.shape[0], n_ordered = 0, at = 0, node, parent
    cdef node_t[::1] n_open = zero_indices(n_nodes), leaves_first = new_indices(n_nodes)
    cdef node_t[::1] sizes = np.ones(n_nodes, np.int32), positions = zero_indices(n_nodes)
    cdef Task task = Task()
    with nogil:
        for node in range(n_nodes):
            if parents[node] != NONE:
                n_open[parents[node]] += 1
        for node in range(n_nodes):
            if n_open[node] == 0:
                leaves_first[n_ordered] = node
                n_ordered += 1
        while at < n_ordered:
            node = leaves_first[at]
            parent = parents[node]
            at += 1
            if parent != NONE:
                positions[node] = sizes[parent]  # For now, relative to the parent.
                sizes[parent] += sizes[node]
                n_open[parent] -= 1
                if n_open[parent] == 0:
                    leaves_first[n_ordered] = parent
                    n_ordered += 1
            task.charge(4)
        for at in range(n_ordered - 1, -1, -1):
            if parents[leaves_first[at]] != NONE:
                positions[leaves_first[at]] += positions[parents[leaves_first[at]]]
            task.charge(4)
    return (positions.base, sizes.base) if n_ordered == n_nodes else None
