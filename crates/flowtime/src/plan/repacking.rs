//! Packing a flow afresh and tidying the result, in several ways where that is cheap.

use std::time::Duration;

use rayon::prelude::*;

use super::routed_flow::RoutedFlow;
use super::tidying::tidy_to_obey;
use crate::math::Number;
use crate::model::{Control, Error, Settings};
use crate::over_time::{Packed, PackingTask, PathFlow, Style, pack};
use crate::reduce::{is_distribution, reverse_component, reverse_cut, reverse_flow};

/// After the time limit, packing may take this long. The raw flow of a city would have no routes, or a hundred thousand.
const GRACE: Duration = Duration::from_secs(4);
/// With few terminals, waves are tried if rectangles leave a wait, or make more rows than this for each
/// terminal: on `sydney-depots` they made 19 rows and not 225.
const ROWS_PER_TERMINAL: usize = 4;
/// If rectangles make more rows than this, the roads are full, and other packings would take long to do no better.
const MOST_ROWS_TO_RETRY: usize = 1000;
/// A component of up to this many arcs packs in milliseconds, and its rows vary by a quarter with the order of ties.
const SMALL_COMPONENT: usize = 2000;
/// So it is packed with this many seeds too, if it has more than [`FEW_ROWS_PER_TERMINAL`].
const SEEDS: u64 = 6;
const FEW_ROWS_PER_TERMINAL: usize = 2;

/// `None` if packing fails or is stopped.
pub(super) fn packed(task: PackingTask, control: Control) -> Result<Option<Packed>, Error> {
    match control.check().and_then(|()| pack_either_way(task, control)) {
        Err(Error::Stopped | Error::NumbersTooLong { .. }) => Ok(None),
        packed => packed,
    }
}

/// [`packed_and_tidy`], which the time limit leaves the [`GRACE`].
pub(super) fn packed_even_if_late(task: PackingTask, control: Control) -> Result<Option<RoutedFlow>, Error> {
    match packed_and_tidy(task, control)? {
        None if control.check().is_err() => packed_and_tidy(task, control.with_time_limit(GRACE)),
        routed => Ok(routed),
    }
}

pub(super) fn packed_and_tidy(task: PackingTask, control: Control) -> Result<Option<RoutedFlow>, Error> {
    let settings = Settings::default().with_integral(task.integral);
    let tidy = |packed: Packed| tidy_to_obey(task.component, &packed.inflows, &packed.paths, &settings, control);
    Ok(packed(task, control)?.and_then(tidy))
}

/// The tidiest of `best` and of packings with other seeds and styles, as far as it leaves them something to gain.
pub(super) fn packed_otherwise(
    task: PackingTask,
    mut best: Option<RoutedFlow>,
    control: Control,
) -> Result<Option<RoutedFlow>, Error> {
    let terminals = task.component.terminals().count();
    let untidiness = |best: &Option<RoutedFlow>| best.as_ref().map_or((true, 0), RoutedFlow::untidiness);
    let try_all = |best: Option<RoutedFlow>, tasks: Vec<PackingTask>| {
        let others: Vec<_> =
            tasks.into_par_iter().map(|task| packed_and_tidy(task, control)).collect::<Result<_, _>>()?;
        Ok::<_, Error>(best.into_iter().chain(others.into_iter().flatten()).min_by_key(RoutedFlow::untidiness))
    };
    let worth_seeds = FEW_ROWS_PER_TERMINAL * terminals + 1..=MOST_ROWS_TO_RETRY;
    if task.component.tail.len() <= SMALL_COMPONENT && worth_seeds.contains(&untidiness(&best).1) {
        best = try_all(best, (1..=SEEDS).map(|seed| PackingTask { seed: Some(seed), ..task }).collect())?;
    }
    for style in [Style::RectanglesThenWaves, Style::Waves] {
        let (waits, rows) = untidiness(&best);
        // Rows are merged later, and a plan without waiting is worth more of them.
        let most_rows = Some(2 * if waits { MOST_ROWS_TO_RETRY } else { rows });
        if rows <= MOST_ROWS_TO_RETRY && (waits || (style == Style::Waves && rows > ROWS_PER_TERMINAL * terminals)) {
            best = try_all(best, vec![PackingTask { style, most_rows, ..task }])?;
        }
    }
    Ok(best)
}

/// A distribution from a few depots is packed as the collection that it is in reverse, unless capacities change.
fn pack_either_way(task: PackingTask, control: Control) -> Result<Option<Packed>, Error> {
    if !is_distribution(task.component) || !task.component.changes.is_empty() {
        return pack(task, control);
    }
    let (mut reversed, mut cut) = (task.component.clone(), task.cut.clone());
    reverse_component(&mut reversed);
    reverse_cut(task.component, &mut cut);
    let mut packed = pack(PackingTask { component: &reversed, cut: &cut, is_mirrored: true, ..task }, control)?;
    if let Some(Packed { inflows, paths, .. }) = &mut packed {
        let end = reversed.last_arrival(inflows);
        reverse_flow(&reversed, inflows);
        for PathFlow { arcs, departure } in paths {
            arcs.reverse();
            departure.mirror();
            departure.shift(&end - Number::from_big(arcs.iter().map(|&arc| &reversed.transit[arc as usize]).sum()));
        }
    }
    Ok(packed)
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;

    use super::*;
    use crate::math::Big;
    use crate::reduce::{Component, Cut};

    #[test]
    fn packing_outlasts_the_time_limit_but_not_a_request_to_stop() {
        let mut component = Component { supply: [6, -6].map(Big::from).into(), ..Component::default() };
        component.add_arc(0, 1, Big::from(2), Big::ONE);
        let (horizon, cut) = (Number::from(4), Cut::default());
        let task = PackingTask::new(&component, &horizon, &cut, &[true], false);
        let routed =
            |stop: bool| packed_even_if_late(task, Control::new(&AtomicBool::new(stop), Some(Duration::ZERO))).unwrap();
        assert_eq!(routed(false).map(|routed| routed.untidiness()), Some((false, 1)));
        assert!(routed(true).is_none());
    }
}
