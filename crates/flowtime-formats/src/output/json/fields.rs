//! The fields of result files as they are read. A field has one type in every kind of file, so any order will do.

use flowtime::Number;
use serde::Deserialize;

use super::header::{Kind, Status};
use super::reading::{Exact, Format, NodeMap, NodeRows};
use super::schedule::{Flow, SavedRoutes};
use crate::output::result_error::ResultError;

/// A whole file, or one of its `plans`.
#[derive(Deserialize)]
#[serde(expecting = "a result file")]
pub(super) struct Fields {
    pub format: Option<Format>,
    #[serde(default)]
    pub kind: Kind,
    pub status: Status,
    pub cost: Option<Exact>,
    pub horizon: Option<Exact>,
    pub lower_bound: Option<Exact>,
    pub deadline: Option<Exact>,
    pub cost_bound: Option<Exact>,
    pub step: Option<Exact>,
    pub value: Option<Exact>,
    pub delivered: Option<Exact>,
    pub shortfall: Option<Exact>,
    pub delay: Option<Exact>,
    pub cut: Option<Box<PricesFields>>,
    #[serde(default)]
    pub within_supplies: bool,
    #[serde(default)]
    pub ignore_costs: bool,
    #[serde(default)]
    pub integral: bool,
    pub flow: Option<Flow>,
    pub routes: Option<SavedRoutes>,
    #[serde(default)]
    pub certificate: CertificateFields,
    pub quickest: Option<Box<BoundFields>>,
    pub cheapest: Option<Box<BoundFields>>,
    pub points: Option<Vec<[Exact; 2]>>,
    pub plans: Option<Vec<Fields>>,
    pub arrivals: Option<Vec<[Exact; 2]>>,
    pub widenings: Option<Vec<WideningFields>>,
    pub per_source: Option<usize>,
    #[serde(default)]
    pub convergent: bool,
    #[serde(default)]
    pub split_sources: Vec<String>,
    pub slowest_source: Option<String>,
    pub schedule_bound: Option<Exact>,
    pub cuts: Option<Vec<BindingFields>>,
    #[serde(default)]
    pub cuts_over_time: Vec<PricesFields>,
}

impl Fields {
    /// How much more than a maximum flow or earliest arrivals could be delivered. The status must agree.
    pub fn stated_shortfall(&self) -> Result<Number, ResultError> {
        let shortfall = self.shortfall.as_ref().map_or(Number::ZERO, |shortfall| shortfall.0.clone());
        self.status.check(shortfall.is_zero(), || format!("the shortfall is {shortfall}"))?;
        Ok(shortfall)
    }
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "a certificate")]
pub(super) struct CertificateFields {
    pub potentials: NodeMap,
    pub terminals: Vec<String>,
    pub times: NodeMap,
    pub departure_times: NodeMap,
    pub levels: NodeRows<2>,
    pub departure_levels: NodeRows<2>,
    pub rises: NodeRows<3>,
    pub departure_rises: NodeRows<3>,
    pub nodes: Option<Vec<String>>,
    pub arcs: Option<Vec<i64>>,
    pub amount: Option<Box<PricesFields>>,
    pub cost: Option<Box<PricesFields>>,
    pub horizon: Option<Box<PricesFields>>,
    pub cut: Option<Box<PricesFields>>,
}

#[derive(Default, Deserialize)]
#[serde(default, expecting = "prices over time")]
pub(super) struct PricesFields {
    pub reward: Option<Exact>,
    pub levels: NodeRows<3>,
    pub departure_levels: NodeRows<3>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"lower_bound\" and \"certificate\"")]
pub(super) struct BoundFields {
    pub lower_bound: Exact,
    pub certificate: CertificateFields,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with a place and its saving")]
pub(super) struct WideningFields {
    pub arc: Option<i64>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub node: Option<String>,
    pub saving: Exact,
    pub apparent_saving: Exact,
    pub confirmed: bool,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with \"terminals\", \"cut\" and \"earlier\"")]
pub(super) struct BindingFields {
    pub terminals: Vec<String>,
    pub cut: CutFields,
    pub earlier: CutFields,
}

#[derive(Deserialize)]
#[serde(expecting = "a cut over time")]
pub(super) struct CutFields {
    pub horizon: Exact,
    pub times: NodeMap,
    #[serde(default)]
    pub departure_times: NodeMap,
}
