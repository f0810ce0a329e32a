#!/usr/bin/env python3
"""The least cost by a deadline with OR-Tools, on flowtime's full time expansion.

Both have the same slots (steps of the transit times' common divisor, each split in two for a fractional deadline), the
same copies of nodes and arcs, a hub for each terminal and no waiting arcs. Reads the plain columns of arcs.csv and
nodes.csv. Prints the exact cost, the size of the expansion and the seconds inside OR-Tools' minimum cost flow alone.
"""

import argparse
import csv
import heapq
import math
import sys
import time
from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped, unused-ignore]


class Arc(NamedTuple):
    tail: str
    head: str
    capacity: Fraction
    transit: Fraction
    cost: Fraction


def read_instance(folder: Path) -> tuple[list[Arc], dict[str, Fraction]]:
    """Return the open arcs that are not loops, and the supplies that are not 0."""
    with (folder / "arcs.csv").open(newline="", encoding="utf-8") as table:
        arcs = [
            Arc(row["from"], row["to"], Fraction(row["capacity"]), Fraction(row["transit"]), Fraction(row["cost"]))
            for row in csv.DictReader(table)
        ]
    with (folder / "nodes.csv").open(newline="", encoding="utf-8") as table:
        supplies = {row["node"]: Fraction(row["supply"]) for row in csv.DictReader(table)}
    return (
        [arc for arc in arcs if arc.capacity and arc.tail != arc.head],
        {node: supply for node, supply in supplies.items() if supply},
    )


def common_unit(values: Iterable[Fraction]) -> Fraction:
    """Return the largest number of which all values are whole multiples; 1 if all are 0."""
    distinct = set(values)
    numerator = math.gcd(*(value.numerator for value in distinct))
    return Fraction(numerator or 1, math.lcm(*(value.denominator for value in distinct)))


def distances(links: Iterable[tuple[str, str, int]], roots: Iterable[str]) -> dict[str, int]:
    """Return the distance from the nearest root to each node that one can reach."""
    leaving = defaultdict(list)
    for tail, head, length in links:
        leaving[tail].append((head, length))
    queue = sorted((0, root) for root in roots)
    settled: dict[str, int] = {}
    while queue:
        distance, node = heapq.heappop(queue)
        if node not in settled:
            settled[node] = distance
            for head, length in leaving[node]:
                heapq.heappush(queue, (distance + length, head))
    return settled


def expand(
    arcs: list[Arc], supplies: dict[str, Fraction], deadline: Fraction
) -> tuple[min_cost_flow.SimpleMinCostFlow, Fraction]:
    """Return the expansion in integers, and the cost that its 1 stands for."""
    step = common_unit(arc.transit for arc in arcs)
    whole, part = divmod(deadline, step)
    lengths, slots = ([part, step - part], 2 * whole + 1) if part else ([step], whole)
    amount = common_unit([*supplies.values(), *(arc.capacity * length for arc in arcs for length in lengths)])
    price = common_unit(arc.cost for arc in arcs)
    total = int(sum(supply for supply in supplies.values() if supply > 0) / amount)

    links = [(arc.tail, arc.head, int(arc.transit / step) * len(lengths)) for arc in arcs]
    earliest = distances(links, (node for node, supply in supplies.items() if supply > 0))
    backwards = ((head, tail, delay) for tail, head, delay in links)
    remaining = distances(backwards, (node for node, supply in supplies.items() if supply < 0))
    windows = {node: np.arange(earliest[node], slots - remaining[node]) for node in earliest if node in remaining}
    origin, count = {}, len(supplies)
    for node, window in windows.items():
        origin[node] = count - earliest[node]
        count += len(window)

    solver = min_cost_flow.SimpleMinCostFlow()

    def add(tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, cost: int) -> None:
        columns = np.broadcast_arrays(tails, heads, capacities, cost)
        solver.add_arcs_with_capacity_and_unit_cost(*(column.copy() for column in columns))

    for arc, (tail, head, delay) in zip(arcs, links, strict=True):
        if tail in windows and head in windows:
            used = np.arange(earliest[tail], slots - delay - remaining[head])
            carried = np.array([min(total, int(arc.capacity * length / amount)) for length in lengths])
            add(origin[tail] + used, origin[head] + used + delay, carried[used % len(lengths)], int(arc.cost / price))
    for hub, (node, supply) in enumerate(supplies.items()):
        solver.set_node_supply(hub, int(supply / amount))
        if node in windows:
            copies = origin[node] + windows[node]
            if supply > 0:
                add(hub, copies, int(supply / amount), 0)
            else:
                add(copies, hub, int(-supply / amount), 0)
    return solver, amount * price


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instance", type=Path, help="a folder with arcs.csv and nodes.csv")
    parser.add_argument("deadline", type=Fraction, help="such as 5000, 12.5 or 3/2")
    args = parser.parse_args()
    solver, unit = expand(*read_instance(args.instance), args.deadline)
    start = time.process_time()
    status = solver.solve()
    seconds = time.process_time() - start
    if status != solver.OPTIMAL:
        sys.exit(f"OR-Tools ended with {status.name} after {seconds:.4f} s")
    size = f"nodes {solver.num_nodes()} arcs {solver.num_arcs()}"
    print(f"cost {solver.optimal_cost() * unit} {size} seconds {seconds:.4f}")


if __name__ == "__main__":
    main()
