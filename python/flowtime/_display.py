"""Plots, and HTML for notebooks. Every text of the user's is escaped."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from html import escape
from typing import TYPE_CHECKING, Any

from ._optional import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UNIT_NAMES = {Fraction(1): "s", Fraction(60): "min", Fraction(3600): "h", Fraction(86400): "days"}
_LEFT = 'style="text-align: left; vertical-align: top; white-space: pre-wrap"'
_MOST_STOPS = 8


def axes(given: Axes | None, seconds: Fraction | None, across: str, up: str) -> Axes:
    """The `given` axes or new ones, labelled for a time `across` in units of `seconds`."""
    chosen: Axes = given or require("matplotlib.pyplot").subplots()[1]
    chosen.set_xlabel(across if seconds is None else f"{across} ({_UNIT_NAMES.get(seconds, f'units of {seconds} s')})")
    chosen.set_ylabel(up)
    return chosen


def line(on: Axes, points: Sequence[tuple[Fraction, Fraction]], **style: Any) -> None:
    on.plot([float(x) for x, _ in points], [float(y) for _, y in points], **style)


def summary(text: str) -> str:
    """The command's summary, whose entries are `Label:  words` and may go on over further lines."""
    entries = [
        re.fullmatch(r"(?:([A-Z][\w ]{0,20}): +)?(.*)", entry, re.DOTALL) for entry in re.split(r"\n(?=\S)", text)
    ]
    rows = (
        f"<th {_LEFT}>{escape(entry[1] or '')}</th><td {_LEFT}>{escape(entry[2])}</td>" for entry in entries if entry
    )
    return _table(rows)


def preformatted(text: str) -> str:
    """For a summary with columns of its own."""
    return f'<pre class="tex2jax_ignore mathjax_ignore">{escape(text)}</pre>'


def table(caption: str, columns: Mapping[str, Sequence[object]]) -> str:
    head = "".join(f"<th>{escape(name.replace('_', ' '))}</th>" for name in columns)
    rows = ("".join(map(_cell, cells)) for cells in zip(*columns.values(), strict=True))
    return f"<p>{escape(caption)}</p>{_table([head, *rows])}"


def path(nodes: Sequence[object]) -> str:
    stops = nodes if len(nodes) <= _MOST_STOPS else [*nodes[: _MOST_STOPS // 2], "…", *nodes[-_MOST_STOPS // 2 :]]
    return " → ".join(map(str, stops))


def _cell(value: object) -> str:
    return f"<td>{value:.6g}</td>" if isinstance(value, float) else f"<td {_LEFT}>{escape(str(value))}</td>"


def _table(rows: Iterable[str]) -> str:
    # The classes keep MathJax from reading a name with dollar signs as a formula.
    return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(f"<tr>{row}</tr>" for row in rows)}</table>'
