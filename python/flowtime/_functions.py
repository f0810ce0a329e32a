"""Functions of time, in exact arithmetic."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from . import _native
from ._options import Number


class Piece(NamedTuple):
    """Flow enters at `rate` from `start` until just before `end`."""

    start: Fraction
    end: Fraction
    rate: Fraction

    @property
    def amount(self) -> Fraction:
        return (self.end - self.start) * self.rate


@dataclass(frozen=True)
class Flow:
    """The flow on one arc. Call it with a time for the rate at which flow enters then."""

    pieces: tuple[Piece, ...]
    """Sorted, with positive rates. The rate is 0 at all other times."""

    @property
    def amount(self) -> Fraction:
        """All that crosses the arc."""
        return sum((piece.amount for piece in self.pieces), Fraction(0))

    def __call__(self, time: Number) -> Fraction:
        moment = _native.exact(time, "time")
        begun = bisect_right(self.pieces, moment, key=lambda piece: piece.start)
        return self.pieces[begun - 1].rate if begun and moment < self.pieces[begun - 1].end else Fraction(0)


@dataclass(frozen=True)
class Curve:
    """An amount that grows over time. Call it with a time for the amount by then."""

    points: tuple[tuple[Fraction, Fraction], ...]
    """`(time, amount)` from `(0, 0)` on, joined by straight lines. The amount stays level after the last."""

    def __call__(self, time: Number) -> Fraction:
        moment = _native.exact(time, "time")
        passed = bisect_right(self.points, moment, key=lambda point: point[0])
        if passed in (0, len(self.points)):
            return self.points[-1][1] if passed else Fraction(0)
        (start, low), (end, high) = self.points[passed - 1 : passed + 1]
        return low + (high - low) * (moment - start) / (end - start)
