"""From a graph or from tables to the compiled network. Work is done a column at a time."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native, _records, _streets, _supplies
from ._columns import ArcColumns, Identity, NodeColumns, Terminals, Units, unique_names
from ._errors import InputError, UnbalancedError, warn
from ._records import Records
from ._supplies import NodeTable

_ARC_ORDER = ("from", "to", "capacity", "transit", "cost")
_STREET_UNITS = {"time_unit": "s", "capacity_per": "h"}


@dataclass
class _Edges:
    """The user's edges or rows, before any reverse arcs are added."""

    tails: list[Hashable]
    heads: list[Hashable]
    keys: list[Hashable] | None
    records: Records
    is_graph: bool

    def locate(self, index: int) -> str:
        ends = (self.tails[index], self.heads[index])
        if self.is_graph:
            return f"edge {(*ends, self.keys[index]) if self.keys else ends!r}"
        return f"arc {index}, from {ends[0]!r} to {ends[1]!r}"


def assemble(data: Any, keywords: Mapping[str, Any]) -> tuple[_native.Network, Identity, UnbalancedError | None]:
    """The network of a graph or a table of arcs, under the `keywords` of `Network`.

    Supplies that do not balance become limits, and the exception is left for the caller to raise.
    """
    if "weight" in keywords and "cost" in keywords:
        raise TypeError("weight= and cost= both name the costs; give one of them")
    edges = _graph_edges(data) if _records.is_graph(data) else _table_edges(data, keywords)
    index, nodes, terminals = _nodes(data, edges, keywords)
    identity = Identity(tuple(index), edges.keys, name=str(data.name) if edges.is_graph else "")
    arcs, units = _arcs(edges, index, keywords, identity.notes)
    origins = list(range(edges.records.count))
    if keywords.get("undirected") or (edges.is_graph and not data.is_directed()):
        origins += _add_reverses(arcs)
        identity.keys = edges.keys and [edges.keys[origin] for origin in origins]

    def build() -> _native.Network:
        return _native.Network(nodes, arcs, terminals, units, lambda arc: edges.locate(origins[arc]))

    try:
        return build(), identity, None
    except UnbalancedError as imbalance:
        terminals["balance"] = "at-most"
        return build(), identity, imbalance


def _graph_edges(graph: Any) -> _Edges:
    is_keyed = graph.is_multigraph()
    edges = list(graph.edges(keys=True, data=True) if is_keyed else graph.edges(data=True))
    records = _records.of_attributes([edge[-1] for edge in edges], "edge attribute")
    keys = [edge[2] for edge in edges] if is_keyed else None
    return _Edges([edge[0] for edge in edges], [edge[1] for edge in edges], keys, records, is_graph=True)


def _table_edges(table: Any, keywords: Mapping[str, Any]) -> _Edges:
    records = _records.of_table(table, _ARC_ORDER)
    tails = records.require(keywords, "from_column", "from", "source", "tail", "u") or []
    heads = records.require(keywords, "to_column", "to", "target", "head", "v") or []
    if not len(tails) == len(heads) == records.count:
        raise InputError("from_column= and to_column= must name columns")
    return _Edges(tails, heads, records.find(keywords, "id_column", "id", "key"), records, is_graph=False)


def _nodes(data: Any, edges: _Edges, keywords: Mapping[str, Any]) -> tuple[dict[Hashable, int], NodeColumns, Terminals]:
    """Each node's index, in the order of first mention, and what is known about the nodes."""
    if edges.is_graph:
        known = dict.fromkeys(data)
        own = NodeTable(list(known), _records.of_attributes(list(data.nodes.values()), "node attribute"))
    else:
        known = dict.fromkeys(node for ends in zip(edges.tails, edges.heads, strict=True) for node in ends)
        _refuse_missing_ends(known, edges)
        own = NodeTable([], _records.of_attributes([], "column"))
    given = own if keywords.get("supplies") is None else _supplies.node_table(keywords["supplies"], keywords)
    index = {node: position for position, node in enumerate(known)}

    def index_of(node: Hashable) -> int:
        if node not in index:
            doubt = f"{node!r} is {'not in the graph' if edges.is_graph else 'on no arc'}; check its spelling and type"
            if edges.is_graph or _records.is_missing(node):
                raise InputError(f"node {doubt}")
            warn(f"terminal {doubt}")
            index[node] = len(index)
        return index[node]

    terminals = _supplies.terminals(given, keywords, index_of)
    # NetworkX's own algorithms pay no heed to the capacity of a node, so in a graph it must be asked for.
    capacities = _limits(own, keywords, index) if edges.is_graph else _limits(given, keywords, index, "capacity")
    positions = _positions(own if edges.is_graph else given, index)
    return index, {"names": unique_names(list(index)), "capacities": capacities, "positions": positions}, terminals


def _limits(
    table: NodeTable, keywords: Mapping[str, Any], index: Mapping[Hashable, int], *usual: str
) -> dict[int, object]:
    given: Any = keywords.get("node_capacity")
    if hasattr(given, "keys"):
        nodes = _records.listed(given.keys())
        if strays := [node for node in nodes if node not in index]:
            raise InputError(f"node_capacity: node {strays[0]!r} is not in the network; check its spelling and type")
        values = _records.listed(given.values() if isinstance(given, Mapping) else given)
    else:
        nodes, values = table.nodes, table.records.find(keywords, "node_capacity", *usual) or []
    limits = zip(nodes, values, strict=False)
    return {index[node]: limit for node, limit in limits if node in index and not _records.is_missing(limit)}


def _refuse_missing_ends(nodes: Mapping[Hashable, None], edges: _Edges) -> None:
    if any(_records.is_missing(node) for node in nodes if type(node) not in (int, str)):
        rows = enumerate(zip(edges.tails, edges.heads, strict=True))
        row = next(row for row, ends in rows if any(map(_records.is_missing, ends)))
        raise InputError(f"{edges.locate(row)}: an end is missing; fill it in or drop the row")


def _positions(table: NodeTable, index: Mapping[Hashable, int]) -> dict[int, tuple[float, float]]:
    """They are for drawing only, so what is not a pair of numbers leaves its node unplaced."""
    nodes, records = table
    xs, ys = records.find({}, "x", "x", "lon"), records.find({}, "y", "y", "lat")
    pairs = zip(xs, ys, strict=True) if xs and ys else records.find({}, "pos", "pos") or ()
    positions = {}
    for node, pair in zip(nodes, pairs, strict=False):
        try:
            x, y = pair
            positions[index[node]] = (float(x), float(y))
        except (KeyError, OverflowError, TypeError, ValueError):
            continue
    return positions


def _arcs(
    edges: _Edges, index: Mapping[Hashable, int], keywords: Mapping[str, Any], notes: list[str]
) -> tuple[ArcColumns, Units]:
    records = edges.records
    are_streets = _streets.are_streets(records) and (edges.is_graph or "capacity" not in records.names)
    seconds, per, step = _clock(keywords, are_streets)
    if seconds and per and are_streets:
        capacities, transits, assumptions = _streets.measure(records, keywords, edges.locate, seconds, per)
        notes += assumptions
    else:
        capacities, transits = _capacities_and_transits(edges, keywords)
    labels = records.find({}, "osmid", "osmid") if edges.is_graph else edges.keys
    arcs: ArcColumns = {
        "tails": [index[node] for node in edges.tails],
        "heads": [index[node] for node in edges.heads],
        "capacities": capacities,
        "transits": transits,
        "costs": _costs(edges, keywords, transits),
        "labels": {arc: str(label) for arc, label in enumerate(labels or ()) if label is not None},
    }
    notes += [f"transit times are rounded to multiples of {step}"] * (step is not None)
    factor = seconds / per if seconds and per else Fraction(1)
    return arcs, {"seconds": seconds, "capacity_factor": factor, "transit_step": step}


def _clock(keywords: Mapping[str, Any], are_streets: bool) -> tuple[Fraction | None, Fraction | None, Fraction | None]:
    """The seconds in the unit of time and in the time that capacities are per, and the step of transit times."""
    units = (_STREET_UNITS if are_streets else {}) | {
        name: keywords[name] for name in _STREET_UNITS if keywords.get(name)
    }
    seconds, per = (_native.seconds(units[name], name) if name in units else None for name in _STREET_UNITS)
    if per and not seconds:
        raise InputError("capacity_per= needs the unit of the transit times; give time_unit= too")
    step = None if keywords.get("round_transit") is None else _native.exact(keywords["round_transit"], "round_transit")
    if step is not None and step <= 0:
        raise InputError("round_transit must be above 0")
    return seconds, per, step


def _capacities_and_transits(edges: _Edges, keywords: Mapping[str, Any]) -> tuple[list[Any], list[Any]]:
    records = edges.records
    if stray := next((name for name in _streets.OPTIONS if keywords.get(name) is not None), None):
        raise InputError(f"{stray}= is for the streets of OSMnx, but no edge has 'osmid' or 'highway'; leave it out")
    capacities = (records.find if edges.is_graph else records.require)(keywords, "capacity", "capacity")
    transits = records.require(keywords, "transit", "transit")
    return _filled(edges, capacities, math.inf), transits or [0] * records.count


def _costs(edges: _Edges, keywords: Mapping[str, Any], transits: list[Any]) -> list[Any]:
    keyword = "weight" if "weight" in keywords else "cost"
    if keywords.get(keyword) == "transit":
        return list(transits)
    usual = ("weight", "cost") if edges.is_graph else ("cost", "weight")
    return _filled(edges, edges.records.find(keywords, keyword, *usual), 0)


def _filled(edges: _Edges, values: list[Any] | None, usual: object) -> list[Any]:
    """An edge of a graph may lack an attribute, but an empty cell of a table is a fault."""
    if values is None:
        return [usual] * edges.records.count
    return [usual if value is None else value for value in values] if edges.is_graph else values


def _add_reverses(arcs: ArcColumns) -> list[int]:
    """Adds the reverse of every arc but loops, and returns the arcs that got one."""
    tails, heads = arcs["tails"], arcs["heads"]
    origins = [arc for arc in range(len(tails)) if tails[arc] != heads[arc]]
    labels = arcs["labels"]
    labels.update({len(tails) + rank: labels[arc] for rank, arc in enumerate(origins) if arc in labels})
    arcs["tails"], arcs["heads"] = tails + [heads[arc] for arc in origins], heads + [tails[arc] for arc in origins]
    for column in (arcs["capacities"], arcs["transits"], arcs["costs"]):
        column.extend([column[arc] for arc in origins])
    return origins
