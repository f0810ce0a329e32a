//! Reading networks.
