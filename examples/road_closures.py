"""Closes each major road in turn and ranks the damage, with one Dask task for each closure.

    python examples/road_closures.py examples/flood                                  # on this machine
    python examples/road_closures.py examples/flood --scheduler tcp://scheduler:8786 # on a cluster

It needs `pip install "dask[distributed]" pandas`, and every worker needs flowtime. Only the client reads the input.
"""

import argparse
import math
from collections import Counter
from collections.abc import Hashable
from fractions import Fraction

import pandas
from distributed import Client

import flowtime

Road = frozenset[Hashable]


def busiest_roads(plan: flowtime.Solution, count: int) -> dict[str, list[int]]:
    """The arcs of the roads that carry most, by name. A road is all arcs between two nodes, in both directions."""
    arcs: dict[Road, list[flowtime.Arc]] = {}
    amounts: Counter[Road] = Counter()
    for arc in map(plan.network.arc, plan.network.arcs().index):
        arcs.setdefault(frozenset((arc.tail, arc.head)), []).append(arc)
    for tail, head, amount in plan.flows()[["from", "to", "amount"]].itertuples(index=False):
        amounts[frozenset((tail, head))] += amount
    roads = (arcs[road] for road, _ in amounts.most_common(count))
    return {f"{road[0].tail} – {road[0].head}": [arc.index for arc in road] for road in roads}


def solve_without(arcs: list[int], network: flowtime.Network) -> tuple[Fraction, Fraction] | None:
    """The cost and the horizon with `arcs` closed, or `None` if some supply is cut off. It runs on a worker."""
    try:
        # Dask already gives each core a task.
        solution = flowtime.solve(network.with_capacities(dict.fromkeys(arcs, 0)), threads=1)
    except flowtime.InfeasibleError:
        return None
    return solution.cost, solution.horizon


def rank_closures(client: Client, network: flowtime.Network, count: int) -> pandas.DataFrame:
    """A row for each of the `count` busiest roads, the worst first. Cutting supply off is infinite damage."""
    plan = flowtime.solve(network)
    roads = busiest_roads(plan, count)
    # The network travels to each worker once, and only two numbers come back from a task.
    tasks = client.map(solve_without, list(roads.values()), network=client.scatter(network))
    damage = {
        name: (math.inf, math.inf) if closed is None else (closed[0] - plan.cost, closed[1] - plan.horizon)
        for name, closed in zip(roads, client.gather(tasks), strict=True)
    }
    ranked = sorted(damage, key=damage.__getitem__, reverse=True)
    rows = [(name, *map(float, damage[name])) for name in ranked]
    return pandas.DataFrame(rows, columns=["road", "extra_cost", "delay"])


def main() -> None:
    parser = argparse.ArgumentParser(description="Closes each major road in turn and ranks the damage.")
    parser.add_argument("input", help="a network, in any format that flowtime reads")
    parser.add_argument("--roads", type=int, default=20, help="how many of the busiest roads to close (20)")
    parser.add_argument("--scheduler", help="the address of a Dask scheduler; without it, this machine does the work")
    arguments = parser.parse_args()
    network = flowtime.read(arguments.input)
    cluster = (
        {"address": arguments.scheduler} if arguments.scheduler else {"host": "127.0.0.1", "dashboard_address": None}
    )
    with Client(**cluster) as client:
        print(rank_closures(client, network, arguments.roads).to_string(index=False))


if __name__ == "__main__":
    main()
