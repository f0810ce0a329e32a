//! Reading networks, on samples written for these tests.

mod bad_input;
mod gmns;
mod graphml;
mod json;
mod limits;
mod mangled;
mod round_trip;
mod scratch;
mod supplies;
mod tables;
mod tntp;
mod workbook;
mod zet;
