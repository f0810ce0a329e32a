//! Readers and writers for networks and solutions.
