//! The columns that readers look for, and the names that people give them.

use crate::{LengthUnit, SpeedUnit, TimeUnit};

/// A column that a reader wants.
pub struct Field {
    /// Its headings in lower case without separators, likeliest first. The first is our own name for it.
    pub names: &'static [&'static str],
    /// The flag that names the column, if there is one.
    pub flag: Option<&'static str>,
    /// Whether two of its other names in one header are a doubt to report, where otherwise the likelier one wins.
    pub is_exclusive: bool,
    /// Whether words after the name are its unit, as in `travel_time_min`.
    pub is_unit: fn(&str) -> bool,
}

impl Field {
    const fn new(names: &'static [&'static str]) -> Field {
        Field { names, flag: None, is_exclusive: false, is_unit: |_| false }
    }

    const fn flag(self, flag: &'static str) -> Field {
        Field { flag: Some(flag), ..self }
    }

    const fn exclusive(self) -> Field {
        Field { is_exclusive: true, ..self }
    }

    const fn unit(self, is_unit: fn(&str) -> bool) -> Field {
        Field { is_unit, ..self }
    }
}

fn is_rate(unit: &str) -> bool {
    TimeUnit::of_rate(unit).is_some()
}

#[rustfmt::skip]
pub const FROM: Field = Field::new(&[
    "from", "fromnodeid", "fromnode", "fromid", "source", "sourcenode", "sourceid", "tail", "tailnode", "initnode",
    "startnode", "origin", "src", "start", "u", "anode", "node1", "a", "i",
]).flag("--from-column");
#[rustfmt::skip]
pub const TO: Field = Field::new(&[
    "to", "tonodeid", "tonode", "toid", "target", "targetnode", "targetid", "head", "headnode", "termnode",
    "endnode", "destination", "dest", "dst", "end", "v", "bnode", "node2", "b", "j",
]).flag("--to-column");
pub const CAPACITY: Field =
    Field::new(&["capacity", "cap", "totalcapacity", "maxflow"]).flag("--capacity-column").exclusive().unit(is_rate);
#[rustfmt::skip]
pub const TRANSIT: Field = Field::new(&[
    "transit", "transittime", "traveltime", "freeflowtime", "fftt", "time", "duration", "leadtime", "tau",
]).flag("--transit-column").exclusive().unit(|unit| unit.parse::<TimeUnit>().is_ok());
pub const COST: Field =
    Field::new(&["cost", "costs", "unitcost", "costperunit", "weight", "price"]).flag("--cost").exclusive();
pub const ARC_ID: Field =
    Field::new(&["id", "arcid", "linkid", "osmid", "edgeid", "arc", "link", "edge"]).flag("--id-column");
pub const DIRECTED: Field = Field::new(&["directed"]);
pub const TIME_UNIT: Field = Field::new(&["timeunit"]);
pub const LANES: Field = Field::new(&["lanes", "numlanes", "numberoflanes"]);
pub const LENGTH: Field = Field::new(&["length", "distance"]).unit(|unit| unit.parse::<LengthUnit>().is_ok());
pub const SPEED: Field =
    Field::new(&["speed", "freespeed", "freeflowspeed"]).exclusive().unit(|unit| unit.parse::<SpeedUnit>().is_ok());

#[rustfmt::skip]
pub const NODE: Field = Field::new(&[
    "node", "nodeid", "id", "nodename", "vertex", "zone", "zoneid", "osmid", "name", "location", "site", "place",
]).flag("--node-column");
pub const SUPPLY: Field =
    Field::new(&["supply", "supplies", "netsupply", "balance", "evacuees", "people", "population", "stock"])
        .flag("--supply-column")
        .exclusive();
pub const DEMAND: Field = Field::new(&["demand", "demands"]).flag("--demand-column").exclusive();
pub const SUPPLY_KIND: Field = Field::new(&["supplykind"]);
pub const THROUGHPUT: Field = Field::new(&["capacity", "throughput"]).unit(is_rate);
pub const X: Field = Field::new(&["x", "xcoord", "lon", "lng", "long", "longitude", "easting"]);
pub const Y: Field = Field::new(&["y", "ycoord", "lat", "latitude", "northing"]);
pub const ZONE: Field = Field::new(&["zoneid"]);

pub const ORIGIN: Field =
    Field::new(&["origin", "origtaz", "ozoneid", "originzone", "fromzoneid", "from", "source", "o"]);
pub const DESTINATION: Field =
    Field::new(&["destination", "desttaz", "dzoneid", "destinationzone", "tozoneid", "to", "target", "d"]);
pub const TRIPS: Field = Field::new(&["trips", "total", "volume", "demand", "flow", "amount", "count"]).exclusive();

pub const LENGTH_UNIT: Field = Field::new(&["longlength"]);
pub const SPEED_UNIT: Field = Field::new(&["speed"]);

/// A field to look for, with the heading that the user gave for it.
pub type Wanted<'a> = (&'a Field, Option<&'a str>);

/// What marks the header of a table of arcs.
pub fn of_arcs(options: &crate::ReadOptions) -> [Wanted<'_>; 5] {
    [
        (&FROM, options.from_column.as_deref()),
        (&TO, options.to_column.as_deref()),
        (&CAPACITY, options.capacity_column.as_deref()),
        (&TRANSIT, options.transit_column.as_deref()),
        (&COST, options.cost.as_deref()),
    ]
}

/// What marks the header of a table of supplies.
pub fn of_supplies(options: &crate::ReadOptions) -> [Wanted<'_>; 3] {
    [
        (&NODE, options.node_column.as_deref()),
        (&SUPPLY, options.supply_column.as_deref()),
        (&DEMAND, options.demand_column.as_deref()),
    ]
}

/// What marks the header of a table of coordinates.
pub const OF_COORDINATES: [Wanted<'_>; 3] = [(&NODE, None), (&X, None), (&Y, None)];
/// What marks the header of a trip table.
pub const OF_TRIPS: [Wanted<'_>; 3] = [(&ORIGIN, None), (&DESTINATION, None), (&TRIPS, None)];
