"""From an outcome of the compiled part to a result, or to the exception that carries its proof."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _native
from ._answers import Explanation, Solution
from ._errors import InfeasibleError, NegativeCycleError, NoScheduleError, UnattainableError
from ._network import Network
from ._result import Result
from ._waiting import Watcher, watched

_RESULTS: dict[str, type[Result]] = {"solution": Solution, "explanation": Explanation}


def run(network: Network, solver: Callable[[_native.Monitor], _native.Outcome], progress: Watcher) -> Any:
    """The result of `solver`, which the user may watch and stop."""
    try:
        outcome, interruption = watched(solver, progress)
    except UnattainableError as error:
        message, error.infimum, route = error.args
        error.args, error.arcs = (message,), list(map(network.arc, route))
        raise
    if interruption is None:
        return result(network, outcome)
    if outcome.kind() not in _RESULTS:
        raise KeyboardInterrupt
    interruption.result = result(network, outcome)
    raise interruption


def result(network: Network, outcome: _native.Outcome) -> Result:
    if outcome.kind() not in _RESULTS:
        raise _refusal(network, outcome)
    return _RESULTS[outcome.kind()](network, outcome)


def _refusal(network: Network, outcome: _native.Outcome) -> NoScheduleError:
    figures = outcome.figures()
    error: NoScheduleError
    if outcome.kind() == "infeasible":
        error = InfeasibleError(outcome.describe())
        error.nodes = frozenset(network.nodes[node] for node in figures["nodes"])
    else:
        error = NegativeCycleError(outcome.describe())
        error.arcs = list(map(network.arc, figures["arcs"]))
        error.nodes = [arc.tail for arc in error.arcs]
    error.proof = outcome.json().decode()
    return error
