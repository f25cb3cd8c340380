"""A minimum-cost flow problem on arcs, and the units in which kernels count its numbers."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from .._base.types import Array, Indices
from .._engine import Scale, Total, exact_total, load_kernels, top_bit
from .._graph import Capacities

if TYPE_CHECKING:
    from .._core import costs as kernels

# In 64 bits, potentials take up to 64 times the dearest path, and an excess all its edges' flows.
_PATH_BITS, _EXCESS_BITS = 56, 61


class Problem(NamedTuple):
    tails: Indices
    heads: Indices
    costs: Capacities
    capacities: Capacities
    lower: Capacities | None
    supplies: Capacities
    further: dict[int, Total]  # The supplies of added nodes, which no float need equal.


class Survey(NamedTuple):
    """Of a column of numbers. Sizes are bounded by the exponent of a power of two above them."""

    exponent: int | None  # Of the lowest bit set in any float.
    top: int | None
    total: int | None
    n_positive: int
    n_negative: int
    n_infinite: int
    sum: int | None  # If that was easy.


def module(width: str) -> kernels.Costs:
    found: kernels.Costs = load_kernels("costs", width)
    return found


def survey(values: Array) -> Survey:
    if values.dtype != object:
        exponent, largest, total, *rest = module("int64").survey(values)
        if not largest:
            return Survey(None, None, None, *rest)
        top = math.frexp(largest)[1]
        total = math.frexp(1.001 * total)[1] if total < 1e308 else top + len(values).bit_length()
        return Survey(exponent or 0, top, total, *rest)
    items = values.tolist()
    floats = survey(np.array([item for item in items if type(item) is float], float))
    top = top_bit(max((abs(item) for item in items if abs(item) != math.inf), default=0) or 1)
    signs = sum(item > 0 for item in items), sum(item < 0 for item in items), floats.n_infinite
    return Survey(min(floats.exponent or 0, 0), top, top + len(items).bit_length(), *signs, None)


def sides(supplies: Array) -> tuple[Total, Total]:
    """The total supply and the total demand, exactly."""
    return exact_total(supplies[supplies > 0]), exact_total(-supplies[supplies < 0])


class Unit(NamedTuple):
    """Numbers are multiples of ``2**exponent``, and have at most `bits` bits as such."""

    exponent: int
    bits: int

    def within(self, bits: int) -> Unit:
        return self if self.bits <= bits else Unit(self.exponent + self.bits - bits, bits)

    def count(self, amount: Any) -> int:
        """Rounded down."""
        top, bottom = amount.as_integer_ratio()
        return int((top << max(-self.exponent, 0)) // (bottom << max(self.exponent, 0)))

    def amount(self, count: int) -> Total:
        return count * Fraction(2) ** self.exponent if self.exponent else count


class Units:
    """The exact units of a problem, and coarser ones in which it fits 64 bits."""

    def __init__(self, problem: Problem, costs: Survey | None = None) -> None:
        self.problem, self.costs = problem, costs or survey(problem.costs.values)
        self.capacities = capacities = survey(problem.capacities.values)
        self.supplies = survey(problem.supplies.values)
        self.integral = problem.capacities.integral and problem.supplies.integral
        columns, totals = [capacities, self.supplies], [self.supplies.total]
        if problem.lower is not None:
            self.integral &= problem.lower.integral
            columns.append(survey(problem.lower.values))
            totals.append(columns[-1].total)
        # Some cheapest flow is below this bound, so a greater capacity is as good as none.
        if self.costs.n_negative:
            totals.append(capacities.total if capacities.n_infinite else capacities.top)
        top = max([total for total in totals if total is not None] or [0]) + 2
        exponent = min([it.exponent for it in columns if it.exponent is not None] or [0])
        exponent = min(exponent, 0 if self.integral else top)
        self.amount = Unit(exponent, top - exponent)
        exponent = min(self.costs.exponent or 0, 0 if problem.costs.integral else 1024)
        self.cost = Unit(exponent, (self.costs.top or 0) - exponent)
        n_nodes, n_edges = len(problem.supplies.values), len(problem.tails)
        self.narrow_cost = self.cost.within(_PATH_BITS - n_nodes.bit_length())
        self.narrow_amount = self.amount.within(_EXCESS_BITS - (n_edges + n_nodes).bit_length())
        self.fits = self.narrow_cost is self.cost and self.narrow_amount is self.amount

    @property
    def amount_scale(self) -> Scale:
        return Scale(self.integral, self.amount.exponent, None)

    @property
    def cost_scale(self) -> Scale:
        return Scale(self.problem.costs.integral, self.cost.exponent, None)

    def network(self, width: str, on_poll: kernels.Poll) -> kernels.CostNetwork:
        """With no flow above the lower bounds."""
        is_narrow, problem, kernel = width == "int64", self.problem, module(width)
        cost, amount = (
            (self.narrow_cost, self.narrow_amount) if is_narrow else (self.cost, self.amount)
        )
        costs = _readable(kernel, problem.costs, cost)
        capacities, lower, supplies = (_readable(kernel, it, amount) for it in problem[3:6])
        further = {node: amount.count(supply) for node, supply in problem.further.items()}
        amounts = capacities, lower, supplies, further
        network = kernel.CostNetwork(problem[:2], costs, amounts, cost[:], amount[:])
        network.on_poll = on_poll
        return network


def _readable(kernel: kernels.Costs, column: Capacities | None, unit: Unit) -> Any:
    """Python numbers are put into units here."""
    if column is None or column.values.dtype != object:
        return None if column is None else column.values
    most, numbers = 1 << unit.bits, kernel.Numbers(len(column.values), 0)
    items = column.values.tolist()
    numbers.set_integers([most if it == math.inf else min(unit.count(it), most) for it in items])
    return numbers
