//! A set of columns as a smaller network, and a cheapest flow on it.
//!
//! Most nodes have one column in and one out, so each series of columns through such nodes becomes one arc.

use std::ops::Range;

use crate::graph::{StaticArc, reoptimise};
use crate::math::{Int, NONE};
use crate::model::{Control, Error};

/// A copy of an arc; or, where `arc` is [`NONE`], an arc at a hub.
pub(super) struct Column<I> {
    pub link: StaticArc<I>,
    pub flow: I,
    pub arc: u32,
    pub copy: u32,
}

/// Columns in a row. They all carry the same flow.
pub(super) struct Series<I> {
    /// The whole as one arc between junctions.
    pub link: StaticArc<I>,
    pub flow: I,
    /// A column of least capacity.
    pub narrowest: u32,
    members: Range<u32>,
}

pub(super) struct SeriesNetwork<I> {
    pub all_series: Vec<Series<I>>,
    /// The nodes at which chains end, in order.
    pub junctions: Vec<usize>,
    members: Vec<u32>,
}

impl<I: Int> SeriesNetwork<I> {
    /// The first `kept` of `nodes` are junctions in any case. A series' cost is cut off at `too_dear`.
    pub fn new(columns: &[Column<I>], nodes: usize, kept: usize, too_dear: I) -> SeriesNetwork<I> {
        let (mut degrees, mut onward) = (vec![[0_u32; 2]; nodes], vec![NONE; nodes]);
        for (index, Column { link, .. }) in (0..).zip(columns) {
            degrees[link.tail as usize][0] += 1;
            degrees[link.head as usize][1] += 1;
            onward[link.tail as usize] = index;
        }
        let junctions: Vec<usize> = (0..nodes).filter(|&node| node < kept || degrees[node] != [1, 1]).collect();
        let mut junction = vec![NONE; nodes];
        for (index, &node) in (0..).zip(&junctions) {
            junction[node] = index;
        }

        let (mut all_series, mut members) = (Vec::new(), Vec::with_capacity(columns.len()));
        for first in (0..columns.len()).filter(|&first| junction[columns[first].link.tail as usize] != NONE) {
            let (mut link, mut narrowest, start) = (columns[first].link, first as u32, members.len() as u32);
            members.push(narrowest);
            while junction[link.head as usize] == NONE {
                let member = onward[link.head as usize];
                let next = columns[member as usize].link;
                members.push(member);
                (link.head, link.cost) = (next.head, (link.cost + next.cost).min(too_dear));
                if next.capacity < link.capacity {
                    (link.capacity, narrowest) = (next.capacity, member);
                }
            }
            (link.tail, link.head) = (junction[link.tail as usize], junction[link.head as usize]);
            all_series.push(Series {
                link,
                flow: columns[first].flow,
                narrowest,
                members: start..members.len() as u32,
            });
        }
        SeriesNetwork { all_series, junctions, members }
    }

    /// The columns of `series`.
    pub fn members(&self, series: &Series<I>) -> &[u32] {
        &self.members[series.members.start as usize..series.members.end as usize]
    }

    /// Makes the flows cheapest, and moves the junctions' potentials to prove it. The first one stays as it is.
    pub fn optimise(&mut self, potential: &mut [I], sinks: &[usize], control: Control) -> Result<(), Error> {
        let (arcs, mut flow): (Vec<_>, Vec<_>) =
            self.all_series.iter().map(|series| (series.link, series.flow)).unzip();
        reoptimise(&arcs, &mut flow, &vec![I::ZERO; potential.len()], potential, sinks, control)?;
        self.all_series.iter_mut().zip(flow).for_each(|(series, flow)| series.flow = flow);
        Ok(())
    }
}
