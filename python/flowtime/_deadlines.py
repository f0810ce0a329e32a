"""The results that weigh cost against time."""

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING

from . import _display
from ._optional import frame
from ._options import Path
from ._result import Reportable, Schedule

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class Plan(Schedule):
    """A schedule that meets a deadline, with a proved lower bound on the cost of every schedule that does."""

    @property
    def cost(self) -> Fraction:
        """What the schedule costs."""
        return self._number("cost")

    @property
    def deadline(self) -> Fraction:
        """The time by which everything had to arrive. The horizon may be earlier."""
        return self._number("deadline")

    @property
    def cost_bound(self) -> Fraction:
        """No schedule that meets the deadline costs less."""
        return self._number("cost_bound")

    @property
    def step(self) -> Fraction | None:
        """If given, the schedule was planned with transit times rounded up to multiples of this."""
        return self._optional_number("step")

    @property
    def is_optimal(self) -> bool:
        """Whether all that was minimised is proved least. With a step it never is."""
        return bool(self._figures["is_optimal"])


class QuickestPlan(Plan):
    """The cheapest of the quickest schedules."""

    @property
    def lower_bound(self) -> Fraction:
        """No schedule at all finishes earlier."""
        return self._number("lower_bound")


class Tradeoff(Reportable):
    """The least cost for deadlines from the quickest plan to the cheapest."""

    _summary_has_columns = True

    @property
    def is_optimal(self) -> bool:
        """Whether every cost is proved least for its deadline, and both ends are proved to be the curve's ends."""
        return bool(self._figures["is_optimal"])

    @cached_property
    def plans(self) -> tuple[Plan, ...]:
        """The plan of each point, from the quickest to the cheapest."""
        return tuple(Plan(self.network, plan) for plan in self._outcome.parts())

    def points(self, *, exact: bool = False) -> pandas.DataFrame:
        """A row for each plan: its deadline as `horizon`, `cost` and `cost_bound`. Floats, or fractions if `exact`."""
        return frame(self._outcome.costs(exact))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the cost against the deadline with matplotlib, and the bound where it is lower."""
        ax = _display.axes(ax, self.network.time_unit, "deadline", "cost")
        deadlines, costs, bounds = self._outcome.costs(True).values()
        # The curve need not be straight between two points.
        _display.line(ax, list(zip(deadlines, costs, strict=True)), label="cost", marker="o", linestyle=":")
        if bounds != costs:
            _display.line(ax, list(zip(deadlines, bounds, strict=True)), label="cost bound", marker="^", linestyle="")
            ax.legend()
        return ax

    def write_csv(self, path: Path) -> None:
        """Writes the curve of the command's `--csv`."""
        self._outcome.write_curve(path)

    def __repr__(self) -> str:
        return f"<Tradeoff plans={len(self._outcome.costs(False)['cost'])}, is_optimal={self.is_optimal}>"
