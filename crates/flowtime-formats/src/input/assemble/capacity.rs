//! Arc capacities: from a column, from a default, or from lanes.

use flowtime::{Capacity, Number};

use super::clock::{Clock, scaled_capacity};
use super::transit::StreetColumns;
use crate::input::account::{Account, counted, exact};
use crate::input::format::{Format, Tables};
use crate::input::street;
use crate::input::table::{Column, Numbers, Row, field};
use crate::{ReadError, ReadOptions, TimeUnit};

enum Lanes {
    Column(Option<Column>),
    Street(StreetColumns),
}

pub struct Capacities<'a> {
    options: &'a ReadOptions,
    pub column: Option<Column>,
    /// The time that the column and the default are per, if the format, the heading or an option says.
    pub per: Option<TimeUnit>,
    is_per_lane: bool,
    lanes: Lanes,
    /// Per hour, for arcs that have neither a capacity nor the default.
    lane_capacity: Option<Number>,
    factor: Number,
    hourly_factor: Number,
    defaulted: usize,
    from_lanes: usize,
    assumed_lanes: usize,
}

impl<'a> Capacities<'a> {
    pub fn new(tables: &Tables, is_street: bool, options: &'a ReadOptions) -> Result<Capacities<'a>, ReadError> {
        let table = &tables.arcs;
        let column = table.column(&field::CAPACITY, options.capacity_column.as_deref())?;
        let unit = column.as_ref().map_or("", |column| &column.unit);
        let lane_capacity =
            if is_street { Some(street::lane_capacity(options)) } else { options.lane_capacity.clone() };
        let is_hourly = is_street
            || matches!(tables.format, Format::Tntp | Format::Gmns)
            || (column.is_none() && lane_capacity.is_some());
        let per = options.capacity_per.clone().or(TimeUnit::of_rate(unit)).or(is_hourly.then(|| TimeUnit::of(3600)));
        let is_per_lane =
            tables.format == Format::Gmns || unit.contains("lane") || unit.contains("/ln") || unit.ends_with("hpl");
        let lanes = match is_street {
            true => Lanes::Street(StreetColumns::of(table)),
            false if is_per_lane || lane_capacity.is_some() => Lanes::Column(table.column(&field::LANES, None)?),
            false => Lanes::Column(None),
        };
        if column.is_none() && options.default_capacity.is_none() && lane_capacity.is_none() {
            return Err(table.lacks(&field::CAPACITY, None).adding(", or give every arc a --default-capacity"));
        }
        let (factor, hourly_factor, [defaulted, from_lanes, assumed_lanes]) = (Number::ONE, Number::ONE, [0; 3]);
        Ok(Capacities {
            options,
            column,
            per,
            is_per_lane,
            lanes,
            lane_capacity,
            factor,
            hourly_factor,
            defaulted,
            from_lanes,
            assumed_lanes,
        })
    }

    pub fn set_clock(&mut self, clock: &Clock) -> Result<(), ReadError> {
        self.factor = clock.rate_factor(clock.capacity_per.as_ref())?;
        self.hourly_factor = clock.rate_factor(self.lane_capacity.as_ref().map(|_| TimeUnit::of(3600)).as_ref())?;
        Ok(())
    }

    pub fn columns(&self) -> impl Iterator<Item = &Column> {
        self.column.iter().chain(if let Lanes::Column(lanes) = &self.lanes { lanes.as_ref() } else { None })
    }

    /// The capacity of `row` in the network's unit.
    pub fn read(&mut self, row: Row, numbers: &Numbers) -> Result<Capacity, ReadError> {
        let given = numbers.capacity(row, self.column.as_ref())?.or_else(|| {
            self.defaulted += usize::from(self.options.default_capacity.is_some());
            self.options.default_capacity.clone()
        });
        match (given, self.lane_capacity.clone()) {
            (Some(given), _) if self.is_per_lane => {
                Ok(scaled_capacity(given, &(self.lanes(row, numbers)? * &self.factor)))
            }
            (Some(given), _) => Ok(scaled_capacity(given, &self.factor)),
            (None, Some(hourly)) => {
                self.from_lanes += 1;
                Ok((self.lanes(row, numbers)? * hourly * &self.hourly_factor).into())
            }
            (None, None) => Err(ReadError::invalid(format!(
                "capacity is missing; give the arc a number or inf, or all such arcs one with --default-capacity{}",
                if self.is_per_lane { ", per lane and hour" } else { "" }
            ))),
        }
    }

    fn lanes(&mut self, row: Row, numbers: &Numbers) -> Result<Number, ReadError> {
        let lanes = match &self.lanes {
            Lanes::Column(column) => numbers.optional_size(row, column.as_ref(), "lanes")?,
            Lanes::Street(columns) => street::lanes(&columns.attributes(row)),
        };
        self.assumed_lanes += usize::from(lanes.is_none());
        Ok(lanes.unwrap_or_else(|| self.options.lanes_if_missing()))
    }

    pub fn report(&self, account: &mut Account) {
        let states_rate = |column: &&Column| column.unit.contains('/') || column.unit.contains("per ");
        if let Some(column) = self.column.as_ref().filter(states_rate).filter(|_| self.per.is_none()) {
            account
                .warn(format!("the unit of {column} is unknown and was taken as per unit of time; see --capacity-per"));
        }
        if self.is_per_lane {
            account.note("capacities are per lane and were multiplied by the lanes");
        }
        if let Some(default) = self.options.default_capacity.as_ref().filter(|_| self.defaulted > 0) {
            let (arcs, default) = (counted(self.defaulted, "arc"), default.finite().map_or("inf".to_owned(), exact));
            account.note(format!("no capacity for {arcs}: {default} assumed (--default-capacity)"));
        }
        if let Some(hourly) = self.lane_capacity.as_ref().filter(|_| self.from_lanes > 0) {
            let (arcs, hourly) = (counted(self.from_lanes, "arc"), exact(hourly));
            account.note(format!("capacity of {arcs} is {hourly} per lane and hour (--lane-capacity)"));
            if matches!(self.lanes, Lanes::Street(_)) {
                account.note("of a list of lanes the fewest count, and a two-way street has half in each direction");
            }
        }
        if self.assumed_lanes > 0 {
            let (arcs, lanes) = (counted(self.assumed_lanes, "arc"), exact(&self.options.lanes_if_missing()));
            account.note(format!("no lanes for {arcs}: {lanes} assumed (--default-lanes)"));
        }
    }
}
