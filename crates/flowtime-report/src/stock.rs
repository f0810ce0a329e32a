//! What each node has sent, has received, and holds for flow that is passing through.
//!
//! The sums are exact, so a queue appears on the map only where flow does wait.

use flowtime::{Network, NodeId, Number, Route, Schedule, arrival_curve, departure_curve};

use crate::curves::Curve;

/// The curves of one node. Each is empty if it is 0 throughout.
pub(crate) struct Stock {
    pub(crate) sent: Curve,
    pub(crate) received: Curve,
    pub(crate) waiting: Curve,
}

/// A time, and by how much a rate changes then.
type Change = (Number, Number);

/// The stock of each node, given the `routes` of `schedule`.
pub(crate) fn stocks(network: &Network, schedule: &Schedule, routes: &[Route]) -> Vec<Stock> {
    let count = network.nodes().len();
    let (mut starting, mut ending, mut arcs) = (vec![vec![]; count], vec![vec![]; count], vec![vec![]; count]);
    for route in routes {
        starting[route.source().index()].push(route);
        ending[route.sink().index()].push(route);
    }
    for (arc, pieces) in schedule.iter() {
        arcs[network[arc].from.index()].push((pieces, Number::ZERO, -Number::ONE));
        arcs[network[arc].to.index()].push((pieces, network[arc].transit.clone(), Number::ONE));
    }
    let stock = |node: NodeId| {
        let sent = departure_curve(starting[node.index()].iter().copied());
        let received = arrival_curve(ending[node.index()].iter().copied());
        let mut changes: Vec<Change> = slope_changes(&sent).collect();
        changes.extend(slope_changes(&received).map(|(time, change)| (time, -change)));
        for (pieces, delay, sign) in &arcs[node.index()] {
            for piece in *pieces {
                let rate = &piece.rate * sign;
                changes.extend([(&piece.end + delay, -&rate), (&piece.start + delay, rate)]);
            }
        }
        Stock { sent: unless_zero(&sent), received: unless_zero(&received), waiting: unless_zero(&integral(changes)) }
    };
    network.node_ids().map(stock).collect()
}

fn slope_changes(points: &[(Number, Number)]) -> impl Iterator<Item = Change> {
    points.windows(2).flat_map(|pair| {
        let ((start, low), (end, high)) = (&pair[0], &pair[1]);
        let slope = (high - low) / (end - start);
        [(end.clone(), -&slope), (start.clone(), slope)]
    })
}

/// The breakpoints of the amount that builds up at the rate with these `changes`.
fn integral(mut changes: Vec<Change>) -> Vec<(Number, Number)> {
    changes.sort_by(|a, b| a.0.cmp(&b.0));
    let (mut points, mut rate) = (Vec::<(Number, Number)>::new(), Number::ZERO);
    for moment in changes.chunk_by(|a, b| a.0 == b.0) {
        let (time, change) = (&moment[0].0, moment.iter().map(|(_, change)| change).sum::<Number>());
        if !change.is_zero() {
            let amount = points.last().map_or(Number::ZERO, |(last, amount)| amount + (time - last) * &rate);
            points.push((time.clone(), amount));
            rate += change;
        }
    }
    points
}

fn unless_zero(points: &[(Number, Number)]) -> Curve {
    if points.iter().all(|(_, amount)| amount.is_zero()) { Curve::default() } else { points.into() }
}

#[cfg(test)]
mod tests {
    use flowtime::Piece;

    use super::*;

    #[test]
    fn a_queue_builds_before_a_narrow_arc_and_nowhere_else() {
        let mut builder = Network::builder();
        let [source, gate, sink] = ["source", "gate", "sink"].map(|name| builder.node(name));
        let (wide, narrow) = (builder.arc(source, gate, 3, 1, 0).unwrap(), builder.arc(gate, sink, 1, 1, 0).unwrap());
        builder.supply(source, 6).supply(sink, -6);
        let (network, mut schedule) = (builder.build().unwrap(), Schedule::default());
        schedule.set(wide, vec![Piece { start: 0.into(), end: 2.into(), rate: 3.into() }]);
        schedule.set(narrow, vec![Piece { start: 1.into(), end: 7.into(), rate: 1.into() }]);

        let stocks = stocks(&network, &schedule, &flowtime::routes(&network, &schedule));
        assert_eq!(stocks[gate.index()].waiting.0, [[1.0, 0.0], [3.0, 4.0], [7.0, 0.0]]);
        assert!(stocks[source.index()].waiting.0.is_empty() && stocks[sink.index()].waiting.0.is_empty());
        assert_eq!(stocks[source.index()].sent.0.last(), Some(&[2.0, 6.0]));
        assert_eq!(stocks[sink.index()].received.0.last(), Some(&[8.0, 6.0]));
    }
}
