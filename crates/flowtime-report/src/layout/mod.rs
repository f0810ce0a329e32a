//! Where each node is drawn: at its own coordinates where the input has them, and else by [`stress`].

mod graph;
mod stress;

use std::collections::VecDeque;

use flowtime::Network;
use serde::Serialize;

use graph::Graph;

type Point = [f64; 2];

/// Coordinates are whole numbers from 0 to this, with y pointing down.
const EXTENT: f64 = 999_999.0;
/// The fewest arcs that make a sink a collector.
const MIN_COLLECTED: usize = 3;
/// In a smaller network a collector is drawn like any other node.
const MIN_NODES_FOR_COLLECTORS: usize = 20;

#[derive(Serialize)]
pub(crate) struct Layout {
    x: Vec<u32>,
    y: Vec<u32>,
    /// Whether the positions are made up.
    automatic: bool,
    /// Sinks that stand for "anywhere safe" and have no place. Their arcs would otherwise cross the whole map.
    collectors: Vec<usize>,
}

pub(crate) fn layout(network: &Network) -> Layout {
    let mut given: Vec<_> = network.nodes().iter().map(|node| node.position).collect();
    let collectors = collectors(network);
    collectors.iter().for_each(|&node| given[node] = None);
    let graph = Graph::new(network, &collectors);
    let placed: Vec<_> = given.iter().flatten().copied().collect();
    let automatic = 2 * placed.len() < given.len() || placed.iter().all(|point| *point == placed[0]);
    let mut points = if automatic { stress::arrange(network, &graph) } else { projected(&given, &placed) };
    collectors.iter().for_each(|&node| points[node] = None);
    let (x, y) = scaled(&completed(points, &graph));
    Layout { x, y, automatic, collectors }
}

/// The sinks that no arc leaves, and that several arcs enter, all in no time.
fn collectors(network: &Network) -> Vec<usize> {
    let nodes = network.nodes();
    let mut entering: Vec<_> = nodes.iter().map(|node| node.supply.is_negative().then_some(0)).collect();
    for arc in network.arcs() {
        entering[arc.from.index()] = None;
        entering[arc.to.index()] = entering[arc.to.index()].filter(|_| arc.transit.is_zero()).map(|count| count + 1);
    }
    let found: Vec<_> = (0..nodes.len()).filter(|&node| entering[node] >= Some(MIN_COLLECTED)).collect();
    if nodes.len() >= MIN_NODES_FOR_COLLECTORS && found.len() == 1 { found } else { Vec::new() }
}

/// The corners with the least and the greatest coordinates.
fn bounds<'a>(points: impl IntoIterator<Item = &'a Point>) -> [Point; 2] {
    let mut points = points.into_iter();
    let first = points.next().copied().unwrap_or_default();
    points.fold([first; 2], |[low, high], point| {
        [[0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis]))]
    })
}

/// Shortens degrees of longitude to their true length at the middle latitude. Points on a grid of whole numbers, or
/// that spread from the origin, are taken as a drawing.
fn projected(given: &[Option<Point>], placed: &[Point]) -> Vec<Option<Point>> {
    let [low, high] = bounds(placed);
    let in_range = low[0] >= -180.0 && high[0] <= 180.0 && low[1] >= -90.0 && high[1] <= 90.0;
    let is_drawing = placed.iter().flatten().all(|value| value.fract() == 0.0) || high[1] - low[1] > 60.0;
    let shrink = if in_range && !is_drawing { low[1].midpoint(high[1]).to_radians().cos() } else { 1.0 };
    // Dividing by the largest coordinate keeps every later sum finite.
    let largest = low.iter().chain(&high).fold(f64::MIN_POSITIVE, |largest, value| largest.max(value.abs()));
    given.iter().map(|point| point.map(|[x, y]| [x / largest * shrink, y / largest])).collect()
}

/// Puts each node without a place near its placed neighbours, or in a column on the right if it has none.
fn completed(mut points: Vec<Option<Point>>, graph: &Graph) -> Vec<Point> {
    let [low, high] = bounds(points.iter().flatten());
    let span = Some((high[0] - low[0]).max(high[1] - low[1])).filter(|&span| span > 0.0).unwrap_or(1.0);
    let nudge = span / (points.len() as f64).sqrt() / 3.0;
    let mut queue: VecDeque<_> = (0..points.len()).filter(|&node| points[node].is_some()).collect();
    while let Some(reached) = queue.pop_front() {
        for &(node, _) in graph.neighbours(reached) {
            if points[node].is_none() {
                let around: Vec<_> = graph.neighbours(node).iter().filter_map(|&(other, _)| points[other]).collect();
                let ([x, y], (sin, cos)) = (centre(&around), (node as f64 * 2.4).sin_cos());
                points[node] = Some([x + nudge * cos, y + nudge * sin]);
                queue.push_back(node);
            }
        }
    }
    let (count, mut row) = (points.iter().filter(|point| point.is_none()).count() as f64, 0.0);
    let mut beside = || {
        row += 1.0;
        [high[0] + span / 12.0, low[1].midpoint(high[1]) + span / 2.0 * (0.5 - row / (count + 1.0))]
    };
    points.into_iter().map(|point| point.unwrap_or_else(&mut beside)).collect()
}

fn centre(points: &[Point]) -> Point {
    [0, 1].map(|axis| points.iter().map(|point| point[axis]).sum::<f64>() / points.len().max(1) as f64)
}

fn scaled(points: &[Point]) -> (Vec<u32>, Vec<u32>) {
    let [low, high] = bounds(points);
    let span = (high[0] - low[0]).max(high[1] - low[1]).max(f64::MIN_POSITIVE);
    let whole = |offset: f64| (offset / span * EXTENT).round() as u32;
    points.iter().map(|[x, y]| (whole(x - low[0]), whole(high[1] - y))).unzip()
}
