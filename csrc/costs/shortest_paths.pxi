# Successive shortest paths, for small supplies. A search from one excess stops at the nearest
# deficit, or the other way round, and reprices only the nodes that it has scanned.
#
# Long searches are put off, since nearer pairs often meet their need. Until all other nodes are
# balanced, a hub gives or takes any amount, so that no search scans it.

cdef enum:
    FIRST_LIMIT = 32  # Nodes that a search may scan. It grows fourfold each round.
    HUB_FACTOR = 32  # Times the mean degree.

cdef enum:
    FOUND
    PUT_OFF
    FAILED


cdef class ShortestPaths(SearchingSolver):
    cdef arc_t[::1] reached_by
    cdef int64_t hub_degree, n_paths, n_rounds

    def solve(self, int64_t most_work):
        """Returns whether it has met all supplies, and the counts."""
        cdef node_t[::1] waiting = new_indices(self.net.n_nodes)
        cdef bint is_done
        self.reached_by = new_indices(self.net.n_nodes)
        self.hub_degree = 2 * <int64_t>self.net.n_edges // max(self.net.n_nodes, 1) + 1
        self.hub_degree *= HUB_FACTOR
        with nogil:
            self.net.fill_negative_arcs()
            is_done = self.balance(waiting, FIRST_LIMIT, most_work)
            self.hub_degree = INT64_MAX
            is_done = is_done and self.balance(waiting, self.net.n_nodes, most_work)
        return is_done, {"paths": self.n_paths, "rounds": self.n_rounds, "arcs_scanned": self.work}

    cdef inline bint is_hub(self, node_t node) noexcept nogil:
        return self.first[node + 1] - self.first[node] > self.hub_degree

    cdef int balance(self, node_t[::1] waiting, int64_t limit, int64_t most_work) except -1 nogil:
        cdef node_t node, at, count = 0, n_kept
        cdef int outcome
        for node in range(self.net.n_nodes):
            waiting[count] = node
            count += self.net.excess[node] != 0 and not self.is_hub(node)
        while count:
            n_kept = 0
            for at in range(count):
                node, outcome = waiting[at], FOUND
                while outcome == FOUND and self.net.excess[node] != 0:
                    outcome = self.search(node, self.net.excess[node] < 0, limit)
                    if outcome == FAILED or self.work > most_work:
                        return False
                waiting[n_kept] = node
                n_kept += outcome == PUT_OFF
            count, limit = n_kept, 4 * limit
            self.n_rounds += 1
        return True

    cdef int search(self, node_t start, int is_backward, int64_t limit) except -1 nogil:
        cdef const OutArc* arcs = <OutArc*>data_of(self.arcs)
        cdef const sum_t* room = <sum_t*>data_of(self.net.room)
        cdef sum_t* potential = &self.net.potential[0]
        cdef const sum_t* excess = &self.net.excess[0]
        cdef sum_t key = 0, best = 0, reached = 0
        cdef node_t node = start, head, goal = NONE, count = 0, at
        cdef arc_t arc
        self.settled.clear()
        self.heap.key[start] = 0
        while True:
            self.settled.add(node)
            self.order[count] = node
            count += 1
            for arc in range(self.first[node], self.first[node + 1]):
                head = arcs[arc].head
                key = arcs[arc].cost + potential[node] - potential[head]
                key = reached + key if is_backward else reached - key
                if (goal != NONE and key <= best) or room[arcs[arc].id ^ is_backward] == 0:
                    continue
                if (excess[head] > 0 if is_backward else excess[head] < 0) or self.is_hub(head):
                    goal, best = head, key
                elif self.settled.has(head) or (
                    self.heap.place[head] and key <= self.heap.key[head]
                ):
                    continue
                else:
                    self.heap.lift(head, key)
                self.reached_by[head] = arcs[arc].id
            self.charge(2 + self.first[node + 1] - self.first[node])
            if self.heap.size == 0:
                break
            node = self.heap.pop()
            reached = self.heap.key[node]
            if goal != NONE and reached <= best:
                break
            if count >= limit:
                self.heap.clear()
                return self.reprice(count, reached, is_backward, PUT_OFF)
        self.heap.clear()
        if goal == NONE:
            return FAILED
        self.augment(start, goal, is_backward)
        return self.reprice(count, best, is_backward, FOUND)

    cdef inline int reprice(
        self, node_t count, sum_t key, int is_backward, int outcome
    ) noexcept nogil:
        cdef node_t at, node
        for at in range(count):
            node = self.order[at]
            if is_backward:
                self.net.potential[node] += self.heap.key[node] - key
            else:
                self.net.potential[node] -= self.heap.key[node] - key
            outcome = outcome if self.is_in_range(self.net.potential[node]) else FAILED
        return outcome

    cdef inline void augment(self, node_t start, node_t goal, int is_backward) noexcept nogil:
        cdef sum_t amount = -self.net.excess[start] if is_backward else self.net.excess[start]
        cdef sum_t room = self.net.excess[goal] if is_backward else -self.net.excess[goal]
        cdef node_t node = goal
        amount = room if room < amount and not self.is_hub(goal) else amount
        while node != start:
            room = self.net.room[self.reached_by[node] ^ is_backward]
            amount = room if room < amount else amount
            node = self.net.tail(self.reached_by[node])
        while goal != start:
            self.net.push(self.reached_by[goal] ^ is_backward, amount)
            goal = self.net.tail(self.reached_by[goal])
        self.n_paths += 1
