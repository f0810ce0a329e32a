//! The `flowtime` command.

fn main() {}
