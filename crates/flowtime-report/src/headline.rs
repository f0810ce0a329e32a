//! What the top of a page says: a sentence, a few exact figures, and what holds the plan up.

use flowtime::{Bottleneck, Bottlenecks, EarliestArrival, MaxFlow, Network, Number, Place, Solution};
use flowtime_formats::gap_percent;

use crate::figure::Figure;
use crate::obstacle::{Obstacle, places};

/// The top of a page: one sentence, and figures in the order in which they are added.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Headline {
    pub(crate) sentence: String,
    pub(crate) entries: Vec<Entry>,
    pub(crate) obstacle: Option<Obstacle>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) label: String,
    value: Value,
    pub(crate) remark: String,
}

const STOPPED: &str = "Stopped early";

#[derive(Clone, Debug, PartialEq, Eq)]
enum Value {
    Number(Number),
    Time(Number),
    HorizonBound(Number),
    Text(String),
}

impl Entry {
    pub(crate) fn figure(&self, network: &Network) -> Figure {
        match &self.value {
            Value::Number(number) => Figure::number(number),
            Value::Time(time) => Figure::time(network, time),
            Value::HorizonBound(bound) => Figure::horizon_bound(network, bound),
            Value::Text(text) => Figure { text: text.clone(), exact: None },
        }
    }
}

impl Headline {
    /// A headline with no figures yet.
    pub(crate) fn new(sentence: impl Into<String>) -> Headline {
        Headline { sentence: sentence.into(), entries: Vec::new(), obstacle: None }
    }

    /// The amount of a maximum flow, and its horizon.
    pub(crate) fn of_max_flow(network: &Network, flow: &MaxFlow) -> Headline {
        let (amount, time) = (Figure::number(&flow.value).text, moment(network, &flow.cut.horizon));
        let limits = if flow.within_supplies { "Within the supplies" } else { "If the sources never run out" };
        let (claim, status, reason) = if flow.is_optimal() {
            ("At most", "Proved optimal", "No plan delivers more in this time".to_owned())
        } else {
            ("At least", STOPPED, format!("No plan delivers over {} more in this time", flow.shortfall.ceil()))
        };
        Headline::new(format!("{claim} {amount} can arrive {time}"))
            .number("Amount", &flow.value, limits)
            .time("Horizon", &flow.cut.horizon, "The time allowed")
            .text("Status", status, &reason)
    }

    /// The place that is most worth widening, and what that saves.
    pub(crate) fn of_bottlenecks(network: &Network, found: &Bottlenecks) -> Headline {
        let (status, reason) = status(network, &found.solution);
        let with_plan = |sentence: String| {
            let headline = Headline::new(sentence).time("Horizon", &found.solution.horizon, "As the network is");
            headline.text("Status", &status, &reason)
        };
        let Some(best) = found.widenings.first() else { return with_plan("No capacity holds this plan up".into()) };
        if best.saving.is_zero() {
            return with_plan("Widening one place alone saves no time".into());
        }
        let place = match best.place {
            Place::Arc(arc) => places(network, &[arc], &[]),
            Place::Node(node) => places(network, &[], &[node]),
        };
        let (verb, label) = if best.is_confirmed { ("saves", "Saving") } else { ("may save", "Saving, at most") };
        with_plan(format!("Widening {} {verb} the most time", place.unwrap_or_default())).time(
            label,
            &best.saving,
            "Per unit of capacity, for a small addition",
        )
    }

    /// Adds a cost or an amount. The `remark` stands under it and may be empty.
    pub(crate) fn number(self, label: &str, number: &Number, remark: &str) -> Headline {
        self.with(label, Value::Number(number.clone()), remark)
    }

    /// Adds a time, which reads as `1 h 58 min` where the network has a unit of time.
    pub(crate) fn time(self, label: &str, time: &Number, remark: &str) -> Headline {
        self.with(label, Value::Time(time.clone()), remark)
    }

    /// Adds the time before which no plan ends.
    pub(crate) fn lower_bound(self, bound: &Number) -> Headline {
        self.with("Lower bound", Value::HorizonBound(bound.clone()), "No plan ends earlier")
    }

    /// Adds a few words, such as a status.
    pub(crate) fn text(self, label: &str, text: &str, remark: &str) -> Headline {
        self.with(label, Value::Text(text.to_owned()), remark)
    }

    /// Marks the `cut` on the map as what holds the plan up, and says so before the `sentence`. The first few places
    /// are also listed, so put the most important first.
    pub(crate) fn bottleneck(mut self, sentence: &str, cut: &[Place]) -> Headline {
        let (mut arcs, mut nodes) = (Vec::new(), Vec::new());
        for &place in cut {
            match place {
                Place::Arc(arc) => arcs.push(arc),
                Place::Node(node) => nodes.push(node),
            }
        }
        self.obstacle = (!cut.is_empty()).then(|| Obstacle::at(sentence, &arcs, &nodes));
        self
    }

    fn with(mut self, label: &str, value: Value, remark: &str) -> Headline {
        self.entries.push(Entry { label: label.to_owned(), value, remark: remark.to_owned() });
        self
    }

    pub(crate) fn of_solution(network: &Network, solution: &Solution) -> Headline {
        let Solution { cost, horizon, ignores_costs, .. } = solution;
        let (time, price) = (moment(network, horizon), Figure::number(cost).text);
        let sentence = if solution.schedule.iter().next().is_none() {
            "Nothing needs to move".to_owned()
        } else if *ignores_costs || cost.is_zero() {
            format!("Everything arrives {time}")
        } else {
            format!("Everything arrives {time}, at a cost of {price}")
        };
        let (status, reason) = status(network, solution);
        let worth = match ignores_costs {
            _ if !has_costs(network) => "No arc has a cost",
            true => "Not minimised: costs were ignored",
            false => "The least possible",
        };
        let mut headline = Headline::new(sentence)
            .number("Cost", cost, worth)
            .time("Horizon", horizon, "All delivered")
            .text("Status", &status, &reason);
        headline.obstacle = Bottleneck::of(network, solution).map(|bottleneck| Obstacle::of(network, &bottleneck));
        headline
    }

    pub(crate) fn of_arrivals(network: &Network, found: &EarliestArrival) -> Headline {
        let (horizon, amount) = &found.arrivals.last().cloned().unwrap_or_default();
        let (status, when) = match found.step.as_ref().map(|step| Figure::time(network, step).text) {
            None => ("Best at every moment", "time".to_owned()),
            Some(step) => ("Best at every step", format!("multiple of {step}")),
        };
        let (claim, status, more) = if found.is_optimal() {
            (" as early as possible, and", status, "more".to_owned())
        } else {
            ("", STOPPED, format!("over {} more", found.shortfall.ceil()))
        };
        let reason = format!("No plan has delivered {more} at any {when}");
        Headline::new(format!("Arrivals are{claim} complete {}", moment(network, horizon)))
            .number("Amount", amount, "Delivered in all")
            .time("Horizon", horizon, "All delivered")
            .text("Status", status, &reason)
    }
}

/// `within 2 h`, or `by time 7` where the unit is not known.
pub(crate) fn moment(network: &Network, time: &Number) -> String {
    let text = Figure::time(network, time).text;
    match text.strip_prefix("about ") {
        _ if network.time_unit().is_some() => format!("within {text}"),
        Some(rounded) => format!("by about time {rounded}"),
        None => format!("by time {text}"),
    }
}

pub(crate) fn status(network: &Network, solution: &Solution) -> (String, String) {
    let Solution { horizon, lower_bound, .. } = solution;
    let kind = if horizon != lower_bound && solution.is_optimal() { "whole-step plan" } else { "plan" };
    let cheap = if solution.ignores_costs || !has_costs(network) { "" } else { " this cheap" };
    let rival = format!("No {kind}{cheap}{}", if solution.delivered.is_some() { " for this amount" } else { "" });
    if solution.is_optimal() {
        return ("Proved optimal".to_owned(), format!("{rival} is quicker"));
    }
    if !lower_bound.is_positive() {
        return ("Not proved quickest".to_owned(), "The search stopped early".to_owned());
    }
    let bound = Figure::horizon_bound(network, lower_bound).in_full();
    (format!("Within {}% of optimal", gap_percent(horizon, lower_bound, 2)), format!("{rival} ends before {bound}"))
}

pub(crate) fn has_costs(network: &Network) -> bool {
    network.arcs().iter().any(|arc| !arc.cost.is_zero())
}
