"""Supplies in their several shapes, and the mending of those that floats leave slightly off balance."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from . import _native, _records
from ._columns import Terminals
from ._errors import InputError, warn
from ._records import Records

_LARGEST_SIMPLE_DENOMINATOR = 10**6
# The spacing of floats next to 1, by their size in bytes. Wider ones were most likely computed in 8.
_SPACING = {2: Fraction(1, 2**10), 4: Fraction(1, 2**23), 8: Fraction(1, 2**52)}


class NodeTable(NamedTuple):
    """Nodes, with a record for each."""

    nodes: list[Hashable]
    records: Records


def node_table(supplies: Any, keywords: Mapping[str, Any]) -> NodeTable:
    """The nodes of a mapping, a Series, a table, an array indexed by node, or rows `(node, supply)`."""
    if isinstance(supplies, NodeTable):
        return supplies
    if _records.is_table(supplies):
        records = _records.of_table(supplies, ())
        nodes = records.find(keywords, "node_column", "node", "node_id", "id")
        if nodes is None and hasattr(supplies, "index"):
            nodes = _records.listed(supplies.index)
    elif isinstance(supplies, Mapping):
        nodes, records = list(supplies), _records.of_table({"supply": supplies.values()}, ())
    elif getattr(supplies, "ndim", None) == 1 or _is_list_of_numbers(supplies):
        nodes = _records.listed(supplies.index if hasattr(supplies, "iloc") else range(len(supplies)))
        # A Series keeps the name of the column that it came from, and with it the meaning of its sign.
        name = "demand" if str(getattr(supplies, "name", "")).lower() == "demand" else "supply"
        records = _records.of_table({name: supplies}, ())
    else:
        records = _records.of_table(supplies, ("node", "supply"))
        nodes = records.find({}, "node_column", "node") or []
    if nodes is None:
        raise InputError("the supplies have no column 'node'; add it, or name another with node_column=")
    if "demand" not in keywords and records.usual_name("demand") is None:
        records.require(keywords, "supply", "supply")
    if len(set(nodes)) < len(nodes):
        [(twice, _)] = Counter(nodes).most_common(1)
        raise InputError(f"the supplies list node {twice!r} twice; add its amounts up")
    return NodeTable(nodes, records)


def _is_list_of_numbers(supplies: object) -> bool:
    return isinstance(supplies, list | tuple) and not any(isinstance(row, list | tuple | Mapping) for row in supplies)


def terminals(table: NodeTable, keywords: Mapping[str, Any], index_of: Callable[[Hashable], int]) -> Terminals:
    """Each node's supply less its demand, with the exits and the balance that the `keywords` ask for."""
    supplies: dict[int, Fraction] = {}
    spacing: dict[int, Fraction] = {}
    for name, sign in (("supply", 1), ("demand", -1)):
        # Whoever names one of the two means that one alone.
        usual = () if keywords.keys() & {"supply", "demand"} else (name,)
        for node, value in zip(table.nodes, table.records.find(keywords, name, *usual) or (), strict=False):
            if value is None or (type(value) in (int, float) and not value):
                continue
            index, amount = index_of(node), _native.exact(value, f"node {node!r}: {name}")
            supplies[index] = supplies.get(index, 0) + sign * amount
            if step := _spacing(value, amount):
                spacing[index] = step
    exits = [index_of(node) for node in sink_list(keywords.get("sinks", ()))]
    balance = keywords.get("balance", "exact")
    if spacing and not exits and balance == "exact":
        _mend_rounding(supplies, spacing)
    return {"supplies": supplies, "exits": exits, "balance": balance}


def sink_list(sinks: Iterable[Hashable]) -> list[Hashable]:
    if isinstance(sinks, str) or not isinstance(sinks, Iterable):
        raise TypeError(f"sinks is a list of nodes; write sinks=[{sinks!r}]")
    return _records.listed(sinks)


def _spacing(value: object, amount: Fraction) -> Fraction:
    """About how far `value` lies from the next float; 0 if it is no float, or a whole number that floats hold."""
    dtype = getattr(value, "dtype", None)
    if not isinstance(value, float) and getattr(dtype, "kind", None) != "f":
        return Fraction(0)
    step = abs(amount) * _SPACING[min(getattr(dtype, "itemsize", 8), 8)]
    return step if amount.denominator > 1 or step >= 1 else Fraction(0)


def _mend_rounding(supplies: dict[int, Fraction], spacing: Mapping[int, Fraction]) -> None:
    """Balances supplies whose sum is within the rounding error of adding them up. Only rounded floats change."""
    excess = sum(supplies.values())
    if not excess or abs(excess) > sum(spacing.values()) * (2 + math.isqrt(len(spacing))):
        return
    simple = {node: supplies[node].limit_denominator(_LARGEST_SIMPLE_DENOMINATOR) for node in spacing}
    is_near = all(abs(simple[node] - supplies[node]) <= 2 * spacing[node] for node in spacing)
    if is_near and sum(supplies[node] - simple[node] for node in spacing) == excess:
        supplies.update(simple)
        remedy = "each was read as the simple fraction that it rounds"
    else:
        largest = max(spacing, key=lambda node: abs(supplies[node]))
        if abs(excess) >= abs(supplies[largest]):
            return
        supplies[largest] -= excess
        remedy = "the largest float took up the difference"
    warn(f"the supplies sum to {float(excess):.3g}, which is a rounding error of floats, so {remedy}")
