//! The arcs in use as GeoJSON, for QGIS and other maps.

use std::collections::BTreeSet;
use std::io::{self, Write};

use flowtime::{ArcId, Network, Number, Piece, Place, Schedule};

use super::json_writer::{open_arc, write_result};

/// Writes a line for each arc that `schedule` uses, with its amount and times. The arcs in `bottleneck` are marked.
///
/// Coordinates are the nodes' positions as they are, and an arc with an unplaced end has no geometry. Numbers are
/// floats, so that a map can style by them.
pub fn write_geojson(
    out: &mut dyn Write,
    network: &Network,
    schedule: &Schedule,
    bottleneck: &[Place],
) -> io::Result<()> {
    let bottleneck: BTreeSet<_> = bottleneck.iter().collect();
    write_result(out, network, |file| {
        file.value("type", &"FeatureCollection")?;
        file.list("features", schedule.iter(), |out, (arc, pieces)| {
            let ends = network[network[arc].from].position.zip(network[network[arc].to].position);
            let geometry = ends.map(|ends| serde_json::json!({"type": "LineString", "coordinates": ends}));
            write!(out, "{{\"type\": \"Feature\", \"geometry\": {}, \"properties\": ", serde_json::json!(geometry))?;
            open_arc(out, network, arc)?;
            for (name, value) in measures(network, arc, pieces) {
                write!(out, ", \"{name}\": {}", serde_json::json!(value.as_ref().map(Number::to_f64)))?;
            }
            write!(out, ", \"bottleneck\": {}}}}}", bottleneck.contains(&Place::Arc(arc)))
        })
    })
}

fn measures(network: &Network, arc: ArcId, pieces: &[Piece]) -> [(&'static str, Option<Number>); 7] {
    let (arc, amount) = (&network[arc], pieces.iter().map(Piece::amount).sum::<Number>());
    [
        ("amount", Some(amount.clone())),
        ("cost", Some(amount * &arc.cost)),
        ("first_departure", pieces.first().map(|piece| piece.start.clone())),
        ("last_arrival", pieces.last().map(|piece| &piece.end + &arc.transit)),
        ("peak_rate", pieces.iter().map(|piece| &piece.rate).max().cloned()),
        ("capacity", arc.capacity.finite().cloned()),
        ("transit", Some(arc.transit.clone())),
    ]
}
