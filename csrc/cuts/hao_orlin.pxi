# Hao and Orlin, "A Faster Algorithm for Finding the Minimum Cut in a Directed Graph" (1994).

cdef enum:
    GAVE_UP = -2

cdef struct Layer:  # The nodes of one label in one set.
    node_t label
    node_t up, down
    node_t first_node, first_active
    bint is_awake, ends_set

cdef struct Tank:
    node_t layer  # NONE for a source.
    node_t next, previous  # In its layer.
    node_t next_active
    bint is_listed
    arc_t cursor


@cython.final
cdef class HaoOrlin(Task):
    """The lightest cut with node 0 on its source side, by one run of push-relabel in which each
    sink in turn joins the sources.

    Layers form one chain: the awake ones from the sink's up, and above them the dormant sets. No
    arc with room leads from a set to one below it.
    """

    cdef node_t n_nodes
    cdef arc_t[::1] first
    cdef Way[::1] ways
    cdef Tank[::1] nodes
    cdef sum_t[::1] excess
    cdef Layer[::1] layers
    cdef node_t bottom, top_awake, highest, first_spare, n_layers, sink
    cdef sum_t lightest

    def __cinit__(self, Contraction graph not None):
        self.n_nodes, self.first, self.ways = graph.n_nodes, graph.first, graph.ways
        bind_view(self.nodes, self.storage(self.n_nodes, layout_of[Tank]()))
        bind_view(self.excess, self.storage(self.n_nodes, layout_of[sum_t]()))
        bind_view(self.layers, self.storage(self.n_nodes + 1, layout_of[Layer]()))
        self.lightest, self.first_spare = graph.bound, NONE
        self.lay_out(new_indices(self.n_nodes))

    def __dealloc__(self):
        self.lightest = 0

    cdef int lay_out(self, node_t[::1] queue) except -1:
        """By distance to the last node. Those with no way there are a dormant set."""
        cdef node_t node, head, at = 0, end = 1, rest = NONE
        cdef arc_t arc
        with nogil:
            for node in range(self.n_nodes):
                self.nodes[node].layer, self.nodes[node].cursor = NONE, self.first[node]
            self.layers[0], self.n_layers = Layer(0, NONE, NONE, NONE, NONE, True, False), 1
            queue[0] = self.n_nodes - 1
            self.put(queue[0], 0)
            while at < end:
                node, at = queue[at], at + 1
                for arc in range(self.first[node], self.first[node + 1]):
                    head = self.ways[arc].head
                    if (self.nodes[head].layer == NONE and head != 0
                            and self.ways[self.ways[arc].reverse].room != 0):
                        self.put(head, self.layer_above(self.nodes[node].layer))
                        queue[end], end = head, end + 1
                self.charge(self.first[node + 1] - self.first[node])
            for node in range(1, self.n_nodes):
                if self.nodes[node].layer == NONE:
                    rest = self.new_layer(False) if rest == NONE else rest
                    self.put(node, rest)
        return 0

    cdef node_t run(self, node_t last_phase, int64_t work_limit) except -3 nogil:
        """Returns the phase of the lightest cut; NONE if none beats the bound; or GAVE_UP.

        It stops after `last_phase`, when the awake nodes are the sink's side of that one's cut.
        """
        cdef node_t phase, best = NONE, source = 0
        for phase in range(self.n_nodes - 1):
            self.saturate(source)
            self.sink = source = self.layers[self.bottom].first_node
            while self.discharge_highest():
                if self.work > work_limit:
                    return GAVE_UP
            if self.excess[source] < self.lightest:
                self.lightest, best = self.excess[source], phase
            if phase == last_phase or phase == self.n_nodes - 2:
                break
            self.retire_sink()
        return best

    cdef inline bint is_awake(self, node_t node) noexcept nogil:
        return self.nodes[node].layer != NONE and self.layers[self.nodes[node].layer].is_awake

    cdef node_t new_layer(self, bint is_awake) noexcept nogil:
        """Just above the awake ones: one of them, or a dormant set."""
        cdef node_t layer = self.n_layers if self.first_spare == NONE else self.first_spare
        cdef Layer* below = &self.layers[self.top_awake]
        if layer == self.n_layers:
            self.n_layers += 1
        else:
            self.first_spare = self.layers[layer].up
        self.layers[layer] = Layer(
            below.label + 1, below.up, self.top_awake, NONE, NONE, is_awake, not is_awake
        )
        if below.up != NONE:
            self.layers[below.up].down = layer
        below.up = layer
        if is_awake:
            self.top_awake = layer
        return layer

    cdef inline node_t layer_above(self, node_t layer) noexcept nogil:
        return self.new_layer(True) if layer == self.top_awake else self.layers[layer].up

    cdef inline void put(self, node_t node, node_t layer) noexcept nogil:
        cdef Tank* tank = &self.nodes[node]
        tank.layer, tank.next, tank.previous = layer, self.layers[layer].first_node, NONE
        if tank.next != NONE:
            self.nodes[tank.next].previous = node
        self.layers[layer].first_node = node

    cdef inline void take_out(self, node_t node) noexcept nogil:
        cdef Tank* tank = &self.nodes[node]
        if tank.previous == NONE:
            self.layers[tank.layer].first_node = tank.next
        else:
            self.nodes[tank.previous].next = tank.next
        if tank.next != NONE:
            self.nodes[tank.next].previous = tank.previous
        tank.layer = NONE

    cdef inline void activate(self, node_t node) noexcept nogil:
        cdef Tank* tank = &self.nodes[node]
        cdef Layer* layer = &self.layers[tank.layer]
        if not tank.is_listed:
            tank.is_listed, tank.next_active, layer.first_active = True, layer.first_active, node
            if layer.is_awake and layer.label > self.layers[self.highest].label:
                self.highest = tank.layer

    cdef inline void push(self, arc_t arc, sum_t amount) noexcept nogil:
        self.ways[arc].room -= amount
        self.ways[self.ways[arc].reverse].room += amount
        self.excess[self.ways[arc].head] += amount
        self.activate(self.ways[arc].head)

    cdef int saturate(self, node_t source) except -1 nogil:
        cdef arc_t arc
        for arc in range(self.first[source], self.first[source + 1]):
            if self.ways[arc].room != 0 and self.nodes[self.ways[arc].head].layer != NONE:
                self.push(arc, self.ways[arc].room)
        return self.charge(1 + self.first[source + 1] - self.first[source])

    cdef int retire_sink(self) except -1 nogil:
        """If it was the last node awake, the nearest dormant set wakes."""
        cdef node_t layer = self.bottom
        self.take_out(self.sink)
        if self.layers[layer].first_node != NONE:
            return 0
        self.bottom = self.highest = self.layers[layer].up
        self.layers[layer].up, self.first_spare = self.first_spare, layer
        self.layers[self.bottom].down = NONE
        if layer != self.top_awake:
            return 0
        while True:
            self.layers[self.highest].is_awake = True
            self.charge(1)
            if self.layers[self.highest].ends_set:
                break
            self.highest = self.layers[self.highest].up
        self.top_awake, self.layers[self.highest].ends_set = self.highest, False
        return 0

    cdef inline int discharge_highest(self) except -1 nogil:
        """Returns False if no awake node but the sink has an excess."""
        cdef node_t node, below
        cdef arc_t arc, end
        cdef sum_t amount
        while self.layers[self.highest].first_active == NONE:
            if self.highest == self.bottom:
                return False
            self.highest, self.work = self.layers[self.highest].down, self.work + 1
        node, below = self.layers[self.highest].first_active, self.layers[self.highest].down
        self.layers[self.highest].first_active = self.nodes[node].next_active
        self.nodes[node].is_listed = False
        if node == self.sink:
            return True
        arc, end = self.nodes[node].cursor, self.first[node + 1]
        while arc < end and below != NONE:
            if self.ways[arc].room != 0 and self.nodes[self.ways[arc].head].layer == below:
                amount = min(self.ways[arc].room, self.excess[node])
                self.push(arc, amount)
                self.excess[node] -= amount
                if self.excess[node] == 0:
                    break
            arc += 1
        self.charge(arc - self.nodes[node].cursor + 1)
        self.nodes[node].cursor = arc
        if self.excess[node] != 0:
            self.relabel(node)
            self.activate(node)
        return True

    cdef inline void relabel(self, node_t node) noexcept nogil:
        """A node that would leave a gap, or that has no way on, falls asleep."""
        cdef node_t own = self.nodes[node].layer, lowest = NONE, layer
        cdef arc_t arc
        self.nodes[node].cursor = self.first[node]
        self.work += self.first[node + 1] - self.first[node]
        for arc in range(self.first[node], self.first[node + 1]):
            if self.ways[arc].room != 0 and self.is_awake(self.ways[arc].head):
                layer = self.nodes[self.ways[arc].head].layer
                if lowest == NONE or self.layers[layer].label < self.layers[lowest].label:
                    lowest, self.nodes[node].cursor = layer, arc
        if lowest != NONE and self.layers[lowest].label < self.layers[own].label:
            return
        if self.nodes[node].next != NONE or self.nodes[node].previous != NONE:
            self.take_out(node)
            self.put(node, self.new_layer(False) if lowest == NONE else self.layer_above(lowest))
            return
        self.layers[self.top_awake].ends_set = True
        while self.layers[own].is_awake:
            self.layers[self.top_awake].is_awake = False
            self.top_awake, self.work = self.layers[self.top_awake].down, self.work + 1
        self.highest = self.top_awake
