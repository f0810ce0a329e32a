//! A schedule as people use it: routes with departure windows, curves over time, and the bottleneck.
//!
//! Routes are found in two steps. [`stretches`] splits the schedule into paths along which nothing waits, and this
//! module joins those at the nodes where flow does wait, first come, first served. A node never gains and loses stock
//! at the same moment, so a stretch that brings stock ends before any that can take it starts. Joining therefore
//! divides amounts and never cuts a window, which keeps the numbers short and adds at most one route per stretch.

mod bottleneck;
mod curves;
mod steps;
mod stretches;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc as Shared;

use crate::{ArcId, Network, NodeId, Number, Piece, Schedule};
pub use bottleneck::{Bottleneck, Crossing, Side};
pub use curves::{arrival_curve, departure_curve};
use stretches::Stretch;

/// An amount that leaves a source at a steady rate during one window and follows one path to a sink.
///
/// It may wait on the way, so it may arrive during a window of another length, again at a steady rate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    /// Never empty. The flow waits between one and the next.
    stretches: Vec<Shared<Stretch>>,
    amount: Number,
    is_circuit: bool,
}

impl Route {
    /// Where it starts.
    pub fn source(&self) -> NodeId {
        self.first().from
    }

    /// Where it ends.
    pub fn sink(&self) -> NodeId {
        self.last().to
    }

    /// The arcs, in order.
    pub fn arcs(&self) -> impl Iterator<Item = ArcId> + Clone {
        self.stretches.iter().flat_map(|stretch| stretch.arcs.iter().copied())
    }

    /// The nodes passed, from the source to the sink.
    pub fn nodes(&self, network: &Network) -> impl Iterator<Item = NodeId> {
        std::iter::once(self.source()).chain(self.arcs().map(|arc| network[arc].to))
    }

    /// The nodes on the way at which it waits, in order.
    pub fn waits(&self) -> impl Iterator<Item = NodeId> {
        self.stretches[1..].iter().map(|stretch| stretch.from)
    }

    /// Each arc with the flow that this route puts on it. Over all routes, these add up to the schedule.
    pub fn legs(&self, network: &Network) -> impl Iterator<Item = (ArcId, Piece)> {
        self.stretches.iter().flat_map(move |stretch| {
            let Piece { start, end, .. } = stretch.departure.clone();
            let rate = &self.amount / (&end - &start);
            stretch.arcs.iter().scan(Piece { start, end, rate }, move |piece, &arc| {
                let leg = (arc, piece.clone());
                piece.start += &network[arc].transit;
                piece.end += &network[arc].transit;
                Some(leg)
            })
        })
    }

    /// When the first of it leaves the source.
    pub fn first_departure(&self) -> Number {
        self.first().departure.start.clone()
    }

    /// When the last of it leaves the source.
    pub fn last_departure(&self) -> Number {
        self.first().departure.end.clone()
    }

    /// When the first of it reaches the sink.
    pub fn first_arrival(&self) -> Number {
        &self.last().departure.start + &self.last().transit
    }

    /// When the last of it reaches the sink.
    pub fn last_arrival(&self) -> Number {
        self.last().last_arrival()
    }

    /// The rate at which it leaves the source.
    pub fn rate(&self) -> Number {
        &self.amount / (self.last_departure() - self.first_departure())
    }

    /// How much takes the route.
    pub fn amount(&self) -> Number {
        self.amount.clone()
    }

    /// What the whole amount costs.
    pub fn cost(&self) -> Number {
        self.stretches.iter().map(|stretch| &stretch.cost).sum::<Number>() * &self.amount
    }

    /// Whether this is flow that circles back to where it was and delivers nothing. The other routes count it as
    /// waiting at that node, so a plan may leave circuits out.
    pub fn is_circuit(&self) -> bool {
        self.is_circuit
    }

    fn first(&self) -> &Stretch {
        &self.stretches[0]
    }

    fn last(&self) -> &Stretch {
        &self.stretches[self.stretches.len() - 1]
    }
}

/// Splits `schedule` into routes that add up to it on every arc at every moment.
///
/// They are sorted by source, sink and first departure, with circuits last. Flow passes straight through a node
/// where it can, and what has to wait leaves in the order in which it came.
///
/// ```
/// use flowtime::{Network, Piece, Schedule, routes};
///
/// let mut builder = Network::builder();
/// let (depot, shop) = (builder.node("depot"), builder.node("shop"));
/// let road = builder.arc(depot, shop, 2, 7, 1)?;
/// builder.supply(depot, 10).supply(shop, -10);
/// let mut schedule = Schedule::default();
/// schedule.set(road, vec![Piece { start: 0.into(), end: 5.into(), rate: 2.into() }]);
///
/// let routes = routes(&builder.build()?, &schedule);
/// assert_eq!((routes[0].amount(), routes[0].last_arrival()), (10.into(), 12.into()));
/// # Ok::<(), flowtime::Error>(())
/// ```
///
/// # Panics
/// If the schedule uses an arc that is not in `network`.
pub fn routes(network: &Network, schedule: &Schedule) -> Vec<Route> {
    let (stretches, circuits) = stretches::split(network, schedule);
    let mut routes = join(network, stretches);
    routes.extend(circuits.into_iter().map(|circuit| Route {
        amount: circuit.departure.amount(),
        stretches: vec![Shared::new(circuit)],
        is_circuit: true,
    }));
    routes.sort_by_cached_key(|route| (route.is_circuit, route.source(), route.sink(), route.first_departure(), route.first_arrival()));
    routes
}

/// Lets each stretch carry on the routes that wait at its start. What it finds no route for is the node's own supply.
fn join(network: &Network, mut stretches: Vec<Stretch>) -> Vec<Route> {
    stretches.sort_by(|a, b| a.departure.start.cmp(&b.departure.start));
    let mut routes: Vec<Route> = Vec::new();
    let mut waiting = vec![BinaryHeap::<Reverse<(Number, usize)>>::new(); network.nodes().len()];
    for stretch in stretches.into_iter().map(Shared::new) {
        let mut room = stretch.departure.amount();
        while room.is_positive() {
            let queue = &mut waiting[stretch.from.index()];
            let next = queue.peek().filter(|next| next.0.0 <= stretch.departure.start).map(|next| next.0.1);
            let index = match next {
                Some(index) if routes[index].amount <= room => {
                    queue.pop();
                    index
                }
                _ => {
                    let stretches = next.map_or_else(Vec::new, |index| {
                        routes[index].amount -= &room;
                        routes[index].stretches.clone()
                    });
                    routes.push(Route { stretches, amount: room.clone(), is_circuit: false });
                    routes.len() - 1
                }
            };
            room -= &routes[index].amount;
            routes[index].stretches.push(Shared::clone(&stretch));
            waiting[stretch.to.index()].push(Reverse((stretch.last_arrival(), index)));
        }
    }
    routes
}
