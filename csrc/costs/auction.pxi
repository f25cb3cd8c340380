# Bertsekas' auction with epsilon-scaling (1988), for assignments. It leaves prices that are nearly
# right, from which the shortest paths are short.
#
# Each node with supply 1 bids for the heads of its edges. It runs only in the narrow build.

cdef enum:
    AUCTION_FACTOR = 10  # By which epsilon falls in each phase.

cdef struct Offers:
    int64_t best, second
    node_t item


@cython.final
cdef class Auction(ShortestPaths):
    cdef node_t[::1] owner
    cdef int64_t n_bids

    def set_prices(self, int64_t epsilon, int64_t least, int64_t most_work):
        """Returns the counts. If it gives up, the potentials are 0 again."""
        cdef node_t node
        cdef bint is_matched = True
        self.owner = new_indices(self.net.n_nodes)
        with nogil:
            while is_matched:
                epsilon = max(epsilon // AUCTION_FACTOR, least)
                is_matched = self.match(epsilon, most_work)
                if epsilon == least:
                    break
            for node in range(self.net.n_nodes):
                if not is_matched:
                    self.net.potential[node] = 0
                elif self.net.excess[node] > 0:
                    self.net.potential[node] = <int64_t>-self.best_offers(node).best
        return {"bids": self.n_bids}

    cdef int match(self, int64_t epsilon, int64_t most_work) except -1 nogil:
        cdef node_t start, bidder, item
        cdef Offers offers
        for start in range(self.net.n_nodes):
            self.owner[start] = NONE
        for start in range(self.net.n_nodes):
            bidder = start if self.net.excess[start] > 0 else NONE
            while bidder != NONE:
                offers = self.best_offers(bidder)
                item = offers.item
                if item == NONE or self.work > most_work:
                    return False
                self.net.potential[item] -= <int64_t>(offers.second - offers.best + epsilon)
                if not self.is_in_range(self.net.potential[item]):
                    return False
                self.owner[item], bidder = bidder, self.owner[item]
                self.n_bids += 1
                self.charge(8)
        return True

    cdef inline Offers best_offers(self, node_t bidder) noexcept nogil:
        """The second is at most the largest cost above the best, so that a bid is bounded."""
        cdef const OutArc* arcs = <OutArc*>data_of(self.arcs)
        cdef Offers offers = Offers(INT64_MAX >> 1, INT64_MAX >> 1, NONE)
        cdef int64_t price
        cdef arc_t arc
        for arc in range(self.first[bidder], self.first[bidder + 1]):
            price = narrow(arcs[arc].cost - self.net.potential[arcs[arc].head])
            offers.second = min(offers.second, max(price, offers.best))
            offers.item = arcs[arc].head if price < offers.best else offers.item
            offers.best = min(price, offers.best)
        offers.second = min(offers.second, offers.best + (<int64_t>1 << self.net.cost_bits))
        self.work += self.first[bidder + 1] - self.first[bidder]
        return offers
