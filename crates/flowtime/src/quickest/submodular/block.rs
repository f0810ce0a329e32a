//! Submodular minimisation on a *block*: the terminals that leave between two tight sets.
//!
//! A set is tight if it can send exactly its supply. Every order of a mix must then pass through it, so the terminals
//! before and after it are separate problems. Each order tried is also an exact test of all the sets that it passes
//! through, and the first one found tight or violated ends the work on the block.
//!
//! Otherwise Wolfe's method ([`corral`](super::corral)) closes in on the supplies in floats, until swaps of neighbours
//! ([`exchange`](super::exchange)) can make up the rest exactly. If the floats stall first, [`exact`](super::exact)
//! takes over. The method has no good proved bound; in practice it tries a few orders for each terminal.
//!
//! Source: Fujishige's use of Wolfe's minimum norm point for submodular functions.

use super::corral::Corral;
use super::mix::{Mix, Share};
use super::{exact, exchange};
use crate::int::Big;
use crate::monitor::Control;
use crate::{Error, Number};

/// Why the work on a block ended without a mix.
pub(super) enum Finding {
    /// Tight sets split the block into these parts, in the order in which they leave.
    Tight(Vec<Vec<usize>>),
    /// Once `outside` has left, `inside` and the later blocks cannot send their supply.
    Violated {
        outside: Vec<usize>,
        inside: Vec<usize>,
    },
    Error(Error),
}

impl From<Error> for Finding {
    fn from(error: Error) -> Finding {
        Finding::Error(error)
    }
}

/// A vertex of the block's base polytope. Members are numbered by their place in the block.
pub(super) struct Vertex {
    pub order: Vec<usize>,
    /// For each member, what it sends less its supply. These sum to 0.
    pub surplus: Vec<Big>,
    /// For each position, what its member gains from the next by a swap. Empty until it is needed.
    pub exchanges: Vec<Big>,
}

/// What each terminal of an order sends.
type Outflows<'a> = dyn FnMut(&[usize]) -> Result<Vec<Big>, Error> + 'a;

pub(super) struct Block<'a> {
    terminals: &'a [usize],
    supply: Vec<Big>,
    outflows: &'a mut Outflows<'a>,
    pub control: Control<'a>,
}

impl<'a> Block<'a> {
    pub fn new(terminals: &'a [usize], supply: Vec<Big>, outflows: &'a mut Outflows<'a>, control: Control<'a>) -> Self {
        Block { terminals, supply, outflows, control }
    }

    /// A mix of orders in which every terminal sends exactly its supply.
    pub fn settle(&mut self) -> Result<Mix, Finding> {
        if self.terminals.len() == 1 {
            return Ok(vec![Share::without_swaps(self.terminals.to_vec(), Number::ONE)]);
        }
        let mut corral = Corral::new(self.supply.len());
        let mut mix = match self.close_in(&mut corral)? {
            Some(mix) => mix,
            None => exact::mix(self, corral.into_items())?,
        };
        for share in &mut mix {
            share.order = self.terminals_of(&share.order);
        }
        Ok(mix)
    }

    /// Runs Wolfe's method, and tries to finish exactly each time it has come a good deal nearer. `None` if it stalls.
    fn close_in(&mut self, corral: &mut Corral<Vertex>) -> Result<Option<Mix>, Finding> {
        let members = self.supply.len();
        let sizes: Vec<Number> = self.supply.iter().map(|supply| Number::from_big(supply.clone()).abs()).collect();
        let total: Number = sizes.iter().sum();
        // Dividing each surplus by the root of its supply evens out large and small terminals.
        let scales: Vec<f64> = sizes.iter().map(|size| (&total / size).to_f64().sqrt()).collect();
        let mut order: Vec<usize> = (0..members).collect();
        let mut next_try = 0.02;
        for round in 0..MAX_ORDERS_PER_MEMBER * members {
            let vertex = self.vertex(order.clone())?;
            let relative = vertex.surplus.iter().map(|surplus| (Number::from_big(surplus.clone()) / &total).to_f64());
            let point: Vec<f64> = relative.zip(&scales).map(|(surplus, scale)| surplus * scale).collect();
            let advanced = corral.add(&point, vertex);
            let nearest = corral.nearest();
            let distance = nearest.iter().map(|value| value * value).sum::<f64>().sqrt();
            if distance <= next_try || !advanced {
                let mix = exchange::mix(self, corral.members_mut(), distance)?;
                if mix.is_some() || !advanced {
                    return Ok(mix);
                }
                next_try = distance / 4.0;
            }
            order.sort_by(|&a, &b| (nearest[b] * scales[b]).total_cmp(&(nearest[a] * scales[a])));
        }
        Ok(None)
    }

    /// The vertex of `order`, unless a set on its way is violated or tight.
    pub fn vertex(&mut self, order: Vec<usize>) -> Result<Vertex, Finding> {
        let terminals = self.terminals_of(&order);
        let mut surplus = vec![Big::ZERO; order.len()];
        // What those who have left sent too much is what the rest cannot send.
        let mut shortfalls = vec![Big::ZERO];
        for (position, (&member, outflow)) in order.iter().zip((self.outflows)(&terminals)?).enumerate() {
            surplus[member] = outflow - &self.supply[member];
            shortfalls.push(&shortfalls[position] + &surplus[member]);
        }
        let worst = (0..order.len()).max_by_key(|&left| &shortfalls[left]).unwrap_or(0);
        if shortfalls[worst] > Big::ZERO {
            return Err(Finding::Violated {
                outside: terminals[..worst].to_vec(),
                inside: terminals[worst..].to_vec(),
            });
        }
        let tight: Vec<usize> = (0..=order.len()).filter(|&left| shortfalls[left].is_zero()).collect();
        if tight.len() > 2 {
            return Err(Finding::Tight(tight.windows(2).map(|ends| terminals[ends[0]..ends[1]].to_vec()).collect()));
        }
        Ok(Vertex { order, surplus, exchanges: Vec::new() })
    }

    pub fn members(&self) -> usize {
        self.terminals.len()
    }

    fn terminals_of(&self, members: &[usize]) -> Vec<usize> {
        members.iter().map(|&member| self.terminals[member]).collect()
    }
}

/// Rounding could keep Wolfe's method going for ever; past this it counts as stalled.
const MAX_ORDERS_PER_MEMBER: usize = 200;
