//! A network in the making, and the rules that apply to every format: exits, zones, reverse arcs and balance.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use flowtime::{Balance, Capacity, Error, Network, NetworkBuilder, NodeId, Number};

use super::spelling;
use crate::input::account::{Account, counted, exact, quoted};
use crate::{ReadError, ReadErrorKind, ReadOptions};

/// An arc in the network's units.
#[derive(Clone)]
pub struct DraftArc<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub capacity: Capacity,
    pub transit: Number,
    pub cost: Number,
    pub label: Option<&'a str>,
}

pub struct Draft<'a> {
    pub options: &'a ReadOptions,
    pub account: Account,
    pub builder: NetworkBuilder,
    /// The file to blame if supplies do not balance.
    pub supplies_file: Option<String>,
    /// The supplies that are not 0.
    supplies: BTreeMap<NodeId, Number>,
    exits: BTreeSet<NodeId>,
    /// The nodes that a file marks `at-most`.
    limits: BTreeSet<NodeId>,
    /// The nodes whose names can be written in other ways that look the same.
    by_appearance: HashMap<String, NodeId>,
    first_through_node: usize,
    closed_at_zones: usize,
}

impl<'a> Draft<'a> {
    pub fn new(options: &'a ReadOptions, account: Account, first_through_node: usize) -> Draft<'a> {
        let (builder, supplies, exits, limits, by_appearance) = Default::default();
        let (supplies_file, closed_at_zones) = (None, 0);
        Draft {
            options,
            account,
            builder,
            supplies_file,
            supplies,
            exits,
            limits,
            by_appearance,
            first_through_node,
            closed_at_zones,
        }
    }

    /// The node called `name`. Names that look the same are one node, under the first spelling.
    pub fn node(&mut self, name: &str) -> NodeId {
        if let Some(node) = self.builder.find_node(name) {
            return node;
        }
        match spelling::appearance(name) {
            Some(appearance) => *self.by_appearance.entry(appearance).or_insert_with(|| self.builder.node(name)),
            None => self.builder.node(name),
        }
    }

    pub fn set_supply(&mut self, node: NodeId, supply: Number) {
        self.builder.supply(node, &supply);
        if supply.is_zero() {
            self.supplies.remove(&node);
        } else {
            self.supplies.insert(node, supply);
        }
    }

    pub fn set_limit(&mut self, node: NodeId) {
        self.limits.insert(node);
    }

    pub fn set_exit(&mut self, node: NodeId) {
        self.builder.exit(node);
        self.exits.insert(node);
    }

    pub fn apply_terminal_options(&mut self) {
        let mut given = BTreeMap::<NodeId, Number>::new();
        for (name, supply) in &self.options.supply {
            *given.entry(self.node(name)).or_default() += supply;
        }
        given.into_iter().for_each(|(node, supply)| self.set_supply(node, supply));
        for name in &self.options.sinks {
            let node = self.node(name);
            self.set_exit(node);
        }
    }

    pub fn add_arc(&mut self, arc: DraftArc) -> Result<(), ReadError> {
        let (from, to) = (self.node(arc.from), self.node(arc.to));
        let passes_zone = (self.is_zone(arc.from) && !self.sends(from)) || (self.is_zone(arc.to) && !self.receives(to));
        self.closed_at_zones += usize::from(passes_zone);
        let capacity = if passes_zone { Number::ZERO.into() } else { arc.capacity };
        let id = self.builder.arc(from, to, capacity, arc.transit, arc.cost);
        let id = id.map_err(|error| ReadError::invalid(error.to_string()))?;
        if let Some(label) = arc.label {
            self.builder.label(id, label);
        }
        Ok(())
    }

    /// Without supplies nothing says which way a zone's arcs are needed, so they all stay open.
    fn is_zone(&self, name: &str) -> bool {
        self.first_through_node > 1
            && !self.supplies.is_empty()
            && name.parse::<usize>().is_ok_and(|number| number < self.first_through_node)
    }

    fn sends(&self, node: NodeId) -> bool {
        !self.exits.contains(&node) && self.supplies.get(&node).is_some_and(Number::is_positive)
    }

    fn receives(&self, node: NodeId) -> bool {
        self.exits.contains(&node) || self.supplies.get(&node).is_some_and(Number::is_negative)
    }

    pub fn finish(mut self) -> Result<(Network, Account), ReadError> {
        self.note_zones();
        let balance = if self.limits.is_empty() { self.options.balance } else { Balance::AtMost };
        let mut builder = std::mem::take(&mut self.builder);
        builder.balance(balance);
        let spare = (self.options.allow_imbalance && balance != Balance::AtMost).then(|| builder.clone());
        let built = match (builder.build(), spare) {
            (Err(error @ Error::Unbalanced { .. }), Some(mut spare)) => {
                self.account.imbalance = Some(self.blame(explain(error)));
                spare.balance(Balance::AtMost);
                spare.build()
            }
            (built, _) => built,
        };
        let network = built.map_err(|error| self.blame(explain(error)))?;
        self.check_limits(&network).map_err(|error| self.blame(error))?;
        self.note_balance(&network);
        Ok((network, self.account))
    }

    fn blame(&self, error: ReadError) -> ReadError {
        self.supplies_file.iter().fold(error, |error, file| error.in_file(file))
    }

    fn note_zones(&mut self) {
        let zones = format!("zones below node {} carry no through traffic", self.first_through_node);
        if self.first_through_node > 1 && self.supplies.is_empty() {
            self.account.note(format!("{zones}, but their arcs stay open until there are supplies"));
        } else if self.first_through_node > 1 {
            self.account.note(format!("{zones}: capacity 0 for {}", counted(self.closed_at_zones, "arc")));
        }
    }

    /// The model makes limits of the whole larger side, so marks in a file must say just that.
    fn check_limits(&self, network: &Network) -> Result<(), ReadError> {
        let is_balanced = network.nodes().iter().all(|node| !node.is_limit);
        if self.limits.is_empty() || self.options.balance == Balance::AtMost || is_balanced {
            return Ok(());
        }
        let is_misfit =
            |node: &&NodeId| !self.exits.contains(node) && network[**node].is_limit != self.limits.contains(node);
        self.supplies.keys().find(is_misfit).map_or(Ok(()), |&node| {
            Err(ReadError::invalid(format!(
                "node {} has the wrong supply_kind; at-most must mark every node of the larger side and no other",
                quoted(&network[node].name)
            )))
        })
    }

    fn note_balance(&mut self, network: &Network) {
        if !self.exits.is_empty() {
            self.account.note(format!("{} of unlimited room", counted(self.exits.len(), "exit")));
        }
        let (at_exits, others): (Vec<_>, Vec<_>) =
            self.supplies.iter().partition(|(node, _)| self.exits.contains(node));
        let already_out: Number =
            at_exits.into_iter().map(|(_, supply)| supply).filter(|supply| supply.is_positive()).sum();
        if already_out.is_positive() {
            self.account.note(format!("a supply of {} stands at exits and need not move", exact(&already_out)));
        }
        let limits = others.iter().filter(|(node, _)| network[**node].is_limit);
        let room: Number = limits.map(|(_, supply)| *supply).sum();
        if !room.is_zero() {
            let side = if room.is_positive() { "supplies" } else { "demands" };
            self.account.note(format!("{side} are upper limits, {} in all", exact(&room.abs())));
        }
        if let Some((node, demand)) = others.into_iter().find(|(node, supply)| network[**node].supply != **supply) {
            let factor = &network[*node].supply / demand;
            self.account.note(format!("demands were multiplied by {} to match the supplies", exact(&factor)));
        }
    }
}

fn explain(error: Error) -> ReadError {
    let Error::Unbalanced { supply, demand } = error else { return ReadError::too_large(error.to_string()) };
    let message = format!(
        "supplies sum to {}, not 0: sources hold {} and sinks take {}; correct them, or use --balance at-most to make \
         the larger side's amounts upper limits, --balance scale to scale the demands, or --sink NODE for an exit",
        exact(&(&supply - &demand)),
        exact(&supply),
        exact(&demand)
    );
    ReadError::new(ReadErrorKind::Unbalanced, message)
}
