//! Stopping a solver after an amount of work, whatever the machine's speed.

use std::sync::atomic::{AtomicUsize, Ordering};

use flowtime::Monitor;

/// Stops once it has been asked this many times whether to.
pub struct Patience(AtomicUsize);

impl Patience {
    pub fn new(questions: usize) -> Patience {
        Patience(questions.into())
    }
}

impl Monitor for Patience {
    fn should_stop(&self) -> bool {
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_err()
    }
}
