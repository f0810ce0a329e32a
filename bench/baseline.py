#!/usr/bin/env python3
"""The usual method, on OR-Tools: expand the network in time and bisect over the horizon.

Prints the least cost and the least horizon in whole steps as JSON. A step is 1, or the common denominator's inverse
if transit times are fractions. Only arcs of zero reduced cost are copied, and only for the steps in which flow from a
source can be on them and still reach a sink. A terminal is one hub joined to all its copies, with no waiting arcs.
"""

import argparse
import json
import math
import sys
from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from instance import Instance, Integers

FAR = 2**60
MAX_ARCS = 30_000_000


def distances(nodes: int, tail: Integers, head: Integers, length: Integers, roots: Integers) -> Integers:
    """Bellman and Ford's distances from the nearest root, or FAR."""
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(nodes)]
    for start, end, step in zip(tail.tolist(), head.tolist(), length.tolist(), strict=True):
        leaving[start].append((end, step))
    distance = [FAR] * nodes
    for root in roots:
        distance[root] = 0
    queue = deque((0, root) for root in roots.tolist())
    while queue:
        reached, node = queue.popleft()
        if reached == distance[node]:
            for end, step in leaving[node]:
                if reached + step < distance[end]:
                    distance[end] = reached + step
                    queue.append((reached + step, end))
    return np.array(distance, dtype=np.int64)


def least_cost(instance: Instance) -> tuple[Fraction, NDArray[np.bool_]]:
    """The least cost, and which arcs are tight under an optimal dual."""
    tail, head, cost, supply = instance.tail, instance.head, instance.cost.numerators, instance.supply.numerators
    if (cost < 0).any():
        sys.exit("negative costs")
    nodes = np.arange(len(supply))
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tail, head, np.full_like(cost, np.abs(supply).sum() + 1), cost)
    solver.set_nodes_supplies(nodes, supply)
    if solver.solve() != solver.OPTIMAL:
        sys.exit("OR-Tools found no cheapest flow")
    used = solver.flows(arcs) > 0
    residual = np.append(tail, head[used]), np.append(head, tail[used]), np.append(cost, -cost[used])
    potential = distances(len(nodes), *residual, nodes)
    total = Fraction(solver.optimal_cost(), instance.cost.denominator * instance.supply.denominator)
    return total, potential[head] - potential[tail] == cost


def unroll(first: Integers, count: Integers) -> tuple[Integers, Integers]:
    """Each position i with each of the count[i] steps from first[i] on."""
    position = np.repeat(np.arange(len(count)), count)
    return position, np.arange(len(position)) + (first + count - np.cumsum(count))[position]


class Expansion:
    """The tight arcs in whole steps and whole amounts."""

    def __init__(self, instance: Instance, tight: NDArray[np.bool_], max_arcs: int) -> None:
        scale = math.lcm(instance.capacity.denominator, instance.supply.denominator)
        self.tail, self.head = instance.tail[tight], instance.head[tight]
        self.transit, self.capacity = instance.transit.numerators[tight], instance.capacity.over(scale)[tight]
        self.supply = instance.supply.over(scale * instance.transit.denominator)
        self.sources, self.sinks = np.flatnonzero(self.supply > 0), np.flatnonzero(self.supply < 0)
        self.from_source = distances(len(self.supply), self.tail, self.head, self.transit, self.sources)
        self.to_sink = distances(len(self.supply), self.head, self.tail, self.transit, self.sinks)
        self.max_arcs = max_arcs
        self.amount = int(self.supply[self.sources].sum())

    def arc_copies(self, horizon: int) -> Integers:
        window: Integers = horizon - self.from_source[self.tail] - self.transit - self.to_sink[self.head]
        return window.clip(min=0)

    def arcs(self, horizon: int) -> Iterator[tuple[Integers, Integers, Integers]]:
        """The tails, heads and capacities of the expansion, in parts."""
        copies = np.maximum(0, horizon - self.from_source - self.to_sink)
        # Nodes: the source, the sink, a hub for each node, then each node's copies in order of time.
        at_time_zero = 2 + len(copies) + np.cumsum(copies) - copies - self.from_source
        arc, step = unroll(self.from_source[self.tail], self.arc_copies(horizon))
        enter, leave = at_time_zero[self.tail[arc]] + step, at_time_zero[self.head[arc]] + step + self.transit[arc]
        yield enter, leave, self.capacity[arc]
        del arc, step, enter, leave

        terminals = np.flatnonzero(self.supply)
        position, step = unroll(self.from_source[terminals], copies[terminals])
        owner = terminals[position]
        for node, outer, inner in (
            (terminals, (self.supply[terminals] < 0).astype(np.int64), 2 + terminals),
            (owner, 2 + owner, at_time_zero[owner] + step),
        ):
            sends = self.supply[node] > 0
            yield np.where(sends, outer, inner), np.where(sends, inner, outer), np.abs(self.supply[node])

    def suffices(self, horizon: int) -> bool:
        if (size := self.arc_copies(horizon).sum()) > self.max_arcs:
            sys.exit(f"needs {size / 1e6:,.0f} million arcs")
        solver = SimpleMaxFlow()
        for part in self.arcs(horizon):
            solver.add_arcs_with_capacity(*part)
        if solver.solve(0, 1) != solver.OPTIMAL:
            sys.exit("the maximum flow overflows")
        return bool(solver.optimal_flow() == self.amount)

    def least_horizon(self) -> int:
        if not len(self.sources):
            return 0
        too_short = int(max(self.from_source[self.sinks].max(), self.to_sink[self.sources].max()))
        enough = too_short + 1
        while not self.suffices(enough):
            too_short, enough = enough, 2 * enough
        while too_short + 1 < enough:
            middle = (too_short + enough) // 2
            if self.suffices(middle):
                enough = middle
            else:
                too_short = middle
        return enough


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--max-arcs", type=int, default=MAX_ARCS, help="give up on a larger expansion")
    flags = parser.parse_args()
    instance = Instance.read(flags.folder)
    cost, tight = least_cost(instance)
    step = Fraction(1, instance.transit.denominator)
    horizon = Expansion(instance, tight, flags.max_arcs).least_horizon() * step
    print(json.dumps({"cost": str(cost), "horizon": str(horizon), "step": str(step)}))


if __name__ == "__main__":
    main()
