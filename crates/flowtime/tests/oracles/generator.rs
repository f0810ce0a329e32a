//! Small random networks that are rich in ties and special cases.

use std::fmt::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};

use fastrand::Rng;
use flowtime::{Balance, Capacity, Network, NetworkBuilder, NodeId, Number, Place};

/// What a network may contain beyond small whole numbers, zero transit times, loops, and parallel and closed arcs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Features {
    /// Fractions in capacities, costs and supplies.
    pub fractions: bool,
    pub fractional_transit: bool,
    pub negative_costs: bool,
    /// Numbers past 64 bits.
    pub huge: bool,
    pub unlimited: bool,
    /// Supplies that are upper limits, and exits.
    pub limits: bool,
    pub node_capacities: bool,
    /// Changes of capacity, releases and due times, all before time 16.
    pub changes: bool,
}

impl Features {
    /// Every feature that keeps numbers small and whole, each in about half of the seeds.
    pub fn whole(seed: u64) -> Features {
        let [negative_costs, unlimited, limits, node_capacities] = [0, 1, 2, 3].map(|bit| seed >> bit & 1 == 1);
        Features { negative_costs, unlimited, limits, node_capacities, ..Features::default() }
    }

    /// Every feature, each in some of the seeds.
    pub fn any(seed: u64) -> Features {
        let (fractions, fractional_transit, huge) = (seed % 3 == 1, seed % 5 == 1, seed % 7 == 1);
        Features { fractions, fractional_transit, huge, ..Features::whole(seed) }
    }
}

/// A network of up to 7 nodes and 5 terminals. Most have a schedule.
pub fn network(seed: u64, features: Features) -> Network {
    let mut draw = Draw { rng: Rng::with_seed(seed), features };
    let mut builder = Network::builder();
    let nodes: Vec<_> = (0..draw.rng.usize(2..=7)).map(|index| builder.node(&format!("n{index}"))).collect();
    draw.arcs(&mut builder, &nodes);
    draw.supplies(&mut builder, &nodes);
    for &node in &nodes {
        if features.node_capacities && draw.rng.u8(..3) == 0 {
            builder.node_capacity(node, draw.capacity()).unwrap();
        }
    }
    if features.changes {
        draw.changes(&mut builder, &nodes);
    }
    builder.build().unwrap()
}

/// A builder with the nodes and arcs of `network`, each capacity passed through `capacity`, and no supplies.
pub fn without_supplies(network: &Network, capacity: impl Fn(Place, &Capacity) -> Capacity) -> NetworkBuilder {
    let mut builder = Network::builder();
    for node in network.nodes() {
        let id = builder.node(&node.name);
        builder.node_capacity(id, capacity(Place::Node(id), &node.capacity)).unwrap();
    }
    for (id, arc) in network.arc_ids().zip(network.arcs()) {
        builder.arc(arc.from, arc.to, capacity(Place::Arc(id), &arc.capacity), &arc.transit, &arc.cost).unwrap();
    }
    builder
}

/// `count` seeds, each printed for a test that fails. For a longer search, set `FLOWTIME_SEEDS` to a factor for the count.
pub fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let factor = std::env::var("FLOWTIME_SEEDS").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).inspect(|seed| println!("seed {seed}"))
}

/// Runs `check` on the networks of `count` [`seeds`], and prints the smallest on which it panics.
pub fn for_networks(count: u64, features: impl Fn(u64) -> Features, check: impl Fn(&Network)) {
    let networks = seeds(count).map(|seed| (seed, network(seed, features(seed))));
    let fails = |(_, network): &(u64, Network)| catch_unwind(AssertUnwindSafe(|| check(network))).is_err();
    let failures = networks.filter(fails).take(20);
    if let Some((seed, network)) = failures.min_by_key(|(_, network)| network.nodes().len() + network.arcs().len()) {
        eprintln!("The smallest failure has {}", describe(seed, &network));
        check(&network);
        panic!("the failure does not repeat");
    }
}

fn describe(seed: u64, network: &Network) -> String {
    let mut text = format!("seed {seed}\n");
    for node in network.nodes() {
        let limit = if node.is_limit { " at most" } else { "" };
        writeln!(text, "{}: supply {}{limit}, capacity {}", node.name, node.supply, node.capacity).unwrap();
        for release in &node.release {
            writeln!(text, "  {} from {} to {}", release.share, release.start, release.end).unwrap();
        }
        node.due.iter().for_each(|due| writeln!(text, "  due {due}").unwrap());
    }
    for arc in network.arcs() {
        let (from, to) = (&network[arc.from].name, &network[arc.to].name);
        writeln!(text, "{from},{to},{},{},{}", arc.capacity, arc.transit, arc.cost).unwrap();
    }
    for change in network.changes() {
        let end = change.end.as_ref().map(Number::to_string).unwrap_or_default();
        writeln!(text, "change {},{},{end},{}", change.arc.index(), change.start, change.capacity).unwrap();
    }
    text
}

struct Draw {
    rng: Rng,
    features: Features,
}

impl Draw {
    fn arcs(&mut self, builder: &mut NetworkBuilder, nodes: &[NodeId]) {
        let count = nodes.len();
        // Differences of heights make costs negative without making a cycle negative.
        let spread = if self.features.negative_costs { 3 } else { 0 };
        let heights: Vec<_> = nodes.iter().map(|_| Number::from(self.rng.i64(0..=spread))).collect();
        let dearest = self.rng.i64(0..=2);
        let ring = (0..count).filter(|_| self.rng.u8(..8) > 0).map(|from| (from, (from + 1) % count));
        let mut ends: Vec<_> = ring.collect();
        ends.extend((0..self.rng.usize(..=2 * count)).map(|_| (self.rng.usize(..count), self.rng.usize(..count))));
        for (from, to) in ends {
            let rebate = Number::from(i64::from(self.features.negative_costs && self.rng.u8(..60) == 0));
            let cost = self.number(0, dearest, self.features.fractions) + &heights[from] - &heights[to] - rebate;
            let transit = self.number(0, 3, self.features.fractional_transit);
            builder.arc(nodes[from], nodes[to], self.capacity(), transit, cost).unwrap();
        }
    }

    fn supplies(&mut self, builder: &mut NetworkBuilder, nodes: &[NodeId]) {
        let mut terminals = nodes.to_vec();
        self.rng.shuffle(&mut terminals);
        let (last, mut total) = (terminals.pop().unwrap(), Number::ZERO);
        let others = self.rng.usize(1..=4);
        for &node in terminals.iter().take(others) {
            let supply = self.number(-6, 6, self.features.fractions);
            total += &supply;
            builder.supply(node, supply);
        }
        builder.supply(last, -&total);
        if self.features.limits && total.is_positive() && self.rng.bool() {
            builder.exit(last).exit(terminals.get(others).copied().unwrap_or(last));
        } else if self.features.limits {
            builder.supply(last, self.number(-6, 6, self.features.fractions) - total).balance(Balance::AtMost);
        }
    }

    fn changes(&mut self, builder: &mut NetworkBuilder, nodes: &[NodeId]) {
        let fractions = self.features.fractional_transit;
        let network = builder.clone().build().unwrap();
        let arcs: Vec<_> = network.arc_ids().collect();
        // Cheap arcs that close for good, beside dearer ones that stay, make the cost depend on time.
        let has_twins = self.rng.u8(..3) == 0;
        for (&id, arc) in arcs.iter().zip(network.arcs()).filter(|_| has_twins) {
            builder.change(id, self.number(1, 6, fractions), None, 0).unwrap();
            builder.arc(arc.from, arc.to, self.capacity(), &arc.transit, &arc.cost + self.number(1, 3, false)).unwrap();
        }
        for _ in 0..self.rng.usize(..=arcs.len()) {
            let (arc, start) = (arcs[self.rng.usize(..arcs.len())], self.number(-1, 8, fractions));
            let end = (self.rng.u8(..3) > 0).then(|| &start + self.number(1, 7, fractions));
            let capacity = if self.rng.bool() { 0.into() } else { self.capacity() };
            builder.change(arc, start, end, capacity).unwrap();
        }
        for &node in nodes {
            let [start, length, pause] = [(); 3].map(|()| self.number(0, 4, fractions));
            let (end, third) = (&start + length, Number::ratio(1, 3));
            match self.rng.u8(..8) {
                0 | 1 => builder.release(node, start, end).unwrap(),
                2 => builder
                    .release_curve(node, &[(start, third.clone()), (end.clone(), third), (end + pause, 1.into())])
                    .unwrap(),
                _ => {}
            }
            if self.rng.u8(..4) == 0 {
                builder.due(node, self.number(0, 15, fractions)).unwrap();
            }
        }
    }

    fn capacity(&mut self) -> Capacity {
        match self.rng.u8(..20) {
            0 => 0.into(),
            1..=5 if self.features.unlimited => Capacity::Unlimited,
            _ => self.number(1, 3, self.features.fractions).into(),
        }
    }

    fn number(&mut self, least: i64, most: i64, may_be_fraction: bool) -> Number {
        let denominator = if may_be_fraction { self.rng.i64(1..=4) } else { 1 };
        let number = Number::ratio(self.rng.i64(least..=most), denominator);
        let is_huge = self.features.huge && self.rng.bool();
        if is_huge { number * Number::from(10_i128.pow(20) + self.rng.i128(0..3)) } else { number }
    }
}
