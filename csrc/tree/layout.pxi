# Numbering a mesh so that neighbours are near each other in memory. Numbers affect no result.

cdef enum:
    WAITING = -2  # In place of a number: beside a full ball.


def number_in_balls(RankedNetwork network not None):
    """By node, its number in breadth-first balls that follow each other. None unless the first
    balls keep most of their arcs inside, and yet lie all over the memory.
    """
    cdef Tuning tuning = network.tuning
    cdef node_t[::1] number = dense_nones(network.n_nodes)
    cdef node_t[::1] order = new_indices(network.n_nodes), waiting = new_indices(network.n_nodes)
    cdef node_t at, node, head, n_numbered = 0, n_waiting = 0, unseen = network.n_nodes - 1
    cdef int64_t ball_end = 0, inside_less_leaving = 0
    cdef arc_t arc
    with nogil:
        for at in range(network.n_nodes):
            if at == tuning.layout_sample:
                with gil:
                    n_blocks = len(set(order.base[:at] // tuning.nodes_per_block))
                    if inside_less_leaving < 0 or tuning.least_fill_of_blocks * n_blocks < at:
                        return None
            if at == n_numbered:
                while n_waiting and number[waiting[n_waiting - 1]] >= 0:
                    n_waiting -= 1
                while number[unseen] >= 0:
                    unseen -= 1
                order[at] = waiting[n_waiting - 1] if n_waiting else unseen
                number[order[at]], n_numbered, ball_end = at, at + 1, at + tuning.ball_size
            node = order[at]
            if network.volume(node) > tuning.long_list:  # A hub would lead a ball all over.
                inside_less_leaving -= tuning.long_list
                continue
            for arc in range(network.first[node], network.first[node + 1]):
                head = network.arcs[arc].head
                if number[head] < 0 and n_numbered < ball_end:
                    number[head], order[n_numbered], n_numbered = n_numbered, head, n_numbered + 1
                    prefetch(&network.arcs[network.first[head]])
                elif number[head] == NONE:
                    number[head], waiting[n_waiting], n_waiting = WAITING, head, n_waiting + 1
                inside_less_leaving += 1 if number[head] >= 0 else -1
            network.charge(network.volume(node))
    return number.base


cdef class Renumbered(Pieces):
    """The top network again: one piece that holds all, and so needs no outside node."""

    def __init__(self, RankedNetwork above not None, numbers, share_out):
        self.contract(above, zero_indices(above.n_nodes), numbers, share_out, 1)
        self.n_nodes, self.n_pieces = above.n_nodes, 0
        self.original = above.original.base[self.original.base[:self.n_nodes]]
