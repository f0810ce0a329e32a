//! What a [packing](super::packing) is asked for, and the ticks that it counts in.

use super::rectangles::FINER;
use crate::math::{Big, MAX_BITS, Number};
use crate::over_time::residual::residual_bits_by_ticks;
use crate::over_time::timed_graph::PathFlow;
use crate::reduce::{Component, Cut};

/// Where the sources hold no more than this many units on average, rows keep to whole steps as far as they can. None then
/// carries less than a unit, whereas on finer ticks the last paths splinter into tens of thousands.
const FEW_UNITS: i64 = 32;
/// The ticks are made to suit up to this many rates of lanes. The integers are full long before.
const DIVIDING_RATES: usize = 100;
/// With up to this many terminals, every style takes next to no time, so it pays to try several.
pub(crate) const FEW_TO_PACK: usize = 64;

/// How a flow is packed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// In rectangles, and what is left with queues.
    Rectangles,
    /// In rectangles, and what is left in waves as far as the effort allows, so that little or nothing waits.
    RectanglesThenWaves,
    /// In waves alone, which gives a few large terminals fewer rows.
    Waves,
}

/// What to pack, and how.
#[derive(Clone, Copy)]
pub(crate) struct PackingTask<'a> {
    pub component: &'a Component,
    pub horizon: &'a Number,
    /// The best known bottleneck. Its bound may lie below `horizon`.
    pub cut: &'a Cut,
    /// For each arc, whether some known flow for this horizon uses it.
    pub used: &'a [bool],
    pub integral: bool,
    pub style: Style,
    /// Whether time runs backwards, so that flow with time to spare should go late.
    pub is_mirrored: bool,
    /// A factor for all limits on work.
    pub effort: usize,
    /// Makes the roads seem a little longer or shorter, which gives another packing.
    pub seed: Option<u64>,
    /// Waves give up once there are more rows than this.
    pub most_rows: Option<usize>,
}

impl<'a> PackingTask<'a> {
    /// In rectangles and with the least effort, forwards in time.
    pub fn new(component: &'a Component, horizon: &'a Number, cut: &'a Cut, used: &'a [bool], integral: bool) -> Self {
        let style = Style::Rectangles;
        PackingTask {
            component,
            horizon,
            cut,
            used,
            integral,
            style,
            is_mirrored: false,
            effort: 1,
            seed: None,
            most_rows: None,
        }
    }

    /// With more than a twentieth of the time to spare, the cut need not be full.
    pub(super) fn has_lanes(&self) -> bool {
        &self.cut.horizon * Number::ratio(21, 20) >= *self.horizon
    }

    /// Whether the senders are served in order, and the lanes [fed](super::feeding).
    pub(super) fn is_fed(&self) -> bool {
        self.has_lanes() && self.component.terminals().nth(FEW_TO_PACK).is_some()
    }

    /// Whether the sources hold so [few units](FEW_UNITS) that the rows keep to whole steps.
    pub(super) fn keeps_to_steps(&self) -> bool {
        let sources = self.component.sources().into_iter().filter(|&is_source| is_source).count();
        self.is_fed() && *self.horizon >= Number::ONE && self.component.total_supply() <= Big::from(sources) * FEW_UNITS
    }

    /// The ticks to a step that the packing counts in, and the bits of its integers. `None` if none are wide enough.
    pub(super) fn ticks(&self, lanes: &[PathFlow<Number>]) -> Option<(Big, usize)> {
        let (component, longest, is_whole) = (self.component, self.horizon.ceil().numerator(), self.keeps_to_steps());
        let mut ticks = if is_whole { Big::ONE } else { self.horizon.denominator() };
        let residual_bits = residual_bits_by_ticks(component, &longest);
        // Lengths of paths are kept in the same integers.
        let width = |ticks: &Big| (residual_bits(ticks) + 2).max(63);
        let widest = [63, 127, 319, MAX_BITS].into_iter().find(|&bits| width(&ticks) <= bits)?;
        if !is_whole && !self.integral && self.style != Style::Waves {
            // A unit should take a whole number of ticks at most rates, and above all at those of the widest lanes.
            let mut rates: Vec<_> = lanes.iter().flat_map(|lane| lane.departure.runs()).map(|run| run.rate).collect();
            rates.sort_unstable();
            rates.dedup();
            for factor in FINER {
                if width(&(&ticks * factor)) <= widest {
                    ticks *= factor;
                }
            }
            for rate in rates.into_iter().rev().take(DIVIDING_RATES) {
                let finer = &ticks * (Number::from_big(ticks.clone()) / rate).denominator();
                if width(&finer) <= widest {
                    ticks = finer;
                }
            }
        }
        Some((ticks, widest))
    }
}
