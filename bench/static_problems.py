"""The static minimum cost flow problems behind an instance, as DIMACS files."""

import math
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np

from instance import Column, Instance, Integers

UNLIMITED = -1
SHARES_OF_HORIZON = (Fraction(1, 2), Fraction(3, 2), Fraction(9, 8), Fraction(65, 64), Fraction(1))


def write_dimacs(
    path: Path, supply: Integers, tail: Integers, head: Integers, capacity: Integers, cost: Integers
) -> Path:
    arcs = np.stack([tail + 1, head + 1, capacity, cost], axis=1).tolist()
    with path.open("w", encoding="ascii") as file:
        file.write(f"p min {len(supply)} {len(arcs)}\n")
        file.writelines(f"n {node + 1} {supply[node]}\n" for node in np.flatnonzero(supply))
        file.writelines("a {} {} 0 {} {}\n".format(*arc) for arc in arcs)
    return path


def write_least_cost(instance: Instance, folder: Path) -> Path:
    """The transshipment without capacities."""
    arcs = instance.tail, instance.head, np.full_like(instance.tail, UNLIMITED), instance.cost.numerators
    return write_dimacs(folder / "least-cost.min", instance.supply.numerators, *arcs)


def write_circulations(instance: Instance, solution: dict[str, Any], folder: Path) -> list[Path]:
    """The most that can leave the solution's bottleneck set, for horizons that close in on its lower bound.

    Tight arcs cost twice their transit time. A hub, the last node, feeds the sources in the set for a reward of an odd
    number of half steps, and drains the sinks outside it.
    """
    certificate, supply, hub = solution["certificate"], instance.supply.numerators, len(instance.names)
    potentials = Column.parse([certificate["potentials"].get(name, "0") for name in instance.names])
    scale = math.lcm(potentials.denominator, instance.cost.denominator)
    potential = potentials.over(scale)
    tight = potential[instance.tail] - potential[instance.head] == instance.cost.over(scale)
    bottleneck = set(certificate.get("terminals", ()))
    inside = np.array([name in bottleneck for name in instance.names])
    sources, sinks = np.flatnonzero(inside & (supply > 0)), np.flatnonzero(~inside & (supply < 0))

    tail = np.concatenate([instance.tail[tight], np.full_like(sources, hub), sinks])
    head = np.concatenate([instance.head[tight], sources, np.full_like(sinks, hub)])
    capacity = np.append(instance.capacity.numerators[tight], np.full(len(sources) + len(sinks), UNLIMITED))
    paths = []
    for index, share in enumerate(SHARES_OF_HORIZON):
        reward = 2 * math.ceil(Fraction(solution["lower_bound"]) * share * instance.transit.denominator) - 1
        cost = np.concatenate([2 * instance.transit.numerators[tight], np.full_like(sources, -reward), 0 * sinks])
        path = folder / f"circulation-{index}.min"
        paths.append(write_dimacs(path, np.zeros(hub + 1, dtype=np.int64), tail, head, capacity, cost))
    return paths
