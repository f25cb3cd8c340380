# Plain Gusfield: n - 1 minimum cuts, from any solver.


cdef class Gusfield(Task):
    """Takes nodes by falling degree, so that most cuts have a small source side."""

    cdef Workspace workspace
    cdef Residual net
    cdef Solver solver
    cdef Settler settler
    cdef Reach reach
    cdef PartialTree tree
    cdef node_t[::1] order
    cdef readonly node_t n_finished

    def __init__(self, Workspace workspace not None, method):
        self.workspace, self.net = workspace, workspace.net
        self.solver = workspace.tool(SOLVERS[method])
        self.settler, self.reach = workspace.tool(Settler), workspace.tool(Reach)
        degrees = np.diff(self.net.network.first[:self.net.network.n_nodes + 1])
        self.order = np.argsort(-degrees, kind="stable").astype(np.int32)
        self.tree = PartialTree(len(degrees), self.order[0])
        self.n_finished = 1

    def run(self):
        """Returns each node's parent and weight."""
        cdef node_t node, n_nodes = self.tree.n_nodes
        cdef int side
        cdef node_t[::1] parents = new_indices(n_nodes)
        cdef Numbers weights = Numbers(n_nodes, self.solver.point)
        with nogil:
            while self.n_finished < n_nodes:
                node = self.order[self.n_finished]
                side = self.list_cut(node, self.tree.parent(node))
                self.tree.split(
                    node, self.net.value, side, &self.reach.found[side, 0], self.reach.n_found[side]
                )
                self.net.reset()
                self.n_finished += 1
            for node in range(n_nodes):
                parents[node] = self.tree.parent(node)
                weights.items[node] = self.tree.weight[node]
        return parents.base, weights

    cdef int list_cut(self, node_t source, node_t sink) except -1 nogil:
        """Leave one side of a minimum cut in self.reach, and return which."""
        self.workspace.solve_pair(self.solver, source, sink)
        if self.net.is_preflow:
            self.settler.settle()
        return self.reach.list_cheaper_side()
