//! The entire network as one component, for the questions in which costs play no part.

use crate::component::Component;
use crate::int::Big;
use crate::plain::{Plain, PlainArc};
use crate::{ArcId, Error, Network, Number, Piece, Schedule};

/// The component has the nodes of `plain`, and then any that are added. Its supplies need not sum to zero.
pub(crate) struct Entire {
    pub plain: Plain,
    pub component: Component,
    /// The capacity of an unlimited arc: more than all others together, and than the whole supply in one step.
    ample: Big,
    /// The network's arc for each of the component's first arcs.
    origin: Vec<Option<ArcId>>,
}

impl Entire {
    /// With the arcs that `keep` accepts, and steps of which `time` is a whole number.
    pub fn new(network: &Network, time: Option<&Number>, keep: fn(&Plain, &PlainArc) -> bool) -> Result<Entire, Error> {
        let plain = Plain::unbalanced(network, time)?;
        let ample = plain.total_capacity() + plain.total_supply() + 1_u8;
        let (mut component, mut origin) = (Component { supply: plain.supply.clone(), ..Component::default() }, vec![]);
        for arc in plain.arcs.iter().filter(|arc| arc.tail != arc.head && keep(&plain, arc)) {
            component.add_arc(arc.tail, arc.head, arc.capacity.as_ref().unwrap_or(&ample).clone(), arc.transit.clone());
            origin.push(arc.origin);
        }
        Ok(Entire { plain, component, ample, origin })
    }

    /// Adds an unlimited arc that takes no time and is not in the network.
    pub fn connect(&mut self, tail: u32, head: u32) {
        self.component.add_arc(tail, head, self.ample.clone(), Big::ZERO);
    }

    /// Takes the pieces of each of the component's arcs to the network.
    pub fn lift(&self, flow: Vec<Vec<Piece>>) -> Schedule {
        let mut schedule = Schedule::default();
        for (origin, mut pieces) in self.origin.iter().zip(flow).filter(|(_, pieces)| !pieces.is_empty()) {
            if let Some(arc) = *origin {
                self.plain.lift_pieces(&mut pieces);
                schedule.set(arc, pieces);
            }
        }
        schedule
    }
}
