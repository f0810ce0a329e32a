//! The rule that gives a street of an OSMnx graph its capacity and transit time.

use flowtime::{Capacity, Number};

use super::account::quoted;
use super::table::is_missing;
use super::{ReadError, ReadOptions, SpeedUnit};

/// Vehicles per lane and hour: one every two seconds.
const LANE_CAPACITY: i64 = 1800;
/// In km/h: a residential street.
const SPEED: i64 = 30;

/// The attributes that the rule reads.
pub(crate) const ATTRIBUTES: [&str; 6] = ["lanes", "oneway", "travel_time", "length", "speed_kph", "maxspeed"];

/// One direction of a street, in seconds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StreetArc {
    /// Vehicles per second.
    pub capacity: Capacity,
    /// Seconds.
    pub transit: Number,
    /// Whether the default stood in for the number of lanes.
    pub lanes_assumed: bool,
    /// Whether the default stood in for the speed.
    pub speed_assumed: bool,
}

/// Measures an edge of an OSMnx graph. `attribute` gives each of its attributes as Python's `str` writes it.
///
/// The capacity is `lanes` times the lane capacity; where `oneway` is false, `lanes` counts both directions and is
/// halved, rounding down to at least 1. The transit time is `travel_time`, or else `length` over `speed_kph`, `maxspeed`
/// or the default speed. Of a list, the least value counts. The options that apply are `lane_capacity`,
/// `default_lanes`, `default_speed`, `speed_unit` and `length_unit`.
///
/// ```
/// use flowtime::Number;
/// use flowtime_formats::{ReadOptions, street_arc};
///
/// let edge = [("lanes", "['4', '6']"), ("oneway", "False"), ("length", "250.0"), ("maxspeed", "50")];
/// let attribute = |name: &str| edge.iter().find(|(key, _)| *key == name).map(|(_, value)| *value);
/// let arc = street_arc(attribute, &ReadOptions::default())?;
/// assert_eq!((arc.capacity, arc.transit), (Number::ONE.into(), 18.into()));
/// # Ok::<(), flowtime_formats::ReadError>(())
/// ```
pub fn street_arc<'a>(
    attribute: impl Fn(&str) -> Option<&'a str>,
    options: &ReadOptions,
) -> Result<StreetArc, ReadError> {
    options.check()?;
    let (lanes, (transit, speed_assumed)) = (lanes(&attribute), seconds(&attribute, options)?);
    let lanes_assumed = lanes.is_none();
    let hourly = lanes.unwrap_or_else(|| options.lanes_if_missing()) * lane_capacity(options);
    Ok(StreetArc { capacity: (hourly / Number::from(3600)).into(), transit, lanes_assumed, speed_assumed })
}

pub(crate) fn lane_capacity(options: &ReadOptions) -> Number {
    options.lane_capacity.clone().unwrap_or(LANE_CAPACITY.into())
}

/// The speed of a street without one, and its unit.
pub(crate) fn default_speed(options: &ReadOptions) -> (Number, SpeedUnit) {
    match &options.default_speed {
        Some(speed) => (speed.clone(), options.speed_unit.clone().unwrap_or_else(SpeedUnit::kilometres_per_hour)),
        None => (SPEED.into(), SpeedUnit::kilometres_per_hour()),
    }
}

/// The lanes in the edge's direction, if the map has them.
pub(crate) fn lanes<'a>(attribute: &impl Fn(&str) -> Option<&'a str>) -> Option<Number> {
    let lanes = least(attribute("lanes")?, |item| item.parse().ok())?;
    let is_two_way = |item: &str| ["false", "no", "0"].iter().any(|word| item.eq_ignore_ascii_case(word));
    match attribute("oneway").is_some_and(|text| items(text).any(is_two_way)) {
        true => Some((lanes / Number::from(2)).floor().max(Number::ONE)),
        false => Some(lanes),
    }
}

/// The transit time, and whether it rests on the default speed.
pub(crate) fn seconds<'a>(
    attribute: &impl Fn(&str) -> Option<&'a str>,
    options: &ReadOptions,
) -> Result<(Number, bool), ReadError> {
    let size = |name: &str| {
        let Some(text) = attribute(name).filter(|text| !is_missing(text)) else { return Ok(None) };
        let size = text.parse::<Number>().ok().filter(|size| !size.is_negative());
        size.map(Some).ok_or_else(|| ReadError::invalid(format!("{name} {} must be a number, 0 or more", quoted(text))))
    };
    if let Some(seconds) = size("travel_time")? {
        return Ok((seconds, false));
    }
    let length = size("length")?.ok_or_else(|| ReadError::invalid("an edge has no travel_time or length; add one"))?;
    let metres = length * options.length_unit.as_ref().map_or(&Number::ONE, |unit| &unit.0);
    let known = ["speed_kph", "maxspeed"].iter().find_map(|name| least(attribute(name)?, metres_per_second));
    let is_assumed = known.is_none();
    let speed = known.unwrap_or_else(|| {
        let (speed, unit) = default_speed(options);
        speed * unit.0
    });
    Ok((metres / speed, is_assumed))
}

/// OpenStreetMap gives speeds in km/h unless a unit follows. Words such as `DE:urban` or `none` are no speed.
fn metres_per_second(item: &str) -> Option<Number> {
    match item.parse::<Number>() {
        Ok(speed) => Some(speed * SpeedUnit::kilometres_per_hour().0),
        Err(_) if item.starts_with(|letter: char| letter.is_ascii_digit()) => {
            item.parse().ok().map(|unit: SpeedUnit| unit.0)
        }
        Err(_) => None,
    }
}

/// The least positive value in a list.
fn least(text: &str, value: impl Fn(&str) -> Option<Number>) -> Option<Number> {
    items(text).filter_map(value).filter(Number::is_positive).min()
}

/// The items of `2`, `['2', '3']` or `2;3`.
fn items(text: &str) -> impl Iterator<Item = &str> {
    let separators: &[char] = if text.starts_with('[') { &[',', ';', '|'] } else { &[';', '|'] };
    text.split(separators).map(|item| item.trim_matches(['[', ']', '\'', '"', ' ']))
}
