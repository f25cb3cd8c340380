"""From a checked problem to its cheapest flow, or to the reason why it has none."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.progress import ProgressCallback, progress_callback
from .._base.types import Array
from .._engine import Runs, Total
from .failures import Namer, check_cost_bounded, infeasible, stuck_sets, unbalanced
from .plan import solve
from .problem import Problem, Units, sides
from .shipping import circulation, exact_value, most_flow, shipping

if TYPE_CHECKING:
    from .._core import costs as kernels

_ULPS = 8  # Of the total supply: a shortfall within this is the inputs' rounding.
_PROGRESS_STEPS = 1000
_SCANS_A_POLL = 15_000_000


class Solved(NamedTuple):
    units: Units
    network: kernels.CostNetwork
    shipped: Total
    is_complete: bool  # Whether every supply and demand is met.


class Solver(Protocol):
    def __call__(self, problem: Problem, units: Units | None = None, /) -> tuple[Units, Any]: ...


def ship(
    problem: Problem,
    attempt: Solver,
    most: Callable[[], Total] | None,
    epsilon: float,
    name: Namer,
    units: Units,
) -> Solved:
    """Ship all, but for rounding; or with `most`, a bound on what can be shipped, what can be.

    The result is short if the problem is infeasible. `epsilon` is that of the amounts' type.
    """
    supplies = problem.supplies.values
    if most is None and units.supplies.sum == 0 and units.integral:
        shipped = units.supplies.n_positive and sides(supplies)[0]
        return Solved(*attempt(problem, units), shipped, True)
    supply, demand = sides(supplies)
    allowed: Total = 0
    if most is None:
        allowed = 0 if units.integral else Fraction(_ULPS * epsilon) * Fraction(max(supply, demand))
        if max(supply - demand, demand - supply) > allowed:
            raise unbalanced(supplies, units.integral, name)
    amount = min(supply, demand) if most is None else most()
    is_complete = supply == demand == amount
    units, network = attempt(problem if is_complete else shipping(problem, amount))
    # Every set that is short by more for a greater amount is short by that much more.
    shortfall = units.amount.amount(network.shortfall())
    if 0 < shortfall <= (allowed if most is None else amount):
        amount, is_complete = amount - shortfall, False
        fewer = attempt(shipping(problem, amount))
        units, network = (units, network) if fewer[1].shortfall() else fewer
    return Solved(units, network, amount, is_complete)


def cheapest_flow(
    problem: Problem,
    method: str,
    is_partial: bool,
    epsilon: float,
    name: Namer,
    on_poll: kernels.Poll,
    runs: Runs,
) -> Solved:
    def attempt(problem: Problem, units: Units | None = None) -> tuple[Units, kernels.CostNetwork]:
        units = units or Units(problem)
        return units, solve(units, method, on_poll, runs)

    def most() -> Total:
        try:
            with naming_path(name):
                return exact_value(most_flow(problem))
        except UnboundedFlowError:
            check_lower_bounds()
            raise

    def check_lower_bounds() -> None:
        if problem.lower is not None and (free := attempt(circulation(problem)))[1].shortfall():
            stuck = stuck_sets(free[0].problem, free[1])
            raise infeasible(problem, stuck, free[0].integral, True, name) from None

    solved = ship(problem, attempt, most if is_partial else None, epsilon, name, Units(problem))
    if solved.network.shortfall():
        if is_partial:
            check_lower_bounds()
        stuck = stuck_sets(solved.units.problem, solved.network)
        raise infeasible(problem, stuck, solved.units.integral, False, name)
    check_cost_bounded(solved.units, solved.network, name)
    return solved


@contextlib.contextmanager
def naming_path(name: Callable[[Array], list[Any]]) -> Iterator[None]:
    try:
        yield
    except UnboundedFlowError as error:
        raise UnboundedFlowError(name(np.array(error.path))) from None


@contextlib.contextmanager
def polling(progress: bool | ProgressCallback, n_scans: int) -> Iterator[kernels.Poll]:
    """Reports a share that nears the whole as the work passes the `n_scans` that are usual."""
    with progress_callback(progress, "cheapest flow") as callback:
        if callback is None:
            yield None
            return
        n_done = 0

        def poll() -> None:
            nonlocal n_done
            n_done += _SCANS_A_POLL
            callback(_PROGRESS_STEPS * n_done // (n_done + n_scans + 1), _PROGRESS_STEPS)

        callback(0, _PROGRESS_STEPS)
        yield poll
        callback(_PROGRESS_STEPS, _PROGRESS_STEPS)
