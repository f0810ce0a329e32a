//! The most that can arrive by a given time.
