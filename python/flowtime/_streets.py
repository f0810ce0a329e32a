"""Capacities and transit times for the streets of an OSMnx graph, by the same rule as for its GraphML file."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import warn
from ._records import Records

OPTIONS = ("lane_capacity", "default_lanes", "default_speed", "length_unit", "speed_unit")
_ATTRIBUTES = ("lanes", "oneway", "travel_time", "length", "speed_kph", "maxspeed")


def are_streets(edges: Records) -> bool:
    return "osmid" in edges.names or "highway" in edges.names


def measure(
    edges: Records, keywords: Mapping[str, Any], locate: Callable[[int], str], seconds: Fraction, per: Fraction
) -> tuple[list[object], list[object], list[str]]:
    """Capacities per `per` seconds, transit times in units of `seconds`, and notes on what was assumed.

    An edge's own capacity and transit time come before the rule.
    """
    own_capacities = edges.find(keywords, "capacity", "capacity") or [None] * edges.count
    own_transits = edges.find(keywords, "transit", "transit") or [None] * edges.count
    own_transits = [
        None if transit is None else _native.exact(transit, f"{locate(index)}: transit")
        for index, transit in enumerate(own_transits)
    ]
    streets = _native.streets(_attributes(edges, own_transits), {name: keywords.get(name) for name in OPTIONS}, locate)

    capacities: list[object] = []
    transits: list[object] = []
    assumed_lanes = assumed_speeds = 0
    for own, (capacity, transit, lanes_assumed, speed_assumed) in zip(own_capacities, streets, strict=True):
        capacities.append(own if own is not None else "inf" if capacity is None else capacity * per)
        transits.append(transit / seconds)
        assumed_lanes += lanes_assumed and own is None
        assumed_speeds += speed_assumed
    if not keywords.get("capacity_per") and any(own is not None for own in own_capacities):
        warn("the capacities of streets are taken to be per hour; confirm it with capacity_per='h', or give 's'")
    notes = ["streets as OSMnx gives them: capacities from lanes, and transit times from travel_time or length"]
    notes += [f"the default number of lanes stands in on {assumed_lanes} of them"] * (assumed_lanes > 0)
    notes += [f"the default speed stands in on {assumed_speeds} of them"] * (assumed_speeds > 0)
    return capacities, transits, notes


def _attributes(edges: Records, transits: list[Any]) -> list[dict[str, str]]:
    columns = [(name, edges.column(name)) for name in _ATTRIBUTES if name in edges.names]
    attributes: list[dict[str, str]] = [{} for _ in range(edges.count)]
    for name, values in [*columns, ("travel_time", transits)]:
        for edge, value in zip(attributes, values, strict=True):
            if value is not None:
                edge[name] = str(value)
    return attributes
