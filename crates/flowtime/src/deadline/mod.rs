//! The least cost by a deadline.
