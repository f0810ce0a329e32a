//! The *lanes*: the paths of the repeated flow that fills the bottleneck's cut.

use crate::math::Number;
use crate::model::{Control, Error};
use crate::over_time::bounds::set_bounds_until;
use crate::over_time::repeated::repeated_paths;
use crate::over_time::timed_graph::{PathFlow, TimedGraph};
use crate::reduce::{Component, Cut};

/// The lanes of `cut` until its bound. By then no more than the supply has moved.
pub(super) fn lanes_of(component: &Component, cut: &Cut, control: Control) -> Result<Vec<PathFlow<Number>>, Error> {
    // With each arc a little longer, ties go to the lanes of fewest arcs. None then passes a terminal that would do.
    let (mut stretched, factor) = (component.clone(), 4 * component.supply.len());
    stretched.transit.iter_mut().for_each(|transit| *transit = &*transit * factor + 1);
    let horizon = (cut.horizon.ceil() - Number::ratio(1, 2)) * Number::from(factor);
    let mut bounds = set_bounds_until(&stretched, &horizon.numerator())?;
    bounds.cut_at(&cut.inside, &horizon, control)?;
    Ok(repeated_paths(&TimedGraph::in_steps(component), bounds.static_flow(), &cut.horizon))
}

/// `lanes` in their whole steps, and in the part of a step with which they end.
pub(super) fn split_off_fraction(lanes: &[PathFlow<Number>]) -> [Vec<PathFlow<Number>>; 2] {
    [true, false].map(|is_whole| {
        let part = |PathFlow { arcs, departure }: &PathFlow<Number>| {
            let end = departure.end()?;
            let departure =
                departure.clipped(if is_whole { Number::ZERO..end.floor() } else { end.floor()..end.clone() });
            (!departure.is_zero()).then(|| PathFlow { arcs: arcs.clone(), departure })
        };
        lanes.iter().filter_map(part).collect()
    })
}
