"""Maximum flows, earliest arrivals, margins, and the places worth widening."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ._answers import Cut, Solution, cut_fields
from ._functions import Curve
from ._network import Arc
from ._optional import frame
from ._options import Path
from ._result import Schedule

if TYPE_CHECKING:
    import pandas


class Delivery(Schedule):
    """A schedule that is meant to deliver the most possible."""

    @property
    def shortfall(self) -> Fraction:
        """No schedule delivers more than this beyond it, at a time that counts: 0 unless the work was stopped."""
        return self._number("shortfall")

    @property
    def is_optimal(self) -> bool:
        """Whether the shortfall is 0."""
        return self.shortfall == 0


class MaxFlow(Delivery):
    """A schedule that delivers the most possible by its horizon."""

    @property
    def value(self) -> Fraction:
        """The amount that arrives."""
        return self._number("value")

    @property
    def within_supplies(self) -> bool:
        """Whether the terminals' amounts were limits."""
        return bool(self._figures["within_supplies"])

    @cached_property
    def bottleneck(self) -> Cut:
        """A minimum cut. Its windows add up to the value, less the amounts of terminals that run empty or fill up."""
        return Cut(**cut_fields(self))


class EarliestArrival(Delivery):
    """A schedule that has delivered the most possible at every moment, or at every multiple of a step."""

    _summary_has_columns = True

    @property
    def amount(self) -> Fraction:
        """What is delivered in all."""
        return self._number("amount")

    @property
    def step(self) -> Fraction | None:
        """If given, the schedule is proved best only at the multiples of this time."""
        return self._optional_number("step")

    def arrival_curve(self, sink: Hashable = None) -> Curve:
        """How much has arrived over time: in all, which is what is proved best, or at one `sink`."""
        return Curve(tuple(self._outcome.arrivals())) if sink is None else super().arrival_curve(sink)

    def write_csv(self, path: Path) -> None:
        """Writes the arrival curve of the command's `--csv`."""
        self._outcome.write_curve(path)


class Margin(Schedule):
    """The latest start from which everything still arrives, with a schedule whose times count from that start."""

    @property
    def latest(self) -> Fraction | None:
        """How much later everyone could start: negative if they must start earlier, `None` if any delay will do."""
        return self._optional_number("latest")

    @property
    def delay(self) -> Fraction:
        """The delay that the schedule is for: `latest`, or else one after which nothing changes."""
        return self._number("delay")


@dataclass(frozen=True)
class Widening:
    """What a little more capacity at one arc or node is worth. The cost stays the same."""

    arc: Arc | None
    node: Hashable
    """The place, if `arc` is `None`."""
    saving: Fraction
    """The horizon saved per unit of added capacity. It is never more."""
    apparent_saving: Fraction
    """The saving by the first cut alone. If it is more than `saving`, another cut binds as well."""
    is_confirmed: bool
    """Whether `saving` is 0, or solving again bore it out."""


class Bottlenecks(Solution):
    """A solution, with the places that hold it up ranked by the time that more capacity would save."""

    _summary_has_columns = True

    @cached_property
    def widenings(self) -> tuple[Widening, ...]:
        """The places in the binding cut, those that save most first."""
        nodes, arc_at = self.network.nodes, self.network.arc
        return tuple(
            Widening(
                None if arc is None else arc_at(arc), None if node is None else nodes[node], saving, apparent, sure
            )
            for arc, node, saving, apparent, sure in self._outcome.widenings()
        )

    def savings(self, *, exact: bool = False) -> pandas.DataFrame:
        """A row for each widening, with its arc or else its node. Numbers are floats, or fractions if `exact`."""
        columns: dict[str, list[Any]] = {}
        for name, field in (("arc", "index"), ("from", "tail"), ("to", "head")):
            columns[name] = [getattr(widening.arc, field, None) for widening in self.widenings]
        for name in ("node", "saving", "apparent_saving", "is_confirmed"):
            columns[name] = [getattr(widening, name) for widening in self.widenings]
        if not exact:
            columns |= {name: list(map(float, columns[name])) for name in ("saving", "apparent_saving")}
        return frame(columns)
