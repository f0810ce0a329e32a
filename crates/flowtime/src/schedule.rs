//! A flow over time: for each arc, its inflow rate as a step function.

use crate::{ArcId, Network, Number};

/// Flow enters an arc at `rate` during [`start`, `end`).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The first moment.
    pub start: Number,
    /// The moment after the last.
    pub end: Number,
    /// The amount per unit of time.
    pub rate: Number,
}

impl Piece {
    /// The amount that enters during the piece.
    pub fn amount(&self) -> Number {
        (&self.end - &self.start) * &self.rate
    }
}

/// What enters each arc, and when. A solver's pieces are sorted, do not overlap and have positive rates.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Schedule {
    pieces: Vec<Vec<Piece>>,
}

impl Schedule {
    /// Replaces the pieces of `arc`. They are taken as they are: checking them is the job of `verify`.
    pub fn set(&mut self, arc: ArcId, pieces: Vec<Piece>) {
        if arc.index() >= self.pieces.len() {
            self.pieces.resize(arc.index() + 1, Vec::new());
        }
        self.pieces[arc.index()] = pieces;
        while self.pieces.last().is_some_and(Vec::is_empty) {
            self.pieces.pop();
        }
    }

    /// The pieces of `arc`; none if it is unused.
    pub fn pieces(&self, arc: ArcId) -> &[Piece] {
        self.pieces.get(arc.index()).map_or(&[], Vec::as_slice)
    }

    /// The arcs in use with their pieces, in the order of the arcs.
    pub fn iter(&self) -> impl Iterator<Item = (ArcId, &[Piece])> {
        let arcs = self.pieces.iter().enumerate();
        arcs.filter(|(_, pieces)| !pieces.is_empty()).map(|(index, pieces)| (ArcId::new(index), pieces.as_slice()))
    }

    /// The total amount that crosses `arc`.
    pub fn amount(&self, arc: ArcId) -> Number {
        self.pieces(arc).iter().map(Piece::amount).sum()
    }

    /// The total cost at the prices of `network`.
    pub fn cost(&self, network: &Network) -> Number {
        let priced = self.iter().filter(|&(arc, _)| !network[arc].cost.is_zero());
        priced.map(|(arc, _)| self.amount(arc) * &network[arc].cost).sum()
    }

    /// The moment at which the last flow leaves its arc; 0 if nothing flows.
    pub fn last_arrival(&self, network: &Network) -> Number {
        let ends = self.iter().filter_map(|(arc, pieces)| Some(&pieces.last()?.end + &network[arc].transit));
        ends.max().unwrap_or_default()
    }
}
