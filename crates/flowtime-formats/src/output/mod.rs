//! Writing and reading results.

mod answer;
mod answer_check;
mod answer_json;
mod arrivals_json;
mod bottlenecks_json;
mod csv_writer;
mod curve_csv;
mod cut_windows;
mod deadline_json;
mod deadline_summary;
mod explanation;
mod fields;
mod geojson;
mod json_reader;
mod json_writer;
mod max_flow_json;
mod phrases;
mod question_summary;
mod routes_csv;
mod solution_json;
mod summary;
mod whole_file;

pub use answer::Answer;
pub use answer_check::{Checks, verify_answer};
pub use answer_json::{read_answer, write_answer};
pub use curve_csv::write_curve;
pub use explanation::{describe_explanation, write_explanation};
pub use geojson::write_geojson;
pub use json_reader::ResultError;
pub use phrases::{describe_number, describe_time, printable};
pub use routes_csv::write_routes;
pub use summary::{describe_answer, describe_bottleneck, describe_infeasible, describe_negative_cycle};
pub use whole_file::{check_writable, discard_unfinished_files, write_whole};
