//! Writing and reading results.

mod explanation;
mod geojson;
mod json_reader;
mod json_writer;
mod phrases;
mod routes_csv;
mod solution_json;
mod summary;
mod whole_file;

pub use explanation::{describe_explanation, write_explanation};
pub use geojson::write_geojson;
pub use json_reader::ResultError;
pub use phrases::{describe_number, describe_time, printable};
pub use routes_csv::write_routes;
pub use solution_json::{read_solution, write_solution};
pub use summary::{describe_bottleneck, describe_infeasible, describe_negative_cycle, describe_outcome};
pub use whole_file::{check_writable, discard_unfinished_files, write_whole};
