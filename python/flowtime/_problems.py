"""A function for each problem.

Each takes a `Network`, a path, or whatever `Network` takes, with its keywords.
"""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._answers import Explanation, Solution
from ._network import as_network
from ._options import NetworkOptions, Number
from ._outcomes import run
from ._waiting import Watcher

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    network: Any,
    *,
    ignore_costs: bool = False,
    integral: bool = False,
    no_wait: bool = False,
    gap: Number = 0,
    time_limit: Number | None = None,
    method: Literal["auto", "submodular"] = "auto",
    threads: int | None = None,
    progress: Watcher = None,
    **options: Unpack[NetworkOptions],
) -> Solution:
    """Finds the cheapest way to move all supplies and, among the cheapest, the quickest.

    Args:
        network: A NetworkX graph, a table of arcs, a `Network` or a path.
        ignore_costs: Treat all costs as 0: the plain quickest transshipment.
        integral: Send whole units at whole times. Needs whole capacities, transit times and supplies.
        no_wait: Let no flow wait on the way. The cost and the horizon stay the same.
        gap: Stop once the horizon is at most `1 + gap` times its lower bound.
        time_limit: Stop after this many seconds, with the best schedule so far.
        method: `"submodular"` is for up to about 100 terminals. Every method gives the same cost and horizon.
        threads: The most threads to use; by default one for each core.
        progress: `True` shows a line on standard error. A function gets a `Progress` ten times a second, and stops
            the solver by returning `True`.
        options: The keywords of `Network`, such as `weight="length"` or `supplies={…}`.

    Raises:
        InfeasibleError: Some supply cannot be delivered.
        NegativeCycleError: No cost is least.
        StoppedError: The solver was stopped before it had a schedule.
        InputError: The input is faulty.
    """
    network = as_network(network, options)
    settings: dict[str, object] = {"ignore_costs": ignore_costs, "integral": integral, "no_wait": no_wait, "gap": gap}
    settings |= {"time_limit": time_limit, "method": method, "threads": threads}
    solution: Solution = run(network, partial(_native.solve, network._native, settings), progress)
    return solution


def explain(network: Any, *, progress: Watcher = None, **options: Unpack[NetworkOptions]) -> Explanation:
    """Shows which arcs a schedule of least cost may use, and why, for up to 20 million source-sink pairs."""
    network = as_network(network, options)
    explanation: Explanation = run(network, partial(_native.explain, network._native), progress)
    return explanation
