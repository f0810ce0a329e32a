//! Schedules in which no flow waits on the way.
