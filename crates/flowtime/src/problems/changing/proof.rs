//! From prices on a scaled network, with a cut on top, to the proof in the user's terms.

use crate::math::{Big, Number};
use crate::model::{Error, Network, PriceLevel, Prices};
use crate::reduce::{Joining, ScaledNetwork, ScaledPrices, common_unit};

/// What a cut adds to prices: so little that no reduced cost changes its sign.
pub(super) fn cut_weight(scaled: &ScaledNetwork, prices: &ScaledPrices) -> Result<Number, Error> {
    common_unit(prices.iter().flatten().map(|(_, value)| value.clone()).chain([scaled.units.cost.clone()]))
}

/// `prices`, raised by `weight` from the time at which each node's epoch joins the cut. `horizon` is in steps.
pub(crate) fn lift_prices(
    network: &Network,
    scaled: &ScaledNetwork,
    prices: &ScaledPrices,
    (weight, joining): (&Number, impl Fn(usize, usize) -> Joining),
    horizon: Option<&Number>,
) -> Prices {
    let levels = |node: usize| with_cut(&prices[node], weight, |epoch| joining(node, epoch));
    // A node that gives has its first price, and one that takes its last.
    let price = |node: u32, gives: bool| {
        let levels = levels(node as usize);
        let begun = levels.partition_point(|level| !gives && horizon.is_none_or(|horizon| level.start < *horizon));
        levels[begun.saturating_sub(1)].value.clone()
    };
    // An unused limit must be worth nothing, so the slack node's price is the zero of all.
    let zero =
        scaled.slack.map(|slack| price(slack, scaled.arcs.iter().any(|arc| arc.tail == slack))).unwrap_or_default();
    let lift = |node: usize| {
        let level = |PriceLevel { start, moves, value }| PriceLevel {
            start: start * &scaled.units.step,
            moves,
            value: value - &zero,
        };
        levels(node).into_iter().map(level).collect::<Vec<_>>()
    };
    let mut lifted = Prices {
        reward: scaled.drain.map(|drain| price(drain, false) - &zero).unwrap_or_default(),
        ..Prices::default()
    };
    for id in network.node_ids() {
        let (node, arrival) = (&network[id], lift(id.index()));
        let mut departure = lift(scaled.departure[id.index()] as usize);
        if node.supply.is_negative() && node.due.as_ref().is_some_and(|due| !due.is_positive()) {
            // No arc ties such a sink to its holder. Its price is that of a first level without length.
            let value = (price(scaled.holder[id.index()], false) - &zero).min(departure[0].value.clone());
            departure.insert(0, PriceLevel { value, ..PriceLevel::default() });
        }
        lifted.departure_levels.extend((departure != arrival).then_some((id, departure)));
        lifted.levels.extend((arrival != [PriceLevel::default()]).then_some((id, arrival)));
    }
    lifted
}

/// The levels of a node with these `epochs`, each of which is higher by `weight` from when it joins the cut.
fn with_cut(epochs: &[(Big, Number)], weight: &Number, joining: impl Fn(usize) -> Joining) -> Vec<PriceLevel> {
    let mut levels = Vec::new();
    for (epoch, (start, value)) in epochs.iter().enumerate() {
        let (start, end) =
            (Number::from_big(start.clone()), epochs.get(epoch + 1).map(|next| Number::from_big(next.0.clone())));
        let joins =
            joining(epoch).filter(|(time, moves)| end.as_ref().is_none_or(|end| time < end || (time == end && *moves)));
        let is_inside = joins.as_ref().is_some_and(|(time, _)| *time <= start);
        levels.push(PriceLevel { start, moves: false, value: if is_inside { value + weight } else { value.clone() } });
        levels.extend(joins.filter(|_| !is_inside).map(|(start, moves)| PriceLevel {
            start,
            moves,
            value: value + weight,
        }));
    }
    levels
}
