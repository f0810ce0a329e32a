//! Transit times: from a column, from length over speed, or by the street rule.

use flowtime::Number;

use super::clock::{Clock, scaled};
use crate::input::account::{Account, counted, exact, quoted};
use crate::input::format::{Format, Tables};
use crate::input::street;
use crate::input::table::{Column, Numbers, Row, Table, field};
use crate::{LengthUnit, ReadError, ReadOptions, SpeedUnit, TimeUnit};

/// The columns that the street rule reads.
pub struct StreetColumns(Vec<Column>);

impl StreetColumns {
    pub fn of(table: &Table) -> StreetColumns {
        StreetColumns(street::ATTRIBUTES.iter().filter_map(|name| table.named(name)).collect())
    }

    pub fn attributes<'a>(&self, row: Row<'a>) -> impl Fn(&str) -> Option<&'a str> {
        move |name| row.value(self.0.iter().find(|column| column.heading == name))
    }
}

enum Source {
    Column(Column),
    Quotient(Quotient),
    Street(StreetColumns),
}

struct Quotient {
    length: Column,
    length_unit: LengthUnit,
    speed: Option<Column>,
    speed_unit: SpeedUnit,
}

pub struct Transits<'a> {
    options: &'a ReadOptions,
    source: Source,
    /// The unit of the times that `source` gives.
    pub unit: Option<TimeUnit>,
    factor: Number,
    assumed_speeds: usize,
    rounded: usize,
    /// Of all times so far, while it fits a machine word.
    common_denominator: Option<i64>,
    /// How many of the derived times are over an hour, and how many are under a hundredth of a second.
    extremes: [usize; 2],
}

impl<'a> Transits<'a> {
    pub fn new(tables: &Tables, is_street: bool, options: &'a ReadOptions) -> Result<Transits<'a>, ReadError> {
        let (table, chosen) = (&tables.arcs, options.transit_column.as_deref());
        let derives = chosen.is_none() && (is_street || tables.format == Format::Gmns);
        let column = if derives { None } else { table.column(&field::TRANSIT, chosen)? };
        let (source, unit) = match column {
            Some(column) => {
                let unit = stated_unit(tables, &column)?.or_else(|| options.time_unit.clone());
                let usual = match tables.format {
                    Format::Tntp => Some(TimeUnit::of(60)),
                    _ => (is_street && column.heading == "travel_time").then(|| TimeUnit::of(1)),
                };
                (Source::Column(column), unit.or(usual))
            }
            None if is_street => (Source::Street(StreetColumns::of(table)), Some(TimeUnit::of(1))),
            None => (Source::Quotient(Quotient::new(tables, options)?), Some(TimeUnit::of(1))),
        };
        let (factor, common_denominator) = (Number::ONE, Some(1));
        Ok(Transits {
            options,
            source,
            unit,
            factor,
            assumed_speeds: 0,
            rounded: 0,
            common_denominator,
            extremes: [0; 2],
        })
    }

    pub fn set_clock(&mut self, clock: &Clock) {
        self.factor = clock.time_factor(self.unit.as_ref());
    }

    /// The column that holds the times, unless they are derived.
    pub fn column(&self) -> Option<&Column> {
        if let Source::Column(column) = &self.source { Some(column) } else { None }
    }

    pub fn columns(&self) -> Vec<&Column> {
        match &self.source {
            Source::Column(column) => vec![column],
            Source::Quotient(quotient) => std::iter::once(&quotient.length).chain(&quotient.speed).collect(),
            Source::Street(_) => Vec::new(),
        }
    }

    /// The transit time of `row` in the network's unit.
    pub fn read(&mut self, row: Row, numbers: &Numbers) -> Result<Number, ReadError> {
        let (time, is_assumed) = match &self.source {
            Source::Column(column) => (numbers.size(row, column, "transit times")?, false),
            Source::Quotient(quotient) => quotient.seconds(row, numbers, self.options)?,
            Source::Street(columns) => street::seconds(&columns.attributes(row), self.options)?,
        };
        self.assumed_speeds += usize::from(is_assumed);
        if self.column().is_none() {
            self.extremes[0] += usize::from(time > 3600.into());
            self.extremes[1] += usize::from(time.is_positive() && time < Number::ratio(1, 100));
        }
        let time = self.round(scaled(time, &self.factor));
        self.common_denominator = self.common_denominator.and_then(|common| {
            let (_, denominator) = time.to_ratio()?;
            common.checked_mul(Number::ratio(common, denominator).to_ratio()?.1)
        });
        Ok(time)
    }

    fn round(&mut self, time: Number) -> Number {
        let Some(step) = &self.options.round_transit else { return time };
        let rounded = (&time / step + Number::ratio(1, 2)).floor() * step;
        self.rounded += usize::from(rounded != time);
        rounded
    }

    pub fn report(&self, arcs: usize, account: &mut Account) {
        let assumed = counted(self.assumed_speeds, "arc");
        let default_speed = match &self.source {
            Source::Column(_) => None,
            Source::Quotient(Quotient { length_unit, speed_unit, .. }) => {
                account.note(format!("transit is length in {length_unit} over speed in {speed_unit}"));
                self.options.default_speed.clone().map(|speed| (speed, speed_unit.clone()))
            }
            Source::Street(_) => {
                account.note("transit is travel_time in s, or else length over speed_kph or the lowest maxspeed");
                Some(street::default_speed(self.options))
            }
        };
        if let Some((speed, unit)) = default_speed.filter(|_| self.assumed_speeds > 0) {
            account.note(format!("no speed for {assumed}: {} {unit} assumed (--default-speed)", exact(&speed)));
        }
        for (count, time) in self.extremes.into_iter().zip(["over an hour", "under 0.01 s"]) {
            if count > arcs / 2 {
                account.warn(format!(
                    "{count} of {arcs} arcs take {time}; if the units are wrong, say so with --length-unit \
                     (such as ft or m) or --speed-unit"
                ));
            }
        }
        if let Some(step) = &self.options.round_transit {
            let (changed, step) = (counted(self.rounded, "transit time"), exact(step));
            account.note(format!("{changed} rounded to the nearest multiple of {step}"));
        } else if self.common_denominator.is_none() {
            account
                .note("transit times are exact, with a common denominator past 63 bits; --round-transit solves faster");
        }
    }
}

/// The unit that the file gives its transit `column`: outside the table, in the heading, or in a column of its own.
fn stated_unit(tables: &Tables, column: &Column) -> Result<Option<TimeUnit>, ReadError> {
    let mut unit = tables.time_unit.clone().or_else(|| column.unit.parse().ok());
    let Some(units) = tables.arcs.column(&field::TIME_UNIT, None)? else { return Ok(unit) };
    let mut checked = "";
    tables.arcs.each_row(|row| {
        let text = row.get(&units);
        if text.is_empty() || text == checked {
            return Ok(());
        }
        checked = text;
        let here: TimeUnit = text.parse()?;
        match unit.replace(here.clone()).filter(|before| *before != here) {
            Some(before) => {
                Err(ReadError::ambiguous(format!("{units} is {here} here and {before} before; use one unit")))
            }
            None => Ok(()),
        }
    })?;
    Ok(unit)
}

impl Quotient {
    fn new(tables: &Tables, options: &ReadOptions) -> Result<Quotient, ReadError> {
        let table = &tables.arcs;
        let speed = table.column(&field::SPEED, None)?;
        let has_speed = speed.is_some() || options.default_speed.is_some() || tables.format == Format::Gmns;
        let length = table.column(&field::LENGTH, None)?.filter(|_| has_speed);
        let length = length.ok_or_else(|| table.lacks(&field::TRANSIT, None))?;
        let unknown = |quantity: &str| {
            table.locate(ReadError::ambiguous(format!(
                "transit is length over speed, but nothing gives the unit of {quantity}; give it with --{quantity}-unit"
            )))
        };
        let length_unit =
            options.length_unit.clone().or_else(|| length.unit.parse().ok()).or(tables.length_unit.clone());
        let speed_unit =
            options.speed_unit.clone().or_else(|| speed.as_ref()?.unit.parse().ok()).or(tables.speed_unit.clone());
        let (length_unit, speed_unit) =
            (length_unit.ok_or_else(|| unknown("length"))?, speed_unit.ok_or_else(|| unknown("speed"))?);
        Ok(Quotient { length, length_unit, speed, speed_unit })
    }

    /// The time, and whether it rests on the default speed.
    fn seconds(&self, row: Row, numbers: &Numbers, options: &ReadOptions) -> Result<(Number, bool), ReadError> {
        let metres = numbers.size(row, &self.length, "lengths")? * &self.length_unit.0;
        let given = numbers.optional_size(row, self.speed.as_ref(), "speeds")?.filter(Number::is_positive);
        match given.as_ref().or(options.default_speed.as_ref()) {
            Some(speed) => Ok((metres / (speed * &self.speed_unit.0), given.is_none())),
            None if metres.is_zero() => Ok((metres, false)),
            None => Err(ReadError::invalid(format!(
                "the speed is {}; give the arc a speed above 0, or all such arcs one with --default-speed",
                row.value(self.speed.as_ref()).map_or("missing".to_owned(), quoted)
            ))),
        }
    }
}
