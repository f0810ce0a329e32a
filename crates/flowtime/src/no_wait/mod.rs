//! A schedule in which no flow waits on the way.

mod profile;
mod repeated;
mod residual;
mod search;

use crate::component::{Component, Cut};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::quickest::bounds::bounds;
use crate::{Error, Number, Piece, knob};
use residual::Residual;
use search::Search;

pub(crate) fn without_waiting(
    component: &Component,
    horizon: &Number,
    cut: Option<&Cut>,
    _flow: Vec<Vec<Piece>>,
    control: Control,
) -> Result<Vec<Vec<Piece>>, Error> {
    let ticks = horizon.denominator();
    let width = bits(&(component.ample_horizon() * &ticks + horizon.numerator())) + 3;
    with_int!(width, I => {
        let mut residual = Residual::<I>::new(component, &ticks, &horizon.numerator());
        if let Some(cut) = cut {
            let mut bounds = bounds(component)?;
            bounds.cut_at(&cut.inside, &cut.horizon, control)?;
            let until = I::from_big(&(&cut.horizon * Number::from_big(ticks.clone())).floor().numerator());
            repeated::repeat(&mut residual, component, bounds.static_flow(), until, control)?;
        }
        balance(&mut residual, control)?;
        Ok((0..component.tail.len()).map(|arc| pieces(&residual, arc, &ticks)).collect())
    })
}

fn balance<I: Int>(residual: &mut Residual<I>, control: Control) -> Result<(), Error> {
    let mut search = Search::new(residual.excess.len());
    let mut threshold = I::MAX;
    let start = std::time::Instant::now();
    while let Some(&largest) = residual.excess.iter().max().filter(|&&largest| largest > I::ZERO) {
        threshold = (threshold.min(largest) / I::from_i64(knob!("DIV", 4.0) as i64)).max(I::ONE);
        let before = search.pushes;
        search.cut_short = false;
        search.phase(residual, threshold, control)?;
        if threshold == I::ONE && search.pushes == before {
            assert!(search.cut_short, "the horizon is feasible");
            search.visit_limit *= 2;
        }
        if knob!("NV", 0.0) > 0.0 && residual.first_hub as f64 > knob!("NV", 0.0) {
            eprintln!(
                "n {} thr {:.1e} left {:.2e} in {} pushes {} hops {}k work {}k spans {}k vl {} {} t {:.2}",
                residual.first_hub,
                threshold.to_f64(),
                residual.excess.iter().map(|e| e.to_f64().max(0.0)).sum::<f64>(),
                residual.excess.iter().filter(|e| **e > I::ZERO).count(),
                search.pushes,
                search.hops / 1000,
                search.work / 1000,
                search.span_work / 1000,
                search.visit_limit,
                search.cut_short,
                start.elapsed().as_secs_f64()
            );
        }
    }
    Ok(())
}

fn pieces<I: Int>(residual: &Residual<I>, arc: usize, ticks: &Big) -> Vec<Piece> {
    let time = |tick: I| Number::from_big_ratio(tick.to_big(), ticks.clone());
    let spans = residual.inflow(arc).spans();
    spans
        .map(|span| Piece { start: time(span.start), end: time(span.end), rate: Number::from_big(span.rate.to_big()) })
        .collect()
}
