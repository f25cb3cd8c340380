# Blocks (biconnected components) and cut vertices, by Hopcroft and Tarjan's depth-first search.


@cython.final
cdef class Blocks(Task):
    """The blocks of a network, directions ignored, as a forest.

    A block hangs on its top node, and each of its other nodes names it. Blocks are numbered from
    the leaves up, so an arc is in the lower-numbered of its ends' blocks.
    """

    cdef node_t[::1] block_of  # INT32_MAX for the root of a component.
    cdef node_t[::1] top
    cdef node_t n_blocks

    def __init__(self, Network network not None):
        cdef node_t[:, ::1] scratch = np.zeros((5, network.n_nodes), np.int32)
        cdef node_t node
        self.block_of = np.full(network.n_nodes, INT32_MAX, np.int32)
        self.top = new_indices(network.n_nodes)
        cdef node_t[::1] depth = scratch[0], low = scratch[1], cursor = scratch[2]
        cdef node_t[::1] path = scratch[3], unassigned = scratch[4]
        cdef node_t root, head, member, length, n_unassigned = 0
        with nogil:
            for root in range(network.n_nodes):
                if depth[root] != 0:
                    continue
                path[0], depth[root], cursor[root], length = root, 1, network.first[root], 1
                while length > 0:
                    node = path[length - 1]
                    self.charge(1)
                    if cursor[node] < network.first[node + 1]:
                        head = network.arcs[cursor[node]].head
                        cursor[node] += 1
                        if depth[head] != 0:
                            low[node] = min(low[node], depth[head])
                            continue
                        path[length] = unassigned[n_unassigned] = head
                        length, n_unassigned = length + 1, n_unassigned + 1
                        depth[head] = low[head] = length
                        cursor[head] = network.first[head]
                        continue
                    length -= 1
                    if length == 0:
                        break
                    head = path[length - 1]
                    low[head] = min(low[head], low[node])
                    if low[node] >= depth[head]:  # Nothing below reaches above the parent.
                        member = NONE
                        while member != node:
                            n_unassigned -= 1
                            member = unassigned[n_unassigned]
                            self.block_of[member] = self.n_blocks
                        self.top[self.n_blocks] = head
                        self.n_blocks += 1

    cdef inline node_t block_between(self, node_t one, node_t other) noexcept nogil:
        return min(self.block_of[one], self.block_of[other])
