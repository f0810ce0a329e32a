//! Maximum flows, earliest arrivals and the places worth widening, in plain words.

use std::collections::BTreeSet;

use flowtime::{Bottlenecks, Capacity, EarliestArrival, MaxFlow, Network, Number, Place, Widening};

use super::phrases::{approximately, describe_number, describe_time, place_name, table};
use super::solution::{describe_windows, solution_figures};
use crate::output::cut_windows;

const MAX_PLACES: usize = 20;
/// The shares of the whole amount, in percent, whose arrival a summary dates.
const MILESTONES: [i64; 6] = [10, 25, 50, 75, 90, 100];

pub(super) fn max_flow(network: &Network, flow: &MaxFlow) -> Vec<String> {
    let amounts = if flow.within_supplies { "within the supplies and demands" } else { "with the amounts ignored" };
    let mut lines = vec![
        status(&flow.shortfall, "delivers", "by the horizon"),
        format!("Value:       {}, {amounts}", describe_number(&flow.value)),
        format!("Horizon:     {}", describe_time(network, &flow.cut.horizon)),
    ];
    let windows = cut_windows::of_cut(network, &flow.cut);
    let crossing: Number = windows.iter().map(|(_, window)| window.amount()).sum();
    let (most, mut parts) = (&flow.value + &flow.shortfall, Vec::new());
    if crossing < most {
        parts.push(format!("{} at sources that run empty or sinks that fill up", approximately(&(most - &crossing))));
    }
    if !windows.is_empty() {
        parts.push(format!("{} through {}", approximately(&crossing), describe_windows(network, &windows)));
    }
    lines.push(if parts.is_empty() {
        "No open route leads from a source to a sink in less than this time.".to_owned()
    } else {
        format!("{} {}", if flow.is_optimal() { "Minimum cut:" } else { "Best cut:   " }, parts.join(", and "))
    });
    lines
}

pub(super) fn earliest_arrival(network: &Network, answer: &EarliestArrival) -> Vec<String> {
    let moment = answer.step.as_ref().map_or("moment".to_owned(), |step| format!("multiple of {step}"));
    let total = answer.arrivals.last().map(|(_, amount)| amount.clone()).unwrap_or_default();
    let mut lines = vec![
        status(&answer.shortfall, "has delivered", &format!("at any {moment}")),
        format!("Amount:      {}", describe_number(&total)),
        format!("Horizon:     {}", describe_time(network, &answer.horizon())),
    ];
    let milestone = |percent: i64| {
        let amount = &total * Number::ratio(percent, 100);
        let time = time_of(&answer.arrivals, &amount)?;
        Some(vec![format!("{percent}%"), approximately(&amount), approximately(&time)])
    };
    if total.is_positive() {
        lines.extend(table(&["Arrived", "Amount", "By time"], MILESTONES.into_iter().filter_map(milestone)));
    }
    lines
}

fn status(shortfall: &Number, delivers: &str, when: &str) -> String {
    if shortfall.is_zero() {
        format!("Status:      optimal: no schedule {delivers} more {when}")
    } else {
        format!("Status:      feasible: no schedule {delivers} over {} more {when}", shortfall.ceil())
    }
}

/// When the curve of `arrivals` first reaches `amount`.
fn time_of(arrivals: &[(Number, Number)], amount: &Number) -> Option<Number> {
    let mut segments = arrivals.iter().zip(arrivals.iter().skip(1));
    let ((start, low), (end, high)) = segments.find(|((_, low), (_, high))| low < amount && amount <= high)?;
    Some(start + (end - start) * (amount - low) / (high - low))
}

pub(super) fn bottlenecks(network: &Network, answer: &Bottlenecks) -> Vec<String> {
    let (mut lines, widenings) = (solution_figures(network, &answer.solution), &answer.widenings);
    if widenings.is_empty() {
        lines.push("No capacity holds this plan up, so widening saves no time.".to_owned());
        return lines;
    }
    lines.push("Savings:     the horizon saved per unit of added capacity, for a small addition".to_owned());
    let rows = (1..).zip(widenings.iter().take(MAX_PLACES)).map(|(rank, widening): (usize, _)| {
        vec![
            rank.to_string(),
            place_name(network, widening.place),
            describe_capacity(network, widening.place),
            approximately(&widening.saving),
            remark(widening),
        ]
    });
    lines.extend(table(&["Rank", "Place", "Capacity", "Saving", "Remark"], rows));
    if widenings.len() > MAX_PLACES {
        lines.push(format!("  and {} more, which the JSON file lists", widenings.len() - MAX_PLACES));
    }
    if widenings.iter().all(|widening| widening.saving.is_zero()) {
        lines.push(
            "Another cut binds as well, so widening any one place saves nothing. Every such cut must be widened."
                .to_owned(),
        );
    } else if widenings.iter().any(|widening| widening.saving < widening.apparent_saving) {
        lines.push(
            "Another cut binds as well, so some places save less than their own cut suggests, or nothing.".to_owned(),
        );
    }
    lines
}

/// One rate, or the least and the greatest of an arc whose capacity changes.
fn describe_capacity(network: &Network, place: Place) -> String {
    let capacities: BTreeSet<Capacity> = match place {
        Place::Arc(arc) => network.periods(arc).map(|period| period.capacity).collect(),
        Place::Node(node) => [network[node].capacity.clone()].into(),
    };
    let extremes = capacities.first().into_iter().chain(capacities.last().filter(|_| capacities.len() > 1));
    let rates = extremes.map(|capacity| capacity.finite().map_or_else(|| capacity.to_string(), approximately));
    rates.collect::<Vec<_>>().join(" to ")
}

fn remark(Widening { saving, apparent_saving, is_confirmed, .. }: &Widening) -> String {
    let rival = || format!("another cut binds; would be {} without it", approximately(apparent_saving));
    match (saving < apparent_saving, *is_confirmed) {
        (false, true) => "confirmed by solving again".to_owned(),
        (false, false) => "at most; not checked for other cuts".to_owned(),
        (true, true) => rival(),
        (true, false) => format!("at most; {}", rival()),
    }
}
