//! How much has left and how much has arrived, over time.

use std::collections::BTreeMap;

use super::Route;
use super::steps::Steps;
use crate::{Number, Piece};

/// The total that has left the sources on `routes`, as points `(time, amount)` joined by straight lines.
///
/// The first point is `(0, 0)`, and the amount stays level after the last. Circuits count for nothing. Filter the
/// routes to get the curve of one source or sink.
pub fn departure_curve<'a>(routes: impl IntoIterator<Item = &'a Route>) -> Vec<(Number, Number)> {
    curve(routes, |route| (route.first_departure(), route.last_departure()))
}

/// The total that has reached the sinks on `routes`, in the form of [`departure_curve`].
pub fn arrival_curve<'a>(routes: impl IntoIterator<Item = &'a Route>) -> Vec<(Number, Number)> {
    curve(routes, |route| (route.first_arrival(), route.last_arrival()))
}

fn curve<'a>(
    routes: impl IntoIterator<Item = &'a Route>,
    window: impl Fn(&Route) -> (Number, Number),
) -> Vec<(Number, Number)> {
    // Routes that share a window have awkward rates but a plain sum, so add amounts before dividing.
    let mut amounts = BTreeMap::<_, Number>::new();
    for route in routes.into_iter().filter(|route| !route.is_circuit()) {
        *amounts.entry(window(route)).or_default() += route.amount();
    }
    let pieces = amounts.into_iter().map(|((start, end), amount)| Piece { rate: amount / (&end - &start), start, end });
    let (mut points, mut total) = (vec![(Number::ZERO, Number::ZERO)], Number::ZERO);
    for piece in Steps::sum(pieces).pieces() {
        points.push((piece.start.clone(), total.clone()));
        total += piece.amount();
        points.push((piece.end, total.clone()));
    }
    points.dedup();
    points
}
