"""Transport on a dense matrix, by column generation from the solution of a coarser matrix."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.threads import run_on_threads
from .._base.types import INT64_MAX, Array, Indices
from .._engine import Runs, as_integers
from .._graph import Capacities, join_capacities, scaled_floats
from .problem import Problem, Survey, Units, module, sides
from .shipping import shipping

if TYPE_CHECKING:
    from .._core import costs as kernels

_STRIDE = 3  # The coarser matrix has every third row and column.
_FEWEST_LINES = 60  # With fewer rows or columns, there is no coarser one.
_N_SEEDS, _N_VIOLATORS = 5, 4  # For each row or column; for each row in a round.
_CELLS_A_THREAD = 1 << 18
_COARSE_TOTAL = 2**30


class Pairs(NamedTuple):
    """A solved matrix: the network of its other arcs, and the flows on its own, as integers."""

    network: kernels.CostNetwork
    ends: Indices  # The rows, and the columns.
    flows: Array

    def shortfall(self) -> int:
        return self.network.shortfall()


def without_arcs(gives: Capacities, takes: Capacities, integral_costs: bool) -> Problem:
    """Row i is node i, and the columns follow the rows."""
    sizes = join_capacities([gives, takes]).values
    signs = np.repeat([1, -1], [len(gives.values), len(takes.values)]).astype(sizes.dtype)
    supplies = Capacities(sizes * signs, gives.integral and takes.integral)
    none, empty = np.empty(0, np.int32), np.empty(0, np.int64)
    return Problem(
        none, none, Capacities(empty, integral_costs), Capacities(empty, True), None, supplies, {}
    )


class Matrix(NamedTuple):
    costs: Array  # Contiguous float64.
    survey: Survey
    n_threads: int
    on_poll: kernels.Poll
    runs: Runs

    def solve(self, problem: Problem, _: Units | None = None) -> tuple[Units, Pairs]:
        units = Units(problem, self.survey)
        found = self._rounded(units)
        if units.fits:
            return units, found
        state = found.network.rounded_state()
        rows, columns = found.ends
        integral = problem.costs.integral
        in_tree = problem._replace(
            tails=np.append(problem.tails, rows),
            heads=np.append(problem.heads, columns + np.int32(len(self.costs))),
            costs=Capacities(np.append(problem.costs.values, self.costs[rows, columns]), integral),
            capacities=join_capacities(
                [problem.capacities, Capacities(np.full(len(rows), np.inf), True)]
            ),
        )
        units.problem, n_others = in_tree, len(problem.tails)
        network = units.network("exact", self.on_poll)
        network.go_on_from(
            np.append(state[0], np.stack([found.flows + 1, found.flows], 1)), *state[1:]
        )
        more = self._generate(
            module("exact").MatrixSimplex(network, None, self.costs), network, False
        )
        flows = as_integers(network.flows(n_others, len(rows), 0)).astype(object)
        return units, Pairs(
            network, np.append(found.ends, more.ends, 1), np.append(flows, more.flows)
        )

    def _rounded(self, units: Units) -> Pairs:
        network = units.network("int64", self.on_poll)
        simplex = module("int64").MatrixSimplex(network, None, self.costs)
        if self.costs.size:
            simplex.admit_pairs(*self._seeds(units))
        return self._generate(simplex, network, True)

    def _generate(
        self, simplex: kernels.MatrixSimplex, network: kernels.CostNetwork, is_cold: bool
    ) -> Pairs:
        simplex.start(is_cold)
        exponent, dearest = network.cost_exponent, 2.0 ** min(self.survey.top or 0, 1023)
        while True:
            simplex.run(INT64_MAX)
            if simplex.admit_violators():
                continue
            if not self.costs.size:
                break
            prices = simplex.float_prices(exponent)
            margin = 2.0**-49 * max(dearest, abs(prices).max(initial=0)) - 2.0 ** (exponent - 1)
            if not margin < 1e290:  # Floats cannot hold the prices, so every pair is confirmed.
                prices, margin = np.zeros_like(prices), np.inf
            found = self._shared(
                0, lambda *part, p=prices, m=margin: [simplex.violators(p, m, _N_VIOLATORS, *part)]
            )
            rows, columns = _listed(found[0])
            if not len(rows):
                break
            simplex.admit_pairs(rows, columns)
        ends, flows = simplex.used_pairs()
        simplex.finish()
        self.runs.append(("network_simplex", simplex.counts()))
        return Pairs(network, ends, as_integers(flows)[: ends.shape[1]])

    def _seeds(self, units: Units) -> tuple[Indices, Indices]:
        """The cheapest pairs of each row and of each column, at the coarser matrix's prices."""
        kernel, costs = module("int64"), self.costs

        def cheapest(axis: int, prices: Array, length: int) -> list[Array]:
            find = kernel.cheapest_in_columns if axis else kernel.cheapest_in_rows
            ids, keys = self._shared(axis, lambda *part: find(costs, prices, length, *part))
            return [ids, np.nan_to_num(keys[:, 0], posinf=0)]

        prices = np.zeros(costs.shape[1])
        if min(costs.shape) >= _FEWEST_LINES and (self.survey.top or 0) < 960:
            row_prices = np.full(len(costs), np.inf)
            row_prices[::_STRIDE] = self._coarse_prices(units)
            prices = cheapest(1, row_prices, 1)[1]
        in_rows, least = cheapest(0, prices, _N_SEEDS)
        columns, rows = _listed(cheapest(1, -least, _N_SEEDS)[0])
        is_new = (in_rows[rows] != columns[:, None]).all(1)
        more = _listed(in_rows)
        return np.append(more[0], rows[is_new]), np.append(more[1], columns[is_new])

    def _coarse_prices(self, units: Units) -> Array:
        """Of its rows. Each side keeps its share of the total."""
        n_rows, n_columns = self.costs.shape
        sizes = scaled_floats(abs(units.problem.supplies.values[: n_rows + n_columns]))
        sizes = sizes / (sizes.max() or 1) + 1e-9
        gives, takes = (
            Capacities(
                np.rint(
                    _COARSE_TOTAL
                    * side.sum()
                    / sizes.sum()
                    * side[::_STRIDE]
                    / side[::_STRIDE].sum()
                ).astype(np.int64),
                True,
            )
            for side in np.split(sizes, [n_rows])
        )
        problem = without_arcs(gives, takes, units.problem.costs.integral)
        problem = shipping(problem, min(sides(problem.supplies.values)))
        coarse = self._replace(costs=np.ascontiguousarray(self.costs[::_STRIDE, ::_STRIDE]))
        network = coarse._rounded(Units(problem, self.survey)).network
        return as_integers(network.potentials(len(coarse.costs))) * 2.0**network.cost_exponent

    def _shared(self, axis: int, work: Callable[..., Any]) -> list[Array]:
        """The arrays that `work` gives for ranges of the rows or columns, joined."""
        n_shares = max(min(self.n_threads, self.costs.size // _CELLS_A_THREAD), 1)
        bounds = [self.costs.shape[axis] * share // n_shares for share in range(n_shares + 1)]
        shares, parts = iter(range(n_shares)), {}

        def take(poll: Callable[[], None]) -> None:
            for share in shares:
                parts[share] = work(range(bounds[share], bounds[share + 1]), poll)

        run_on_threads(take, n_shares, self.on_poll)
        return list(
            map(np.concatenate, zip(*(parts[share] for share in range(n_shares)), strict=True))
        )


def _listed(lists: Array) -> tuple[Indices, Indices]:
    """The owner of each entry of some shortlists, and the entry. The first places come first."""
    places, owners = np.nonzero(lists.T >= 0)
    return owners.astype(np.int32), lists[owners, places]
