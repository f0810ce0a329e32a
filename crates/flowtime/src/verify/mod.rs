//! Checking an answer against its network.
