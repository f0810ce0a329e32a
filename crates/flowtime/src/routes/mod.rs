//! A schedule as routes and departure windows.
