#!/usr/bin/env python3
"""Generates a seeded, road-like city with supplies and costs, and writes it as an instance folder.

Junctions lie on a jittered grid. Every 4th line is a collector, every 8th an arterial and every 32nd a motorway.
Local streets are thinned at random, which leaves dead ends and T-junctions but a connected city. Every street is
two-way and has up to two bends. A zone is a node of its own, with connectors to two neighbouring junctions.
"""

import argparse
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from instance import Column, Instance, Integers

FAMILIES = ("rebalance", "toll", "depots", "evacuate")
LOCAL, COLLECTOR, ARTERIAL, MOTORWAY, CONNECTOR = range(5)
METRES_PER_SECOND = np.array([8, 12, 16, 28, 8])
VEHICLES_PER_HOUR = np.array([600, 1200, 2400, 5400, 36000])
BLOCK_METRES = 160
ARCS_PER_JUNCTION = 5.15
ARCS_PER_ZONE = 70
TRIPS_PER_ZONE = 100
DEPOTS = 8


@dataclass(frozen=True)
class Recipe:
    """What decides an instance. `arcs` is met roughly; `trips` is the mean number that start in a zone."""

    family: str
    arcs: int
    zones: int | None = None
    trips: int = TRIPS_PER_ZONE
    seed: int = 1

    def build(self) -> Instance:
        random = np.random.default_rng(self.seed)
        side = max(9, math.isqrt(int(self.arcs / ARCS_PER_JUNCTION)))
        zones = self.zones or max(2, self.arcs // ARCS_PER_ZONE)
        roads = streets(side, random)
        first_zone = int(roads.end.max()) + 1
        roads = roads.joined(connectors(side, first_zone + np.arange(zones), random))

        tail, head = np.concatenate([roads.start, roads.end]), np.concatenate([roads.end, roads.start])
        kind, metres = np.tile(roads.kind, 2), np.tile(roads.metres, 2)
        capacity = VEHICLES_PER_HOUR[kind] * random.integers(8, 13, len(kind)) // 10
        transit = np.maximum(1, metres // METRES_PER_SECOND[kind])
        tolls = (np.isin(kind, (ARTERIAL, MOTORWAY)) & (random.random(len(kind)) < 0.5)).astype(np.int64)
        cost = {"rebalance": metres, "evacuate": 0 * metres}.get(self.family, tolls)

        supply = np.zeros(first_zone + zones, dtype=np.int64)
        leaving, arriving = (trip_ends(zones, self.trips, random) for _ in range(2))
        if self.family == "evacuate":
            supply[first_zone:] = leaving
            supply = np.append(supply, -leaving.sum())
            gates = outskirts(side)
            exits = (gates, len(supply) - 1, VEHICLES_PER_HOUR[CONNECTOR], 0, 0)
            tail, head, capacity, transit, cost = (
                np.append(column, np.broadcast_to(extra, len(gates)))
                for column, extra in zip((tail, head, capacity, transit, cost), exits, strict=True)
            )
        elif self.family == "depots":
            sent, taken = (trip_ends(DEPOTS // 2, 50 * self.trips, random) for _ in range(2))
            supply[random.permutation(outskirts(side))] = np.concatenate([sent, -taken])
        else:
            supply[first_zone:] = arriving - leaving

        # Real files list the arcs by tail.
        order = np.argsort(tail, kind="stable")
        columns = Column(capacity[order], 3600), Column(transit[order]), Column(cost[order]), Column(supply)
        return Instance([str(node) for node in range(len(supply))], tail[order], head[order], *columns)


@dataclass(frozen=True)
class Roads:
    """Two-way stretches of road."""

    start: Integers
    end: Integers
    kind: Integers
    metres: Integers

    def joined(self, other: "Roads") -> "Roads":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Roads(*(np.concatenate(pair) for pair in pairs))


def road_class(line: Integers) -> Integers:
    return np.select([line % 32 == 16, line % 8 == 0, line % 4 == 0], [MOTORWAY, ARTERIAL, COLLECTOR], LOCAL)


def streets(side: int, random: np.random.Generator) -> Roads:
    """The streets between side × side junctions, which are numbered by rows."""
    junction = np.arange(side * side)
    row, column = np.divmod(junction, side)
    place = BLOCK_METRES * (np.stack([row, column], axis=1) + random.uniform(-0.35, 0.35, (len(junction), 2)))
    # Each junction keeps its street to the west or to the north, and those alone span the city.
    keeps_west = random.random(len(junction)) < 0.5
    start, end = np.tile(junction, 2), np.concatenate([junction - 1, junction - side])
    kind = road_class(np.concatenate([row, column]))
    kept = np.concatenate([keeps_west, ~keeps_west]) | (kind != LOCAL) | (random.random(len(kind)) < 0.3)
    kept &= np.concatenate([column, row]) > 0
    start, end, kind = start[kept], end[kept], kind[kept]
    return with_bends(start, end, kind, np.linalg.norm(place[start] - place[end], axis=1), random)


def with_bends(
    start: Integers, end: Integers, kind: Integers, distance: NDArray[np.float64], random: np.random.Generator
) -> Roads:
    """Splits each street into one to three stretches, at new nodes that follow the junctions."""
    stretches = random.choice([1, 2, 3], len(start), p=[0.5, 0.35, 0.15])
    street = np.repeat(np.arange(len(start)), stretches)
    is_first, is_last = np.diff(street, prepend=-1) > 0, np.diff(street, append=len(start)) > 0
    bend = start.max() + np.cumsum(~is_last)
    stretch_end = np.where(is_last, end[street], bend)
    stretch_start = np.where(is_first, start[street], np.roll(bend, 1))
    metres = np.ceil((distance / stretches)[street] * random.uniform(1, 1.3, len(street))).astype(np.int64)
    return Roads(stretch_start, stretch_end, kind[street], metres)


def connectors(side: int, zones: Integers, random: np.random.Generator) -> Roads:
    """Joins each zone to a random junction and to the one east of it."""
    west = np.sort(random.integers(side, size=len(zones)) * side + random.integers(side - 1, size=len(zones)))
    metres = random.integers(BLOCK_METRES, 2 * BLOCK_METRES, 2 * len(zones))
    return Roads(np.tile(zones, 2), np.concatenate([west, west + 1]), np.full(len(metres), CONNECTOR), metres)


def outskirts(side: int) -> Integers:
    """Eight arterial junctions round the edge of the city."""
    lines = (0, max(4, side // 16 * 8), (side - 1) // 8 * 8)
    return np.delete(np.array([row * side + column for row in lines for column in lines]), 4)


def trip_ends(zones: int, mean: int, random: np.random.Generator) -> Integers:
    """Spreads zones × mean trip ends over zones of log-normal size."""
    size = random.lognormal(0, 0.8, zones)
    return random.multinomial(zones * mean, size / size.sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", choices=FAMILIES)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--arcs", type=int, default=70_000, help="roughly (default: %(default)s)")
    parser.add_argument("--zones", type=int, help=f"default: one for every {ARCS_PER_ZONE} arcs")
    parser.add_argument("--trips", type=int, default=TRIPS_PER_ZONE, help="per zone (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    flags = parser.parse_args()
    Recipe(flags.family, flags.arcs, flags.zones, flags.trips, flags.seed).build().write(flags.folder)


if __name__ == "__main__":
    main()
