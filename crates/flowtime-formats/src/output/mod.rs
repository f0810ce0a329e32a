//! Writing and reading results.

mod whole_file;

pub use whole_file::write_whole;
