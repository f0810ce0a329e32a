"""A network as the columns that the compiled part takes in bulk. A node or an arc is its index."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypedDict


class NodeColumns(TypedDict):
    names: list[str]
    capacities: dict[int, object]
    positions: dict[int, tuple[float, float]]


class ArcColumns(TypedDict):
    tails: list[int]
    heads: list[int]
    capacities: list[object]
    transits: list[object]
    costs: list[object]
    labels: dict[int, str]


class Terminals(TypedDict):
    supplies: dict[int, Fraction]
    exits: list[int]
    balance: str


@dataclass
class Identity:
    """What Python keeps of a network: the user's own objects."""

    nodes: tuple[Hashable, ...]
    keys: Sequence[Hashable] | None = None
    """For each arc, its key in a multigraph or its identifier."""
    name: str = ""
    notes: list[str] = field(default_factory=list)


class Units(TypedDict):
    seconds: Fraction | None
    capacity_factor: Fraction
    transit_step: Fraction | None


def unchanged_units(seconds: Fraction | None) -> Units:
    """For numbers that are already in the network's unit of time."""
    return {"seconds": seconds, "capacity_factor": Fraction(1), "transit_step": None}


def unique_names(nodes: Sequence[Hashable]) -> list[str]:
    """The nodes' names in messages and files: `str(node)`, with a number added where two would be the same."""
    names = list(map(str, nodes))
    taken = set(names)
    if len(taken) == len(names):
        return names
    last_number: dict[str, int] = {}
    for index, name in enumerate(names):
        if name not in last_number:
            last_number[name] = 1
            continue
        while names[index] in taken:
            last_number[name] += 1
            names[index] = f"{name} #{last_number[name]}"
        taken.add(names[index])
    return names
