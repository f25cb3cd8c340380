# The base class of the solvers that see no terminals, but a supply or a demand at each node.

cdef enum:
    # Where a forest grows from each side, a node's label is a base plus FORWARD, BACKWARD or, for
    # a terminal, this. A node with a lower label is free.
    FOLDED = 2


cdef class SupplySolver(Solver):
    """Folds the arcs at terminals into a number at their other end, as if they were full. In an
    image, where every pixel has such an arc, most paths thus never touch the terminals' memory.
    """

    cdef sum_t[::1] supply  # Negative for a demand. Zero between solves.
    cdef Marks is_holder
    cdef node_t[::1] holders  # All nodes that may have a supply, the terminals' neighbours first.
    cdef node_t n_holders
    cdef node_t n_roots  # Those with a supply or a demand, when near demands were met.
    cdef int smaller_side
    cdef Settler settler

    def __cinit__(self):
        if self.net.network.is_folded:
            self.supply = (<FoldedNetwork>self.net.network).supply
        else:
            bind_view(self.supply, self.storage(self.n_nodes, layout_of[sum_t]()))
        self.is_holder, self.holders = Marks(self.n_nodes), new_indices(self.n_nodes)

    cdef list helpers(self):
        return [] if self.settler is None else [self.settler]

    cdef inline sum_t toward(self, int side, sum_t amount) noexcept nogil:
        return amount if side == FORWARD else -amount

    cdef inline void add_holder(self, node_t node) noexcept nogil:
        if not self.is_holder.has(node):
            self.is_holder.add(node)
            self.holders[self.n_holders] = node
            self.n_holders += 1

    cdef int list_all_holders(self) except -1 nogil:
        cdef node_t node
        for node in range(self.n_nodes):
            if self.supply[node] != 0:
                self.add_holder(node)
            self.charge(1)
        return 0

    cdef int fold_terminal_arcs(self) except -1 nogil:
        cdef node_t at, node, head
        cdef arc_t arc
        cdef int side
        expect(not self.net.is_preflow, "only push-relabel takes over a preflow")
        self.is_holder.clear()
        self.n_holders = 0
        if self.net.network.is_folded:
            return self.list_all_holders()
        for side in range(2):
            for at in range(self.net.n_terminals[side]):
                node = self.net.terminals[side, at]
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.arcs[arc].head
                    if self.net.role[head] == INNER and self.arcs[arc].room[side] != 0:
                        self.supply[head] += self.toward(side, self.arcs[arc].room[side])
                        self.add_holder(head)
                self.charge(self.degree(node))
        return 0

    cdef int meet_near_demands(self) except -1 nogil:
        """Paths of one arc need no search. They are looked for from the side of fewer nodes."""
        cdef node_t at, n_supplies = 0
        cdef int side
        self.n_roots = 0
        for at in range(self.n_holders):
            n_supplies += self.supply[self.holders[at]] > 0
            self.n_roots += self.supply[self.holders[at]] != 0
        side = self.smaller_side = 2 * n_supplies > self.n_roots
        for at in range(self.n_holders):
            if self.toward(side, self.supply[self.holders[at]]) > 0:
                self.serve_neighbours(side, self.holders[at])
        return 0

    cdef inline int serve_neighbours(self, int side, node_t node) except -1 nogil:
        cdef arc_t arc
        cdef sum_t left = self.toward(side, self.supply[node]), wanted
        cdef cap_t amount
        for arc in range(self.first[node], self.first[node + 1]):
            wanted = self.toward(side ^ 1, self.supply[self.arcs[arc].head])
            if wanted > 0 and self.arcs[arc].room[side] != 0:
                amount = at_most(self.arcs[arc].room[side], min(left, wanted))
                self.net.push(arc, <cap_t>self.toward(side, amount))
                self.supply[self.arcs[arc].head] += self.toward(side, amount)
                left -= amount
                if left == 0:
                    break
        self.supply[node] = self.toward(side, left)
        return self.charge(self.degree(node))

    cdef int unfold_terminal_arcs(self) except -1 nogil:
        """Fill the arcs at terminals, but for the supply that is left. That gives a preflow."""
        cdef node_t at, node, head
        cdef arc_t arc
        cdef int side
        cdef cap_t amount, unused
        if self.net.network.is_folded:
            self.net.value = (<FoldedNetwork>self.net.network).flow_value()
            return 0
        for side in range(2):
            for at in range(self.net.n_terminals[side]):
                node = self.net.terminals[side, at]
                for arc in range(self.first[node], self.first[node + 1]):
                    head, amount = self.arcs[arc].head, self.arcs[arc].room[side]
                    if self.net.role[head] == SOURCE + side or amount == 0:
                        continue
                    unused = at_most(amount, max(self.toward(side, self.supply[head]), <sum_t>0))
                    self.supply[head] -= self.toward(side, unused)
                    if amount != unused:
                        self.net.push(arc, <cap_t>self.toward(side, amount - unused))
                        if side == FORWARD:
                            self.net.value += amount - unused
                self.charge(self.degree(node))
        return self.clear_supplies()

    cdef int take_over(self, FoldedNetwork solved) except -1 nogil:
        """Make the maximum pseudoflow in a folded form of this network a preflow here."""
        cdef node_t node
        cdef arc_t arc, twin
        for node in range(self.n_nodes):
            self.supply[node], twin = solved.supply[node], solved.first[node]
            for arc in range(self.first[node], self.first[node + 1]):
                if solved.role[node] == PRUNED and solved.role[self.arcs[arc].head] == SINK:
                    self.supply[node] -= self.arcs[arc].room[FORWARD]
                elif solved.role[node] == solved.role[self.arcs[arc].head] == INNER:
                    self.arcs[arc].room[FORWARD] = solved.arcs[twin].room[FORWARD]
                    self.arcs[arc].room[BACKWARD] = solved.arcs[twin].room[BACKWARD]
                    twin += 1
            self.charge(self.degree(node))
        self.net.n_pushes = self.net.touched.shape[0] + 1
        self.is_holder.clear()
        self.n_holders = 0
        self.list_all_holders()
        return self.unfold_terminal_arcs()

    cdef int clear_supplies(self) except -1 nogil:
        """What the terminals' arcs could not take back is an excess or a deficit.

        A solver leaves deficits only at a maximum, when no flow runs from one to an excess.
        """
        cdef node_t at, node, n_deficits = 0
        for at in range(self.n_holders):
            node = self.holders[at]
            if self.supply[node] > 0:
                self.net.value -= self.supply[node]
                self.net.is_preflow = True
            elif self.supply[node] < 0:
                self.holders[n_deficits] = node
                n_deficits += 1
            self.supply[node] = 0
            self.charge(1)
        if n_deficits == 0:
            return 0
        if self.settler is None:
            with gil:
                self.settler = Settler(self.net)
                self.settler.set_on_poll(self.on_poll)
        return self.settler.withdraw_deficits(&self.holders[0], n_deficits)
