# Numbering a mesh so that neighbours are near each other in memory. Numbers affect no result.
# Builds on: tree/ranked_network

cdef enum:
    BALL_SIZE = 256
    LEAST_NODES_TO_LAY_OUT = 16384  # Fewer stay in the cache.
    N_SAMPLES = 8
    MOST_DEGREE_IN_BALL = 64  # A hub would lead a ball all over the graph.
    NODES_PER_BLOCK = 16  # In a few cache lines.
    WAITING = -2  # In place of a number: beside a full ball.


def is_scattered_mesh(RankedNetwork network not None):
    """Whether balls keep most of their arcs inside, and yet lie all over the memory."""
    if network.n_nodes < LEAST_NODES_TO_LAY_OUT:
        return False
    cdef uint8_t[::1] is_met = np.zeros(network.n_nodes, np.uint8)
    cdef uint8_t[::1] is_loaded = np.zeros(network.n_nodes // NODES_PER_BLOCK + 1, np.uint8)
    cdef node_t ball[BALL_SIZE]
    cdef node_t at, count, node, head
    cdef int64_t sample, n_nodes = 0, n_blocks = 0, n_inside = 0, n_leaving = 0
    cdef arc_t arc
    for sample in range(1, 2 * N_SAMPLES, 2):
        ball[0], at, count = <node_t>(network.n_nodes * sample // (2 * N_SAMPLES)), 0, 1
        is_met[ball[0]] = True
        while at < count:
            node, at = ball[at], at + 1
            n_blocks += not is_loaded[node // NODES_PER_BLOCK]
            is_loaded[node // NODES_PER_BLOCK] = True
            if network.first[node + 1] - network.first[node] > MOST_DEGREE_IN_BALL:
                n_leaving += MOST_DEGREE_IN_BALL
                continue
            for arc in range(network.first[node], network.first[node + 1]):
                head = network.arcs[arc].head
                if not is_met[head] and count < BALL_SIZE:
                    ball[count], is_met[head], count = head, True, count + 1
                n_inside += is_met[head]
                n_leaving += not is_met[head]
        n_nodes += count
    return n_inside > n_leaving and 3 * n_blocks > n_nodes


@cython.final
cdef class BallNetwork(RankedNetwork):
    """The top network again, numbered in breadth-first balls that follow each other."""

    def __init__(self, RankedNetwork above not None):
        """Spoils the network above."""
        cdef node_t[::1] number = dense_nones(above.n_nodes)
        cdef node_t node
        self.allocate_nodes(above.n_nodes)
        self.allocate_arcs(above.n_arcs)
        self.n_terminals, self.n_arcs = above.n_terminals, above.n_arcs
        self.n_parts = above.n_parts
        self.inherit(above)
        with nogil:
            self.copy_in_balls(above, number, self.by_rank)
            for node in range(self.n_nodes):
                self.by_rank[node] = number[above.by_rank[node]]
                self.strength[node] = above.strength[self.original[node]]
                self.original[node] = above.original[self.original[node]]
                self.charge(1)

    cdef int copy_in_balls(
        self, RankedNetwork above, node_t[::1] number, node_t[::1] waiting
    ) except -1 nogil:
        cdef node_t node, old, head, n_numbered = 0, n_waiting = 0, unseen = 0, ball_end = 0
        cdef arc_t old_arc, twin, arc = 0
        cdef Link* old_arcs = <Link*>data_of(above.arcs)
        cdef Link* arcs = <Link*>data_of(self.arcs)
        cdef bint spreads
        for node in range(self.n_nodes):
            if node == n_numbered:
                while n_waiting and number[waiting[n_waiting - 1]] >= 0:
                    n_waiting -= 1
                while number[unseen] >= 0:
                    unseen += 1
                old = waiting[n_waiting - 1] if n_waiting else unseen
                number[old], self.original[node] = node, old
                n_numbered, ball_end = node + 1, node + BALL_SIZE
            if node + 2 < n_numbered:
                above.prefetch_arcs(self.original[node + 2])
            old = self.original[node]
            spreads = above.first[old + 1] - above.first[old] <= MOST_DEGREE_IN_BALL
            for old_arc in range(above.first[old], above.first[old + 1]):
                head, twin = old_arcs[old_arc].head, old_arcs[old_arc].reverse
                self.capacity[arc] = above.capacity[old_arc]
                # The first of a pair to be copied leaves its new place with the second.
                if 0 <= number[head] < node:
                    arcs[arc], arcs[twin] = Link(number[head], twin), Link(node, arc)
                else:
                    old_arcs[twin].reverse = arc
                if number[head] < 0 and spreads:
                    if n_numbered < ball_end:
                        number[head], self.original[n_numbered] = n_numbered, head
                        n_numbered += 1
                        prefetch(&above.first[head])
                    elif number[head] == NONE:
                        number[head], waiting[n_waiting], n_waiting = WAITING, head, n_waiting + 1
                arc += 1
            self.first[node + 1] = arc
            self.charge(1 + arc - self.first[node])
        return 0
