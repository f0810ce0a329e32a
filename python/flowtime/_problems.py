"""A function for each problem.

Each takes a `Network`, a path, or whatever `Network` takes, with its keywords.
"""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _native
from ._answers import Explanation, Solution
from ._deadlines import Plan, QuickestPlan, Tradeoff
from ._errors import InputError
from ._network import as_any_network, as_network
from ._options import NetworkOptions, Number
from ._orders import Orders
from ._outcomes import run
from ._questions import Bottlenecks, EarliestArrival, Margin, MaxFlow
from ._waiting import Watcher

_Method: TypeAlias = Literal["auto", "submodular"]

if TYPE_CHECKING:
    from typing_extensions import Unpack

    class _SolveOptions(NetworkOptions, total=False):
        integral: bool
        no_wait: bool
        memory_limit: int | str | None
        gap: Number
        time_limit: Number | None
        method: _Method
        threads: int | None
        progress: Watcher

    class _ExpandingOptions(_SolveOptions, total=False):
        step: Number | None


@overload
def solve(
    network: Any,
    *,
    deadline: None = None,
    objective: Literal["cost-then-time"] = ...,
    ignore_costs: bool = False,
    partial: bool = False,
    **options: Unpack[_SolveOptions],
) -> Solution: ...
@overload
def solve(
    network: Any,
    *,
    deadline: Number,
    objective: Literal["cost-then-time"] = ...,
    ignore_costs: Literal[False] = False,
    **options: Unpack[_ExpandingOptions],
) -> Plan: ...
@overload
def solve(
    network: Any,
    *,
    deadline: None = None,
    objective: Literal["time-then-cost"],
    ignore_costs: Literal[False] = False,
    **options: Unpack[_ExpandingOptions],
) -> QuickestPlan: ...
def solve(
    network: Any,
    *,
    deadline: Number | None = None,
    objective: Literal["cost-then-time", "time-then-cost"] = "cost-then-time",
    ignore_costs: bool = False,
    partial: bool = False,
    step: Number | None = None,
    memory_limit: int | str | None = None,
    integral: bool = False,
    no_wait: bool = False,
    gap: Number = 0,
    time_limit: Number | None = None,
    method: _Method = "auto",
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Solution | Plan:
    """Finds the cheapest way to move all supplies and, among the cheapest, the quickest.

    Args:
        network: A NetworkX graph, a table of arcs, a `Network` or a path.
        deadline: Find instead the cheapest schedule that finishes by this time: a `Plan`.
        objective: `"time-then-cost"` finds instead the cheapest of the quickest schedules: a `QuickestPlan`.
        ignore_costs: Treat all costs as 0: the plain quickest transshipment.
        partial: Deliver the most possible if not everything can arrive; see `delivered` and `left_behind`. Supplies
            need not balance.
        step: For a plan, round transit times up to multiples of this: a valid schedule and a bound on the cost, in
            less memory.
        memory_limit: Refuse a time expansion that may need more bytes, or more than a text such as `"500MiB"`. 4 GiB by
            default. Time is expanded for a plan, and where changes make the cost depend on time.
        integral: Send whole units at whole times. Needs whole capacities, transit times and supplies.
        no_wait: Let no flow wait on the way. The cost and the horizon stay the same.
        gap: Stop once the horizon, or the cost of a plan, is within this share of its proved bound.
        time_limit: Stop after this many seconds, with the best schedule so far.
        method: `"submodular"` is for up to about 100 terminals. Every method gives the same cost and horizon.
        threads: The most threads to use; by default one for each core.
        progress: `True` shows a line on standard error. A function gets a `Progress` ten times a second, and stops
            the solver by returning `True`.
        options: The keywords of `Network`, such as `weight="length"` or `supplies={…}`.

    Raises:
        InfeasibleError: Some supply cannot be delivered.
        NegativeCycleError: No cost is least.
        TooEarlyError: No schedule meets the deadline.
        TooLargeError: The time expansion would pass the memory limit.
        StoppedError: The solver was stopped before it had a schedule.
        InputError: The input is faulty.
    """
    if objective not in ("cost-then-time", "time-then-cost"):
        raise InputError(f'objective {objective!r} is unknown; give "cost-then-time" or "time-then-cost"')
    is_time_first = objective == "time-then-cost"
    if deadline is not None and is_time_first:
        raise InputError('deadline= leaves no horizon for objective="time-then-cost" to minimise; drop one of them')
    if deadline is None and not is_time_first and step is not None:
        raise InputError('step= can only go with deadline= or objective="time-then-cost"; drop it')
    network = as_any_network(network, options)[0] if partial else as_network(network, options)
    settings = {
        "partial": partial,
        "ignore_costs": ignore_costs,
        "step": step,
        "memory_limit": memory_limit,
        "integral": integral,
        "no_wait": no_wait,
        "gap": gap,
        "time_limit": time_limit,
        "method": method,
        "threads": threads,
    }
    if deadline is not None:
        solver = functools.partial(_native.by_deadline, network._native, deadline, settings)
    else:
        solver = functools.partial(
            _native.time_then_cost if is_time_first else _native.solve, network._native, settings
        )
    found: Solution | Plan = run(network, solver, progress)
    return found


def orders(
    network: Any,
    *,
    per_source: int = 1,
    convergent: bool = False,
    step: Number | None = None,
    ignore_costs: bool = False,
    partial: bool = False,
    memory_limit: int | str | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Orders:
    """Gives each source one route, one departure window and one rate, with no waiting on the way, at the least cost.

    This is a search, and the result has a proved lower bound. The other keywords and the exceptions are those of
    `solve`.

    Args:
        per_source: Allow up to this many orders for each source.
        convergent: Let all routes that leave a node leave it by the same arc.
        step: Start and end every departure window at a multiple of this time.
        time_limit: Search for this many seconds. Without it, every run gives the same plan.
    """
    network = as_any_network(network, options)[0] if partial else as_network(network, options)
    settings = {
        "step": step,
        "ignore_costs": ignore_costs,
        "partial": partial,
        "memory_limit": memory_limit,
        "time_limit": time_limit,
        "threads": threads,
    }
    solver = functools.partial(_native.orders, network._native, per_source, bool(convergent), settings)
    found: Orders = run(network, solver, progress)
    return found


def tradeoff(
    network: Any,
    points: int = 5,
    *,
    step: Number | None = None,
    memory_limit: int | str | None = None,
    integral: bool = False,
    no_wait: bool = False,
    gap: Number = 0,
    time_limit: Number | None = None,
    method: _Method = "auto",
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Tradeoff:
    """Finds the least cost at both ends of the curve of cost against time, and at `points` deadlines between them.

    The keywords and the exceptions are those of `solve` with a deadline.
    """
    network = as_network(network, options)
    settings = {
        "step": step,
        "memory_limit": memory_limit,
        "integral": integral,
        "no_wait": no_wait,
        "gap": gap,
        "time_limit": time_limit,
        "method": method,
        "threads": threads,
    }
    curve: Tradeoff = run(network, functools.partial(_native.tradeoff, network._native, points, settings), progress)
    return curve


def max_flow(
    network: Any,
    horizon: Number,
    *,
    within_supplies: bool = False,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> MaxFlow:
    """Finds the most that can get from the sources to the sinks by `horizon`. Costs play no part.

    Supplies need not balance. They only say which nodes are sources and sinks, unless `within_supplies` makes them
    limits. The other keywords are those of `solve`. A result that was stopped has a `shortfall`.
    """
    network, _ = as_any_network(network, options)
    settings = {"time_limit": time_limit, "threads": threads}
    solver = functools.partial(_native.max_flow, network._native, horizon, bool(within_supplies), settings)
    flow: MaxFlow = run(network, solver, progress)
    return flow


def earliest_arrival(
    network: Any,
    *,
    step: Number | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> EarliestArrival:
    """Finds one schedule that has delivered the most possible at every moment. Costs play no part.

    There must be one sink, or exits of unlimited room (`sinks=`). With a `step` the schedule is best only at its
    multiples, which is quicker for thousands of sources. The other keywords are those of `solve`. A result that was
    stopped has a `shortfall`.
    """
    network = as_network(network, options)
    settings = {"step": step, "time_limit": time_limit, "threads": threads}
    found: EarliestArrival = run(
        network, functools.partial(_native.earliest_arrival, network._native, settings), progress
    )
    return found


def bottlenecks(
    network: Any,
    *,
    check: int = 5,
    ignore_costs: bool = False,
    memory_limit: int | str | None = None,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Bottlenecks:
    """Solves, and ranks the arcs and nodes in the way by the horizon saved per unit of added capacity.

    It solves again up to `check` times, to see whether another cut binds as well. The other keywords are those of
    `solve`, but there is no result before the checks.
    """
    network = as_network(network, options)
    settings = {
        "ignore_costs": ignore_costs,
        "memory_limit": memory_limit,
        "time_limit": time_limit,
        "threads": threads,
    }
    found: Bottlenecks = run(
        network, functools.partial(_native.bottlenecks, network._native, check, settings), progress
    )
    return found


def margin(
    network: Any,
    *,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Margin:
    """Finds how much later everyone could start and still arrive, or how much earlier they must. Costs play no part.

    The keywords are those of `solve`, but there is no result before the end.

    Raises:
        InfeasibleError: No start is early enough.
    """
    network = as_network(network, options)
    settings = {"time_limit": time_limit, "threads": threads}
    found: Margin = run(network, functools.partial(_native.margin, network._native, settings), progress)
    return found


def explain(
    network: Any,
    *,
    time_limit: Number | None = None,
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Explanation:
    """Shows which arcs a schedule of least cost may use, and why, for up to 20 million source-sink pairs."""
    network = as_network(network, options)
    settings = {"time_limit": time_limit, "threads": threads}
    explanation: Explanation = run(network, functools.partial(_native.explain, network._native, settings), progress)
    return explanation
