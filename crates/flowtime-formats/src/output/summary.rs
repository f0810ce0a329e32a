//! Outcomes in plain words. The wording is for people and may change.

use flowtime::{ArcId, Bottleneck, Network, NodeId, Number, Outcome, Piece, Place, Side, Solution};

use super::answer::Answer;
use super::cut_windows::{self, Window};
use super::phrases::{
    MAX_LISTED, approximately, counted, decimal, describe_number, describe_time, node_name, place_name, terminal_list,
};
use super::{deadline_summary, question_summary};

const MAX_CYCLE_NODES: usize = 20;

/// A few lines on an answer of any kind, or on why there is no schedule.
pub fn describe_answer(network: &Network, outcome: &Outcome<Answer>) -> String {
    describe_with(network, outcome, |network, answer| {
        let lines = match answer {
            Answer::Solution(solution) => return describe_solution(network, solution),
            Answer::ByDeadline(deadline, answer) => deadline_summary::by_deadline(network, deadline, answer),
            Answer::TimeThenCost(answer) => deadline_summary::time_then_cost(network, answer),
            Answer::Tradeoff(curve) => deadline_summary::tradeoff(network, curve),
            Answer::MaxFlow(flow) => question_summary::max_flow(network, flow),
            Answer::EarliestArrival(answer) => question_summary::earliest_arrival(network, answer),
            Answer::Bottlenecks(answer) => question_summary::bottlenecks(network, answer),
        };
        lines.join("\n")
    })
}

/// What `solved` says of an answer, or else why there is none.
pub(super) fn describe_with<T>(
    network: &Network,
    outcome: &Outcome<T>,
    solved: impl FnOnce(&Network, &T) -> String,
) -> String {
    match outcome {
        Outcome::Solved(answer) => solved(network, answer),
        Outcome::Infeasible(nodes) => format!("Status:      infeasible\n{}", describe_infeasible(network, nodes)),
        Outcome::NegativeCycle(arcs) => {
            format!("Status:      negative_cycle\n{}", describe_negative_cycle(network, arcs))
        }
        _ => "There is no schedule.".to_owned(),
    }
}

fn describe_solution(network: &Network, solution: &Solution) -> String {
    let mut lines = solution_figures(network, solution);
    lines.extend(bottleneck_line(network, solution));
    lines.join("\n")
}

pub(super) fn solution_figures(network: &Network, solution: &Solution) -> Vec<String> {
    let Solution { cost, horizon, lower_bound, .. } = solution;
    let rivals = if solution.ignores_costs { "" } else { " of least cost" };
    let status = if horizon == lower_bound {
        format!("optimal: no schedule{rivals} is quicker")
    } else if solution.is_optimal() {
        format!("feasible, and no whole-step schedule{rivals} is quicker")
    } else if lower_bound.is_positive() {
        let percent = ((horizon / lower_bound - Number::ONE) * Number::from(100_000)).ceil() / Number::from(1000);
        format!("feasible: the horizon is within {}% of the least", percent.to_decimal(3))
    } else {
        "feasible: the horizon is not proved least".to_owned()
    };
    let remark = if solution.ignores_costs { "not minimised, as costs were ignored" } else { "the least possible" };
    let mut lines = vec![
        format!("Status:      {status}"),
        format!("Cost:        {}, {remark}", describe_number(cost)),
        format!("Horizon:     {}", describe_time(network, horizon)),
    ];
    lines.extend((horizon != lower_bound).then(|| format!("Lower bound: {}", describe_time(network, lower_bound))));
    lines
}

pub(super) fn bottleneck_line(network: &Network, solution: &Solution) -> Option<String> {
    Bottleneck::of(network, solution)
        .map(|bottleneck| format!("Bottleneck:  {}", describe_bottleneck(network, &bottleneck)))
}

/// A sentence on the terminals that hold things up, and a line for each of the main arcs and nodes in their way.
pub fn describe_bottleneck(network: &Network, bottleneck: &Bottleneck) -> String {
    let is_sending = bottleneck.side == Side::Sending;
    let is_leading = |node: &NodeId| network[*node].supply.is_positive() == is_sending;
    let (leading, opposite): (Vec<_>, Vec<_>) = bottleneck.terminals.iter().copied().partition(is_leading);
    let (verb, their_part) = if is_sending { ("send", "can go to") } else { ("receive", "can come from") };
    let mut text = format!("{} must {verb} {}", terminal_list(network, &leading), approximately(&bottleneck.amount));
    if !opposite.is_empty() {
        text += &format!(" beyond what {their_part} {}", terminal_list(network, &opposite));
    }
    match cut_windows::of_bottleneck(bottleneck).as_slice() {
        [] => text + ", and no route gets there sooner.",
        windows => format!("{text}, through {}", describe_windows(network, windows)),
    }
}

/// `2 arcs at full capacity:`, and a line for each of the first few.
pub(super) fn describe_windows(network: &Network, windows: &[Window]) -> String {
    let arcs = windows.iter().filter(|(place, _)| matches!(place, Place::Arc(_))).count();
    let places = [(arcs, "arc"), (windows.len() - arcs, "node")];
    let places: Vec<_> = places.iter().filter(|(count, _)| *count > 0).map(|&(n, noun)| counted(n, noun)).collect();
    let mut text = format!("{} at full capacity:", places.join(" and "));
    for (place, window @ Piece { start, end, rate }) in windows.iter().take(MAX_LISTED) {
        let [amount, rate, start, end] = [&window.amount(), rate, start, end].map(decimal);
        text += &format!("\n  {}: {amount} at rate {rate}, from time {start} to {end}", place_name(network, *place));
    }
    if windows.len() > MAX_LISTED {
        text += &format!("\n  and {} more", windows.len() - MAX_LISTED);
    }
    text
}

/// Says which terminals cannot be served, given the `nodes` of [`Outcome::Infeasible`]. If no arc touches some
/// terminal, a further line suggests a spelling mistake.
pub fn describe_infeasible(network: &Network, nodes: &[NodeId]) -> String {
    let mut inside = vec![false; network.nodes().len()];
    nodes.iter().for_each(|node| inside[node.index()] = true);
    let shortfalls = [true, false].map(|is_sending| Shortfall::new(network, &inside, is_sending));
    let clearest = shortfalls.iter().filter(|side| side.needed > side.offered).min_by_key(|side| side.nodes.len());
    let reason = clearest.map(|side| format!(": {}", side.describe(network))).unwrap_or_default();
    let mut lines = vec![format!("There is no schedule{reason}.")];
    lines.extend(spelling_hints(network));
    lines.join("\n")
}

/// Names the nodes and the cost of the cycle of [`Outcome::NegativeCycle`].
pub fn describe_negative_cycle(network: &Network, arcs: &[ArcId]) -> String {
    let cost: Number = arcs.iter().map(|&arc| &network[arc].cost).sum();
    let name = |&arc: &ArcId| node_name(network, network[arc].from);
    let mut stops: Vec<_> = arcs.iter().take(MAX_CYCLE_NODES).map(name).collect();
    stops.extend((arcs.len() > MAX_CYCLE_NODES).then(|| format!("{} more", arcs.len() - MAX_CYCLE_NODES)));
    stops.extend(arcs.first().map(name));
    format!(
        "No cost is least: every round of the cycle {} costs {}. Raise a cost on it, or close one of its arcs.",
        stops.join(" → "),
        describe_number(&cost)
    )
}

/// The sources inside a closed set with the room that they can reach, or the sinks outside with the supply.
struct Shortfall {
    is_sending: bool,
    nodes: Vec<NodeId>,
    needed: Number,
    offered: Number,
}

impl Shortfall {
    fn new(network: &Network, inside: &[bool], is_sending: bool) -> Shortfall {
        let mut side = Shortfall { is_sending, nodes: Vec::new(), needed: Number::ZERO, offered: Number::ZERO };
        for id in network.node_ids().filter(|node| inside[node.index()] == is_sending) {
            let node = &network[id];
            if node.supply.is_zero() || node.supply.is_positive() != is_sending {
                side.offered += node.supply.abs();
            } else if !node.is_limit {
                side.needed += node.supply.abs();
                side.nodes.push(id);
            }
        }
        side
    }

    fn describe(&self, network: &Network) -> String {
        let offered = describe_number(&self.offered);
        let obstacle = match (self.is_sending, self.offered.is_zero()) {
            (true, true) => "no open route leads from there to a sink".to_owned(),
            (true, false) => format!("the sinks within reach take only {offered}"),
            (false, true) => "no open route leads there from a source".to_owned(),
            (false, false) => format!("the sources with a route there hold only {offered}"),
        };
        let verb = if self.is_sending { "send" } else { "receive" };
        format!("{} must {verb} {}, but {obstacle}", terminal_list(network, &self.nodes), describe_number(&self.needed))
    }
}

fn spelling_hints(network: &Network) -> Vec<String> {
    let mut is_touched = vec![false; network.nodes().len()];
    for node in network.arcs().iter().flat_map(|arc| [arc.from, arc.to]) {
        is_touched[node.index()] = true;
    }
    let (touched, untouched): (Vec<_>, Vec<_>) = network.node_ids().partition(|node| is_touched[node.index()]);
    let hint = |node: &NodeId| {
        let name = &network[*node].name;
        let others = touched.iter().map(|&other| &network[other].name);
        let nearest = others.filter_map(|other| Some((slip(name, other)?, other))).min();
        let guess = nearest.map(|(_, other)| format!(" for {other:?}")).unwrap_or_default();
        format!("No arc touches {name:?}. Is it a spelling mistake{guess}?")
    };
    untouched.iter().filter(|&&node| !network[node].supply.is_zero()).take(MAX_LISTED).map(hint).collect()
}

/// The length of the one short stretch in which two names differ, apart from letter case; `None` if they are unlike.
fn slip(name: &str, other: &str) -> Option<usize> {
    let [name, other] = [name, other].map(|text| text.trim().to_lowercase().chars().collect::<Vec<_>>());
    let front = name.iter().zip(&other).take_while(|(a, b)| a == b).count();
    let back = name[front..].iter().rev().zip(other[front..].iter().rev()).take_while(|(a, b)| a == b).count();
    let length = name.len().max(other.len()) - front - back;
    (length <= 2 && 2 * length < name.len()).then_some(length)
}
