//! How a command ends.

use flowtime::Outcome;

/// Why a command could not do its work, in words for its user.
pub(crate) type Failure = Box<dyn std::error::Error + Send + Sync>;

/// The exit codes. Outside tools depend on them.
#[derive(Clone, Copy)]
pub(crate) enum Exit {
    Success = 0,
    /// There is no schedule, or a result is rejected.
    Refuted = 1,
    /// Also bad usage, and output that could not be written.
    BadInput = 2,
    /// A limit or Ctrl-C came before there was a schedule.
    Stopped = 3,
    /// A second Ctrl-C, as shells report one.
    Interrupted = 130,
}

impl Exit {
    pub(crate) fn of_outcome<T>(outcome: &Outcome<T>) -> Exit {
        if matches!(outcome, Outcome::Solved(_)) { Exit::Success } else { Exit::Refuted }
    }

    pub(crate) fn of_failure(failure: &Failure) -> Exit {
        if failure.downcast_ref() == Some(&flowtime::Error::Stopped) { Exit::Stopped } else { Exit::BadInput }
    }
}
