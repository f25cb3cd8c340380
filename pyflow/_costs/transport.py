"""`transport` and its `Plan`."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InfeasibleError, InputError, UnboundedFlowError
from .._base.optional import loaded_classes
from .._base.pickles import restores, saved_as
from .._base.plural import counted
from .._base.progress import ProgressCallback
from .._base.threads import thread_count
from .._base.types import INT64_MAX, Array, Number, frozen
from .._engine import Runs, Total, as_integers, exact_total, rounded
from .._graph import Capacities, check_signed
from .arguments import check_amounts, check_partial, epsilon_of
from .failures import Namer, short_set
from .matrix import Matrix, Pairs, without_arcs
from .problem import Problem, Units, sides, survey
from .solve import cheapest_flow, polling, ship

_USUAL_PASSES = 20


@restores("Plan")
class Plan:
    """A cheapest transport, as the pairs that it uses, in rising order.

    Attributes
    ----------
    rows, columns, amounts
        Row ``rows[k]`` sends ``amounts[k]``, which is above 0, to column ``columns[k]``.
    cost
        The total: exact for integers, and correctly rounded for floats.
    row_potentials, column_potentials
        ``costs[i, j] + row_potentials[i] - column_potentials[j]`` is at least 0 for every pair,
        and is 0 for those that are used.
    """

    def __init__(
        self,
        rows: Array,
        columns: Array,
        amounts: Array,
        cost: Number,
        row_potentials: Array,
        column_potentials: Array,
    ) -> None:
        self.rows, self.columns, self.amounts = (
            frozen(it.copy()) for it in (rows, columns, amounts)
        )
        self.cost = cost
        self.row_potentials = frozen(row_potentials.copy())
        self.column_potentials = frozen(column_potentials.copy())

    def __reduce__(self) -> tuple[Any, ...]:
        names = "rows", "columns", "amounts", "cost", "row_potentials", "column_potentials"
        restore, arguments, added = saved_as(
            "Plan", self, **{name: vars(self)[name] for name in names}
        )
        return restore, arguments, {name: added[name] for name in added.keys() - names}

    def __repr__(self) -> str:
        return f"<Plan: {counted(len(self.rows), 'pair')}, at a cost of {in_brief(self.cost)}>"


def transport(
    costs: Any,
    gives: Any = None,
    takes: Any = None,
    *,
    partial: bool = False,
    threads: int | None = None,
    progress: bool | ProgressCallback = False,
) -> Plan:
    """Find the cheapest way to move amounts from the rows of a matrix to its columns.

    With the default amounts, this is the assignment problem. The answer is exact, as that of
    `min_cost_flow` is.

    Parameters
    ----------
    costs
        For each unit from a row to a column: an array, or a SciPy sparse matrix. ``inf`` forbids a
        pair, and so does an entry that a sparse matrix does not store. A stored 0 is a cost.
    gives, takes
        The amount of each row, and of each column. The default is 1 each.
    partial
        Whether the amounts are only limits, which may be infinite. The plan then moves the most
        that can be moved, at the least cost. A matrix that is not square needs this or amounts.
    threads
        The most threads that scan a dense matrix; by default, the cores that the process may use.
        The plan is the same for any number.
    progress
        True for a tqdm bar, or a function that is called with an estimated ``(done, total)``.

    Returns
    -------
    Plan

    Raises
    ------
    InfeasibleError
        If the amounts cannot all be moved. Its nodes are ``("row", i)`` and ``("column", j)``.
    UnboundedFlowError
        If a row and a column of infinite amounts may be paired.

    Examples
    --------
    >>> import pyflow
    >>> plan = pyflow.transport([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    >>> plan.columns.tolist(), plan.cost
    ([1, 0, 2], 5)
    >>> pyflow.transport([[1, 3], [2, 9]], [5, 5], [4, 6]).amounts.tolist()
    [5, 4, 1]
    """
    is_partial, n_threads, runs = check_partial(partial), thread_count(threads), Runs()
    (n_rows, n_columns), ends, checked = _check_costs(costs)

    def name(nodes: Array) -> list[Any]:
        return [("row", i) if i < n_rows else ("column", i - n_rows) for i in nodes.tolist()]

    amounts = (
        _amounts(gives, n_rows, "row", is_partial),
        _amounts(takes, n_columns, "column", is_partial),
    )
    problem, epsilon = without_arcs(*amounts, checked.integral), epsilon_of(gives, takes)
    with polling(progress, _USUAL_PASSES * checked.values.size) as on_poll:
        if ends is None:
            matrix = Matrix(
                checked.values, survey(checked.values.ravel()), n_threads, on_poll, runs
            )
            units, (network, ends, flows) = _solve_dense(matrix, problem, is_partial, epsilon, name)
            prices = checked.values[ends[0], ends[1]]
        else:
            unlimited = Capacities(np.full(ends.shape[1], math.inf), True)
            problem = problem._replace(
                tails=ends[0].copy(),
                heads=ends[1] + np.int32(n_rows),
                costs=checked,
                capacities=unlimited,
            )
            units, network = cheapest_flow(
                problem, "auto", is_partial, epsilon, name, on_poll, runs
            )[:2]
            flows, prices = as_integers(network.flows(0, ends.shape[1], 0)), checked.values
    used = np.flatnonzero(flows)
    used = used[np.lexsort(ends[::-1, used])]
    counts = flows[used].tolist()
    total = sum(
        count * units.cost.count(price)
        for count, price in zip(counts, prices[used].tolist(), strict=True)
    )
    cost = rounded(
        units.cost.amount(total) * units.amount.amount(1), units.integral and checked.integral
    )
    kind = (
        float if not units.integral else np.int64 if max(counts, default=0) <= INT64_MAX else object
    )
    moved = np.array(list(map(units.amount_scale.number, counts)), kind)
    potentials = units.cost_scale.numbers(network.potentials(n_rows + n_columns))
    rows, columns = ends[:, used].astype(np.intp)
    return Plan(rows, columns, moved, cost, potentials[:n_rows], potentials[n_rows:])


def _amounts(given: Any, count: int, noun: str, is_partial: bool) -> Capacities:
    given = np.ones(count, np.int64) if given is None else given
    amounts = check_amounts(given, count, f"{noun} {{}}".format, "amount", is_partial)
    if (is_negative := amounts.values < 0).any():
        raise InputError(f"{noun} {is_negative.argmax()} has a negative amount")
    return amounts


def _check_costs(costs: Any) -> tuple[tuple[int, int], Any, Capacities]:
    """The shape; and the allowed pairs with their costs, or None with a matrix of floats."""
    is_sparse = isinstance(costs, loaded_classes("scipy.sparse", "spmatrix", "sparray"))
    if np.ma.is_masked(costs):
        raise InputError("costs has masked entries; fill them, with inf to forbid a pair")
    if not is_sparse and not isinstance(costs, np.ndarray):
        costs = costs.to_numpy() if hasattr(costs, "to_numpy") else np.array(costs, object)
    if len(costs.shape) != 2:
        raise InputError(f"costs must be a matrix, not of shape {costs.shape}")
    if is_sparse:
        entries = costs.tocoo().astype(
            costs.dtype
            if costs.dtype.itemsize > 4
            else costs.dtype.kind.replace("u", "i").replace("b", "i") + "8"
        )
        entries.sum_duplicates()
        ends, values = np.array([entries.row, entries.col], np.int32), entries.data
        return costs.shape, *_allowed(ends, values)
    values, width = np.asarray(costs), costs.shape[1]
    integral = values.dtype.kind in "biu"
    if values.dtype.kind not in "biuf" or values.dtype.itemsize > 8:
        flat = check_signed(
            values.ravel(), values.size, _namer(lambda i: divmod(i, width)), "cost", is_finite=False
        )
        values, integral = flat.values.reshape(values.shape), flat.integral
    if values.dtype != object:
        least = values.min(initial=0)
        if least > -math.inf and (
            values.dtype.kind == "f" or max(-int(least), int(values.max(initial=0))) <= 2**53
        ):
            return costs.shape, None, Capacities(np.ascontiguousarray(values, np.float64), integral)
    ends = np.indices(values.shape, np.int32).reshape(2, -1)
    pairs, checked = _allowed(ends, values.ravel())
    return costs.shape, pairs, checked._replace(integral=integral)


def _allowed(ends: Array, values: Array) -> tuple[Array, Capacities]:
    kept = np.flatnonzero(values != math.inf)
    return ends[:, kept], check_signed(
        values[kept], len(kept), _namer(lambda i: tuple(ends[:, kept[i]].tolist())), "cost"
    )


def _namer(pair_at: Callable[[int], Any]) -> Callable[[int], str]:
    return lambda at: f"the pair {pair_at(at)}"


def _solve_dense(
    matrix: Matrix, problem: Problem, is_partial: bool, epsilon: float, name: Namer
) -> tuple[Units, Pairs]:
    supplies, n_rows = problem.supplies.values, len(matrix.costs)

    def most() -> Total:
        rows, columns = np.flatnonzero(supplies == math.inf), np.flatnonzero(supplies == -math.inf)
        if len(open_pairs := np.argwhere(matrix.costs[np.ix_(rows, columns - n_rows)] < math.inf)):
            raise UnboundedFlowError(
                name(np.array([rows[open_pairs[0, 0]], columns[open_pairs[0, 1]]]))
            )
        return min(*sides(supplies), exact_total(abs(supplies[abs(supplies) < math.inf])))

    solved = ship(
        problem, matrix.solve, most if is_partial else None, epsilon, name, Units(problem)
    )
    pairs: Any = solved.network
    if pairs.shortfall():
        raise _unmatched(matrix.costs, pairs, supplies, solved.units.integral, name)
    return solved.units, pairs


def _unmatched(
    costs: Array, pairs: Pairs, supplies: Array, integral: bool, name: Namer
) -> InfeasibleError:
    """Hall's set: the rows that an unmet row reaches and their columns, or the other way round."""
    excess, found = pairs.network.signs()[1][: len(supplies)], []
    used = pairs.ends[:, pairs.flows != 0]
    for is_starved in (0, 1):
        near = np.split(excess == (-1 if is_starved else 1), [len(costs)])[is_starved]
        lines, (ours, theirs) = (costs.T, used[::-1]) if is_starved else (costs, used)
        fresh, far = near.copy(), np.zeros(lines.shape[1], bool)
        while fresh.any():
            far |= (lines[fresh] < math.inf).any(0)
            fresh = np.bincount(ours[far[theirs]], minlength=len(near)).astype(bool) & ~near
            near |= fresh
        mask = np.append(far, near) if is_starved else np.append(near, far)
        need, room = sides(supplies[mask])[:: -1 if is_starved else 1]
        if need > room:
            found.append((int(mask.sum()), is_starved, need - room, np.flatnonzero(mask)))
    _, is_starved, need, nodes = min(found)
    return short_set(name(nodes), bool(is_starved), need, 0, integral, may_be_partial=True)
