//! Experiment.
mod flow;
mod rates;
mod search;
mod stock;

use super::bounds::Bounds;
use crate::component::{Component, Cut};
use crate::int::{Big, Int, bits, with_int};
use crate::monitor::Control;
use crate::{Error, Number, Piece, knob};
use flow::{Flow, Scratch};
use search::Search;

pub(crate) fn solve(
    component: &Component,
    bounds: &mut dyn Bounds,
    cut: &mut Cut,
    control: Control,
) -> Result<Vec<Vec<Piece>>, Error> {
    with_int!(bits(&component.ample_horizon()) + 3, I => {
        let mut flow = Flow::<I>::new(component, &Big::ONE);
        loop {
            fill(&mut flow, &Big::ONE, bounds, cut, control)?;
            let ticks = cut.horizon.denominator();
            let done = with_int!(bits(&(component.ample_horizon() * &ticks)) + 3, J => {
                let mut fine = flow.refined::<J>(component, &ticks);
                Ok(fill(&mut fine, &ticks, bounds, cut, control)?.then(|| pieces(&fine, &ticks)))
            })?;
            if let Some(done) = done { return Ok(done) }
        }
    })
}

fn pieces<I: Int>(flow: &Flow<I>, ticks: &Big) -> Vec<Vec<Piece>> {
    let ticks = Number::from_big(ticks.clone());
    let n = |v: I| Number::from_big(v.to_big());
    flow.rates
        .iter()
        .map(|r| {
            r.runs().map(|r| Piece { start: n(r.start) / &ticks, end: n(r.end) / &ticks, rate: n(r.rate) }).collect()
        })
        .collect()
}

fn fill<I: Int>(
    flow: &mut Flow<I>,
    ticks: &Big,
    bounds: &mut dyn Bounds,
    cut: &mut Cut,
    control: Control,
) -> Result<bool, Error> {
    let nodes = flow.supply.len();
    let (mut scratch, mut search) = (Scratch::new(nodes), Search::new(nodes));
    let target = |cut: &Cut| {
        I::from_big(
            &(&cut.horizon * Number::from_big(ticks.clone()) * Number::from_f64(1.0 + knob!("GAP", 0.0)).unwrap())
                .ceil()
                .numerator(),
        )
    };
    flow.set_horizon(target(cut), &mut scratch);
    let mut threshold = I::MAX;
    let four = I::from_i64(knob!("DIV", 4.0) as i64);
    let mut tried = Vec::new();
    loop {
        let mut sources: Vec<usize> = (0..nodes).filter(|&v| flow.excess[v] > I::ZERO).collect();
        if sources.is_empty() {
            return Ok(true);
        }
        threshold = threshold.min(
            (sources.iter().map(|&v| flow.excess[v]).max().unwrap() / I::from_i64(knob!("T0", 4.0) as i64)).max(I::ONE),
        );
        match knob!("ORD", 0.0) as i32 {
            0 => sources.sort_by_key(|&v| -flow.to_sink[v]),
            1 => sources.sort_by_key(|&v| flow.to_sink[v]),
            _ => {}
        }
        search.reached.fill(I::MAX);
        let start = std::time::Instant::now();
        let (mut pushes, mut hops, mut zero, mut tp) = (0, 0, 0, 0.0);
        search.work = 0;
        let total: f64 = flow.supply.iter().map(|s| s.to_f64().max(0.0)).sum();
        let gain = I::from_big(
            &Number::from_f64(threshold.to_f64() / total * flow.horizon.to_f64() * knob!("GAIN", 0.5))
                .unwrap()
                .floor()
                .numerator(),
        )
        .min(threshold - I::ONE);
        for &source in &sources {
            while flow.excess[source] > I::ZERO {
                control.check()?;
                let amount = threshold.min(flow.excess[source]);
                let Some(target) = search.find(flow, source, amount, gain) else { break };
                let t = std::time::Instant::now();
                let moved = flow.push(&search.path, target, I::MAX, &mut scratch);
                tp += t.elapsed().as_secs_f64();
                assert!(moved > I::ZERO);
                pushes += 1;
                hops += search.path.len();
                zero += usize::from(moved < amount);
            }
        }
        let left: f64 = flow.excess.iter().map(|s| s.to_f64().max(0.0)).sum();
        let t1 = start.elapsed().as_secs_f64();
        let inside: Vec<bool> = (0..nodes)
            .map(|v| {
                if flow.supply[v] > I::ZERO {
                    search.reached[v] < I::MAX && flow.stock[v].earliest_loan(search.reached[v], I::ONE) == I::ZERO
                } else {
                    flow.supply[v] < I::ZERO && search.reached[v] < I::MAX
                }
            })
            .collect();
        let better = if left > 0.0 && inside != tried { bounds.improve(&inside, &cut.horizon, control)? } else { None };
        if knob!("V", 0.0) > 0.0 && nodes > knob!("VN", 200.0) as usize {
            eprintln!(
                "n {nodes} q {ticks} H {:.3} thr {:.1e} src {} pushes {pushes} short {zero} hops {} work {}k left {:.2e} runs {}k bends {}k X {} t {t1:.2} push {tp:.2} bound {:.2} {}",
                flow.horizon.to_f64() / ticks.to_f64().value(),
                threshold.to_f64() / total,
                sources.len(),
                hops / pushes.max(1),
                search.work / 1000,
                left / total,
                flow.rates.iter().map(|r| r.runs().count()).sum::<usize>() / 1000,
                flow.stock.iter().map(|r| r.len()).sum::<usize>() / 1000,
                inside.iter().filter(|&&x| x).count(),
                start.elapsed().as_secs_f64() - t1,
                better.as_ref().map_or(0.0, |c| c.horizon.to_f64())
            );
        }
        tried = inside;
        if let Some(better) = better {
            *cut = better;
            if !ticks.is_one() {
                return Ok(false);
            }
            if target(cut) > flow.horizon {
                flow.set_horizon(target(cut), &mut scratch);
                threshold = threshold.capped_mul(I::from_i64(knob!("UP", 4.0) as i64));
                continue;
            }
        }
        assert!(left == 0.0 || threshold > I::ONE);
        threshold = (threshold / four).max(I::ONE);
    }
}
